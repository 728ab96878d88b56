// Makes the checked types of one program, each only once, and keeps their nesting within the limit.
// A `position` is where the error is if a new type would nest too deeply.
#ifndef MVSL_FRONTEND_TYPES_H
#define MVSL_FRONTEND_TYPES_H

#include "frontend/ast.h"
#include "frontend/unit.h"
#include "support/map.h"

typedef struct MvslTypeTable {
  MvslUnit *unit;
  const MvslType *integer, *real, *any;
  MvslMap by_name;                 // those three and the structs
  MVSL_VECTOR(const char *) names; // the keys of that map
  MvslMap functions;               // by result and parameters
} MvslTypeTable;

MvslTypeTable mvsl_type_table(MvslUnit *unit);

const MvslType *mvsl_array_of(MvslTypeTable *table, const MvslType *element, MvslPosition position);

// Looks only at the `type` and `is_mutable` of the parameters.
const MvslType *mvsl_function_of(MvslTypeTable *table, const MvslMember *parameters, int count,
                                 const MvslType *result, MvslPosition position);

// The type that `syntax` means, given the structs declared so far.
const MvslType *mvsl_resolve_type(MvslTypeTable *table, const MvslTypeSyntax *syntax);

// Checks a struct's declaration, and makes its name known.
const MvslType *mvsl_declare_struct(MvslTypeTable *table, const MvslStructSyntax *syntax);

// Each gives null if there is none of that name.
const MvslType *mvsl_find_struct(const MvslTypeTable *table, const char *name);
const MvslMember *mvsl_find_field(const MvslType *type, const char *name);

// A type as a message shows it: as it would be written, but cut short if it is huge.
const char *mvsl_shown_type(MvslUnit *unit, const MvslType *type);

#endif
