// Building the run-time test of a loop's premises, and the assumption that they hold.
#include "passes/uniqueness/unique_loops/sites.h"

enum { MOST_SEARCHED = 4096 };

// An index that the loop itself uses, of the same class as `index`. The one in a numbered path will
// not do: it may have been read, somewhere before the loop, from a variable that has changed since.
static MlirValue index_in_loop(MvslLoopChecks *loop, MlirValue index) {
  MvslBody *body = loop->node->region->body;
  MvslNumbering *numbering = mvsl_numbering_of(loop->whole, body->function);
  int end = loop->node->position + MOST_SEARCHED;
  for (int at = loop->node->position; !loop->has_indices && at < loop->node->end && at < end;
       at++) {
    const MvslNode *node = body->nodes.items[at];
    for (int i = 0; i < node->access_count; i++)
      for (const MvslPath *step = node->accesses[i].path; !mvsl_is_fixed(step); step = step->parent)
        if (step->index.ptr)
          mvsl_map_put(&loop->arena, &loop->indices, mvsl_number(numbering, step->index),
                       step->index.ptr);
  }
  loop->has_indices = true;
  return (MlirValue){mvsl_map_get(&loop->indices, mvsl_number(numbering, index))};
}

bool mvsl_can_reach(MvslLoopChecks *loop, const MvslPath *premise) {
  for (; !mvsl_is_fixed(premise); premise = premise->parent) {
    if (premise->step != MVSL_STEP_ELEMENT || premise->has_constant_index)
      continue;
    MlirValue index = premise->index.ptr ? index_in_loop(loop, premise->index) : MVSL_NO_VALUE;
    if (!index.ptr || !mvsl_can_compute(loop->node, index))
      return false;
  }
  return premise->root->kind == MVSL_ROOT_VAR || premise->root->kind == MVSL_ROOT_INOUT;
}

MlirValue mvsl_build_premise_step(MvslLoopChecks *loop, MvslBuilder *builder, MlirValue base,
                                  const MvslPath *path) {
  if (path->step != MVSL_STEP_ELEMENT || path->has_constant_index)
    return mvsl_build_step(builder, base, path);
  return mvsl_build_element(builder, base,
                            mvsl_compute(loop->node, builder, index_in_loop(loop, path->index)));
}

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

static void require_unique(MvslLoopChecks *loop, MvslBuilder *builder, MlirValue place,
                           MvslPath *path, MvslMap *tested) {
  if (!mvsl_set_add(&loop->arena, tested, path))
    return;
  MlirValue is_unique =
      MVSL_BUILD_VALUE(builder, MVSL_OP_IS_UNIQUE, mvsl_bit_type(builder->context), place);
  enter(builder, mvsl_build_if(builder, is_unique, MVSL_NO_TYPE));
}

// With `tested`, leaves the builder where the path exists and the arrays on the way are unique.
static MlirValue build_place(MvslLoopChecks *loop, MvslBuilder *builder, const MvslPath *path,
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
static void require_every_row(MvslLoopChecks *loop, MvslBuilder *builder, MvslPath *premise,
                              MvslMap *tested) {
  MlirType bit = mvsl_bit_type(builder->context);
  MlirValue array = mvsl_build_path(builder, premise->fixed);
  require_unique(loop, builder, array, premise->fixed, tested);
  MlirValue count = mvsl_build_count(builder, array);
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
  MvslBuilder iteration = mvsl_inside(scan, 1);
  mvsl_build_yield(&iteration, MVSL_NO_VALUE);

  index = mvsl_build_transfer(builder, MVSL_OP_LOAD, next, MVSL_NO_NAME);
  enter(builder, mvsl_build_if(builder, mvsl_build_compare(builder, MVSL_CMPI_EQ, index, count),
                               MVSL_NO_TYPE));
}

static MlirLocation location_of(const MvslLoopChecks *loop, MvslNeeds premise) {
  MVSL_EACH (site, loop->sites) {
    if (site.needs & premise)
      return mlirOperationGetLocation(site.node->op);
  }
  return mlirOperationGetLocation(loop->node->op);
}

void mvsl_build_premise_test(MvslLoopChecks *loop, MvslBuilder builder, MvslNeeds premises,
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

void mvsl_build_assumptions(MvslLoopChecks *loop, MvslBuilder *builder, MvslNeeds premises) {
  for (; premises; premises &= premises - 1) {
    MvslPath *premise = mvsl_loop_premise(loop->inside, __builtin_ctzll(premises));
    // No op can say that of every row.
    MlirValue place = build_place(
        loop, builder, mvsl_is_about_every_row(premise) ? premise->fixed : premise, NULL);
    MVSL_BUILD(builder, MVSL_OP_ASSUME_UNIQUE, place);
  }
}
