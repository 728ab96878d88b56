// Functions and closures. The captures of a literal are a struct, which its code borrows as a last
// parameter. A function that calls itself in tail position becomes a loop.
#include "lowering/to_dialect/lowering.h"

#include <string.h>

MvslScope mvsl_begin_function(MvslTranslation *translation, MvslPosition position,
                              MlirAttribute name, MlirType type, const MlirAttribute *attributes,
                              bool is_public) {
  MvslScope scope = {.translation = translation,
                     .builder = {.context = translation->context, .block = translation->functions}};
  MlirOperation op =
      mvsl_build_function(mvsl_at(&scope, position), name, type, attributes, is_public);
  scope.builder.block = scope.entry = mvsl_block(op, 0);
  return scope;
}

static const MvslCode *code_of(const MvslTranslation *translation, const MvslLiteral *literal) {
  return mvsl_map_get(&translation->codes, literal);
}

// The place or value of a variable that is no `fun`, or of a `fun` with captures other than the
// one being built.
MlirValue mvsl_binding(MvslScope *scope, const MvslVariable *variable) {
  return (MlirValue){mvsl_map_get(&scope->bindings, variable)};
}

MlirValue mvsl_build_closure(MvslScope *scope, const MvslType *type, MlirAttribute code,
                             MlirAttribute identity, MlirValue environment) {
  MlirOperation op =
      mvsl_build(&scope->builder, MVSL_OP_CLOSURE, mvsl_dialect_type(scope->translation, type),
                 environment.ptr ? 1 : 0, &environment);
  mvsl_set_attribute(
      op, "code",
      mlirFlatSymbolRefAttrGet(scope->translation->context, mlirStringAttrGetValue(code)));
  mvsl_set_attribute(op, "identity", identity);
  return mvsl_result(op);
}

MvslOperand mvsl_lower_variable(MvslScope *scope, const MvslVariable *variable) {
  MlirValue bound = mvsl_binding(scope, variable);
  if (bound.ptr)
    return mvsl_look(scope, bound, MVSL_NO_VALUE);
  // A `fun` that has no value yet: it captures nothing, or it is the one being built.
  const MvslCode *code = code_of(scope->translation, variable->literal);
  MlirValue environment = MVSL_NO_VALUE;
  if (code->environment.ptr)
    environment = mvsl_copy_operand(scope, (MvslOperand){.value = scope->environment}, NULL);
  return mvsl_fresh(mvsl_build_closure(scope, variable->type, code->name, code->name, environment));
}

// With a name, the result is the constant of a `fun`.
MlirValue mvsl_lower_closure(MvslScope *scope, const MvslLiteral *literal, const char *name) {
  const MvslCode *code = mvsl_lower_code(scope->translation, literal);
  MvslBuilder *builder = mvsl_at(scope, literal->position);
  MlirValue environment = MVSL_NO_VALUE;
  if (code->environment.ptr) {
    MlirValue *captures =
        MVSL_NEW_ARRAY(&scope->translation->arena, MlirValue, code->captures.count);
    MVSL_EACH (variable, code->captures) {
      captures[variable_at] = mvsl_copy_operand(scope, mvsl_lower_variable(scope, variable), NULL);
    }
    environment = mvsl_result(
        mvsl_build(builder, MVSL_OP_STRUCT, code->environment, code->captures.count, captures));
  }
  MlirValue closure = mvsl_build_closure(scope, literal->type, code->name, code->name, environment);
  return name ? mvsl_build_transfer(builder, MVSL_OP_MOVE, closure,
                                    mvsl_name(builder->context, name))
              : closure;
}

static bool names(const MvslExpr *expr, const MvslVariable *variable) {
  return expr->kind == MVSL_EXPR_NAME && expr->name.variable == variable;
}

bool mvsl_is_self_tail_call(const MvslLiteral *literal, const MvslExpr *expr) {
  if (expr->kind != MVSL_EXPR_CALL || !literal->self || !names(expr->call.callee, literal->self))
    return false;
  MVSL_EACH (argument, expr->call.arguments) {
    if (argument.is_inout && !names(argument.value, literal->parameters.items[argument_at]))
      return false;
  }
  return true;
}

// Whether there is a self call in a tail position of `expr`. Notes the parameters that one changes.
static bool find_tail_calls(const MvslLiteral *literal, const MvslExpr *expr, bool *changes) {
  if (expr->kind == MVSL_EXPR_BLOCK)
    return find_tail_calls(literal, expr->block.result, changes);
  if (expr->kind == MVSL_EXPR_IF) {
    bool in_first = find_tail_calls(literal, expr->branch.then, changes);
    return find_tail_calls(literal, expr->branch.otherwise, changes) || in_first;
  }
  if (!mvsl_is_self_tail_call(literal, expr))
    return false;
  MVSL_EACH (argument, expr->call.arguments) {
    changes[argument_at] |= !names(argument.value, literal->parameters.items[argument_at]);
  }
  return true;
}

// Each call starts from the captured values, so a body that mutates one works on its own copy.
static MlirValue lower_body(MvslScope *scope, MvslSink sink) {
  int outer_count = scope->owned.count;
  MVSL_EACH (capture, scope->literal->captures) {
    if (!capture.is_mutated)
      continue;
    mvsl_at(scope, scope->literal->position);
    MlirValue copy = mvsl_copy_operand(scope, mvsl_lower_variable(scope, capture.variable), NULL);
    mvsl_declare_var(scope, capture.variable, copy);
  }
  MlirValue value = mvsl_lower_into(scope, scope->literal->body, sink);
  mvsl_end_block(scope, outer_count);
  return value;
}

