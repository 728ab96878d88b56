// The dialect's types. Int is i64 and Float is f64.
#ifndef MVSL_DIALECT_TYPES_H
#define MVSL_DIALECT_TYPES_H

#include "dialect/misuse.h"
#include "support/arena.h"

#include <mlir-c/IR.h>
#include <stdbool.h>

// Bytecode stores these numbers: add to the end only.
typedef enum MvslShape {
  MVSL_SHAPE_FOREIGN, // not one of ours
  MVSL_SHAPE_INT,
  MVSL_SHAPE_FLOAT,
  MVSL_SHAPE_BIT, // i1, the type of conditions
  MVSL_SHAPE_ARRAY,
  MVSL_SHAPE_STRUCT,
  MVSL_SHAPE_CLOSURE,
  MVSL_SHAPE_ANY,
  MVSL_SHAPE_PLACE,
} MvslShape;

// Which of those a type is.
MvslShape mvsl_shape(MlirType type);

// The element of an array, the function type of a closure, or what a place holds. Null for any
// other type.
MlirType mvsl_inner_type(MlirType type);

// An array, closure or place of `inner`, or Any, which uses only its context. Null if `inner`
// cannot stand there.
MlirType mvsl_outer_type(MvslShape shape, MlirType inner);

// `name` and `names` are string attributes. Null if a field is no value.
MlirType mvsl_struct_type(MlirAttribute name, int count, const MlirAttribute *names,
                          const MlirType *fields);
// The parts of a type that must be a struct. Fields are numbered from 0.
MlirStringRef mvsl_struct_name(MlirType type);
int mvsl_field_count(MlirType type);
MlirStringRef mvsl_field_name(MlirType type, int field);
MlirType mvsl_field_type(MlirType type, int field);

// A flat array has the shape of a struct, whose fields are of one trivial type and are named by
// their numbers. Null if the count is out of range or the element is not trivial.
enum { MVSL_LONGEST_FLAT = 4096 };
MlirType mvsl_flat_type(int64_t count, MlirType element);
bool mvsl_is_flat(MlirType type);

// Whether values of the type need no copy, move or destroy: numbers, and structs of such.
bool mvsl_is_trivial(MlirType type);

bool mvsl_is_number_type(MlirType type); // i64, f64 or i1
bool mvsl_is_value_type(MlirType type);  // what a place can hold
bool mvsl_is_place_type(MlirType type);
bool mvsl_is_signature(MlirType type); // what a closure can have

// The type of a value, or of what a place holds.
MlirType mvsl_held_type(MlirValue value);

// The type as MVSL spells it.
const char *mvsl_type_text(MvslArena *arena, MlirType type);

#endif
