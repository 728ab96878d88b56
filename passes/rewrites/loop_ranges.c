#include "passes/rewrites/loop_ranges.h"

#include "dialect/arguments.h"

void mvsl_each_innermost_loop(MvslRewriter *rewriter,
                              void (*visit)(MvslRewriter *, const MvslCallGraph *,
                                            const MvslCounted *)) {
  MVSL_CHECK(rewriter);
  MVSL_REQUIRE(visit, "`visit` is null");
  MvslCallGraph graph = mvsl_call_graph(&rewriter->arena, rewriter->module);
  MVSL_EACH (function, graph.bottom_up) {
    MvslNumbering numbering = {.body = mvsl_body(function)};
    int next_loop = numbering.body->nodes.count;
    MVSL_EACH_REVERSED (node, numbering.body->nodes) {
      if (node->kind != MVSL_OP_WHILE)
        continue;
      MvslCounted counted;
      if (next_loop > node->end && !mvsl_is_fallback(node) &&
          mvsl_find_counter(&counted, &numbering, node))
        visit(rewriter, &graph, &counted);
      next_loop = node->position;
    }
  }
}

MvslRange mvsl_build_range(MvslArena *arena, const MvslCounted *counted, MvslBuilder *builder) {
  MVSL_CHECK(arena, builder);
  mvsl_check_counted(__func__, counted);
  MlirValue runs = MVSL_NO_VALUE, sides[2];
  if (counted->is_exact)
    runs = mvsl_repeat_test(arena, counted->loop, builder);
  for (int i = 0; i < 2; i++)
    sides[i] = runs.ptr
                   ? mvsl_operand(mvsl_definition(runs), i)
                   : mvsl_compute(counted->loop, builder, mvsl_operand(counted->comparison->op, i));
  MlirValue start = sides[counted->counter_side];
  MlirValue last = sides[1 - counted->counter_side];
  if (!counted->is_inclusive)
    last = mvsl_add_to(builder, last, counted->ascends ? -1 : 1);
  return (MvslRange){start, counted->ascends ? start : last, counted->ascends ? last : start, runs};
}

// The whole steps from one end of the range to the other.
static MlirValue build_steps(const MvslCounted *counted, MvslBuilder *builder, MvslRange range) {
  MlirValue span = mvsl_combine(builder, MVSL_SUBI, range.high, range.low);
  if (mvsl_constant_step(counted) == 1)
    return span;
  MlirValue step = mvsl_build_int(builder, mvsl_constant_step(counted));
  return MVSL_BUILD_VALUE(builder, MVSL_OP_DIV, mlirValueGetType(span), span, step);
}

void mvsl_tighten_range(const MvslCounted *counted, MvslBuilder *builder, MvslRange *range) {
  MVSL_CHECK(builder, range);
  mvsl_check_counted(__func__, counted);
  if (mvsl_constant_step(counted) <= 1)
    return;
  MlirValue steps = build_steps(counted, builder, *range);
  MlirValue span =
      mvsl_combine(builder, MVSL_MULI, steps, mvsl_build_int(builder, mvsl_constant_step(counted)));
  *(counted->ascends ? &range->high : &range->low) =
      mvsl_combine(builder, counted->ascends ? MVSL_ADDI : MVSL_SUBI, range->start, span);
}

MlirValue mvsl_build_total(const MvslCounted *counted, MvslBuilder *builder, MvslRange range,
                           int64_t each) {
  MVSL_CHECK(builder, range.low, range.high);
  mvsl_check_counted(__func__, counted);
  MVSL_REQUIRE_OF(counted->loop->op, mvsl_constant_step(counted),
                  "its step is no positive constant");
  MlirValue iterations = mvsl_add_to(builder, build_steps(counted, builder, range), 1);
  return each == 1 ? iterations
                   : mvsl_combine(builder, MVSL_MULI, iterations, mvsl_build_int(builder, each));
}
