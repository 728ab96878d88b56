// Prints a diagnostic and its notes as `FILE:LINE:COL: error: …`, each with its line and a caret.
// A location in IR may name the source that the IR came from, which is then read if it is there.
#include "driver/ir_diagnostics.h"

#include "support/diagnostics.h"
#include "support/vector.h"

#include <mlir-c/Diagnostics.h>
#include <string.h>
#include <sys/stat.h>

typedef struct Printer {
  MvslArena arena;
  const MvslInput *input;
  MVSL_VECTOR(char) message;
} Printer;

// The first position in a file that `location` holds, or null. Passes wrap and merge locations.
static MlirLocation file_location(MvslArena *arena, MlirLocation location) {
  if (mlirLocationIsAFileLineColRange(location))
    return location;
  if (mlirLocationIsAName(location))
    return file_location(arena, mlirLocationNameGetChildLoc(location));
  if (mlirLocationIsACallSite(location))
    return file_location(arena, mlirLocationCallSiteGetCallee(location));
  MlirLocation found = {0};
  if (mlirLocationIsAFused(location)) {
    unsigned count = mlirLocationFusedGetNumLocations(location);
    MlirLocation *parts = MVSL_NEW_ARRAY(arena, MlirLocation, count);
    mlirLocationFusedGetLocations(location, parts);
    for (unsigned i = 0; i < count && mlirLocationIsNull(found); i++)
      found = file_location(arena, parts[i]);
  }
  return found;
}

// Null if there is no text to quote. Opening anything but a regular file could block.
static const MvslSource *source_named(Printer *printer, const char *path) {
  if (strcmp(path, printer->input->source.name) == 0)
    return printer->input->is_bytecode ? NULL : &printer->input->source;
  struct stat status;
  if (strcmp(path, "-") == 0 || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
    return NULL;
  char complaint[1]; // a file that is no source is simply not quoted
  FILE *ignored = mvsl_checked(fmemopen(complaint, sizeof complaint, "w"));
  const MvslSource *source = mvsl_source_read(&printer->arena, path, ignored);
  fclose(ignored);
  return source;
}

__attribute__((format(printf, 4, 5))) static void quote(const MvslSource *source,
                                                        MvslPosition position, const char *severity,
                                                        const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  mvsl_diagnose(stderr, source, position, severity, format, arguments);
  va_end(arguments);
}

static const char *severity_name(MlirDiagnosticSeverity severity) {
  switch (severity) {
  case MlirDiagnosticError:
    break;
  case MlirDiagnosticWarning:
    return "warning";
  case MlirDiagnosticNote:
    return "note";
  case MlirDiagnosticRemark:
    return "remark";
  }
  return "error";
}

static void append_to_message(MlirStringRef part, void *state) {
  Printer *printer = state;
  for (size_t i = 0; i < part.length; i++)
    MVSL_PUSH(&printer->arena, printer->message, part.data[i]);
}

static const char *message_of(Printer *printer, MlirDiagnostic diagnostic) {
  printer->message.count = 0;
  mlirDiagnosticPrint(diagnostic, append_to_message, printer);
  MVSL_PUSH(&printer->arena, printer->message, '\0');
  return printer->message.items;
}

static void print_one(Printer *printer, MlirDiagnostic diagnostic) {
  const char *severity = severity_name(mlirDiagnosticGetSeverity(diagnostic));
  const char *message = message_of(printer, diagnostic);
  // MLIR adds the whole op in its generic form, which for a function runs to pages.
  if (strstr(message, "see current operation:") == message && strchr(message, '\n'))
    return;

  MlirLocation location = file_location(&printer->arena, mlirDiagnosticGetLocation(diagnostic));
  int line = mlirLocationIsNull(location) ? 0 : mlirLocationFileLineColRangeGetStartLine(location);
  if (line <= 0) {
    fprintf(stderr, "%s: %s: %s\n", printer->input->source.name, severity, message);
    return;
  }
  MlirStringRef file = mlirIdentifierStr(mlirLocationFileLineColRangeGetFilename(location));
  const char *path = mvsl_arena_text(&printer->arena, file.data, file.length);
  int column = mlirLocationFileLineColRangeGetStartColumn(location);
  const MvslSource *source = source_named(printer, path);
  if (source && column > 0 && mvsl_source_line(source, line).size > 0)
    quote(source, (MvslPosition){line, column}, severity, "%s", message);
  else
    fprintf(stderr, "%s:%d:%d: %s: %s\n", path, line, column, severity, message);
}

static MlirLogicalResult print_diagnostic(MlirDiagnostic diagnostic, void *input) {
  Printer printer = {.input = input};
  print_one(&printer, diagnostic);
  for (intptr_t i = 0; i < mlirDiagnosticGetNumNotes(diagnostic); i++)
    print_one(&printer, mlirDiagnosticGetNote(diagnostic, i));
  mvsl_arena_release(&printer.arena);
  return mlirLogicalResultSuccess();
}

void mvsl_print_ir_diagnostics(MlirContext context, const MvslInput *input) {
  mlirContextAttachDiagnosticHandler(context, print_diagnostic, (void *)input, NULL);
}
