// The interpreter's values: their memory, and making, copying, comparing and destroying them.
#include "tools/interpret/machine.h"

#include <stdlib.h>
#include <string.h>

// No machine has room for more, and the size of this many does not overflow.
static const int64_t most_parts = INT64_C(1) << 48;

void *mvsl_machine_allocate(MvslMachine *machine, size_t size) {
  MvslAllocation *allocation = malloc(sizeof *allocation + size);
  if (!allocation)
    mvsl_machine_fail(machine, NULL, "out of memory");
  *allocation = (MvslAllocation){&machine->allocations, machine->allocations.next};
  allocation->previous->next = allocation;
  allocation->next->previous = allocation;
  return allocation + 1;
}

void mvsl_machine_free(void *block) {
  MvslAllocation *allocation = (MvslAllocation *)block - 1;
  allocation->previous->next = allocation->next;
  allocation->next->previous = allocation->previous;
  free(allocation);
}

void mvsl_machine_free_all(MvslMachine *machine) {
  MvslAllocation *ring = &machine->allocations;
  for (MvslAllocation *allocation = ring->next, *next; allocation != ring; allocation = next) {
    next = allocation->next;
    free(allocation);
  }
  *ring = (MvslAllocation){ring, ring};
}

MvslDatum mvsl_datum_new(MvslMachine *machine, MvslDatumKind kind, int64_t count) {
  if (count > most_parts)
    mvsl_machine_fail(machine, NULL, "out of memory");
  MvslParts *parts =
      mvsl_machine_allocate(machine, sizeof *parts + (size_t)count * sizeof(MvslDatum));
  *parts = (MvslParts){.owners = 1, .count = count, .capacity = count};
  for (int64_t i = 0; i < count; i++)
    parts->items[i] = mvsl_int_datum(0);
  return (MvslDatum){kind, .parts = parts};
}

static bool has_parts(MvslDatum value) {
  return value.kind != MVSL_DATUM_INT && value.kind != MVSL_DATUM_FLOAT &&
         value.kind != MVSL_DATUM_PLACE;
}

MvslDatum mvsl_datum_copy(MvslMachine *machine, MvslDatum value) {
  if (!has_parts(value))
    return value;
  if (value.kind == MVSL_DATUM_FUNCTION) {
    value.parts->owners++;
    return value;
  }
  mvsl_machine_check_stack(machine);
  MvslDatum copy = mvsl_datum_new(machine, value.kind, value.parts->count);
  copy.parts->type = value.parts->type;
  for (int64_t i = 0; i < value.parts->count; i++)
    copy.parts->items[i] = mvsl_datum_copy(machine, value.parts->items[i]);
  return copy;
}

void mvsl_datum_destroy(MvslMachine *machine, MvslDatum value) {
  if (!has_parts(value) || --value.parts->owners > 0)
    return;
  mvsl_machine_check_stack(machine);
  for (int64_t i = 0; i < value.parts->count; i++)
    mvsl_datum_destroy(machine, value.parts->items[i]);
  mvsl_machine_free(value.parts);
}

MvslDatum mvsl_datum_take(MvslDatum *place) {
  MvslDatum value = *place;
  *place = mvsl_int_datum(0);
  return value;
}

static bool same_code(const MvslExpr *left, const MvslExpr *right) {
  if (left->kind != right->kind || left->type != right->type)
    return false;
  if (left->kind == MVSL_EXPR_OPERATOR)
    return left->op == right->op;
  if (left->kind == MVSL_EXPR_BUILTIN)
    return left->builtin == right->builtin;
  return left->literal == right->literal;
}

// The two have one type. Shared parts are compared all the same, since they may hold a NaN.
bool mvsl_datum_equal(MvslMachine *machine, MvslDatum left, MvslDatum right) {
  if (left.kind == MVSL_DATUM_INT)
    return left.integer == right.integer;
  if (left.kind == MVSL_DATUM_FLOAT)
    return left.real == right.real;
  if (left.parts->type != right.parts->type || left.parts->count != right.parts->count)
    return false;
  if (left.kind == MVSL_DATUM_FUNCTION && !same_code(left.parts->code, right.parts->code))
    return false;
  mvsl_machine_check_stack(machine);
  for (int64_t i = 0; i < left.parts->count; i++)
    if (!mvsl_datum_equal(machine, left.parts->items[i], right.parts->items[i]))
      return false;
  return true;
}

void mvsl_datum_append(MvslMachine *machine, MvslDatum *array, MvslDatum element) {
  MvslParts *old = array->parts;
  if (old->count == old->capacity) {
    *array = mvsl_datum_new(machine, MVSL_DATUM_ARRAY, 2 * old->count + 1);
    array->parts->count = old->count;
    memcpy(array->parts->items, old->items, (size_t)old->count * sizeof(MvslDatum));
    mvsl_machine_free(old);
  }
  array->parts->items[array->parts->count++] = element;
}
