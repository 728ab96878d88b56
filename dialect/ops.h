// The ops that MVSL code is made of, as an enum, and short ways to look at them.
#ifndef MVSL_DIALECT_OPS_H
#define MVSL_DIALECT_OPS_H

#include "dialect/op_table.h"
#include "dialect/types.h"

#include <mlir-c/BuiltinAttributes.h>
#include <mlir-c/BuiltinTypes.h>

typedef enum MvslOpKind {
  MVSL_OP_FOREIGN,    // not allowed in MVSL code
  MVSL_OP_ARITHMETIC, // one of MvslArithmetic
#define MVSL_OP_KIND(kind, name) MVSL_OP_##kind,
  MVSL_OPS(MVSL_OP_KIND)
#undef MVSL_OP_KIND
} MvslOpKind;

// The upstream ops on numbers: what the lowering emits, and what canonicalize makes of that.
#define MVSL_ARITHMETIC(X)                                                                         \
  X(ADDI, "arith.addi")                                                                            \
  X(SUBI, "arith.subi")                                                                            \
  X(MULI, "arith.muli")                                                                            \
  X(ANDI, "arith.andi")                                                                            \
  X(ORI, "arith.ori")                                                                              \
  X(XORI, "arith.xori")                                                                            \
  X(SHLI, "arith.shli")                                                                            \
  X(SHRUI, "arith.shrui")                                                                          \
  X(SHRSI, "arith.shrsi")                                                                          \
  X(ADDF, "arith.addf")                                                                            \
  X(SUBF, "arith.subf")                                                                            \
  X(MULF, "arith.mulf")                                                                            \
  X(DIVF, "arith.divf")                                                                            \
  X(NEGF, "arith.negf")                                                                            \
  X(CMPI, "arith.cmpi")                                                                            \
  X(CMPF, "arith.cmpf")                                                                            \
  X(SELECT, "arith.select")                                                                        \
  X(EXTUI, "arith.extui")                                                                          \
  X(EXTSI, "arith.extsi")                                                                          \
  X(TRUNCI, "arith.trunci")                                                                        \
  X(SITOFP, "arith.sitofp")                                                                        \
  X(UITOFP, "arith.uitofp")                                                                        \
  X(SQRT, "math.sqrt")                                                                             \
  X(POISON, "ub.poison")

typedef enum MvslArithmetic {
#define MVSL_ARITHMETIC_KIND(kind, name) MVSL_##kind,
  MVSL_ARITHMETIC(MVSL_ARITHMETIC_KIND)
#undef MVSL_ARITHMETIC_KIND
} MvslArithmetic;

// The values of the `predicate` of arith.cmpi and of arith.cmpf that the project builds.
enum { MVSL_CMPI_EQ, MVSL_CMPI_NE, MVSL_CMPI_LT, MVSL_CMPI_LE, MVSL_CMPI_GT, MVSL_CMPI_GE };
enum { MVSL_CMPI_UNSIGNED_LT = 6 };
enum { MVSL_CMPF_EQ = 1, MVSL_CMPF_GT, MVSL_CMPF_GE, MVSL_CMPF_LT, MVSL_CMPF_LE };
enum { MVSL_CMPF_NE = 13 };

// The newest format of stored IR, which a module states in its attribute `mvsl.format`.
enum { MVSL_IR_FORMAT = 1 };

// The unit attributes of a module, by which passes switch on what the lowering and the runtime do.
#define MVSL_POOLED "mvsl.pooled"
#define MVSL_BORROW_VARIABLES "mvsl.borrow_variables"
#define MVSL_ALIAS_FAMILIES "mvsl.alias_families"
#define MVSL_PARALLEL_LOOPS "mvsl.parallel_loops"
#define MVSL_HOIST_COUNTS "mvsl.hoist_counts"
#define MVSL_BLEND_STORES "mvsl.blend_stores"
#define MVSL_KEEP_SELECTS "mvsl.keep_selects"
#define MVSL_ALIGN_PAYLOADS "mvsl.align_payloads"
#define MVSL_READ_IN_PLACE "mvsl.read_in_place"
#define MVSL_REUSE_BOXES "mvsl.reuse_boxes"
#define MVSL_KNOWN_TYPES "mvsl.known_types"
#define MVSL_SKIP_EMPTY_BOXES "mvsl.skip_empty_boxes"
#define MVSL_STATIC_CLOSURES "mvsl.static_closures"
#define MVSL_FRAME_BUFFERS "mvsl.frame_buffers"
#define MVSL_ROOMY_STARTS "mvsl.roomy_starts"
#define MVSL_BRANCHLESS_FILTERS "mvsl.branchless_filters"
#define MVSL_AVOID_GATHERS "mvsl.avoid_gathers"
#define MVSL_ROOMY_DUPLICATES "mvsl.roomy_duplicates"
#define MVSL_MODULE_MARKS                                                                          \
  MVSL_POOLED, MVSL_BORROW_VARIABLES, MVSL_ALIAS_FAMILIES, MVSL_PARALLEL_LOOPS, MVSL_HOIST_COUNTS, \
      MVSL_BLEND_STORES, MVSL_KEEP_SELECTS, MVSL_AVOID_GATHERS, MVSL_ROOMY_DUPLICATES,             \
      MVSL_ALIGN_PAYLOADS, MVSL_READ_IN_PLACE, MVSL_REUSE_BOXES, MVSL_KNOWN_TYPES,                 \
      MVSL_SKIP_EMPTY_BOXES, MVSL_STATIC_CLOSURES, MVSL_FRAME_BUFFERS, MVSL_ROOMY_STARTS,          \
      MVSL_BRANCHLESS_FILTERS

