// A plugin with two passes. The macros make its faulty variants.
#include <mvsl/pass.h>

#ifndef NAME
#define NAME "idle"
#endif
#ifndef BEFORE
#define BEFORE "unique"
#endif
#ifndef SKIPS
#define SKIPS 0
#endif
#ifdef VERSION
#undef MVSL_INTERFACE_VERSION
#define MVSL_INTERFACE_VERSION VERSION
#endif

static void do_nothing(MvslRewriter *rewriter) {
  (void)rewriter;
#ifdef LACKS_FUNCTION
  void mvsl_absent(void);
  mvsl_absent();
#endif
}

static void skip_checks(MvslRewriter *rewriter, MvslBody *body) {
  MVSL_EACH (node, body->nodes) {
    if (node->kind == MVSL_OP_MAKE_UNIQUE && mvsl_option(rewriter, 1))
      mvsl_assume_check(rewriter, body->function, node->op);
  }
}

static void run(MvslRewriter *rewriter) { mvsl_each_body(rewriter, skip_checks); }

static const MvslPass idle = {.name = NAME, .summary = "does nothing", .run = do_nothing};
static const MvslPass reckless = {
    .name = "reckless",
    .summary = "is wrong on request",
    .run = run,
    .options = {{"spare", "is not read", 7}, {"skips", "whether to drop every check", SKIPS}},
};

MVSL_PLUGIN({.pass = &idle, .before = BEFORE}, {.pass = &reckless});
