// The large stack, and noticing when it runs out.
//
// It is a second stack of the calling thread, not a thread of its own: a process that has ever had
// two threads pays for locks in malloc, which would distort what we measure.
#include "runtime/state.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <ucontext.h>
#include <unistd.h>

#ifdef MVSL_SANITIZE
#include <pthread.h>
#endif

enum { STACK_SIZE = 1 << 30, SMALLEST_STACK = 8 << 20, GUARD_SIZE = 1 << 20 };

typedef struct Call {
  int (*function)(void *);
  void *argument;
  int result;
  char *guard; // the lowest address of the mapping
  size_t size;
  struct sigaction outer_action;
} Call;

static Call *current;

static void on_fault(int signal_number, siginfo_t *fault, void *context) {
  (void)context;
  const char *address = fault->si_addr;
  if (address < current->guard || address >= current->guard + GUARD_SIZE) {
    // Not ours: the fault happens again, under the handler that was there before.
    sigaction(signal_number, &current->outer_action, NULL);
    if (fault->si_code <= 0)
      raise(signal_number);
    return;
  }
  if (mvsl_rt_run)
    mvsl_rt_stop_on_overflow();
  static const char message[] = "mvsl: error: out of stack: the input nests too deep\n";
  _exit(write(STDERR_FILENO, message, sizeof message - 1) < 0 ? MVSL_EXIT_TRAP : MVSL_EXIT_ERROR);
}

static void call_guarded(void) {
  static char handler_stack[1 << 16];
  stack_t outer_stack;
  sigaltstack(&(stack_t){.ss_sp = handler_stack, .ss_size = sizeof handler_stack}, &outer_stack);
  struct sigaction action = {.sa_sigaction = on_fault,
                             .sa_flags = SA_SIGINFO | SA_ONSTACK | SA_NODEFER};
  sigaction(SIGSEGV, &action, &current->outer_action);
  current->result = current->function(current->argument);
  sigaction(SIGSEGV, &current->outer_action, NULL);
  sigaltstack(&outer_stack, NULL);
}

#ifdef MVSL_SANITIZE
// AddressSanitizer follows threads, but not swapcontext.
static void *start_thread(void *unused) {
  call_guarded();
  return unused;
}

static void switch_stack(void *stack, size_t size) {
  pthread_attr_t attributes;
  pthread_t thread;
  pthread_attr_init(&attributes);
  pthread_attr_setstack(&attributes, stack, size);
  if (pthread_create(&thread, &attributes, start_thread, NULL) != 0)
    abort();
  pthread_join(thread, NULL);
  pthread_attr_destroy(&attributes);
}
#else
static void switch_stack(void *stack, size_t size) {
  ucontext_t caller;
  ucontext_t callee;
  getcontext(&callee);
  callee.uc_stack = (stack_t){.ss_sp = stack, .ss_size = size};
  callee.uc_link = &caller;
  makecontext(&callee, call_guarded, 0);
  swapcontext(&caller, &callee);
}
#endif

bool mvsl_rt_has_memory(size_t size) {
  void *trial = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return trial != MAP_FAILED && munmap(trial, size) == 0;
}

// Pages are only backed when touched. Under a limit on address space, a smaller stack must do.
static bool map_stack(Call *call) {
  for (call->size = STACK_SIZE; call->size >= SMALLEST_STACK; call->size /= 2) {
    call->guard = mmap(NULL, GUARD_SIZE + call->size, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
    if (call->guard != MAP_FAILED)
      return mprotect(call->guard, GUARD_SIZE, PROT_NONE) == 0;
  }
  return false;
}

int mvsl_rt_on_large_stack(int (*function)(void *), void *argument) {
  if (current)
    return function(argument);
  Call call = {.function = function, .argument = argument};
  if (!map_stack(&call)) {
    fputs("runtime error: out of memory for the stack\n", stderr);
    return MVSL_EXIT_TRAP;
  }
  current = &call;
  switch_stack(call.guard + GUARD_SIZE, call.size);
  current = NULL;
  munmap(call.guard, GUARD_SIZE + call.size);
  return call.result;
}
