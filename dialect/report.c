#include "dialect/report.h"

#include "dialect/misuse.h"
#include "support/arena.h"

bool mvsl_op_error(MlirOperation op, const char *format, ...) {
  MVSL_REQUIRE_OP(op);
  MvslArena arena = {0};
  va_list arguments;
  va_start(arguments, format);
  const char *detail = mvsl_format_list(&arena, format, arguments);
  va_end(arguments);
  MlirStringRef name = mlirIdentifierStr(mlirOperationGetName(op));
  MlirLocation where = mlirOperationGetLocation(op);
  mvsl_emit(true, where, mvsl_format(&arena, "'%.*s' op %s", (int)name.length, name.data, detail),
            where, NULL);
  mvsl_arena_release(&arena);
  return false;
}

MvslPosition mvsl_position(MlirLocation location, MlirStringRef *file) {
  MVSL_REQUIRE(location.ptr, "`location` is null");
  if (mlirLocationIsAName(location))
    return mvsl_position(mlirLocationNameGetChildLoc(location), file);
  if (mlirLocationIsACallSite(location))
    return mvsl_position(mlirLocationCallSiteGetCallee(location), file);
  if (mlirLocationIsAFused(location) && mlirLocationFusedGetNumLocations(location)) {
    MvslArena arena = {0};
    MlirLocation *parts =
        MVSL_NEW_ARRAY(&arena, MlirLocation, mlirLocationFusedGetNumLocations(location));
    mlirLocationFusedGetLocations(location, parts);
    MvslPosition position = mvsl_position(parts[0], file);
    mvsl_arena_release(&arena);
    return position;
  }
  bool is_known = mlirLocationIsAFileLineColRange(location);
  if (file)
    *file = is_known ? mlirIdentifierStr(mlirLocationFileLineColRangeGetFilename(location))
                     : mlirStringRefCreateFromCString("<unknown>");
  if (!is_known)
    return (MvslPosition){0, 0};
  return (MvslPosition){mlirLocationFileLineColRangeGetStartLine(location),
                        mlirLocationFileLineColRangeGetStartColumn(location)};
}
