// The JDK's commands work in a temporary folder, and never see a path that the user chose.
#include "driver/jvm.h"

#include "driver/files.h"
#include "driver/tool.h"
#include "support/process.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

bool mvsl_jvm_lower(MvslPipeline *pipeline, MvslJava *java) {
  const MvslCodeOptions *code = &pipeline->code;
  MvslJavaOptions options = {.inout = mvsl_options_inout(pipeline->options),
                             .is_cow = code->memory == MVSL_COW,
                             .unchecked = code->unchecked,
                             .counters = code->counters,
                             .stats_path = code->stats_path};
  return mvsl_pipeline_advance(pipeline, MVSL_PHASE_LATE) &&
         mvsl_lower_to_java(&pipeline->arena, pipeline->module, &options, java);
}

static bool whole_source(MvslPipeline *pipeline, MvslBytes *source) {
  MvslJava java;
  if (!mvsl_jvm_lower(pipeline, &java))
    return false;
  size_t first = strlen(java.program), second = strlen(java.runtime);
  char *text = mvsl_arena_allocate(&pipeline->arena, first + second + 1);
  stpcpy(stpcpy(text, java.program), java.runtime);
  *source = (MvslBytes){text, first + second};
  return true;
}

bool mvsl_jvm_source(MvslPipeline *pipeline, MvslBytes *source) {
  pipeline->code.stats_path = pipeline->options->stats_path;
  return whole_source(pipeline, source);
}

static bool is_on_path(MvslArena *arena, const char *command) {
  const char *path = getenv("PATH");
  for (char *rest = mvsl_format(arena, "%s", path ? path : "/bin:/usr/bin"); rest;) {
    const char *folder = strsep(&rest, ":");
    if (access(mvsl_format(arena, "%s/%s", *folder ? folder : ".", command), X_OK) == 0)
      return true;
  }
  return false;
}

const char *mvsl_jvm_lack(MvslArena *arena) {
  static const char *const commands[] = {"javac", "java", "jar"};
  for (int i = 0; i < MVSL_COUNT(commands); i++)
    if (!is_on_path(arena, commands[i]))
      return mvsl_format(arena,
                         "the JVM target needs OpenJDK 17, but '%s' is not on PATH; on Debian, "
                         "install openjdk-17-jdk-headless",
                         commands[i]);
  return NULL;
}

bool mvsl_jvm_is_installed(void) {
  MvslArena arena = {0};
  const char *lack = mvsl_jvm_lack(&arena);
  bool is_installed = !lack || mvsl_fail("%s", lack);
  mvsl_arena_release(&arena);
  return is_installed;
}

static MvslWords words_of(MvslArena *arena, const char *const *list) {
  MvslWords words = {0};
  for (; *list; list++)
    MVSL_PUSH(arena, words, *list);
  return words;
}

#define WORDS(arena, ...) words_of(arena, (const char *const[]){__VA_ARGS__, NULL})

// A program has one thread, so the serial collector is the cheapest. The JVM's own warnings would
// go to standard output. With reserved pages, it would inspect every frame of a stack that is full.
MvslWords mvsl_jvm_command(MvslArena *arena) {
  return WORDS(arena, "java", "-XX:+UseSerialGC", "-XX:-UsePerfData", "-Xlog:disable",
               "-XX:+DisplayVMOutputToStderr", "-XX:StackReservedPages=0");
}

// A Ctrl-C ends the JVM at once, and this process only when it has removed its folder.
static void hold_interrupts(bool are_held) {
  sigset_t interrupt;
  sigemptyset(&interrupt);
  sigaddset(&interrupt, SIGINT);
  sigprocmask(are_held ? SIG_BLOCK : SIG_UNBLOCK, &interrupt, NULL);
}

// In any other locale the JVM may be unable to name the temporary folder.
int mvsl_jvm_exec(MvslArena *arena, MvslWords command) {
  MVSL_PUSH(arena, command, NULL);
  hold_interrupts(false);
  setenv("LC_ALL", "C.UTF-8", true);
  execvp(command.items[0], (char *const *)command.items);
  mvsl_fail("cannot run '%s': %s", command.items[0], strerror(errno));
  return MVSL_EXIT_ERROR;
}

static int exec_in_child(void *command) {
  return mvsl_jvm_exec(&(MvslArena){0}, *(MvslWords *)command);
}

// Gives the exit status, or -1 after a Ctrl-C or after saying why there is none.
static int run_command(MvslWords command) {
  int status = mvsl_run_in_child(exec_in_child, &command);
  sigset_t waiting;
  if (sigpending(&waiting) == 0 && sigismember(&waiting, SIGINT))
    return -1;
  if (status >= 0 && WIFEXITED(status))
    return WEXITSTATUS(status);
  if (status < 0)
    mvsl_fail("cannot run '%s': %s", command.items[0], strerror(errno));
  else
    mvsl_fail("'%s' was ended by a signal: %s", command.items[0], strsignal(WTERMSIG(status)));
  return -1;
}

static bool run_tool(MvslWords command) {
  int status = run_command(command);
  return status == 0 ||
         (status > 0 && mvsl_fail("'%s' failed with status %d", command.items[0], status));
}

