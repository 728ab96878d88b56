// What the interpreter's files share: its values, and the state of one run.
//
// A value is a tree with one owner, and a copy duplicates the tree. The one exception is a function
// value: nothing can change it, so its copies share it. Duplicating would take exponential time
// in any program whose functions each call the two before.
#ifndef MVSL_TOOLS_INTERPRET_MACHINE_H
#define MVSL_TOOLS_INTERPRET_MACHINE_H

#include "frontend/ast.h"

#include <setjmp.h>
#include <stdio.h>

typedef enum MvslDatumKind {
  MVSL_DATUM_INT,      // integer
  MVSL_DATUM_FLOAT,    // real
  MVSL_DATUM_ARRAY,    // parts: the elements
  MVSL_DATUM_STRUCT,   // parts: the fields
  MVSL_DATUM_ANY,      // parts: the one value held
  MVSL_DATUM_FUNCTION, // parts: the captures
  MVSL_DATUM_PLACE,    // place: stands for a value that something else owns
} MvslDatumKind;

typedef struct MvslParts MvslParts;

// A value of the program. (Elsewhere in the project, "value" means one of the IR.)
typedef struct MvslDatum {
  MvslDatumKind kind;
  union {
    int64_t integer;
    double real;
    MvslParts *parts;
    struct MvslDatum *place;
  };
} MvslDatum;

struct MvslParts {
  const MvslType *type; // of a struct, or of what an Any holds
  const MvslExpr *code; // of a function: a FUNCTION, an OPERATOR or a BUILTIN
  int64_t owners;       // more than 1 only for a function
  int64_t count, capacity;
  MvslDatum items[];
};

// Starts each allocation. They form a ring, so that a run-time error can free them all.
typedef struct MvslAllocation {
  struct MvslAllocation *previous, *next;
} MvslAllocation;

typedef struct MvslActiveVariable MvslActiveVariable;

typedef struct MvslMachine {
  const MvslProgram *program;
  FILE *output, *errors;
  MvslArena arena;
  MVSL_VECTOR(int64_t) inputs;
  MvslAllocation allocations;
  MvslActiveVariable *newest;    // of all variables
  MvslActiveVariable **by_index; // the newest instance of each variable
  MVSL_VECTOR(int64_t) indices;  // a stack of those evaluated but not yet applied
  uintptr_t stack_start;
  jmp_buf on_error;
} MvslMachine;

static inline MvslDatum mvsl_int_datum(int64_t integer) {
  return (MvslDatum){MVSL_DATUM_INT, .integer = integer};
}

static inline MvslDatum mvsl_float_datum(double real) {
  return (MvslDatum){MVSL_DATUM_FLOAT, .real = real};
}

static inline MvslDatum mvsl_place_datum(MvslDatum *place) {
  return (MvslDatum){MVSL_DATUM_PLACE, .place = place};
}

// interpret.c

// Ends the run with a run-time error. `position` is null if it has none.
_Noreturn void mvsl_machine_fail(MvslMachine *machine, const MvslPosition *position,
                                 const char *format, ...) __attribute__((format(printf, 3, 4)));

// Whatever recurses as deep as the program asks calls this first.
void mvsl_machine_check_stack(MvslMachine *machine);

// values.c

void *mvsl_machine_allocate(MvslMachine *machine, size_t size);
void mvsl_machine_free(void *block);
void mvsl_machine_free_all(MvslMachine *machine);

// A value with `count` parts, each the Int 0 until the caller fills it in.
MvslDatum mvsl_datum_new(MvslMachine *machine, MvslDatumKind kind, int64_t count);
MvslDatum mvsl_datum_copy(MvslMachine *machine, MvslDatum value);
void mvsl_datum_destroy(MvslMachine *machine, MvslDatum value);
bool mvsl_datum_equal(MvslMachine *machine, MvslDatum left, MvslDatum right);
// Takes over `element`.
void mvsl_datum_append(MvslMachine *machine, MvslDatum *array, MvslDatum element);

// Moves a value out of its owner, which may then be destroyed.
MvslDatum mvsl_datum_take(MvslDatum *place);

// text.c

void mvsl_datum_print_line(MvslMachine *machine, MvslDatum value);
const char *mvsl_machine_type_text(MvslMachine *machine, const MvslType *type);

// variables.c

// Takes over `value`. If that is a PLACE, the variable is another name for that place.
void mvsl_machine_bind(MvslMachine *machine, const MvslVariable *variable, MvslDatum value);
// Ends the variables that were bound since `mark` was the newest.
void mvsl_machine_unbind_to(MvslMachine *machine, const MvslActiveVariable *mark);
MvslDatum *mvsl_machine_variable(MvslMachine *machine, const MvslVariable *variable);

// primitives.c. The operands stay the caller's.

MvslDatum mvsl_machine_negate(MvslDatum operand);
MvslDatum mvsl_machine_operate(MvslMachine *machine, MvslOperator op, const MvslPosition *position,
                               MvslDatum left, MvslDatum right);
// `name` is the BUILTIN expression.
MvslDatum mvsl_machine_builtin(MvslMachine *machine, const MvslExpr *name, MvslDatum *arguments);

// evaluate.c

// The caller owns the result.
MvslDatum mvsl_machine_evaluate(MvslMachine *machine, const MvslExpr *expr);

#endif
