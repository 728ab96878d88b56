// Building ops. Each function inserts one op at the builder's position, and gives its result.
// The op that a builder stands before must not have left its block.
#ifndef MVSL_DIALECT_BUILD_H
#define MVSL_DIALECT_BUILD_H

#include "dialect/body.h"

// Where new ops go, and the source location that they get. They appear in the order of building.
typedef struct MvslBuilder {
  MlirContext context;
  MlirBlock block;
  MlirOperation before; // null for the end of the block
  MlirLocation location;
} MvslBuilder;

// Builders beside an op, with its location.
MvslBuilder mvsl_before(MlirOperation op);
MvslBuilder mvsl_after(MlirOperation op);

// A builder at the start of one of the op's regions. It adds the else arm that an scf.if lacks.
MvslBuilder mvsl_inside(MlirOperation op, int region);

// Any op of the table without regions. `result` is null for none. Whether the types suit the op is
// for the verifier to say, after the pass.
MlirOperation mvsl_build(MvslBuilder *builder, MvslOpKind kind, MlirType result, int operand_count,
                         const MlirValue *operands);

// Shorter, for an op with a result or without, and a list of operands.
#define MVSL_VALUES(...)                                                                           \
  (int)(sizeof((MlirValue[]){__VA_ARGS__}) / sizeof(MlirValue)), (MlirValue[]) { __VA_ARGS__ }
#define MVSL_BUILD_VALUE(builder, kind, type, ...)                                                 \
  mvsl_result(mvsl_build(builder, kind, type, MVSL_VALUES(__VA_ARGS__)))
#define MVSL_BUILD(builder, kind, ...)                                                             \
  mvsl_build(builder, kind, MVSL_NO_TYPE, MVSL_VALUES(__VA_ARGS__))

// i64 and i1.
MlirType mvsl_int_type(MlirContext context);
MlirType mvsl_bit_type(MlirContext context);

// Constants of type i64, f64 and i1.
MlirValue mvsl_build_int(MvslBuilder *builder, int64_t value);
MlirValue mvsl_build_float(MvslBuilder *builder, double value);
MlirValue mvsl_build_bit(MvslBuilder *builder, bool value);
// An upstream op on numbers, other than a comparison.
MlirValue mvsl_build_arithmetic(MvslBuilder *builder, MvslArithmetic kind, MlirType result,
                                int operand_count, const MlirValue *operands);
// An arith.cmpi or an arith.cmpf, as the operands need: two numbers of one type. `predicate` is
// one of that op's.
MlirValue mvsl_build_compare(MvslBuilder *builder, int predicate, MlirValue left, MlirValue right);

// Here and below, `name` is a string attribute or null.
MlirValue mvsl_build_var(MvslBuilder *builder, MlirType type, MlirAttribute name);
// The place of a field, of an element (with no bounds check), or of an environment or payload.
MlirValue mvsl_build_field(MvslBuilder *builder, MlirValue base, int field);
MlirValue mvsl_build_element(MvslBuilder *builder, MlirValue base, MlirValue index);
MlirValue mvsl_build_inside(MvslBuilder *builder, MlirValue base, MlirType type);

// The last step of `path`, which must have one, taken from a `base` of the type of its parent.
MlirValue mvsl_build_step(MvslBuilder *builder, MlirValue base, const MvslPath *path);

// The place of a path, or the root itself. The root and the indices must be in scope, which the
// verifier checks, and no step may stand for every element.
MlirValue mvsl_build_path(MvslBuilder *builder, const MvslPath *path);

// A load, copy, move, take or borrow.
MlirValue mvsl_build_transfer(MvslBuilder *builder, MvslOpKind kind, MlirValue source,
                              MlirAttribute name);
MlirValue mvsl_build_count(MvslBuilder *builder, MlirValue array);

// A value that holds no memory, to fill a place that must be full.
MlirValue mvsl_build_empty(MvslBuilder *builder, MlirType type);

// The same where the value is sure never to be read, which spares analyses from thinking of it.
MlirValue mvsl_build_filler(MvslBuilder *builder, MlirType type);

// `callee` is the function's name.
MlirOperation mvsl_build_call(MvslBuilder *builder, MlirAttribute callee, MlirType result,
                              int argument_count, const MlirValue *arguments);

// These have two empty blocks, which the caller must fill and end. `result` is null for none.
MlirOperation mvsl_build_if(MvslBuilder *builder, MlirValue condition, MlirType result);
MlirOperation mvsl_build_while(MvslBuilder *builder);

// Ends a block with an scf.yield of `value`, or of nothing if that is null.
void mvsl_build_yield(MvslBuilder *builder, MlirValue value);

// Ends both arms of a new scf.if without results, which must not be ended yet, and gives a builder
// inside the first.
MvslBuilder mvsl_end_arms(MlirOperation branch);

// Builds an scf.if without results, and gives a builder inside its first arm.
MvslBuilder mvsl_build_when(MvslBuilder *builder, MlirValue condition);

// A func.func with an empty block. `attributes` has an entry of mvsl_parameter_attributes for each
// parameter.
MlirOperation mvsl_build_function(MvslBuilder *builder, MlirAttribute name, MlirType type,
                                  const MlirAttribute *attributes, bool is_public);

// For a `name`: none, or the attribute of a text.
#define MVSL_NO_NAME ((MlirAttribute){NULL})

static inline MlirAttribute mvsl_name(MlirContext context, const char *text) {
  return mlirStringAttrGet(context, mvsl_string(text));
}

#endif
