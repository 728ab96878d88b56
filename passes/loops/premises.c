// Building the run-time test of a loop's premises, and the assumption that they hold.
#include "passes/loops/loops.h"

bool mvsl_is_about_every_row(const MvslPath *premise) {
  const MvslPath *row = premise;
  while (row->step == MVSL_STEP_FIELD && !mvsl_is_fixed(row))
    row = row->parent;
  return row->step == MVSL_STEP_ELEMENT && !row->index.ptr && mvsl_is_fixed(row->parent) &&
         (premise->root->kind == MVSL_ROOT_VAR || premise->root->kind == MVSL_ROOT_INOUT);
}

// Moves the builder into a new scf.if, keeping its location.
static void enter(MvslBuilder *builder, MlirOperation branch) {
  MlirLocation location = builder->location;
  *builder = mvsl_end_arms(branch);
  builder->location = location;
}

static void require_unique(MvslLoop *loop, MvslBuilder *builder, MlirValue place, MvslPath *path,
                           MvslMap *tested) {
  if (mvsl_map_get(tested, path))
    return;
  mvsl_map_put(&loop->arena, tested, path, path);
  MlirValue is_unique =
      MVSL_BUILD_VALUE(builder, MVSL_OP_IS_UNIQUE, mvsl_bit_type(builder->context), place);
  enter(builder, mvsl_build_if(builder, is_unique, MVSL_NO_TYPE));
}

// With `tested`, leaves the builder where the path exists and the arrays on the way are unique.
static MlirValue build_place(MvslLoop *loop, MvslBuilder *builder, const MvslPath *path,
                             MvslMap *tested) {
  if (!path->parent)
    return path->root->value;
  MlirValue base = build_place(loop, builder, path->parent, tested);
  MlirValue place = mvsl_build_premise_step(loop, builder, base, path);
  if (tested && path->step == MVSL_STEP_ELEMENT) {
    require_unique(loop, builder, base, path->parent, tested);
    enter(builder, mvsl_build_range_test(builder, place, MVSL_NO_TYPE));
  }
  return place;
}

static MlirValue build_fields(MvslBuilder *builder, MlirValue row, const MvslPath *path) {
  return path->step == MVSL_STEP_FIELD
             ? mvsl_build_step(builder, build_fields(builder, row, path->parent), path)
             : row;
}

// Scans the rows up to the first that is shared, and leaves the builder where there was none.
static void require_every_row(MvslLoop *loop, MvslBuilder *builder, MvslPath *premise,
                              MvslMap *tested) {
  MlirType bit = mvsl_bit_type(builder->context);
  MlirValue array = mvsl_build_path(builder, premise->fixed);
  require_unique(loop, builder, array, premise->fixed, tested);
  MlirValue count =
      MVSL_BUILD_VALUE(builder, MVSL_OP_COUNT, mvsl_int_type(builder->context), array);
  MlirValue next = mvsl_build_counter(builder, 0);
  MlirOperation scan = mvsl_build_while(builder);

  MvslBuilder test = mvsl_inside(scan, 0);
  MlirValue goes_on = mvsl_build_counter(&test, 0);
  MlirValue index = mvsl_build_transfer(&test, MVSL_OP_LOAD, next, MVSL_NO_NAME);
  MvslBuilder inside =
      mvsl_build_when(&test, mvsl_build_compare(&test, MVSL_CMPI_LT, index, count));
  MlirValue place = build_fields(&inside, mvsl_build_element(&inside, array, index), premise);
  inside = mvsl_build_when(&inside, MVSL_BUILD_VALUE(&inside, MVSL_OP_IS_UNIQUE, bit, place));
  mvsl_build_increment(&inside, next, index);
  mvsl_build_set(&inside, goes_on, 1);
  MlirValue condition = mvsl_build_is_set(&test, goes_on);
  MVSL_BUILD(&test, MVSL_OP_CONDITION, condition);
  MvslBuilder turn = mvsl_inside(scan, 1);
  mvsl_build_yield(&turn, MVSL_NO_VALUE);

  index = mvsl_build_transfer(builder, MVSL_OP_LOAD, next, MVSL_NO_NAME);
  enter(builder, mvsl_build_if(builder, mvsl_build_compare(builder, MVSL_CMPI_EQ, index, count),
                               MVSL_NO_TYPE));
}

static MlirLocation location_of(const MvslLoop *loop, MvslNeeds premise) {
  MVSL_EACH (site, loop->sites) {
    if (site.needs & premise)
      return mlirOperationGetLocation(site.node->op);
  }
  return mlirOperationGetLocation(loop->node->op);
}

void mvsl_build_premise_test(MvslLoop *loop, MvslBuilder builder, MvslNeeds premises,
                             MlirValue waits) {
  MvslMap tested = {0};
  for (; premises; premises &= premises - 1) {
    MvslPath *premise = mvsl_loop_premise(loop->inside, __builtin_ctzll(premises));
    builder.location = location_of(loop, premises & -premises);
    if (mvsl_is_about_every_row(premise)) {
      require_every_row(loop, &builder, premise, &tested);
      continue;
    }
    MlirValue place = build_place(loop, &builder, premise, &tested);
    require_unique(loop, &builder, place, premise, &tested);
  }
  mvsl_build_set(&builder, waits, 0);
}

void mvsl_build_assumptions(MvslLoop *loop, MvslBuilder *builder, MvslNeeds premises) {
  for (; premises; premises &= premises - 1) {
    MvslPath *premise = mvsl_loop_premise(loop->inside, __builtin_ctzll(premises));
    // No op can say that of every row.
    MlirValue place = build_place(
        loop, builder, mvsl_is_about_every_row(premise) ? premise->fixed : premise, NULL);
    MVSL_BUILD(builder, MVSL_OP_ASSUME_UNIQUE, place);
  }
}
