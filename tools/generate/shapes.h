// A shape is a type, together with what the generator knows of all its values: which type an `Any`
// holds, or how long an array is. That is how generated casts and indices never fail. Equal shapes
// are the same pointer.
#ifndef MVSL_TOOLS_GENERATE_SHAPES_H
#define MVSL_TOOLS_GENERATE_SHAPES_H

#include "tools/generate/draft.h"

typedef enum MvslDraftShapeKind {
  MVSL_DRAFT_INT,
  MVSL_DRAFT_SMALL, // an Int that is not negative and is fit to count iterations or calls
  MVSL_DRAFT_FLOAT,
  MVSL_DRAFT_ANY,
  MVSL_DRAFT_ARRAY,
  MVSL_DRAFT_STRUCT,
  MVSL_DRAFT_FUNCTION
} MvslDraftShapeKind;

typedef struct MvslDraftShape MvslDraftShape;

// A field or a parameter. Fields are named `a`, `b` and so on.
typedef struct MvslDraftShapePart {
  const MvslDraftShape *shape;
  bool is_mutable; // `var` or `inout`
} MvslDraftShapePart;

typedef MVSL_VECTOR(MvslDraftShapePart) MvslDraftShapeParts;

struct MvslDraftShape {
  MvslDraftShapeKind kind;
  const char *text;            // the type as a program spells it
  const char *key;             // differs for different shapes
  const MvslDraftShape *inner; // the element, the result, or what an Any holds
  MvslDraftShapeParts parts;
  int length;  // an array has at least this many elements
  int scalars; // and a value at least this many Ints, Floats and functions
  int depth;   // of arrays, Anys and functions within one another; 0 for a trivial type
  bool holds_function;
};

// An Int, a small Int or a Float.
const MvslDraftShape *mvsl_draft_scalar(MvslDraft *draft, MvslDraftShapeKind kind);
const MvslDraftShape *mvsl_draft_any(MvslDraft *draft, const MvslDraftShape *held);
const MvslDraftShape *mvsl_draft_array(MvslDraft *draft, const MvslDraftShape *element, int length);
const MvslDraftShape *mvsl_draft_function(MvslDraft *draft, MvslDraftShapeParts parameters,
                                          const MvslDraftShape *result);

// Also adds the struct's declaration to the draft.
const MvslDraftShape *mvsl_draft_struct(MvslDraft *draft, MvslDraftShapeParts fields);

void mvsl_draft_add_part(MvslDraft *draft, MvslDraftShapeParts *parts, const MvslDraftShape *shape,
                         bool is_mutable);

#endif