// Among the `steps` of an mvsl.load_at or mvsl.store_at: the next of its indices.
enum { MVSL_BY_INDEX = -1 };

// On an scf.if: its second arm does the same as the first, whatever the condition, but slower.
#define MVSL_VERSIONED "mvsl.versioned"

// The kind of an op, that of an MVSL_OP_ARITHMETIC in detail, and their names in the text.
MvslOpKind mvsl_kind(MlirOperation op);           // FOREIGN for a null op
MvslArithmetic mvsl_arithmetic(MlirOperation op); // the op must be one
const char *mvsl_op_name(MvslOpKind kind);        // null for FOREIGN and ARITHMETIC
const char *mvsl_arithmetic_name(MvslArithmetic kind);

// The op's row of the table in op_table.h. mvsl_has_trait asks for any of several.
MvslOperandRole mvsl_operand_role(MvslOpKind kind);
bool mvsl_has_trait(MvslOpKind kind, unsigned traits);

// Whether the op is one of the four steps from a place or value to a part of it.
bool mvsl_is_projection(MvslOpKind kind);

// Whether the op's result is a new array.
static inline bool mvsl_makes_array(MvslOpKind kind) {
  return mvsl_has_trait(kind, MVSL_MAKES_ARRAY);
}

// Whether the op refers to a function, which mvsl_callee finds.
static inline bool mvsl_names_function(MvslOpKind kind) {
  return mvsl_has_trait(kind, MVSL_NAMES_FUNCTION);
}

// Whether the op may be erased when its results are unused.
bool mvsl_is_removable(MlirOperation op);

// Null handles. Test one with `.ptr`.
#define MVSL_NO_OP ((MlirOperation){NULL})
#define MVSL_NO_VALUE ((MlirValue){NULL})
#define MVSL_NO_TYPE ((MlirType){NULL})

// Runs the statement that follows for each op of a block, but not for those nested in them.
#define MVSL_EACH_OP(op, block)                                                                    \
  for (MlirOperation op = mlirBlockGetFirstOperation(block); (op).ptr;                             \
       (op) = mlirOperationGetNextInBlock(op))

// Refers to `text` without copying it.
static inline MlirStringRef mvsl_string(const char *text) {
  MVSL_REQUIRE(text, "`text` is null");
  return mlirStringRefCreateFromCString(text);
}

// An op's operands, and its first result, which it must have.
static inline int mvsl_operand_count(MlirOperation op) {
  MVSL_REQUIRE_OP(op);
  return (int)mlirOperationGetNumOperands(op);
}

static inline MlirValue mvsl_operand(MlirOperation op, int index) {
  MVSL_REQUIRE_OP(op);
  MVSL_REQUIRE_OF(op, index >= 0 && index < mvsl_operand_count(op), "it has no operand %d", index);
  return mlirOperationGetOperand(op, index);
}

static inline MlirValue mvsl_result(MlirOperation op) {
  MVSL_REQUIRE_OP(op);
  MVSL_REQUIRE_OF(op, mlirOperationGetNumResults(op), "it has no result");
  return mlirOperationGetResult(op, 0);
}

// Whether no op has the value as an operand. An erased op counts until the next commit.
static inline bool mvsl_is_unused(MlirValue value) {
  MVSL_REQUIRE(value.ptr, "`value` is null");
  return mlirOpOperandIsNull(mlirValueGetFirstUse(value));
}

// Null if the op lacks it.
static inline MlirAttribute mvsl_attribute(MlirOperation op, const char *name) {
  MVSL_REQUIRE_OP(op);
  return mlirOperationGetAttributeByName(op, mvsl_string(name));
}

static inline bool mvsl_has_attribute(MlirOperation op, const char *name) {
  MVSL_REQUIRE_OP(op);
  return mvsl_attribute(op, name).ptr != NULL;
}

// Adds or replaces it. A pass must then call mvsl_changed.
static inline void mvsl_set_attribute(MlirOperation op, const char *name, MlirAttribute value) {
  MVSL_REQUIRE_OP(op);
  MVSL_REQUIRE_OF(op, value.ptr, "`value` is null");
  mlirOperationSetAttributeByName(op, mvsl_string(name), value);
}

// The op must have it, and it must be an integer.
static inline int64_t mvsl_int_attribute(MlirOperation op, const char *name) {
  MVSL_REQUIRE_OP(op);
  MlirAttribute attribute = mvsl_attribute(op, name);
  MVSL_REQUIRE_OF(op, attribute.ptr && mlirAttributeIsAInteger(attribute),
                  "it has no integer attribute '%s'", name);
  return mlirIntegerAttrGetValueInt(attribute);
}

// The block of one of the op's regions. Null for an empty region.
static inline MlirBlock mvsl_block(MlirOperation op, int region) {
  MVSL_REQUIRE_OP(op);
  MVSL_REQUIRE_OF(op, region >= 0 && region < mlirOperationGetNumRegions(op), "it has no region %d",
                  region);
  return mlirRegionGetFirstBlock(mlirOperationGetRegion(op, region));
}

// Like mlirOperationDestroy, whose time is quadratic in the depth of nesting. Its results must be
// unused. A pass erases ops with mvsl_erase instead.
void mvsl_destroy_op(MlirOperation op);

// The op whose result the value is. Null for a parameter.
MlirOperation mvsl_definition(MlirValue value);

// Whether the value is an integer constant, and if so which.
bool mvsl_is_constant(MlirValue value, int64_t *constant);

#endif
