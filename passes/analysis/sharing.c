// What each op means for a fact about uniqueness.
//
// Two things keep the rules short. A fact covers the arrays on the way to its path, so duplicating
// an outer array, which shares its rows, cannot happen while a fact about those rows holds. And an
// op that reaches only inside the fact's array cannot share that array.
#include "passes/analysis/facts.h"

static MvslNumbering *numbering_for(MvslUniqueness *uniqueness, const MvslPath *path) {
  return mvsl_numbering_of(uniqueness, path->root->body->function);
}

static MvslPath *numbered(MvslUniqueness *uniqueness, const MvslAccess *access) {
  return mvsl_numbered_path(numbering_for(uniqueness, access->path), access->path);
}

static bool is_call(const MvslNode *node) { return mvsl_has_trait(node->kind, MVSL_CALLS); }

bool mvsl_bears_on_facts(const MvslAccess *access) {
  if (access->path->is_trivial || access->kind == MVSL_ACCESS_DESTROY)
    return false;
  return access->kind >= MVSL_ACCESS_COPY || is_call(access->node) ||
         access->node->kind == MVSL_OP_IS_UNIQUE;
}

// The fact follows from what was at `source` before that access, below the first `depth` steps.
static void flow_from(MvslUniqueness *uniqueness, MvslFact *fact, const MvslAccess *source,
                      MvslPath *base, const MvslPath *path, int depth) {
  mvsl_depend_on_point(uniqueness, fact, mvsl_graft(base, path, depth),
                       mvsl_track(uniqueness, base->root)->points[source->index]);
}

static void flow_from_operand(MvslUniqueness *uniqueness, MvslFact *fact, const MvslNode *node,
                              int operand, const MvslPath *path, int depth) {
  const MvslAccess *source = mvsl_access_at(node, operand);
  flow_from(uniqueness, fact, source, numbered(uniqueness, source), path, depth);
}

// The same steps in another function, where this one's indices mean nothing.
static MvslPath *carry(MvslUniqueness *uniqueness, MvslPath *base, MvslPath *path, int depth) {
  return mvsl_graft(base, mvsl_widen(numbering_for(uniqueness, path), path, NULL), depth);
}

static bool sees_into(const MvslUniqueness *uniqueness, const MvslNode *call) {
  return uniqueness->across_calls && call->kind == MVSL_OP_CALL;
}

static void trace_argument(MvslUniqueness *uniqueness, MvslFact *fact, MvslPath *path,
                           const MvslAccess *access) {
  const MvslNode *call = access->node;
  if (!sees_into(uniqueness, call)) {
    mvsl_refute(uniqueness, fact, (MvslReason){"{} may be copied by the call", access->path, call});
    return;
  }
  MvslPath *parameter = mvsl_body(call->callee)->parameters[access->operand]->path;
  mvsl_depend_on_callee(
      uniqueness, fact, call,
      mvsl_ask_at_end(uniqueness->whole, carry(uniqueness, parameter, path, access->path->depth)));
}

// Whether an op that updates a place leaves unique what was so, or empty.
static bool keeps_unique(MvslOpKind kind) {
  return kind == MVSL_OP_APPEND || kind == MVSL_OP_POP || kind == MVSL_OP_RESERVE ||
         kind == MVSL_OP_TAKE || kind == MVSL_OP_RETIRE || kind == MVSL_OP_REFILL ||
         kind == MVSL_OP_REPEAT || kind == MVSL_OP_MAKE_UNIQUE;
}

bool mvsl_trace_access(MvslUniqueness *uniqueness, MvslFact *fact, MvslPath *path,
                       const MvslAccess *access) {
  // Making an array unique, or assuming it, says the same of the arrays on the way.
  if (access->node->kind == MVSL_OP_ASSUME_UNIQUE && uniqueness->doubts_assumptions)
    return true;
  if (access->kind == MVSL_ACCESS_UNIQUE)
    return access->path->depth < path->depth ||
           mvsl_prefix(numbered(uniqueness, access), path->depth) != path;
  if (!mvsl_may_contain(access->path, path) || access->kind == MVSL_ACCESS_MOVE)
    return true;
  const MvslNode *node = access->node;
  int depth = access->path->depth;
  bool is_certain = numbered(uniqueness, access) == mvsl_prefix(path, depth);
  if (access->kind == MVSL_ACCESS_COPY) {
    mvsl_refute(uniqueness, fact, (MvslReason){"{} is copied", access->path, node});
    return false;
  }
  if (access->kind == MVSL_ACCESS_STORE) {
    flow_from_operand(uniqueness, fact, node, 0, path, depth);
    return !is_certain;
  }
  if (is_call(node)) {
    trace_argument(uniqueness, fact, path, access);
    return !is_certain || access->kind == MVSL_ACCESS_READ;
  }
  if (node->kind == MVSL_OP_APPEND && depth < path->depth)
    flow_from_operand(uniqueness, fact, node, 0, path, depth + 1);
  if (access->kind == MVSL_ACCESS_UPDATE && !keeps_unique(node->kind))
    mvsl_refute(uniqueness, fact, (MvslReason){"{} is changed", access->path, node});
  return true;
}

