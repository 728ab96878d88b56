// What the operators and the built-ins do. Ints wrap, so their arithmetic is done unsigned.
#include "tools/interpret/machine.h"

#include <inttypes.h>
#include <math.h>
#include <time.h>

static MvslDatum wrapped(uint64_t bits) { return mvsl_int_datum((int64_t)bits); }

static uint64_t bits_of(MvslDatum value) { return (uint64_t)value.integer; }

MvslDatum mvsl_machine_negate(MvslDatum operand) {
  return operand.kind == MVSL_DATUM_INT ? wrapped(-bits_of(operand))
                                        : mvsl_float_datum(-operand.real);
}

static void check_divisor(MvslMachine *machine, const MvslPosition *position, MvslDatum dividend,
                          MvslDatum divisor) {
  if (divisor.integer == 0)
    mvsl_machine_fail(machine, position, "division of %" PRId64 " by zero", dividend.integer);
}

// In C, the smallest Int divided by -1 is undefined, and so is its remainder.
static MvslDatum quotient(MvslMachine *machine, const MvslPosition *position, MvslDatum left,
                          MvslDatum right) {
  check_divisor(machine, position, left, right);
  return right.integer == -1 ? mvsl_machine_negate(left)
                             : mvsl_int_datum(left.integer / right.integer);
}

static MvslDatum modulo(MvslMachine *machine, const MvslPosition *position, MvslDatum left,
                        MvslDatum right) {
  check_divisor(machine, position, left, right);
  return mvsl_int_datum(right.integer == -1 ? 0 : left.integer % right.integer);
}

MvslDatum mvsl_machine_operate(MvslMachine *machine, MvslOperator op, const MvslPosition *position,
                               MvslDatum left, MvslDatum right) {
  bool ints = left.kind == MVSL_DATUM_INT;
  switch (op) {
  case MVSL_ADD:
    return ints ? wrapped(bits_of(left) + bits_of(right))
                : mvsl_float_datum(left.real + right.real);
  case MVSL_SUBTRACT:
    return ints ? wrapped(bits_of(left) - bits_of(right))
                : mvsl_float_datum(left.real - right.real);
  case MVSL_MULTIPLY:
    return ints ? wrapped(bits_of(left) * bits_of(right))
                : mvsl_float_datum(left.real * right.real);
  case MVSL_DIVIDE:
    return ints ? quotient(machine, position, left, right)
                : mvsl_float_datum(left.real / right.real);
  case MVSL_EQUAL:
    return mvsl_int_datum(mvsl_datum_equal(machine, left, right));
  case MVSL_NOT_EQUAL:
    return mvsl_int_datum(!mvsl_datum_equal(machine, left, right));
  case MVSL_LESS:
    return mvsl_int_datum(ints ? left.integer < right.integer : left.real < right.real);
  case MVSL_LESS_EQUAL:
    return mvsl_int_datum(ints ? left.integer <= right.integer : left.real <= right.real);
  case MVSL_GREATER:
    return mvsl_int_datum(ints ? left.integer > right.integer : left.real > right.real);
  case MVSL_GREATER_EQUAL:
    return mvsl_int_datum(ints ? left.integer >= right.integer : left.real >= right.real);
  }
  __builtin_unreachable();
}

static MvslDatum uptime(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return mvsl_float_datum((double)now.tv_sec * 1e9 + (double)now.tv_nsec);
}

static MvslDatum to_int(MvslMachine *machine, const MvslPosition *position, double real) {
  if (isnan(real) || real < -0x1p63 || real >= 0x1p63)
    mvsl_machine_fail(machine, position, "no Int can hold %f", isnan(real) ? NAN : real);
  return mvsl_int_datum((int64_t)real);
}

static MvslDatum input(const MvslMachine *machine, int64_t index, MvslDatum fallback) {
  bool is_given = index >= 0 && index < machine->inputs.count;
  return is_given ? mvsl_int_datum(machine->inputs.items[index]) : fallback;
}

static MvslDatum repeat(MvslMachine *machine, const MvslPosition *position, MvslDatum element,
                        int64_t count) {
  if (count < 0)
    mvsl_machine_fail(machine, position, "repeat count %" PRId64 " is negative", count);
  MvslDatum array = mvsl_datum_new(machine, MVSL_DATUM_ARRAY, count);
  for (int64_t i = 0; i < count; i++)
    array.parts->items[i] = mvsl_datum_copy(machine, element);
  return array;
}

static MvslDatum pop(MvslMachine *machine, const MvslPosition *position, MvslParts *array) {
  if (array->count == 0)
    mvsl_machine_fail(machine, position, "pop of an empty array");
  return array->items[--array->count];
}

MvslDatum mvsl_machine_builtin(MvslMachine *machine, const MvslExpr *name, MvslDatum *arguments) {
  const MvslPosition *position = &name->position;
  switch (name->builtin) {
  case MVSL_BUILTIN_SQRT:
    return mvsl_float_datum(sqrt(arguments[0].real));
  case MVSL_BUILTIN_IMOD:
    return modulo(machine, position, arguments[0], arguments[1]);
  case MVSL_BUILTIN_UPTIME:
    return uptime();
  case MVSL_BUILTIN_FLOAT:
    return mvsl_float_datum((double)arguments[0].integer);
  case MVSL_BUILTIN_INT:
    return to_int(machine, position, arguments[0].real);
  case MVSL_BUILTIN_IAND:
    return wrapped(bits_of(arguments[0]) & bits_of(arguments[1]));
  case MVSL_BUILTIN_IOR:
    return wrapped(bits_of(arguments[0]) | bits_of(arguments[1]));
  case MVSL_BUILTIN_IXOR:
    return wrapped(bits_of(arguments[0]) ^ bits_of(arguments[1]));
  case MVSL_BUILTIN_ISHL:
    return wrapped(bits_of(arguments[0]) << (bits_of(arguments[1]) % 64));
  case MVSL_BUILTIN_ISHR:
    return wrapped(bits_of(arguments[0]) >> (bits_of(arguments[1]) % 64));
  case MVSL_BUILTIN_INPUT:
    return input(machine, arguments[0].integer, arguments[1]);
  case MVSL_BUILTIN_COUNT:
    return mvsl_int_datum(arguments[0].parts->count);
  case MVSL_BUILTIN_REPEAT:
    return repeat(machine, position, arguments[0], arguments[1].integer);
  case MVSL_BUILTIN_APPEND:
    mvsl_datum_append(machine, arguments[0].place, mvsl_datum_copy(machine, arguments[1]));
    return mvsl_int_datum(arguments[0].place->parts->count);
  case MVSL_BUILTIN_POP:
    return pop(machine, position, arguments[0].place->parts);
  case MVSL_BUILTIN_PRINT:
    mvsl_datum_print_line(machine, arguments[0]);
    return mvsl_int_datum(0);
  case MVSL_BUILTIN_OPAQUE:
    return mvsl_datum_copy(machine, arguments[0]);
  }
  __builtin_unreachable();
}
