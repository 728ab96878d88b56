#include "passes/framework/crashes.h"

#include "support/misuse.h"
#include "support/stack_trace.h"
#include "support/vector.h"

#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <ucontext.h>
#include <unistd.h>

enum { HANDLER_STACK = 1 << 16, LARGEST_FRAME = 1 << 20 };

static const int signals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGTRAP, SIGABRT};

// Handlers belong to the process.
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct sigaction outer_actions[NSIG];
static int watcher_count;

typedef struct Registers {
  uintptr_t instruction, stack;
} Registers;

static Registers registers_of(const ucontext_t *context) {
#ifdef __x86_64__
  return (Registers){context->uc_mcontext.gregs[REG_RIP], context->uc_mcontext.gregs[REG_RSP]};
#elif defined(__aarch64__)
  return (Registers){context->uc_mcontext.pc, context->uc_mcontext.sp};
#else
  (void)context;
  return (Registers){0};
#endif
}

static bool is_overflow(const siginfo_t *fault, Registers registers) {
  uintptr_t distance = (uintptr_t)fault->si_addr - registers.stack + LARGEST_FRAME;
  return fault->si_signo == SIGSEGV && fault->si_code > 0 && registers.stack &&
         distance < 2 * (uintptr_t)LARGEST_FRAME;
}

static void report(const char *pass, const char *cause, uintptr_t instruction) {
  char line[512];
  int length = snprintf(line, sizeof line, "%.100s: error: the pass '%.200s' crashed: %s\n",
                        program_invocation_short_name, pass, cause);
  if (write(STDERR_FILENO, line, (size_t)length) == length)
    mvsl_print_stack_trace((const void *)instruction, true); // NOLINT(performance-no-int-to-ptr)
}

// On return the fault happens again, under the handler that was there before.
static void on_crash(int number, siginfo_t *fault, void *context) {
  Registers registers = registers_of(context);
  MvslRunning running = *mvsl_running();
  bool has_overflowed = is_overflow(fault, registers);
  sigaction(number, &outer_actions[number], NULL);
  // That handler would blame the input for a plugin's endless recursion.
  if (has_overflowed && running.is_thorough)
    signal(number, SIG_DFL);
  if (running.pass)
    report(running.pass, has_overflowed ? "Stack overflow" : sigdescr_np(number),
           registers.instruction);
  if (fault->si_code <= 0 || number == SIGTRAP)
    raise(number);
}

// Gives the stack that it made for the handler, or null if the thread had one.
void *mvsl_watch_for_crashes(void) {
  struct sigaction action = {.sa_sigaction = on_crash, .sa_flags = SA_SIGINFO | SA_ONSTACK};
  mvsl_prepare_stack_trace();
  pthread_mutex_lock(&lock);
  for (int i = 0; !watcher_count && i < MVSL_COUNT(signals); i++)
    sigaction(signals[i], &action, &outer_actions[signals[i]]);
  watcher_count++;
  pthread_mutex_unlock(&lock);

  stack_t stack;
  if (sigaltstack(NULL, &stack) != 0 || !(stack.ss_flags & SS_DISABLE))
    return NULL;
  stack = (stack_t){.ss_sp = mvsl_checked(malloc(HANDLER_STACK)), .ss_size = HANDLER_STACK};
  sigaltstack(&stack, NULL);
  return stack.ss_sp;
}

void mvsl_stop_watching(void *watch) {
  if (watch)
    sigaltstack(&(stack_t){.ss_flags = SS_DISABLE}, NULL);
  free(watch);
  pthread_mutex_lock(&lock);
  watcher_count--;
  for (int i = 0; !watcher_count && i < MVSL_COUNT(signals); i++)
    sigaction(signals[i], &outer_actions[signals[i]], NULL);
  pthread_mutex_unlock(&lock);
}
