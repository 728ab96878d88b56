// Reads the count of an array before the array is copied. If nothing else needs the array, the
// copy is then its last use, and move-last-use makes it a move.
//
//   %b = mvsl.copy %a           %n = mvsl.count %a
//   ...                    =>   %b = mvsl.copy %a
//   %n = mvsl.count %a          ...
//
// Legal when the copy always runs before the count, and nothing writes to the array in between.
// The built-in early-reads does this and more, so measure against `full,-early-reads`.
#include <mvsl/pass.h>

enum { HOISTED }; // the statistics
enum { REACH };   // the options

// Whether `copy` comes on every path to `count`, and takes the array or something that holds it.
static bool is_copy_of(const MvslAccess *copy, const MvslAccess *count) {
  return copy->kind == MVSL_ACCESS_COPY && mvsl_may_contain(copy->path, count->path) &&
         count->node->position <= copy->node->region->end;
}

// All that happens to a variable is in the list of its accesses, in the order of the text.
static MvslNode *find_copy(const MvslAccess *count, int64_t reach) {
  const MvslAccesses *accesses = &count->path->root->accesses;
  for (int i = count->index - 1; i >= 0 && count->index - i <= reach; i--)
    if (is_copy_of(accesses->items[i], count))
      return accesses->items[i]->node;
  return NULL;
}

static void hoist(MvslRewriter *rewriter, MvslAccess *count) {
  // An array that is an element may only be looked at after its index has been checked.
  if (!mvsl_is_fixed(count->path))
    return;
  MvslNode *copy = find_copy(count, mvsl_option(rewriter, REACH));
  if (!copy)
    return;

  MvslAccesses uses = {.items = &count, .count = 1};
  MvslAccess *write = mvsl_find_conflict(copy, count->path, &uses, MVSL_HEED_ENDINGS).write;
  if (write) {
    mvsl_keep(rewriter, count->node, (MvslReason){"{} is written", count->path, write->node});
    return;
  }

  mvsl_remark(rewriter, count->node, "hoisted", (MvslReason){"{} is copied", count->path, copy});
  mvsl_count(rewriter, HOISTED);
  MvslBuilder builder = mvsl_before(copy->op);
  MlirValue array = mvsl_build_path(&builder, count->path);
  mvsl_replace(rewriter, count->node,
               MVSL_BUILD_VALUE(&builder, MVSL_OP_COUNT, mvsl_int_type(builder.context), array));
}

static void visit(MvslRewriter *rewriter, MvslBody *body) {
  MVSL_EACH (node, body->nodes) {
    if (node->kind == MVSL_OP_COUNT)
      hoist(rewriter, &node->accesses[0]);
  }
}

static void run(MvslRewriter *rewriter) { mvsl_each_body(rewriter, visit); }

static const MvslPass early_count = {
    .name = "early-count",
    .summary = "reads an array's count before its copy, so that the copy can become a move",
    .run = run,
    .statistics = {[HOISTED] = {"hoisted", "counts put before a copy"}},
    .options = {[REACH] = {"reach", "how many accesses to look back for the copy", 16}},
};

// Calls have been inlined by then, and no copy has been moved or borrowed yet.
MVSL_PLUGIN({.pass = &early_count, .before = "move-temporaries"});