// The JDK's own tools end sooner than the optimising compiler would pay.
#define BRIEF_JVM "-J-XX:+UseSerialGC", "-J-XX:-UsePerfData", "-J-XX:TieredStopAtLevel=1"

// Gives the folder of the classes, or null.
static const char *compile_in(MvslArena *arena, const char *folder, MvslJavaFile source) {
  const char *file = mvsl_format(arena, "%s/%s.java", folder, source.name);
  const char *classes = mvsl_format(arena, "%s/classes", folder);
  bool is_compiled = mvsl_write_output(file, source.text, false) &&
                     run_tool(WORDS(arena, "javac", BRIEF_JVM, "-J-Xss256m", "-proc:none",
                                    "-Xlint:none", "-XDstringConcat=inline", "--limit-modules",
                                    source.module, "-cp", classes, "-d", classes, file));
  return is_compiled ? classes : NULL;
}

static bool pack_in(MvslArena *arena, const char *folder, MvslJavaFile source, MvslBytes *jar) {
  const char *classes = compile_in(arena, folder, source);
  const char *file = mvsl_format(arena, "%s/program.jar", folder);
  if (!classes ||
      !run_tool(WORDS(arena, "jar", BRIEF_JVM, "cfe", file, source.name, "-C", classes, ".")))
    return false;
  return mvsl_read_file(arena, file, SIZE_MAX, jar) ||
         mvsl_fail("cannot read the output of 'jar': %s", strerror(errno));
}

bool mvsl_jvm_pack(MvslArena *arena, MvslJavaFile file, MvslBytes *jar) {
  const char *folder = mvsl_create_temporary_folder(arena);
  if (!folder)
    return false;
  hold_interrupts(true);
  bool is_packed = pack_in(arena, folder, file, jar);
  mvsl_remove_folder(folder);
  hold_interrupts(false);
  return is_packed;
}

static MvslJavaFile program_file(MvslBytes source) {
  return (MvslJavaFile){"Program", source, "java.base"};
}

bool mvsl_jvm_jar(MvslPipeline *pipeline, MvslBytes *jar) {
  MvslBytes source;
  return mvsl_jvm_is_installed() && mvsl_jvm_source(pipeline, &source) &&
         mvsl_jvm_pack(&pipeline->arena, program_file(source), jar);
}

// `rest` is inside the last of the built-in counters, which the added ones follow.
static void read_added_counters(const char *rest, MvslCounters *counters) {
  while (rest && (rest = strstr(rest, ", \"")) && counters->added_count < MVSL_RT_ADDED_COUNTERS) {
    MvslAddedCounter *counter = &counters->added[counters->added_count++];
    rest += strlen(", \"");
    snprintf(counter->name, sizeof counter->name, "%.*s", (int)strcspn(rest, "\""), rest);
    rest = strchr(rest, ':');
    counter->value = rest ? strtoull(rest + 1, NULL, 10) : 0;
  }
}

static bool read_counters(MvslArena *arena, const char *path, MvslCounters *counters) {
  MvslBytes json;
  if (!mvsl_read_file(arena, path, SIZE_MAX, &json))
    return false;
  const char *value = NULL;
#define READ_COUNTER(name)                                                                         \
  value = strstr(json.data, "\"" #name "\":");                                                     \
  counters->name = value ? strtoull(strchr(value, ':') + 1, NULL, 10) : 0;
  MVSL_COUNTERS(READ_COUNTER)
#undef READ_COUNTER
  read_added_counters(value, counters);
  return true;
}

static MvslStatus run_in(MvslPipeline *pipeline, const char *folder, MvslWords arguments) {
  MvslArena *arena = &pipeline->arena;
  MvslBytes source;
  const char *classes =
      whole_source(pipeline, &source) ? compile_in(arena, folder, program_file(source)) : NULL;
  if (!classes)
    return MVSL_EXIT_ERROR;
  MvslWords command = mvsl_jvm_command(arena),
            start = WORDS(arena, "-cp", classes, "Program", "--");
  MVSL_EACH (word, start)
    MVSL_PUSH(arena, command, word);
  MVSL_EACH (word, arguments)
    MVSL_PUSH(arena, command, word);
  int status = run_command(command);
  if (status > MVSL_EXIT_TRAP)
    mvsl_fail("'java' failed with status %d", status);
  return status < 0 || status > MVSL_EXIT_TRAP ? MVSL_EXIT_ERROR : (MvslStatus)status;
}

MvslStatus mvsl_jvm_run(MvslPipeline *pipeline, MvslWords arguments, MvslCounters *counters,
                        bool *has_counters) {
  MvslArena *arena = &pipeline->arena;
  bool is_ready = mvsl_jvm_is_installed() && mvsl_pipeline_advance(pipeline, MVSL_PHASE_LATE);
  const char *folder = is_ready ? mvsl_create_temporary_folder(arena) : NULL;
  if (!folder)
    return MVSL_EXIT_ERROR;
  const char *path =
      pipeline->code.counters ? mvsl_format(arena, "%s/counters.json", folder) : NULL;
  pipeline->code.stats_path = path;
  hold_interrupts(true);
  MvslStatus status = run_in(pipeline, folder, arguments);
  *has_counters = path && read_counters(arena, path, counters);
  mvsl_remove_folder(folder);
  hold_interrupts(false);
  return status;
}
