// A plugin whose passes misuse the interface or crash, at the first copy of a program.
#include <mvsl/pass.h>

#include <stdlib.h>

static void erase_used(MvslRewriter *rewriter, MvslNode *copy) { mvsl_erase(rewriter, copy); }

__attribute__((noinline, no_sanitize("address", "undefined"))) static void
write_wildly(MvslRewriter *rewriter, MvslNode *copy) {
  (void)rewriter;
  *(volatile int *)&copy->regions[0].start = 0; // a copy has none
}

static void give_up(MvslRewriter *rewriter, MvslNode *copy) {
  (void)rewriter, (void)copy;
  abort();
}

// Its frames are large, so that few pages of the stack are touched.
__attribute__((noinline, no_sanitize("address"))) static void descend(MvslRewriter *rewriter,
                                                                      MvslNode *copy) {
  volatile char frame[1 << 17];
  frame[0] = 1;
  if (frame[0])
    descend(rewriter, copy);
  frame[copy->position] = 0;
}

static void run(MvslRewriter *rewriter) {
  static void (*const faults[])(MvslRewriter *, MvslNode *) = {erase_used, write_wildly, give_up,
                                                               descend};
  MVSL_EACH (function, rewriter->module->functions)
    MVSL_EACH (node, mvsl_body(function)->nodes)
      if (node->kind == MVSL_OP_COPY)
        faults[mvsl_option(rewriter, 0)](rewriter, node);
}

static const MvslPass faulty = {.name = "faulty",
                                .summary = "is at fault",
                                .run = run,
                                .options = {{"fault", "which, from 0 to 3", 0}}};

MVSL_PLUGIN({.pass = &faulty, .before = "move-temporaries"});
