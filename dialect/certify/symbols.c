#include "dialect/certify/symbols.h"

#include "dialect/path.h"

// Past this many, a write counts as one that changes what is read.
enum { MOST_OTHER_WRITES = 512 };

static int later(int a, int b) { return a > b ? a : b; }

// The one symbol of an operator that is applied to two keys.
static MvslKey apply(MvslSymbols *symbols, int64_t operation, MvslKey left, MvslKey right) {
  int64_t expression[] = {operation, left.kind, left.number, right.kind, right.number};
  void **slot =
      mvsl_map_slot_text(symbols->arena, &symbols->of_expression, expression, sizeof expression);
  if (!*slot) {
    MvslKey *key = *slot = MVSL_NEW(symbols->arena, MvslKey);
    *key = (MvslKey){MVSL_KEY_SYMBOL, later(left.since, right.since), symbols->count++};
  }
  return *(MvslKey *)*slot;
}

static MvslKey constant(int64_t number) { return (MvslKey){MVSL_KEY_CONSTANT, -1, number}; }

static void name(MvslSymbols *symbols, MlirValue value, MvslKey key) {
  *MVSL_MAP_ENSURE(symbols->arena, &symbols->of_value, MvslKey, value.ptr, 0) = key;
}

static void name_anew(MvslSymbols *symbols, MlirValue value, int since) {
  name(symbols, value, (MvslKey){MVSL_KEY_SYMBOL, since, symbols->count++});
}

static void name_arguments(MvslSymbols *symbols, MlirBlock block, int since) {
  for (intptr_t i = 0; block.ptr && i < mlirBlockGetNumArguments(block); i++)
    name_anew(symbols, mlirBlockGetArgument(block, i), since);
}

MvslKey mvsl_key_of(const MvslSymbols *symbols, MlirValue index) {
  return *(const MvslKey *)mvsl_map_get(&symbols->of_value, index.ptr);
}

// The nearest op, from the write at `at` and in the direction `step`, that may change the number
// or the count at a path.
static const MvslNode *find_change(MvslPath *path, int at, int step) {
  const MvslAccesses *writes = &path->root->writes;
  for (int seen = 0; at >= 0 && at < writes->count; at += step, seen++) {
    const MvslAccess *write = writes->items[at];
    bool keeps_value = write->kind == MVSL_ACCESS_UNIQUE || write->node->kind == MVSL_OP_RESERVE;
    if (seen == MOST_OTHER_WRITES || (!keeps_value && mvsl_may_contain(write->path, path)))
      return write->node;
  }
  return NULL;
}

// The position after which no op that runs on the way to `read` can have changed what it reads.
static int version_of(const MvslAccess *read) {
  const MvslRoot *root = read->path->root;
  int next = mvsl_first_access_from(&root->writes, read->node->position);
  int version = root->definition ? root->definition->position : -1;
  for (const MvslNode *before = find_change(read->path, next - 1, -1);
       before && before->end < read->node->position; before = before->region->owner)
    version = before->end;
  const MvslNode *after = find_change(read->path, next, 1), *loop = read->node->region->loop;
  while (after && loop && loop->end < after->position)
    loop = loop->region->loop;
  return after && loop ? later(version, loop->position) : version;
}

static MvslKey symbol_of_read(MvslSymbols *symbols, const MvslAccess *read) {
  enum { ROOT = -1, STEP = -2 };
  MvslKey version = constant(version_of(read));
  version.since = (int)version.number;
  MvslKey key = apply(symbols, ROOT, constant(read->path->root->index), version);
  for (const MvslPath *path = read->path; path->parent; path = path->parent)
    key = apply(symbols, STEP - (int)path->step, key,
                path->step == MVSL_STEP_ELEMENT ? mvsl_key_of(symbols, path->index)
                                                : constant(path->number));
  return key;
}

static bool is_function_of_operands(const MvslNode *node) {
  if (node->kind == MVSL_OP_ARITHMETIC)
    return mvsl_operand_count(node->op) > 0;
  return node->kind == MVSL_OP_DIV || node->kind == MVSL_OP_REM || node->kind == MVSL_OP_INPUT;
}

static MvslKey symbol_of_operation(MvslSymbols *symbols, const MvslNode *node) {
  MlirOperation op = node->op;
  MvslKey key = apply(symbols, 0, constant((intptr_t)mlirOperationGetName(op).ptr),
                      constant((intptr_t)mvsl_attribute(op, "predicate").ptr));
  for (int i = 0; i < mvsl_operand_count(op); i++)
    key = apply(symbols, 1, key, mvsl_key_of(symbols, mvsl_operand(op, i)));
  return key;
}

void mvsl_find_symbols(MvslSymbols *symbols, MvslBody *body) {
  name_arguments(symbols, body->region.block, -1);
  MVSL_EACH (node, body->nodes) {
    int64_t number = 0;
    for (int i = 0; node->kind == MVSL_OP_WHILE && i < 2; i++)
      name_arguments(symbols, node->regions[i].block, node->position);
    if (node->kind == MVSL_OP_LOAD || node->kind == MVSL_OP_COUNT)
      name(symbols, mvsl_result(node->op), symbol_of_read(symbols, node->accesses));
    else if (node->kind == MVSL_OP_CONSTANT && mvsl_is_constant(mvsl_result(node->op), &number))
      name(symbols, mvsl_result(node->op), constant(number));
    else if (is_function_of_operands(node))
      name(symbols, mvsl_result(node->op), symbol_of_operation(symbols, node));
    else
      for (intptr_t i = 0; i < mlirOperationGetNumResults(node->op); i++)
        name_anew(symbols, mlirOperationGetResult(node->op, i), node->end);
  }
}
