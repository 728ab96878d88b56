// MLIR's readers trust their input. The text parser recurses as deep as the brackets go, and the
// bytecode reader follows damaged sizes and indices into crashes and huge allocations. So the
// nesting is measured first, and then a child process tries the file before this one does.
#include "driver/ir_parser.h"

#include "driver/glue.h"
#include "driver/messages.h"
#include "support/process.h"

#include <errno.h>
#include <fcntl.h>
#include <mlir-c/Diagnostics.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

// Well above what a source within its own limit is lowered to.
enum { MAX_NESTING = 10000 };

// Gives the closing quote, or the last character of a string that has none.
static const char *skip_string(const char *at) {
  while (at[1] && at[1] != '\n') {
    at++;
    if (*at == '"')
      break;
    if (*at == '\\' && at[1])
      at++;
  }
  return at;
}

// Gives the first bracket that is too deep, or null.
static const char *find_excess_nesting(const char *text) {
  int depth = 0;
  for (const char *at = text; *at; at++) {
    if (*at == '"')
      at = skip_string(at);
    else if (at[0] == '/' && at[1] == '/')
      at += strcspn(at, "\n") - 1;
    else if (at[0] == '-' && at[1] == '>')
      at++;
    else if (strchr("([{<", *at) && ++depth > MAX_NESTING)
      return at;
    else if (strchr(")]}>", *at) && depth > 0)
      depth--;
  }
  return NULL;
}

static bool check_nesting(const MvslInput *input) {
  const char *line_start = input->source.text, *bracket = find_excess_nesting(line_start);
  if (!bracket)
    return true;
  int line = 1;
  for (const char *at = line_start; at < bracket; at++) {
    if (*at == '\n') {
      line++;
      line_start = at + 1;
    }
  }
  fprintf(stderr, "%s:%d:%td: error: brackets in IR nest at most %d deep\n", input->source.name,
          line, bracket - line_start + 1, MAX_NESTING);
  return false;
}

static MlirModule parse(MlirContext context, const MvslInput *input) {
  return mvsl_glue_parse_module(
      context, mlirStringRefCreate(input->source.text, input->source.size), input->source.name);
}

static bool report_malformed(const MvslInput *input) {
  return mvsl_fail_in(input->source.name, "malformed %s: MLIR cannot read it",
                      input->is_bytecode ? "bytecode" : "IR");
}

static void lower_limit(int resource, rlim_t value) {
  struct rlimit limit;
  if (getrlimit(resource, &limit) == 0 && value < limit.rlim_cur)
    setrlimit(resource, &(struct rlimit){value, value});
}

// Both limits are many times what a valid file of that size needs.
static void limit_resources(size_t file_size) {
  lower_limit(RLIMIT_CPU, 10 + file_size / 10000);
  char pages[32] = {0};
  int statistics = open("/proc/self/statm", O_RDONLY);
  if (statistics >= 0 && read(statistics, pages, sizeof pages - 1) > 0)
    lower_limit(RLIMIT_AS, strtoull(pages, NULL, 10) * (rlim_t)sysconf(_SC_PAGESIZE) +
                               ((rlim_t)1 << 30) + 1000 * (rlim_t)file_size);
}

typedef struct Attempt {
  MlirContext context;
  const MvslInput *input;
} Attempt;

// Exits with 0 whatever the verdict, which the parent then reaches and reports itself.
static int try_parsing(void *state) {
  const Attempt *attempt = state;
  int nowhere = open("/dev/null", O_WRONLY);
  if (nowhere >= 0)
    dup2(nowhere, STDERR_FILENO);
  signal(SIGSEGV, SIG_DFL);
  limit_resources(attempt->input->source.size);
  parse(attempt->context, attempt->input);
  return 0;
}

static bool survives_parsing(MlirContext context, const MvslInput *input) {
  int status = mvsl_run_in_child(try_parsing, &(Attempt){context, input});
  if (status < 0)
    return mvsl_fail("cannot start a process to read '%s': %s", input->source.name,
                     strerror(errno));
  return status == 0 || report_malformed(input);
}

// Fails, so that the diagnostic goes on to the handler that prints it.
static MlirLogicalResult notice_diagnostic(MlirDiagnostic diagnostic, void *noticed) {
  (void)diagnostic;
  *(bool *)noticed = true;
  return mlirLogicalResultFailure();
}

MlirModule mvsl_parse_ir(MlirContext context, const MvslInput *input) {
  if ((!input->is_bytecode && !check_nesting(input)) || !survives_parsing(context, input))
    return (MlirModule){0};
  bool explained = false;
  MlirDiagnosticHandlerID handler =
      mlirContextAttachDiagnosticHandler(context, notice_diagnostic, &explained, NULL);
  MlirModule module = parse(context, input);
  mlirContextDetachDiagnosticHandler(context, handler);
  if (mlirModuleIsNull(module) && !explained) // the bytecode reader can give up without a word
    report_malformed(input);
  return module;
}
