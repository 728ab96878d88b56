mvsl_component(export
  calls.c export.c expressions.c flow.c functions.c ownership.c preludes.c statements.c types.c
  writer.c)
