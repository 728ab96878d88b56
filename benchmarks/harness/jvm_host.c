// Host.java has the other side, and describes what the two say to each other.
#include "benchmarks/harness/jvm_host.h"

#include "benchmarks/harness/scratch.h"
#include "driver/jvm.h"
#include "support/process.h"

#include <endian.h>
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

// The build passes the path.
__asm__(".pushsection .rodata\nmvsl_host_java:\n.incbin \"" MVSL_HOST_SOURCE
        "\"\n.byte 0\n.popsection");
__attribute__((visibility("hidden"))) extern const char mvsl_host_java[];

// It is compiled once, and kept until the process ends.
static MvslBytes host_jar(const MvslPlan *plan) {
  static MvslBuild build;
  MvslJavaFile file = {"Host", {mvsl_host_java, strlen(mvsl_host_java)}, "jdk.management"};
  if (!build.jar.data)
    mvsl_build_java(plan, file, &build);
  return build.jar;
}

// With -Xbatch a run waits for the compiler, so none of its work is under way when a batch ends,
// and the code does not depend on the machine's load. The first heap is the same on any machine,
// and no timing pays for touching it. The stack is that of Run.java.
static const char *const flags[] = {"-Xbatch", "-Xms96m", "-XX:+AlwaysPreTouch", "-Xss520m", "-cp"};

_Noreturn static void become_host(const char *class_path, MvslWords arguments, int channel) {
  MvslArena arena = {0};
  MvslWords command = mvsl_jvm_command(&arena);
  for (int i = 0; i < MVSL_COUNT(flags); i++)
    MVSL_PUSH(&arena, command, flags[i]);
  MVSL_PUSH(&arena, command, class_path);
  MVSL_PUSH(&arena, command, "Host");
  MVSL_EACH (argument, arguments)
    MVSL_PUSH(&arena, command, argument);
  dup2(channel, STDIN_FILENO);
  dup2(channel, STDOUT_FILENO);
  _exit(mvsl_jvm_exec(&arena, command));
}

// Once it has answered, the JVM has both jars open.
static bool launch(MvslJvmHost *host, const char *class_path, MvslWords arguments) {
  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
    return mvsl_fail("cannot start a JVM: %s", strerror(errno));
  pid_t process = mvsl_start_child();
  if (process == 0)
    become_host(class_path, arguments, ends[1]);
  if (process < 0)
    mvsl_fail("cannot start a JVM: %s", strerror(errno));
  close(ends[1]);
  *host = (MvslJvmHost){process < 0 ? 0 : process, .channel = mvsl_checked(fdopen(ends[0], "r"))};
  return host->process && mvsl_jvm_host_run(host, 0, &(MvslJvmBatch){0});
}

bool mvsl_jvm_host_start(MvslJvmHost *host, const MvslPlan *plan, MvslBytes jar) {
  MvslArena arena = {0};
  MvslBytes own_jar = host_jar(plan);
  const char *first = own_jar.data ? mvsl_write_temporary(&arena, own_jar) : NULL;
  const char *second = first ? mvsl_write_temporary(&arena, jar) : NULL;
  bool is_started =
      second && launch(host, mvsl_format(&arena, "%s:%s", first, second), plan->arguments);
  if (first)
    unlink(first);
  if (second)
    unlink(second);
  mvsl_arena_release(&arena);
  return is_started;
}

// The kernel brings the time of another process's thread up to date only when that stops, which
// the JVM's does just after it has replied.
static double cpu_seconds_of(pid_t process) {
  nanosleep(&(struct timespec){.tv_nsec = 500000}, NULL);
  clockid_t clock;
  struct timespec time = {0};
  if (clock_getcpuclockid(process, &clock) == 0)
    clock_gettime(clock, &time);
  return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

// Gives 0 once the JVM is gone.
static uint64_t receive(const MvslJvmHost *host) {
  uint64_t number = 0;
  bool is_open = !feof(host->channel) && !ferror(host->channel);
  return is_open && fread(&number, sizeof number, 1, host->channel) ? be64toh(number) : 0;
}

static bool receive_added_counters(const MvslJvmHost *host, MvslCounters *counters) {
  uint64_t count = receive(host);
  if (count > MVSL_RT_ADDED_COUNTERS)
    return false;
  counters->added_count = (int)count;
  for (MvslAddedCounter *counter = counters->added; counter < counters->added + count; counter++) {
    size_t length = receive(host);
    if (!length || length >= sizeof counter->name ||
        !fread(counter->name, length, 1, host->channel))
      return false;
    counter->value = receive(host);
  }
  return true;
}

static bool receive_reply(MvslJvmHost *host, MvslJvmBatch *batch) {
  batch->status = (int)receive(host);
  batch->bytes_allocated = receive(host);
  batch->compiler_seconds = (double)receive(host) / 1e3;
  batch->collector_seconds = (double)receive(host) / 1e3;
  if (receive(host)) {
#define RECEIVE(name) batch->counters.name = receive(host);
    MVSL_COUNTERS(RECEIVE)
#undef RECEIVE
  }
  if (!receive_added_counters(host, &batch->counters))
    return false;
  size_t size = receive(host);
  free(host->output);
  batch->output = host->output = mvsl_checked(calloc(size + 1, 1));
  return !feof(host->channel) && !ferror(host->channel) &&
         fread(host->output, 1, size, host->channel) == size;
}

bool mvsl_jvm_host_run(MvslJvmHost *host, uint64_t runs, MvslJvmBatch *batch) {
  *batch = (MvslJvmBatch){.runs = runs};
  double start = cpu_seconds_of(host->process);
  uint64_t request = htobe64(runs);
  if (send(fileno(host->channel), &request, sizeof request, MSG_NOSIGNAL) != sizeof request ||
      !receive_reply(host, batch))
    return false;
  batch->seconds = cpu_seconds_of(host->process) - start;
  return true;
}

void mvsl_jvm_host_stop(MvslJvmHost *host) {
  if (host->process) {
    kill(host->process, SIGKILL);
    mvsl_wait_for(&host->process);
  }
  if (host->channel)
    fclose(host->channel);
  free(host->output);
  *host = (MvslJvmHost){0};
}
