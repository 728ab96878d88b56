// Adding locals and statements to a method.
#include "lowering/to_java/method.h"

#include <stdlib.h>
#include <string.h>

const char *mvsl_java_type_name(MvslJavaType type) {
  static const char *const names[MVSL_JAVA_TYPES] = {
      "long",      "double",    "Buffer",    "long[]",      "double[]",    "Buffer[]", "LongBox",
      "DoubleBox", "BufferBox", "LongBox[]", "DoubleBox[]", "BufferBox[]", "int",      "boolean"};
  return names[type];
}

const char *mvsl_java_zero(MvslJavaType type) {
  static const char *const zeros[MVSL_JAVA_TYPES] = {[MVSL_JAVA_LONG] = "0L",
                                                     [MVSL_JAVA_DOUBLE] = "0.0",
                                                     [MVSL_JAVA_INT] = "0",
                                                     [MVSL_JAVA_BOOLEAN] = "false"};
  return zeros[type] ? zeros[type] : "null";
}

const char *mvsl_java_new_array(MvslArena *arena, MvslJavaType element, int count) {
  const char *name = mvsl_java_type_name(element);
  int length = (int)strcspn(name, "[");
  return mvsl_format(arena, "new %.*s[%d]%s", length, name, count, name + length);
}

int mvsl_java_next_local(const char **text) {
  const char *mark = strchr(*text, '$');
  return mark ? (int)strtol(mark + 1, (char **)text, 10) : -1;
}

static MvslJavaBlock *current_block(MvslJavaMethod *method) {
  return method->open.count ? MVSL_LAST(method->open) : &method->body;
}

static MvslJavaStatement *add(MvslJavaMethod *method, MvslJavaStatementKind kind,
                              const char *text) {
  MvslJavaStatement *statement = MVSL_NEW(method->arena, MvslJavaStatement);
  *statement = (MvslJavaStatement){.kind = kind, .text = text};
  MvslJavaBlock *block = current_block(method);
  MVSL_PUSH(method->arena, *block, statement);
  return statement;
}

// The number keeps a name apart from all others, and from Java's keywords.
static const char *add_local(MvslJavaMethod *method, MvslJavaType type, const char *hint) {
  int number = method->locals.count;
  const char *name = hint ? mvsl_format(method->arena, "%s_%d", hint, number)
                          : mvsl_format(method->arena, "v%d", number);
  MVSL_PUSH(method->arena, method->locals, (MvslJavaLocal){type, name});
  return mvsl_format(method->arena, "$%d", number);
}

const char *mvsl_java_parameter(MvslJavaMethod *method, MvslJavaType type, const char *hint) {
  MVSL_PUSH(method->arena, method->parameters, method->locals.count);
  return add_local(method, type, hint);
}

static const char *declare(MvslJavaMethod *method, MvslJavaType type, const char *hint,
                           const char *value, bool is_pure) {
  MvslJavaStatement *statement = add(method, MVSL_JAVA_ASSIGNMENT, value);
  statement->local = method->locals.count;
  statement->declares = true;
  statement->is_pure = is_pure;
  return add_local(method, type, hint);
}

const char *mvsl_java_variable(MvslJavaMethod *method, MvslJavaType type, const char *hint,
                               const char *value) {
  return declare(method, type, hint, value, true);
}

// Declares `text` as what the caller's format and its arguments give.
#define FORMAT_TEXT()                                                                              \
  va_list arguments;                                                                               \
  va_start(arguments, format);                                                                     \
  const char *text = mvsl_format_list(method->arena, format, arguments);                           \
  va_end(arguments)

const char *mvsl_java_define(MvslJavaMethod *method, MvslJavaType type, const char *format, ...) {
  FORMAT_TEXT();
  return declare(method, type, NULL, text, true);
}

const char *mvsl_java_perform(MvslJavaMethod *method, MvslJavaType type, const char *format, ...) {
  FORMAT_TEXT();
  return declare(method, type, NULL, text, false);
}

void mvsl_java_assign(MvslJavaMethod *method, const char *target, const char *value) {
  const char *rest = target;
  int local = *target == '$' ? mvsl_java_next_local(&rest) : -1;
  if (*rest) {
    mvsl_java_do(method, "%s = %s;", target, value);
    return;
  }
  MvslJavaStatement *statement = add(method, MVSL_JAVA_ASSIGNMENT, value);
  statement->local = local;
  statement->is_pure = true;
}

void mvsl_java_do(MvslJavaMethod *method, const char *format, ...) {
  FORMAT_TEXT();
  add(method, MVSL_JAVA_PLAIN, text);
}

void mvsl_java_exit(MvslJavaMethod *method, const char *format, ...) {
  FORMAT_TEXT();
  add(method, MVSL_JAVA_EXIT, text);
}

void mvsl_java_if(MvslJavaMethod *method, const char *format, ...) {
  FORMAT_TEXT();
  MVSL_PUSH(method->arena, method->open, add(method, MVSL_JAVA_IF, text)->blocks);
}

void mvsl_java_else(MvslJavaMethod *method) { MVSL_LAST(method->open)++; }

void mvsl_java_loop(MvslJavaMethod *method) {
  MVSL_PUSH(method->arena, method->open, add(method, MVSL_JAVA_LOOP, "")->blocks);
}

void mvsl_java_end(MvslJavaMethod *method) { (void)MVSL_POP(method->open); }
