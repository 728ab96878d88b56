// Reports the first error of a source and leaves the frontend.
#include "frontend/unit.h"

#include "support/diagnostics.h"

#include <string.h>

void mvsl_reject(MvslUnit *unit, MvslPosition position, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  mvsl_diagnose(unit->errors, unit->source, position, "error", format, arguments);
  va_end(arguments);
  longjmp(unit->on_error, 1);
}

void mvsl_begin_rejection(MvslUnit *unit, MvslPosition position, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  mvsl_diagnose(unit->errors, unit->source, position, "error", format, arguments);
  va_end(arguments);
}

void mvsl_reject_with_note(MvslUnit *unit, MvslPosition position, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  mvsl_diagnose(unit->errors, unit->source, position, "note", format, arguments);
  va_end(arguments);
  longjmp(unit->on_error, 1);
}

const char *mvsl_advised(MvslUnit *unit, const char *advice) {
  return advice ? mvsl_format(&unit->scratch, "; %s", advice) : "";
}

const char *mvsl_shown_name(MvslUnit *unit, const char *name) {
  return mvsl_abbreviate(&unit->scratch, name, strlen(name));
}