static MlirValue lower_looping_body(MvslScope *scope, const bool *changes) {
  const MvslLiteral *literal = scope->literal;
  MlirValue *places =
      MVSL_NEW_ARRAY(&scope->translation->arena, MlirValue, literal->parameters.count);
  MVSL_EACH (parameter, literal->parameters) {
    if (!changes[parameter_at])
      continue;
    mvsl_at(scope, parameter->position);
    MlirValue copy = mvsl_copy_operand(scope, mvsl_lower_variable(scope, parameter), NULL);
    places[parameter_at] = mvsl_declare_var(scope, parameter, copy);
  }
  MlirType type = mvsl_dialect_type(scope->translation, literal->type->result);
  MvslBuilder *builder = mvsl_at(scope, literal->position);
  MlirValue result = mvsl_build_var(builder, type, MVSL_NO_NAME);
  MlirValue placeholder = mvsl_build_filler(builder, type);
  MVSL_BUILD(builder, MVSL_OP_STORE, placeholder, result);

  MlirOperation loop = mvsl_build_while(builder);
  builder->block = mvsl_block(loop, 0);
  mvsl_end_test(scope, lower_body(scope, (MvslSink){MVSL_SINK_TAIL, result, places}));
  builder->block = mvsl_block(loop, 1);
  mvsl_build_yield(builder, MVSL_NO_VALUE);
  builder->block = scope->entry;

  mvsl_end_block(scope, 0);
  return mvsl_build_transfer(builder, mvsl_is_trivial(type) ? MVSL_OP_LOAD : MVSL_OP_MOVE, result,
                             MVSL_NO_NAME);
}

static MvslCode *declare_code(MvslTranslation *translation, const MvslLiteral *literal) {
  MvslCode *code = MVSL_NEW(&translation->arena, MvslCode);
  code->name = mvsl_fresh_name(translation, literal->name ? literal->name : "closure");
  MlirAttribute *fields =
      MVSL_NEW_ARRAY(&translation->arena, MlirAttribute, literal->captures.count);
  MlirType *types = MVSL_NEW_ARRAY(&translation->arena, MlirType, literal->captures.count);
  MVSL_EACH (capture, literal->captures) {
    MvslVariable *variable = capture.variable;
    if (variable->kind == MVSL_VARIABLE_FUN &&
        !code_of(translation, variable->literal)->environment.ptr)
      continue;
    fields[code->captures.count] = mvsl_name(translation->context, variable->name);
    types[code->captures.count] = mvsl_dialect_type(translation, variable->type);
    MVSL_PUSH(&translation->arena, code->captures, variable);
  }
  if (code->captures.count) {
    MlirStringRef name = mlirStringAttrGetValue(code->name);
    const char *text =
        mvsl_format(&translation->arena, "%.*s.captures", (int)name.length, name.data);
    code->environment = mvsl_struct_type(mvsl_name(translation->context, text),
                                         code->captures.count, fields, types);
  }
  mvsl_map_put(&translation->arena, &translation->codes, literal, code);
  return code;
}

static MvslScope begin_code(MvslTranslation *translation, const MvslLiteral *literal,
                            const MvslCode *code) {
  MlirType signature = mvsl_inner_type(mvsl_dialect_type(translation, literal->type));
  int count = literal->parameters.count;
  MlirType *types = MVSL_NEW_ARRAY(&translation->arena, MlirType, count + 1);
  MlirAttribute *attributes = MVSL_NEW_ARRAY(&translation->arena, MlirAttribute, count + 1);
  MVSL_EACH (parameter, literal->parameters) {
    types[parameter_at] = mlirFunctionTypeGetInput(signature, parameter_at);
    attributes[parameter_at] = mvsl_parameter_attributes(
        types[parameter_at], mvsl_name(translation->context, parameter->name),
        parameter->kind == MVSL_VARIABLE_INOUT ? MVSL_INOUT : MVSL_BORROWED);
  }
  if (code->environment.ptr) {
    types[count] = code->environment;
    attributes[count++] = mvsl_parameter_attributes(code->environment, MVSL_NO_NAME, MVSL_BORROWED);
  }
  MlirType result = mlirFunctionTypeGetResult(signature, 0);
  MvslScope scope = mvsl_begin_function(
      translation, literal->position, code->name,
      mlirFunctionTypeGet(translation->context, count, types, 1, &result), attributes, false);
  scope.literal = literal;
  if (literal->name && strncmp(literal->name, "noinline", strlen("noinline")) == 0)
    mvsl_set_attribute(mlirBlockGetParentOperation(scope.entry), MVSL_NOINLINE,
                       mlirUnitAttrGet(translation->context));
  MVSL_EACH (parameter, literal->parameters) {
    mvsl_bind(&scope, parameter, mlirBlockGetArgument(scope.entry, parameter_at));
  }
  if (code->environment.ptr)
    scope.environment = mlirBlockGetArgument(scope.entry, count - 1);
  MVSL_EACH (variable, code->captures) {
    mvsl_bind(&scope, variable, mvsl_build_field(&scope.builder, scope.environment, variable_at));
  }
  return scope;
}

const MvslCode *mvsl_lower_code(MvslTranslation *translation, const MvslLiteral *literal) {
  const MvslCode *code = code_of(translation, literal);
  if (code)
    return code;
  code = declare_code(translation, literal);
  MvslScope scope = begin_code(translation, literal, code);
  bool *changes = MVSL_NEW_ARRAY(&translation->arena, bool, literal->parameters.count);
  MlirValue result = find_tail_calls(literal, literal->body, changes)
                         ? lower_looping_body(&scope, changes)
                         : lower_body(&scope, (MvslSink){.kind = MVSL_SINK_VALUE});
  MVSL_BUILD(&scope.builder, MVSL_OP_RETURN, result);
  return code;
}
