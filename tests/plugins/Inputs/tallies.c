// Passes that count before the built-in ones run, and one that misuses the builder.
#include <mvsl/pass.h>

enum { EVERY, FROM };

// Each op that is chosen adds a number of its own, so that two mistakes are unlikely to cancel.
static void tally_ops(MvslRewriter *rewriter, MvslBody *body) {
  MVSL_EACH (node, body->nodes) {
    if (node_at % mvsl_option(rewriter, EVERY) != mvsl_option(rewriter, FROM))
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
    .summary = "puts a tally before some ops",
    .run = scatter,
    .options = {[EVERY] = {"every", "the distance between them", 1},
                [FROM] = {"from", "the first", 0}},
    .counters = {{"weight", "The weight of the ops that ran."}, {SECOND}},
};

static const MvslPass misuse_pass = {
    .name = "bad-tally",
    .summary = "misuses mvsl_build_tally",
    .run = misuse,
    .options = {{"how", "which breach", 0}},
    .counters = {{"own", "Never reached."}},
};

MVSL_PLUGIN({.pass = &scatter_pass, .before = "inline"}, {.pass = &misuse_pass});
