// A JVM that compiles and runs one program after another, as runtime/java/Server.java says. Each
// job of a campaign keeps one, and the processes that it forks take turns with it.
#ifndef MVSL_TOOLS_VERIFY_JVM_SERVER_H
#define MVSL_TOOLS_VERIFY_JVM_SERVER_H

#include "driver/messages.h"
#include "lowering/to_java/to_java.h"
#include "runtime/run.h"

#include <sys/types.h>

// It lies in shared memory. It starts zeroed.
typedef struct MvslJvmServer {
  pid_t process; // 0 if it is not running
  int channel;
  bool is_ready; // false during a request, and so for good if its client died
} MvslJvmServer;

// Starts it unless it is ready. It ends with this process. Gives false after saying why not.
bool mvsl_jvm_server_prepare(MvslJvmServer *server);
void mvsl_jvm_server_stop(MvslJvmServer *server);

// Gives false after saying why.
bool mvsl_jvm_server_compile(MvslJvmServer *server, MvslJava java);

// Runs the last program, passes on what it wrote, and gives its exit status, or -1 after saying why
// there is none. If it needs more processor time than that, this process runs out of time.
int mvsl_jvm_server_run(MvslJvmServer *server, MvslWords arguments, double seconds,
                        MvslCounters *counters);

#endif
