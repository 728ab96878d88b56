// One hash table holds the innermost binding of each name, and each binding remembers the one that
// it hides, so neither a look-up nor a capture searches.
#include "frontend/scopes.h"

#include "frontend/nesting.h"

#include <string.h>

struct MvslBinding {
  MvslVariable *variable;
  MvslBinding *hidden;
  int depth; // the number of functions around the binding
  // Those open functions inside the binding that capture it are always the outermost few. For each
  // in turn, the index of the variable among its captures.
  MVSL_VECTOR(int) capture_indices;
};

struct MvslFunctionScope {
  MvslLiteral *literal;
  int scope;
  MVSL_VECTOR(MvslBinding *) captured;
};

static void **slot_of(MvslScopes *scopes, const char *name) {
  return mvsl_map_slot_text(&scopes->unit->scratch, &scopes->innermost, name, strlen(name));
}

static MvslBinding *find_binding(const MvslScopes *scopes, const char *name) {
  return mvsl_map_get_text(&scopes->innermost, name, strlen(name));
}

int mvsl_open_scope(const MvslScopes *scopes) { return scopes->bindings.count; }

void mvsl_close_scope(MvslScopes *scopes, int scope) {
  while (scopes->bindings.count > scope) {
    MvslBinding *binding = MVSL_POP(scopes->bindings);
    *slot_of(scopes, binding->variable->name) = binding->hidden;
  }
}

void mvsl_bind_variable(MvslScopes *scopes, MvslVariable *variable) {
  MvslBinding *binding = MVSL_NEW(&scopes->unit->scratch, MvslBinding);
  void **slot = slot_of(scopes, variable->name);
  *binding = (MvslBinding){.variable = variable, .hidden = *slot, .depth = scopes->functions.count};
  *slot = binding;
  MVSL_PUSH(&scopes->unit->scratch, scopes->bindings, binding);
}

void mvsl_enter_function_scope(MvslScopes *scopes, MvslLiteral *literal) {
  MvslFunctionScope *function = MVSL_NEW(&scopes->unit->scratch, MvslFunctionScope);
  function->literal = literal;
  function->scope = mvsl_open_scope(scopes);
  MVSL_PUSH(&scopes->unit->scratch, scopes->functions, function);
  // Bound inside itself, a `fun` is captured by the functions in its body but not by itself.
  if (literal->self)
    mvsl_bind_variable(scopes, literal->self);
}

void mvsl_leave_function_scope(MvslScopes *scopes) {
  MvslFunctionScope *function = MVSL_POP(scopes->functions);
  MVSL_EACH (binding, function->captured)
    binding->capture_indices.count--;
  mvsl_close_scope(scopes, function->scope);
}

MvslLiteral *mvsl_current_literal(const MvslScopes *scopes) {
  return scopes->functions.count ? MVSL_LAST(scopes->functions)->literal : NULL;
}

MvslVariable *mvsl_find_variable(const MvslScopes *scopes, const char *name) {
  MvslBinding *binding = find_binding(scopes, name);
  return binding ? binding->variable : NULL;
}

void mvsl_consider_variables(const MvslScopes *scopes, MvslGuess *guess) {
  MVSL_EACH_REVERSED (binding, scopes->bindings)
    mvsl_consider(guess, binding->variable->name);
}

static void capture(MvslUnit *unit, MvslFunctionScope *function, MvslBinding *binding) {
  MvslLiteral *literal = function->literal;
  MVSL_PUSH(&unit->scratch, binding->capture_indices, literal->captures.count);
  MVSL_PUSH(&unit->scratch, function->captured, binding);
  MVSL_PUSH(unit->arena, literal->captures, (MvslCapture){.variable = binding->variable});
}

MvslVariable *mvsl_use_variable(MvslScopes *scopes, const char *name, MvslPosition position) {
  MvslBinding *binding = find_binding(scopes, name);
  if (!binding)
    return NULL;

  int count = scopes->functions.count;
  for (int i = binding->depth + binding->capture_indices.count; i < count; i++) {
    if (i < count - 1 && ++scopes->forwarded_captures > MVSL_MAX_FORWARDED_CAPTURES)
      mvsl_reject(scopes->unit, position,
                  "functions hand more captures to nested functions than the limit of %d",
                  MVSL_MAX_FORWARDED_CAPTURES);
    capture(scopes->unit, scopes->functions.items[i], binding);
  }
  return binding->variable;
}

void mvsl_note_mutation(MvslScopes *scopes, const MvslVariable *variable) {
  MvslBinding *binding = find_binding(scopes, variable->name);
  if (binding->depth == scopes->functions.count)
    return;
  int index = MVSL_LAST(binding->capture_indices);
  mvsl_current_literal(scopes)->captures.items[index].is_mutated = true;
}
