// Passes that count before the built-in ones run, and one that misuses the builder.
#include <mvsl/pass.h>

enum Within { FUNCTIONS, LOOP_TESTS, LOOP_BODIES, ARMS };

static enum Within kind_of(const MvslRegion *region) {
  if (!region->owner)
    return FUNCTIONS;
  if (region->owner->kind == MVSL_OP_IF)
    return ARMS;
  return region == &region->owner->regions[0] ? LOOP_TESTS : LOOP_BODIES;
}

// Each region adds a number of its own, so that two mistakes are unlikely to cancel. The other
// kinds of region are left alone, so that passes still find work around the tallies.
static void tally_ops(MvslRewriter *rewriter, MvslBody *body) {
  MVSL_EACH (node, body->nodes) {
    if (node->position != node->region->start || kind_of(node->region) != mvsl_option(rewriter, 0))
      continue;
    MvslBuilder builder = mvsl_before(node->op);
    mvsl_build_tally(rewriter, &builder, "weight", mvsl_build_int(&builder, node_at + 1));
    mvsl_changed(rewriter, body->function);
  }
}

static void scatter(MvslRewriter *rewriter) { mvsl_each_body(rewriter, tally_ops); }

static void misuse(MvslRewriter *rewriter) {
  MvslBuilder builder =
      mvsl_before(mvsl_body(rewriter->module->functions.items[0])->nodes.items[0]->op);
  switch (mvsl_option(rewriter, 0)) {
  case 0:
    mvsl_build_tally(rewriter, &builder, "weight", mvsl_build_int(&builder, 1));
    break;
  case 1:
    mvsl_build_tally(rewriter, &builder, "own", mvsl_build_float(&builder, 1));
    break;
  default:
    mvsl_build_tally(rewriter, &builder, NULL, mvsl_build_int(&builder, 1));
  }
}

#ifndef SECOND
#define SECOND "time_idle", "Nothing adds to <b>this</b>."
#endif

static const MvslPass scatter_pass = {
    .name = "scatter",
    .summary = "starts regions with a tally",
    .run = scatter,
    .options = {{"within", "the kind of region", LOOP_BODIES}},
    .counters = {{"weight", "The weight of the regions that ran."}, {SECOND}},
};

static const MvslPass misuse_pass = {
    .name = "bad-tally",
    .summary = "misuses mvsl_build_tally",
    .run = misuse,
    .options = {{"how", "which breach", 0}},
    .counters = {{"own", "Never reached."}},
};

MVSL_PLUGIN({.pass = &scatter_pass, .before = "inline"}, {.pass = &misuse_pass});
