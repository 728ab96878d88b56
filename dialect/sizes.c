#include "dialect/sizes.h"

#include "dialect/arguments.h"
#include "dialect/ops.h"

enum { TOO_MANY_WORDS = (MVSL_LARGEST_VALUE / MVSL_WORD_SIZE) + 1 };

static int64_t capped(int64_t words) { return words < TOO_MANY_WORDS ? words : TOO_MANY_WORDS; }

int64_t mvsl_words_of(MlirType type) {
  MVSL_CHECK(type);
  switch (mvsl_shape(type)) {
  case MVSL_SHAPE_STRUCT:
    return mvsl_is_flat(type)
               ? capped(mvsl_field_count(type) * mvsl_words_of(mvsl_field_type(type, 0)))
               : mvsl_struct_words(type);
  case MVSL_SHAPE_PLACE:
    return mvsl_words_of(mvsl_inner_type(type));
  case MVSL_SHAPE_CLOSURE:
    return MVSL_CLOSURE_WORDS;
  case MVSL_SHAPE_ANY:
    return MVSL_ANY_WORDS;
  case MVSL_SHAPE_INT:
  case MVSL_SHAPE_FLOAT:
  case MVSL_SHAPE_BIT:
  case MVSL_SHAPE_ARRAY:
  case MVSL_SHAPE_FOREIGN:
    break;
  }
  return 1;
}

int64_t mvsl_words_of_fields(int count, const MlirType *fields) {
  MVSL_REQUIRE(count == 0 || (count > 0 && fields), "the fields are missing");
  int64_t words = 0;
  for (int i = 0; i < count; i++)
    words = capped(words + mvsl_words_of(fields[i]));
  return words;
}

int64_t mvsl_buffer_words(MlirOperation op) {
  MVSL_REQUIRE_OP(op);
  MVSL_REQUIRE_OF(op, mvsl_makes_array(mvsl_kind(op)) || mvsl_kind(op) == MVSL_OP_CLOSURE,
                  "it makes no array or closure");
  int64_t count = mvsl_operand_count(op);
  if (mvsl_kind(op) == MVSL_OP_REPEAT && !mvsl_is_constant(mvsl_operand(op, 1), &count))
    return 0;
  if (count <= 0)
    return 0;
  return MVSL_HEADER_WORDS +
         capped(capped(count) * mvsl_words_of(mlirValueGetType(mvsl_operand(op, 0))));
}

bool mvsl_can_intern(MlirType type) {
  MVSL_CHECK(type);
  if (mvsl_shape(type) != MVSL_SHAPE_ARRAY || !mvsl_is_trivial(mvsl_inner_type(type)))
    return false;
  int64_t words = mvsl_words_of(mvsl_inner_type(type));
  return words > 0 && words <= MVSL_LARGEST_INTERNED;
}
