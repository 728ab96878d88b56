// Skips a store of the Int that is there already, so that it does not duplicate a shared buffer.
//
//   mvsl.make_unique %a              %old = mvsl.load %a[%i]
//   mvsl.store %x to %a[%i]     =>   scf.if %old != %x {
//                                      mvsl.make_unique %a
//                                      mvsl.store %x to %a[%i]
//                                    }
//
// Legal when nothing else relies on the check. A write without a check of its own might, even in
// another function or to another holder of the buffer, so the module must have no such write.
#include <mvsl/pass.h>

enum { GUARDED }; // the statistics

// The make_unique that a write has to itself, or null. All that happens to a variable is in the
// list of its accesses, in the order of the text.
static MvslAccess *own_check(const MvslAccess *write) {
  for (int i = write->index - 1; i >= 0; i--) {
    MvslAccess *earlier = write->path->root->accesses.items[i];
    if (earlier->node->kind == MVSL_OP_MAKE_UNIQUE && earlier->path == mvsl_written_array(write))
      return earlier->node->region == write->node->region ? earlier : NULL;
    bool prepares_write = earlier->kind == MVSL_ACCESS_PEEK ||
                          earlier->kind == MVSL_ACCESS_UNIQUE ||
                          earlier->kind == MVSL_ACCESS_DESTROY;
    if (!prepares_write && earlier->node != write->node)
      return NULL;
  }
  return NULL;
}

// An `unfilled` array has no old values to read.
static bool forbids(const MvslNode *node) {
  for (int i = 0; i < node->access_count; i++)
    if (mvsl_written_array(&node->accesses[i]) && !own_check(&node->accesses[i]))
      return true;
  return mvsl_has_attribute(node->op, "unfilled");
}

static bool is_legal(MvslModule *module) {
  MVSL_EACH (function, module->functions)
    for (int at = 0; function->op.ptr && at < mvsl_body(function)->nodes.count; at++)
      if (forbids(mvsl_body(function)->nodes.items[at]))
        return false;
  return !mvsl_has_assumptions(module);
}

static void guard(MvslRewriter *rewriter, MvslNode *store, MvslAccess *check) {
  mvsl_remark(rewriter, check->node, "guarded",
              (MvslReason){"{} may hold the value already", check->path, NULL});
  mvsl_count(rewriter, GUARDED);
  MlirValue value = mvsl_operand(store->op, 0), place = mvsl_operand(store->op, 1);
  MvslBuilder builder = mvsl_before(store->op);
  MlirValue old = mvsl_build_transfer(&builder, MVSL_OP_LOAD, place, MVSL_NO_NAME);
  builder = mvsl_build_when(&builder, mvsl_build_compare(&builder, MVSL_CMPI_NE, old, value));
  MVSL_BUILD(&builder, MVSL_OP_MAKE_UNIQUE, mvsl_operand(check->node->op, 0));
  MVSL_BUILD(&builder, MVSL_OP_STORE, value, place);
  mvsl_erase(rewriter, check->node);
  mvsl_erase(rewriter, store);
}

static void visit(MvslRewriter *rewriter, MvslBody *body) {
  MlirType integer = mvsl_int_type(rewriter->module->context); // as Floats, 0.0 and -0.0 are equal
  MVSL_EACH (node, body->nodes) {
    MvslAccess *store = node->kind == MVSL_OP_STORE ? mvsl_access_at(node, 1) : NULL;
    MvslAccess *check = store ? own_check(store) : NULL;
    if (check && check->index + 1 == store->index && mlirTypeEqual(store->path->type, integer))
      guard(rewriter, node, check);
  }
}

static void run(MvslRewriter *rewriter) {
  if (is_legal(rewriter->module))
    mvsl_each_body(rewriter, visit);
}

static const MvslPass silent_stores = {
    .name = "silent-stores",
    .summary = "skips a store that changes nothing, and with it the uniqueness check",
    .run = run,
    .statistics = {[GUARDED] = {"guarded", "stores put under a comparison"}},
};

// Until then, every write still has its check.
MVSL_PLUGIN({.pass = &silent_stores, .before = "unique"});
