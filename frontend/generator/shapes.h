// A shape is a type, together with what the generator knows of all its values: which type an `Any`
// holds, or how long an array is. That is how generated casts and indices never fail. Equal shapes
// are the same pointer.
#ifndef MVSL_FRONTEND_GENERATOR_SHAPES_H
#define MVSL_FRONTEND_GENERATOR_SHAPES_H

#include "frontend/generator/draft.h"

typedef enum MvslShapeKind {
  MVSL_SHAPE_INT,
  MVSL_SHAPE_SMALL, // an Int that is not negative and is fit to count turns or calls
  MVSL_SHAPE_FLOAT,
  MVSL_SHAPE_ANY,
  MVSL_SHAPE_ARRAY,
  MVSL_SHAPE_STRUCT,
  MVSL_SHAPE_FUNCTION
} MvslShapeKind;

typedef struct MvslShape MvslShape;

// A field or a parameter. Fields are named `a`, `b` and so on.
typedef struct MvslShapePart {
  const MvslShape *shape;
  bool is_mutable; // `var` or `inout`
} MvslShapePart;

typedef MVSL_VECTOR(MvslShapePart) MvslShapeParts;

struct MvslShape {
  MvslShapeKind kind;
  const char *text;       // the type as a program spells it
  const char *key;        // differs for different shapes
  const MvslShape *inner; // the element, the result, or what an Any holds
  MvslShapeParts parts;
  int length;  // an array has at least this many elements
  int scalars; // and a value at least this many Ints, Floats and functions
  int depth;   // of arrays, Anys and functions within one another; 0 for a trivial type
  bool holds_function;
};

// An Int, a small Int or a Float.
const MvslShape *mvsl_shape_scalar(MvslDraft *draft, MvslShapeKind kind);
const MvslShape *mvsl_shape_any(MvslDraft *draft, const MvslShape *held);
const MvslShape *mvsl_shape_array(MvslDraft *draft, const MvslShape *element, int length);
const MvslShape *mvsl_shape_function(MvslDraft *draft, MvslShapeParts parameters,
                                     const MvslShape *result);

// Also adds the struct's declaration to the draft.
const MvslShape *mvsl_shape_struct(MvslDraft *draft, MvslShapeParts fields);

void mvsl_shape_add_part(MvslDraft *draft, MvslShapeParts *parts, const MvslShape *shape,
                         bool is_mutable);

#endif
