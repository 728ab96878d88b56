// Starts a run of the interpreter, and ends it however it ends.
#include "tools/interpret/interpret.h"

#include "tools/interpret/machine.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { STATUS_OK, STATUS_ERROR, STATUS_USAGE, STATUS_TRAP };

// The rest of the 1 GiB is for our callers and for libc.
enum { USABLE_STACK = 1000 << 20 };

void mvsl_machine_fail(MvslMachine *machine, const MvslPosition *position, const char *format,
                       ...) {
  fflush(machine->output);
  if (position)
    fprintf(machine->errors, "%s:%d:%d: ", machine->program->file_name, position->line,
            position->column);
  fputs("runtime error: ", machine->errors);
  va_list arguments;
  va_start(arguments, format);
  vfprintf(machine->errors, format, arguments);
  va_end(arguments);
  fputc('\n', machine->errors);
  longjmp(machine->on_error, 1);
}

void mvsl_machine_check_stack(MvslMachine *machine) {
  if ((uintptr_t)__builtin_frame_address(0) + USABLE_STACK < machine->stack_start)
    mvsl_machine_fail(machine, NULL, "out of stack: the recursion is too deep");
}

static bool add_input(MvslMachine *machine, const char *text) {
  char *end = NULL;
  errno = 0;
  int64_t value = strtoll(text, &end, 10);
  if (errno || end == text || *end || isspace((unsigned char)*text)) {
    fprintf(machine->errors, "error: the program's arguments must be 64-bit Ints, but found '%s'\n",
            text);
    return false;
  }
  MVSL_PUSH(&machine->arena, machine->inputs, value);
  return true;
}

static int run(MvslMachine *machine) {
  // Only an error frees wholesale, so that a leak checker sees what a normal run forgets.
  if (setjmp(machine->on_error)) {
    mvsl_machine_free_all(machine);
    return STATUS_TRAP;
  }
  MvslDatum result = mvsl_machine_evaluate(machine, machine->program->body);
  mvsl_datum_print_line(machine, result);
  mvsl_datum_destroy(machine, result);
  if (fflush(machine->output) == 0 && !ferror(machine->output))
    return STATUS_OK;
  fprintf(machine->errors, "error: cannot write the program's output: %s\n", strerror(errno));
  return STATUS_ERROR;
}

int mvsl_interpret(const MvslProgram *program, int argument_count, const char *const *arguments,
                   FILE *output, FILE *errors) {
  MvslMachine machine = {.program = program,
                         .output = output,
                         .errors = errors,
                         .allocations = {&machine.allocations, &machine.allocations},
                         .stack_start = (uintptr_t)__builtin_frame_address(0)};
  machine.by_index = MVSL_NEW_ARRAY(&machine.arena, MvslActiveVariable *, program->variable_count);
  bool valid = true;
  for (int i = 0; valid && i < argument_count; i++)
    valid = add_input(&machine, arguments[i]);
  int status = valid ? run(&machine) : STATUS_USAGE;
  mvsl_arena_release(&machine.arena);
  return status;
}
