#include "passes/analysis/reason.h"

#include "dialect/arguments.h"
#include "dialect/path.h"
#include "dialect/report.h"

#include <string.h>

const char *mvsl_reason_text(MvslArena *arena, MvslReason reason) {
  MVSL_CHECK(arena, reason.text);
  if (reason.path)
    MVSL_CHECK(reason.path);
  if (reason.cause)
    MVSL_CHECK(reason.cause);
  const char *text = reason.text;
  const char *hole = strstr(text, "{}");
  if (hole && reason.path)
    text = mvsl_format(arena, "%.*s%s%s", (int)(hole - text), text,
                       mvsl_path_text(arena, reason.path), hole + 2);
  MvslPosition position = reason.cause
                              ? mvsl_position(mlirOperationGetLocation(reason.cause->op), NULL)
                              : (MvslPosition){0, 0};
  return position.line ? mvsl_format(arena, "%s at %d:%d", text, position.line, position.column)
                       : text;
}
