// How the operators and the built-ins are written.
#include "frontend/ast.h"

const char *mvsl_operator_spelling(MvslOperator op) {
  static const char *const spellings[] = {
      [MVSL_ADD] = "+",      [MVSL_SUBTRACT] = "-",
      [MVSL_MULTIPLY] = "*", [MVSL_DIVIDE] = "/",
      [MVSL_EQUAL] = "==",   [MVSL_NOT_EQUAL] = "!=",
      [MVSL_LESS] = "<",     [MVSL_LESS_EQUAL] = "<=",
      [MVSL_GREATER] = ">",  [MVSL_GREATER_EQUAL] = ">=",
  };
  return spellings[op];
}

const char *mvsl_builtin_name(MvslBuiltin builtin) {
  static const char *const names[] = {
      [MVSL_BUILTIN_SQRT] = "sqrt",     [MVSL_BUILTIN_IMOD] = "imod",
      [MVSL_BUILTIN_UPTIME] = "uptime", [MVSL_BUILTIN_FLOAT] = "float",
      [MVSL_BUILTIN_INT] = "int",       [MVSL_BUILTIN_IAND] = "iand",
      [MVSL_BUILTIN_IOR] = "ior",       [MVSL_BUILTIN_IXOR] = "ixor",
      [MVSL_BUILTIN_ISHL] = "ishl",     [MVSL_BUILTIN_ISHR] = "ishr",
      [MVSL_BUILTIN_INPUT] = "input",   [MVSL_BUILTIN_COUNT] = "count",
      [MVSL_BUILTIN_REPEAT] = "repeat", [MVSL_BUILTIN_APPEND] = "append",
      [MVSL_BUILTIN_POP] = "pop",       [MVSL_BUILTIN_PRINT] = "print",
      [MVSL_BUILTIN_OPAQUE] = "opaque",
  };
  return names[builtin];
}
