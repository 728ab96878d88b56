// What can be said of types without C++. The rest of types.h is in glue.cpp.
#include "dialect/types.h"

#include "dialect/arguments.h"

#include <mlir-c/BuiltinTypes.h>
#include <stdio.h>
#include <stdlib.h>

bool mvsl_is_number_type(MlirType type) {
  MvslShape shape = mvsl_shape(type);
  return shape == MVSL_SHAPE_INT || shape == MVSL_SHAPE_FLOAT || shape == MVSL_SHAPE_BIT;
}

bool mvsl_is_value_type(MlirType type) {
  MvslShape shape = mvsl_shape(type);
  return shape != MVSL_SHAPE_FOREIGN && shape != MVSL_SHAPE_BIT && shape != MVSL_SHAPE_PLACE;
}

bool mvsl_is_place_type(MlirType type) { return mvsl_shape(type) == MVSL_SHAPE_PLACE; }

bool mvsl_is_signature(MlirType type) {
  MVSL_CHECK(type);
  if (!mlirTypeIsAFunction(type) || mlirFunctionTypeGetNumResults(type) != 1)
    return false;
  for (intptr_t i = 0; i < mlirFunctionTypeGetNumInputs(type); i++) {
    MlirType input = mlirFunctionTypeGetInput(type, i);
    if (!mvsl_is_value_type(input) && !mvsl_is_place_type(input))
      return false;
  }
  return mvsl_is_value_type(mlirFunctionTypeGetResult(type, 0));
}

MlirType mvsl_held_type(MlirValue value) {
  MVSL_CHECK(value.ptr);
  MlirType type = mlirValueGetType(value);
  return mvsl_is_place_type(type) ? mvsl_inner_type(type) : type;
}

// IR can nest closure types through aliases until their text is astronomical.
enum { LONGEST_TEXT = 4096 };

static void write_part(MlirStringRef part, void *stream) {
  fwrite(part.data, 1, part.length, stream);
}

static void write_type(FILE *stream, MlirType type) {
  if (ftell(stream) > LONGEST_TEXT) {
    fputs("…", stream);
    return;
  }
  switch (mvsl_shape(type)) {
  case MVSL_SHAPE_INT:
    fputs("Int", stream);
    break;
  case MVSL_SHAPE_FLOAT:
    fputs("Float", stream);
    break;
  case MVSL_SHAPE_ANY:
    fputs("Any", stream);
    break;
  case MVSL_SHAPE_STRUCT:
    if (!mvsl_is_flat(type)) {
      write_part(mvsl_struct_name(type), stream);
      break;
    }
    fputs("[", stream);
    write_type(stream, mvsl_field_type(type, 0));
    fputs("]", stream);
    break;
  case MVSL_SHAPE_ARRAY:
    fputs("[", stream);
    write_type(stream, mvsl_inner_type(type));
    fputs("]", stream);
    break;
  case MVSL_SHAPE_PLACE:
    fputs("inout ", stream);
    write_type(stream, mvsl_inner_type(type));
    break;
  case MVSL_SHAPE_CLOSURE: {
    MlirType signature = mvsl_inner_type(type);
    fputs("(", stream);
    for (intptr_t i = 0; i < mlirFunctionTypeGetNumInputs(signature); i++) {
      fputs(i ? ", " : "", stream);
      write_type(stream, mlirFunctionTypeGetInput(signature, i));
    }
    fputs(") -> ", stream);
    write_type(stream, mlirFunctionTypeGetResult(signature, 0));
    break;
  }
  case MVSL_SHAPE_BIT:
  case MVSL_SHAPE_FOREIGN:
    mlirTypePrint(type, write_part, stream);
    break;
  }
}

const char *mvsl_type_text(MvslArena *arena, MlirType type) {
  MVSL_CHECK(arena, type);
  char *buffer = NULL;
  size_t length = 0;
  FILE *stream = mvsl_checked(open_memstream(&buffer, &length));
  write_type(stream, type);
  fclose(stream);
  const char *text = mvsl_arena_text(arena, buffer, length);
  free(buffer);
  return text;
}
