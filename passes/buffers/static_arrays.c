// Makes constant literals immortal globals.
//
//   %t = mvsl.array constant [%c2, %c3]        %s = mvsl.static [2, 3]
//                                         =>   %t = mvsl.copy %s    (or a borrow, if that will do)
//
// Legal for any literal that the source spells out. One that is handed on to a write is left: it
// would only be duplicated there, and an earlier pass may have assumed that it is unique. So is one
// of a type about which there are assumptions without proof, since a static buffer is never unique.
//
// Under `eager`, a literal that is returned is then copied where it would have been built, so
// `bytes_copied` can rise though the work is the same.
#include "passes/analysis/assumptions.h"
#include "passes/analysis/escape.h"
#include "passes/rewrites/borrowing.h"

enum { LITERALS, BORROWED };

// The ops that build a literal.
typedef MVSL_VECTOR(MvslNode *) Parts;

// Adds the ops that end a part's value. Gives false if anything else uses it.
static bool add_sole_use(MvslArena *arena, const MvslRoot *root, Parts *parts) {
  if (root->accesses.count == 2 && root->accesses.items[1]->kind == MVSL_ACCESS_DESTROY &&
      root->accesses.items[1]->path == root->path) {
    MVSL_PUSH(arena, *parts, root->accesses.items[1]->node);
    return true;
  }
  return root->accesses.count == 1;
}

static MlirAttribute evaluate(MvslArena *arena, MvslBody *body, MlirOperation op, Parts *parts);

// Null if the operand is not constant after all.
static MlirAttribute evaluate_part(MvslArena *arena, MvslBody *body, MlirValue value,
                                   Parts *parts) {
  MlirOperation op = mvsl_definition(value);
  MvslOpKind kind = mvsl_kind(op);
  if (kind == MVSL_OP_CONSTANT || kind == MVSL_OP_STATIC)
    return mvsl_attribute(op, "value");
  if (kind != MVSL_OP_ARRAY && kind != MVSL_OP_REFILL && kind != MVSL_OP_STRUCT &&
      kind != MVSL_OP_COPY && kind != MVSL_OP_MOVE)
    return (MlirAttribute){NULL};
  const MvslPath *path = mvsl_path_of(body, value);
  if (!path->is_trivial && !add_sole_use(arena, path->root, parts))
    return (MlirAttribute){NULL};
  if (!path->is_trivial)
    MVSL_PUSH(arena, *parts, path->root->definition);
  return kind == MVSL_OP_COPY || kind == MVSL_OP_MOVE
             ? evaluate_part(arena, body, mvsl_operand(op, 0), parts)
             : evaluate(arena, body, op, parts);
}

static MlirAttribute evaluate(MvslArena *arena, MvslBody *body, MlirOperation op, Parts *parts) {
  int count = mvsl_operand_count(op) - (mvsl_kind(op) == MVSL_OP_REFILL);
  MlirAttribute *values = MVSL_NEW_ARRAY(arena, MlirAttribute, count);
  for (int i = 0; i < count; i++) {
    values[i] = evaluate_part(arena, body, mvsl_operand(op, i), parts);
    if (!values[i].ptr)
      return values[i];
  }
  return mlirArrayAttrGet(mlirOperationGetContext(op), count, values);
}

// A refill leaves its spare empty, whatever that held.
static void erase_part(MvslRewriter *rewriter, MvslNode *part) {
  if (part->kind == MVSL_OP_REFILL) {
    MvslBuilder builder = mvsl_before(part->op);
    MlirValue spare = mvsl_operand(part->op, mvsl_operand_count(part->op) - 1);
    MVSL_BUILD(&builder, MVSL_OP_DESTROY, spare);
    MlirValue nothing = mvsl_build_empty(&builder, mvsl_held_type(spare));
    MVSL_BUILD(&builder, MVSL_OP_STORE, nothing, spare);
  }
  mvsl_erase(rewriter, part);
}

static void make_static(MvslRewriter *rewriter, MvslBody *body, MvslNode *literal) {
  Parts parts = {0};
  MlirAttribute value = evaluate(&rewriter->arena, body, literal->op, &parts);
  if (!value.ptr)
    return;
  MvslBuilder builder = mvsl_before(literal->op);
  MlirOperation global =
      mvsl_build(&builder, MVSL_OP_STATIC, mlirValueGetType(mvsl_result(literal->op)), 0, NULL);
  mvsl_set_attribute(global, "value", value);
  mvsl_remark(rewriter, literal, "static", (MvslReason){.text = "it is constant"});
  mvsl_count(rewriter, LITERALS);
  mlirValueReplaceAllUsesOfWith(
      mvsl_result(literal->op),
      mvsl_build_transfer(&builder, MVSL_OP_COPY, mvsl_result(global), MVSL_NO_NAME));
  erase_part(rewriter, literal);
  MVSL_EACH (part, parts) {
    erase_part(rewriter, part);
  }
}

static void run(MvslRewriter *rewriter) {
  MvslCallGraph graph = mvsl_call_graph(&rewriter->arena, rewriter->module);
  MVSL_VECTOR(MvslNode *) literals = {0};
  MvslAssumptions *assumptions = NULL;
  MVSL_EACH (function, graph.bottom_up) {
    MVSL_EACH (root, mvsl_body(function)->roots) {
      MvslNode *node = root->definition;
      if (!node || !mvsl_makes_array(node->kind) || !mvsl_has_attribute(node->op, "constant"))
        continue;
      const MvslNode *write = mvsl_find_write(&graph, root);
      if (!write && !assumptions)
        assumptions = mvsl_assumptions(&rewriter->arena, rewriter->module);
      if (write)
        mvsl_remark(rewriter, node, "not static", (MvslReason){"it may be written", NULL, write});
      else if (mvsl_is_assumed_unique(assumptions, root->path->type))
        mvsl_remark(rewriter, node, "not static",
                    (MvslReason){.text = "an array of its type is assumed to be unique"});
      else
        MVSL_PUSH(&rewriter->arena, literals, node);
    }
  }
  // An outer literal comes after those inside it, and takes them with it.
  MVSL_EACH_REVERSED (literal, literals) {
    if (!literal->is_erased)
      make_static(rewriter, literal->region->body, literal);
  }
  mvsl_commit(rewriter);
  if (literals.count)
    mvsl_borrow_copies(rewriter, MVSL_BORROW_STATICS, BORROWED);
}

const MvslPass mvsl_static_arrays = {
    .name = "static-arrays",
    .summary = "makes constant literals immortal globals",
    .run = run,
    .statistics = {[LITERALS] = {"literals", "literals made static"},
                   [BORROWED] = {"borrowed", "of those, the ones that need no owner"}},
};
