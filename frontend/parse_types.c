// Parses types as they are written. The checker finds out what their names mean.
//
//   type = NAME | "[" type "]" | "(" list(["inout"] type) ")" "->" type | "(" type ")"
#include "frontend/parser.h"

static MvslTypeSyntax *new_type(MvslParser *parser) {
  MvslTypeSyntax *type = MVSL_NEW(parser->arena, MvslTypeSyntax);
  type->position = mvsl_here(parser);
  return type;
}

static const MvslTypeSyntax *parse_array_type(MvslParser *parser) {
  MvslTypeSyntax *type = new_type(parser);
  mvsl_enter_nesting(parser, MVSL_NESTING_ARRAY_TYPES);
  mvsl_skip_token(parser);
  type->element = mvsl_parse_type(parser);
  mvsl_expect_closer(parser, MVSL_TOKEN_RIGHT_BRACKET, type->position);
  mvsl_leave_nesting(parser, MVSL_NESTING_ARRAY_TYPES);
  return type;
}

// A function type, or a type in parentheses: only what follows the `)` tells them apart.
static const MvslTypeSyntax *parse_parenthesised_type(MvslParser *parser) {
  MvslTypeSyntax *type = new_type(parser);
  mvsl_skip_token(parser);
  bool may_be_group = false;
  while (
      mvsl_list_continues(parser, type->parameters.count, MVSL_TOKEN_RIGHT_PAREN, type->position)) {
    MvslMemberSyntax parameter = {.position = mvsl_here(parser)};
    parameter.is_mutable = mvsl_accept(parser, MVSL_TOKEN_INOUT);
    parameter.type = mvsl_parse_type(parser);
    may_be_group =
        !type->parameters.count && !parameter.is_mutable && !mvsl_at(parser, MVSL_TOKEN_COMMA);
    MVSL_PUSH(parser->arena, type->parameters, parameter);
  }
  if (may_be_group && !mvsl_at(parser, MVSL_TOKEN_ARROW))
    return type->parameters.items[0].type;

  mvsl_expect(parser, MVSL_TOKEN_ARROW, "'->' and a result type");
  type->result = mvsl_parse_type(parser);
  return type;
}

const MvslTypeSyntax *mvsl_parse_type(MvslParser *parser) {
  if (mvsl_at(parser, MVSL_TOKEN_LEFT_BRACKET))
    return parse_array_type(parser);

  if (mvsl_at(parser, MVSL_TOKEN_LEFT_PAREN)) {
    mvsl_enter_nesting(parser, MVSL_NESTING_PARENTHESISED_TYPES);
    const MvslTypeSyntax *type = parse_parenthesised_type(parser);
    mvsl_leave_nesting(parser, MVSL_NESTING_PARENTHESISED_TYPES);
    return type;
  }

  if (!mvsl_at(parser, MVSL_TOKEN_NAME))
    mvsl_unexpected(parser, MVSL_WANTED_TYPE, "a type");
  MvslTypeSyntax *type = new_type(parser);
  type->name = mvsl_expect_name(parser, "a type");
  return type;
}
