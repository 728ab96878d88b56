mvsl_component(frontend
  ast.c
  check_calls.c
  check_declarations.c
  check_expressions.c
  check_places.c
  exclusivity.c
  frontend.c
  lexer.c
  parse_declarations.c
  parse_expressions.c
  parse_types.c
  parser.c
  scopes.c
  stray_characters.c
  types.c
  unit.c)
target_link_libraries(mvsl-frontend PRIVATE mvsl-support)
