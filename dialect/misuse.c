#include "dialect/misuse.h"

#include "dialect/report.h"
#include "support/arena.h"

void mvsl_misuse(const char *function, MlirOperation op, const char *format, ...) {
  MvslArena arena = {0};
  va_list arguments;
  va_start(arguments, format);
  const char *fault = mvsl_format_list(&arena, format, arguments);
  va_end(arguments);
  if (!op.ptr)
    mvsl_report_misuse(NULL, function, NULL, fault);
  MlirStringRef file, name = mlirIdentifierStr(mlirOperationGetName(op));
  MvslPosition at = mvsl_position(mlirOperationGetLocation(op), &file);
  const char *position =
      mvsl_format(&arena, "%.*s:%d:%d", (int)file.length, file.data, at.line, at.column);
  mvsl_report_misuse(at.line ? position : NULL, function,
                     mvsl_arena_text(&arena, name.data, name.length), fault);
}
