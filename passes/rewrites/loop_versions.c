#include "passes/rewrites/loop_versions.h"

#include "dialect/arguments.h"

// Within this, the counter cannot wrap between the ends of its range.
#define LARGEST_START ((int64_t)1 << 62)

void mvsl_require_below(MvslBuilder *builder, MlirValue value, MlirValue limit) {
  MVSL_CHECK(builder, value, limit);
  MVSL_CHECK_IS(value, MVSL_SHAPE_INT);
  MVSL_CHECK_IS(limit, MVSL_SHAPE_INT);
  *builder =
      mvsl_build_when(builder, mvsl_build_compare(builder, MVSL_CMPI_UNSIGNED_LT, value, limit));
}

bool mvsl_open_guard(MvslRewriter *rewriter, const MvslCallGraph *graph, const MvslCounted *counted,
                     MvslGuard *guard) {
  MVSL_CHECK(rewriter, graph, guard);
  mvsl_check_counted(__func__, counted);
  guard->is_passed = MVSL_NO_VALUE;
  // A test is about as large as its loop.
  const MvslNode *outer = mvsl_versions_of(counted->loop);
  if (!mvsl_draw_for_loop(graph, counted->loop, outer == counted->loop ? 2 : 1))
    return false;
  *guard = (MvslGuard){.counted = counted, .builder = mvsl_before(outer->op)};
  MvslBuilder *builder = &guard->builder;
  guard->is_passed = mvsl_build_counter(builder, 0);
  MvslRange range = mvsl_build_range(&rewriter->arena, counted, builder);
  MlirValue span = mvsl_build_int(builder, MVSL_LARGEST_SPAN);
  mvsl_require_below(builder, mvsl_combine(builder, MVSL_SUBI, range.high, range.low), span);
  if (counted->step.ptr) {
    MlirValue step = mvsl_compute(counted->loop, builder, counted->step);
    mvsl_require_below(builder, mvsl_add_to(builder, step, -1), span);
  }
  MlirValue shifted = mvsl_add_to(builder, range.start, LARGEST_START / 2);
  mvsl_require_below(builder, shifted, mvsl_build_int(builder, LARGEST_START));
  mvsl_tighten_range(counted, builder, &range);
  guard->range = range;
  return true;
}

void mvsl_close_guard(MvslRewriter *rewriter, MvslGuard *guard) {
  MVSL_CHECK(rewriter, guard);
  MVSL_REQUIRE(guard->is_passed.ptr, "the guard is not open");
  mvsl_check_counted(__func__, guard->counted);
  const MvslNode *loop = guard->counted->loop, *outer = mvsl_versions_of(loop);
  mvsl_build_set(&guard->builder, guard->is_passed, 1);
  MvslBuilder builder = mvsl_before(outer->op);
  MlirValue condition = mvsl_build_is_set(&builder, guard->is_passed);
  guard->is_passed = MVSL_NO_VALUE;
  mvsl_changed(rewriter, mvsl_function_of(loop));
  if (outer != loop) {
    mlirOperationSetOperand(
        outer->op, 0, mvsl_combine(&builder, MVSL_ANDI, mvsl_operand(outer->op, 0), condition));
    return;
  }
  MlirOperation branch = mvsl_build_if(&builder, condition, MVSL_NO_TYPE);
  mvsl_set_attribute(branch, MVSL_VERSIONED, mlirUnitAttrGet(builder.context));
  builder = mvsl_end_arms(branch);
  mlirBlockInsertOwnedOperation(mvsl_block(branch, 1), 0, mlirOperationClone(loop->op));
  mlirOperationMoveBefore(loop->op, builder.before);
}

MlirValue mvsl_build_invariant_path(const MvslNode *loop, MvslBuilder *builder,
                                    const MvslPath *path, bool is_tested) {
  MVSL_CHECK(builder, path);
  MVSL_CHECK_KIND(loop, MVSL_OP_WHILE);
  MVSL_CHECK_IN(loop, path->root->body);
  if (!path->parent)
    return path->root->value;
  MlirValue base = mvsl_build_invariant_path(loop, builder, path->parent, is_tested);
  if (path->step != MVSL_STEP_ELEMENT)
    return mvsl_build_step(builder, base, path);
  MlirValue index = path->has_constant_index ? mvsl_build_int(builder, path->number)
                                             : mvsl_compute(loop, builder, path->index);
  if (is_tested)
    mvsl_require_below(builder, index, mvsl_build_count(builder, base));
  return mvsl_build_element(builder, base, index);
}
