#include "tools/verify/jvm_server.h"

#include "driver/files.h"
#include "driver/jvm.h"
#include "driver/tool.h"
#include "runtime/java.h"
#include "support/process.h"
#include "tools/verify/process.h"

#include <endian.h>
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum { COMPILE, RUN };
enum { OUT_OF_TIME = -2 };

static bool send_bytes(const MvslJvmServer *server, const void *data, size_t size) {
  for (size_t done = 0; done < size;) {
    ssize_t count = send(server->channel, (const char *)data + done, size - done, MSG_NOSIGNAL);
    if (count < 0 && errno != EINTR)
      return false;
    done += count < 0 ? 0 : (size_t)count;
  }
  return true;
}

static bool receive_bytes(const MvslJvmServer *server, void *data, size_t size) {
  for (size_t done = 0; done < size;) {
    ssize_t count = read(server->channel, (char *)data + done, size - done);
    if (count == 0 || (count < 0 && errno != EINTR))
      return false;
    done += count < 0 ? 0 : (size_t)count;
  }
  return true;
}

static bool send_number(const MvslJvmServer *server, uint64_t number) {
  return send_bytes(server, &(uint64_t){htobe64(number)}, sizeof number);
}

static bool receive_number(const MvslJvmServer *server, uint64_t *number) {
  bool is_received = receive_bytes(server, number, sizeof *number);
  *number = be64toh(*number);
  return is_received;
}

static bool send_text(const MvslJvmServer *server, const char *text) {
  return send_number(server, strlen(text)) && send_bytes(server, text, strlen(text));
}

static bool pass_text_on(const MvslJvmServer *server, FILE *stream) {
  uint64_t left = 0;
  if (!receive_number(server, &left))
    return false;
  char part[1 << 14];
  for (size_t size; left; left -= size) {
    size = left < sizeof part ? left : sizeof part;
    if (!receive_bytes(server, part, size))
      return false;
    fwrite(part, 1, size, stream);
  }
  return true;
}

static bool begin_request(MvslJvmServer *server, char request) {
  server->is_ready = false;
  return send_bytes(server, &request, 1);
}

static bool receive_reply(const MvslJvmServer *server, int *status) {
  uint64_t number = 0;
  bool is_received = receive_number(server, &number);
  *status = (int)number;
  return is_received && pass_text_on(server, stdout) && pass_text_on(server, stderr);
}

// The programs are brief, so the optimising compiler would not pay. Javac recurses deeply.
_Noreturn static void become_server(const char *source, int channel) {
  MvslArena arena = {0};
  MvslWords command = mvsl_jvm_command(&arena);
  const char *const more[] = {"-XX:TieredStopAtLevel=1", "-Xss128m", "-Xms128m", "-Xmx2g", source};
  for (int i = 0; i < MVSL_COUNT(more); i++)
    MVSL_PUSH(&arena, command, more[i]);
  dup2(channel, STDIN_FILENO);
  dup2(channel, STDOUT_FILENO);
  _exit(mvsl_jvm_exec(&arena, command));
}

static bool start(MvslJvmServer *server, const char *source) {
  int ends[2], status = 0;
  mvsl_channel(ends);
  pid_t process = mvsl_fork();
  if (process == 0) {
    close(ends[0]);
    become_server(source, ends[1]);
  }
  close(ends[1]);
  *server = (MvslJvmServer){process, .channel = ends[0]};
  server->is_ready = receive_reply(server, &status);
  return server->is_ready || mvsl_fail("the JVM did not start");
}

bool mvsl_jvm_server_prepare(MvslJvmServer *server) {
  if (server->is_ready)
    return true;
  mvsl_jvm_server_stop(server);
  MvslArena arena = {0};
  const char *folder = mvsl_create_temporary_folder(&arena);
  bool is_started = false;
  if (folder) {
    const char *source = mvsl_format(&arena, "%s/Server.java", folder);
    is_started =
        mvsl_write_output(source, mvsl_runtime_java_server(), false) && start(server, source);
    mvsl_remove_folder(folder);
  }
  mvsl_arena_release(&arena);
  return is_started;
}

// Other processes have the channel open too, so closing it would not tell the server.
void mvsl_jvm_server_stop(MvslJvmServer *server) {
  if (server->process) {
    shutdown(server->channel, SHUT_RDWR);
    close(server->channel);
  }
  if (server->is_ready) // any other may be busy until its time is up
    mvsl_wait_for(&server->process);
  *server = (MvslJvmServer){0};
}

bool mvsl_jvm_server_compile(MvslJvmServer *server, MvslJava java) {
  int status = 0;
  server->is_ready = begin_request(server, COMPILE) && send_text(server, java.runtime) &&
                     send_text(server, java.program) && receive_reply(server, &status);
  return server->is_ready ? status == 0 : mvsl_fail("the JVM ended while it was compiling");
}

int mvsl_jvm_server_run(MvslJvmServer *server, MvslWords arguments, double seconds,
                        MvslCounters *counters) {
  int status = -1;
  bool is_alive = begin_request(server, RUN) && send_number(server, (uint64_t)(seconds * 1e9)) &&
                  send_number(server, (uint64_t)arguments.count);
  MVSL_EACH (word, arguments)
    is_alive = is_alive && send_number(server, (uint64_t)strtoll(word, NULL, 10));
  is_alive = is_alive && receive_reply(server, &status);
  if (is_alive && status == OUT_OF_TIME)
    raise(SIGPROF);
#define RECEIVE_COUNTER(name) is_alive = is_alive && receive_number(server, &counters->name);
  MVSL_COUNTERS(RECEIVE_COUNTER)
#undef RECEIVE_COUNTER
  server->is_ready = is_alive;
  if (!is_alive)
    mvsl_fail("the JVM ended while the program was running");
  return is_alive ? status : -1;
}
