#include "dialect/ops.h"

#include "dialect/arguments.h"
#include "support/vector.h"

#define NAME_OF_OP(kind, name) [MVSL_OP_##kind] = (name),
#define NAME_OF_ARITHMETIC(kind, name) [MVSL_##kind] = (name),
static const char *const op_names[] = {MVSL_OPS(NAME_OF_OP)};
static const char *const arithmetic_names[] = {MVSL_ARITHMETIC(NAME_OF_ARITHMETIC)};

const char *mvsl_op_name(MvslOpKind kind) {
  MVSL_REQUIRE((unsigned)kind < MVSL_COUNT(op_names), "`kind` is out of range");
  return op_names[kind];
}

const char *mvsl_arithmetic_name(MvslArithmetic kind) {
  MVSL_REQUIRE((unsigned)kind < MVSL_COUNT(arithmetic_names), "`kind` is out of range");
  return arithmetic_names[kind];
}

typedef struct Row {
  MvslOperandRole role;
  unsigned traits;
} Row;

#define ROW_OF_OP(X, kind, name, role, traits) [MVSL_OP_##kind] = {MVSL_ROLE_##role, traits},
static const Row rows[] = {[MVSL_OP_FOREIGN] = {MVSL_ROLE_NONE, MVSL_UPSTREAM},
                           [MVSL_OP_ARITHMETIC] = {MVSL_ROLE_NONE, MVSL_UPSTREAM | MVSL_REMOVABLE},
                           MVSL_OP_TABLE(ROW_OF_OP, )};

MvslOperandRole mvsl_operand_role(MvslOpKind kind) {
  MVSL_REQUIRE((unsigned)kind < MVSL_COUNT(rows), "`kind` is out of range");
  return rows[kind].role;
}

bool mvsl_has_trait(MvslOpKind kind, unsigned traits) {
  MVSL_REQUIRE((unsigned)kind < MVSL_COUNT(rows), "`kind` is out of range");
  return rows[kind].traits & traits;
}

typedef struct Class {
  const void *id;
  MvslOpKind kind;
  MvslArithmetic arithmetic;
} Class;

static Class classify_by_name(MlirOperation op, const void *id) {
  MlirStringRef name = mlirIdentifierStr(mlirOperationGetName(op));
  for (int i = 0; i < MVSL_COUNT(op_names); i++)
    if (op_names[i] && mlirStringRefEqual(name, mvsl_string(op_names[i])))
      return (Class){.id = id, .kind = (MvslOpKind)i};
  for (int i = 0; i < MVSL_COUNT(arithmetic_names); i++)
    if (mlirStringRefEqual(name, mvsl_string(arithmetic_names[i])))
      return (Class){.id = id, .kind = MVSL_OP_ARITHMETIC, .arithmetic = (MvslArithmetic)i};
  return (Class){.id = id, .kind = MVSL_OP_FOREIGN};
}

// The id of a registered op is the same in every context, so a cache of them never goes stale.
// It is per thread because MLIR verifies functions in parallel.
static Class classify(MlirOperation op) {
  enum { SLOTS = 1024, PROBES = 8 };
  static _Thread_local Class cache[SLOTS];
  const void *id = op.ptr ? mlirOperationGetTypeID(op).ptr : NULL;
  if (!id)
    return (Class){.kind = MVSL_OP_FOREIGN};
  for (uintptr_t probe = 0; probe < PROBES; probe++) {
    Class *slot = &cache[(((uintptr_t)id >> 3) + probe) % SLOTS];
    if (!slot->id)
      *slot = classify_by_name(op, id);
    if (slot->id == id)
      return *slot;
  }
  return classify_by_name(op, id);
}

MvslOpKind mvsl_kind(MlirOperation op) { return classify(op).kind; }

MvslArithmetic mvsl_arithmetic(MlirOperation op) {
  Class class = classify(op);
  MVSL_REQUIRE_OF(op, class.kind == MVSL_OP_ARITHMETIC, "the op is not arithmetic");
  return class.arithmetic;
}

bool mvsl_is_projection(MvslOpKind kind) { return mvsl_has_trait(kind, MVSL_PROJECTS); }

bool mvsl_is_removable(MlirOperation op) {
  MvslOpKind kind = mvsl_kind(op);
  if (kind == MVSL_OP_STRUCT)
    return mvsl_is_trivial(mlirValueGetType(mvsl_result(op)));
  return mvsl_has_trait(kind, MVSL_REMOVABLE);
}

MlirOperation mvsl_definition(MlirValue value) {
  MVSL_CHECK(value.ptr);
  return mlirValueIsAOpResult(value) ? mlirOpResultGetOwner(value) : MVSL_NO_OP;
}

bool mvsl_is_constant(MlirValue value, int64_t *constant) {
  MVSL_CHECK(value.ptr, constant);
  MlirOperation op = mvsl_definition(value);
  if (mvsl_kind(op) != MVSL_OP_CONSTANT || !mlirAttributeIsAInteger(mvsl_attribute(op, "value")))
    return false;
  *constant = mvsl_int_attribute(op, "value");
  return true;
}

typedef struct Nest {
  MvslArena arena;
  MVSL_VECTOR(MlirOperation) owners;
} Nest;

static MlirWalkResult note_owner(MlirOperation op, void *state) {
  Nest *nest = state;
  if (mlirOperationGetNumRegions(op) && !mlirOperationGetNumResults(op))
    MVSL_PUSH(&nest->arena, nest->owners, op);
  return MlirWalkResultAdvance;
}

// Nothing uses an op without results, so those can go one by one, the innermost first.
void mvsl_destroy_op(MlirOperation op) {
  MVSL_REQUIRE_OP(op);
  for (intptr_t i = 0; i < mlirOperationGetNumResults(op); i++)
    MVSL_REQUIRE_OF(op, mvsl_is_unused(mlirOperationGetResult(op, i)), "its result is still used");
  Nest nest = {0};
  mlirOperationWalk(op, note_owner, &nest, MlirWalkPostOrder);
  MVSL_EACH (owner, nest.owners) {
    if (!mlirOperationEqual(owner, op))
      mlirOperationDestroy(owner);
  }
  mvsl_arena_release(&nest.arena);
  mlirOperationDestroy(op);
}