// Whether the arrays at a path are plainly empty, or inside an empty one, so that copies of the
// value share nothing there.
static bool is_empty(MvslPath *path) {
  while (path->root->kind == MVSL_ROOT_OWNED && path->root->definition) {
    const MvslNode *node = path->root->definition;
    if (node->kind == MVSL_OP_MOVE && mvsl_is_fixed(node->accesses[0].path))
      path = mvsl_graft(node->accesses[0].path, path, 0);
    else if (node->kind == MVSL_OP_STRUCT)
      path = mvsl_graft(mvsl_access_at(node, (int)mvsl_prefix(path, 1)->number)->path, path, 1);
    else
      return node->kind == MVSL_OP_EMPTY ||
             (node->kind == MVSL_OP_ARRAY && !mvsl_operand_count(node->op));
  }
  return false;
}

static void trace_elements(MvslUniqueness *uniqueness, MvslFact *fact, MvslPath *path,
                           const MvslNode *array) {
  const MvslPath *element = mvsl_prefix(path, 1);
  for (int i = 0; i < array->access_count; i++)
    if (array->accesses[i].kind == MVSL_ACCESS_MOVE &&
        (!element->has_constant_index || element->number == i))
      flow_from_operand(uniqueness, fact, array, i, path, 1);
}

static void trace_result(MvslUniqueness *uniqueness, MvslFact *fact, MvslPath *path,
                         const MvslNode *call) {
  if (!sees_into(uniqueness, call)) {
    mvsl_refute(uniqueness, fact,
                (MvslReason){"it may be shared by the call that gives it", NULL, call});
    return;
  }
  const MvslBody *callee = mvsl_body(call->callee);
  const MvslAccess *result = &MVSL_LAST(callee->nodes)->accesses[0];
  mvsl_depend_on_callee(
      uniqueness, fact, call,
      mvsl_ask_before(uniqueness->whole, result, carry(uniqueness, result->path, path, 0)));
}

void mvsl_trace_origin(MvslUniqueness *uniqueness, MvslFact *fact, MvslPath *path) {
  const MvslRoot *root = path->root;
  const MvslNode *node = root->definition;
  if (!node) {
    // Of a borrowed parameter, callers ask only whether the function shares it.
    if (root->kind != MVSL_ROOT_BORROWED)
      mvsl_depend_on_entry(uniqueness, fact, path);
    return;
  }
  switch (node->kind) {
  case MVSL_OP_VAR:
  case MVSL_OP_EMPTY:
    break;
  case MVSL_OP_MOVE:
  case MVSL_OP_TAKE:
    if (node->accesses[0].path->is_read_only)
      mvsl_refute(uniqueness, fact, (MvslReason){"it comes out of an Any", NULL, node});
    else
      flow_from_operand(uniqueness, fact, node, 0, path, 0);
    break;
  case MVSL_OP_POP: {
    MvslPath *last = mvsl_element_path(numbered(uniqueness, &node->accesses[0]), MVSL_NO_VALUE);
    flow_from(uniqueness, fact, &node->accesses[0], last, path, 0);
    break;
  }
  case MVSL_OP_STRUCT:
    flow_from_operand(uniqueness, fact, node, (int)mvsl_prefix(path, 1)->number, path, 1);
    break;
  case MVSL_OP_ARRAY:
  case MVSL_OP_REFILL:
    if (path->depth)
      trace_elements(uniqueness, fact, path, node);
    break;
  case MVSL_OP_REPEAT:
    if (path->depth && !is_empty(mvsl_graft(node->accesses[0].path, path, 1)))
      mvsl_refute(uniqueness, fact, (MvslReason){"it is shared by the `repeat`", NULL, node});
    break;
  case MVSL_OP_CALL:
  case MVSL_OP_APPLY:
    trace_result(uniqueness, fact, path, node);
    break;
  case MVSL_OP_COPY:
    mvsl_refute(uniqueness, fact,
                (MvslReason){"it is a copy of {}, made", node->accesses[0].path, node});
    break;
  default:
    mvsl_refute(uniqueness, fact, (MvslReason){"nothing is known of the value", NULL, node});
    break;
  }
}
