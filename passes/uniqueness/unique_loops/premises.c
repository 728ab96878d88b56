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

static bool is_every_element(const MvslPath *path) {
  return path->step == MVSL_STEP_ELEMENT && !path->index.ptr;
}

bool mvsl_is_about_every_row(const MvslPath *premise) {
  while (!mvsl_is_fixed(premise) && !is_every_element(premise))
    premise = premise->parent;
  return !mvsl_is_fixed(premise);
}

bool mvsl_can_test(MvslLoopChecks *loop, const MvslPath *premise) {
  for (; !mvsl_is_fixed(premise); premise = premise->parent) {
    if (premise->step != MVSL_STEP_ELEMENT || premise->has_constant_index ||
        is_every_element(premise))
      continue;
    MlirValue index = index_in_loop(loop, premise->index);
    if (!index.ptr || !mvsl_can_compute(loop->node, index))
      return false;
  }
  return premise->root->kind == MVSL_ROOT_VAR || premise->root->kind == MVSL_ROOT_INOUT;
}

bool mvsl_can_reach(MvslLoopChecks *loop, const MvslPath *premise) {
  return !mvsl_is_about_every_row(premise) && mvsl_can_test(loop, premise);
}

MvslNeeds mvsl_premises_to_test(const MvslLoopChecks *loop, MvslNeeds premises) {
  MvslNeeds tested = premises;
  for (MvslNeeds left = premises; left; left &= left - 1) {
    MvslPath *premise = mvsl_loop_premise(loop->inside, __builtin_ctzll(left));
    for (MvslNeeds others = premises; others && mvsl_is_about_every_row(premise);
         others &= others - 1) {
      MvslPath *other = mvsl_loop_premise(loop->inside, __builtin_ctzll(others));
      if (other->depth > premise->depth && mvsl_prefix(other, premise->depth) == premise)
        tested &= ~(left & -left);
    }
  }
  return tested;
}

MlirValue mvsl_build_premise_step(MvslLoopChecks *loop, MvslBuilder *builder, MlirValue base,
                                  const MvslPath *path) {
  if (path->step != MVSL_STEP_ELEMENT || path->has_constant_index)
    return mvsl_build_step(builder, base, path);
  return mvsl_build_element(builder, base,
                            mvsl_compute(loop->node, builder, index_in_loop(loop, path->index)));
}

// Moves the builder into a new scf.if, keeping its location.
static void enter(MvslBuilder *builder, MlirOperation branch) {
  MlirLocation location = builder->location;
  *builder = mvsl_end_arms(branch);
  builder->location = location;
}

static void require(MvslBuilder *builder, MlirValue condition) {
  enter(builder, mvsl_build_if(builder, condition, MVSL_NO_TYPE));
}

typedef struct Test {
  MvslLoopChecks *loop;
  MvslPath *premise;
  MlirValue allowance; // a counter: how many more arrays the scans may test
  MvslMap tested;      // the paths outside scans that are unique where the builder is
} Test;

static void require_unique(Test *test, MvslBuilder *builder, MlirValue place, MvslPath *path) {
  if (mvsl_is_about_every_row(path) || mvsl_set_add(&test->loop->arena, &test->tested, path))
    require(builder,
            MVSL_BUILD_VALUE(builder, MVSL_OP_IS_UNIQUE, mvsl_bit_type(builder->context), place));
}

// The arrays that a scan tests for each row at `depth`, apart from those of a scan inside it.
static int tests_per_row(MvslPath *premise, int depth) {
  int tests = 1;
  for (int at = depth + 1; at <= premise->depth && !is_every_element(mvsl_prefix(premise, at));
       at++)
    tests += mvsl_prefix(premise, at)->step == MVSL_STEP_ELEMENT;
  return tests;
}

// A scan is paid for before it starts. Its rows take memory, so the cost cannot overflow.
static void require_allowance(Test *test, MvslBuilder *builder, MlirValue rows, int depth) {
  MlirValue each = mvsl_build_int(builder, tests_per_row(test->premise, depth));
  MlirValue cost = mvsl_combine(builder, MVSL_MULI, rows, each);
  MlirValue left = mvsl_build_transfer(builder, MVSL_OP_LOAD, test->allowance, MVSL_NO_NAME);
  require(builder, mvsl_build_compare(builder, MVSL_CMPI_GE, left, cost));
  left = mvsl_combine(builder, MVSL_SUBI, left, cost);
  MVSL_BUILD(builder, MVSL_OP_STORE, left, test->allowance);
}

static void require_rest(Test *test, MvslBuilder *builder, MlirValue place, int depth);

// Scans the rows up to the first that fails, and leaves the builder where none did.
static void require_every_row(Test *test, MvslBuilder *builder, MlirValue array, int depth) {
  MlirValue count = mvsl_build_count(builder, array);
  require_allowance(test, builder, count, depth);
  MlirValue next = mvsl_build_counter(builder, 0);
  MlirOperation scan = mvsl_build_while(builder);

  MvslBuilder head = mvsl_inside(scan, 0);
  MlirValue goes_on = mvsl_build_counter(&head, 0);
  MlirValue index = mvsl_build_transfer(&head, MVSL_OP_LOAD, next, MVSL_NO_NAME);
  MvslBuilder inside =
      mvsl_build_when(&head, mvsl_build_compare(&head, MVSL_CMPI_LT, index, count));
  require_rest(test, &inside, mvsl_build_element(&inside, array, index), depth);
  mvsl_build_increment(&inside, next, index);
  mvsl_build_set(&inside, goes_on, 1);
  MlirValue condition = mvsl_build_is_set(&head, goes_on);
  MVSL_BUILD(&head, MVSL_OP_CONDITION, condition);
  MvslBuilder iteration = mvsl_inside(scan, 1);
  mvsl_build_yield(&iteration, MVSL_NO_VALUE);

  index = mvsl_build_transfer(builder, MVSL_OP_LOAD, next, MVSL_NO_NAME);
  require(builder, mvsl_build_compare(builder, MVSL_CMPI_EQ, index, count));
}

// `place` is the first `depth` steps of the premise. Leaves the builder where the rest of its path
// exists, and the arrays on it are unique.
static void require_rest(Test *test, MvslBuilder *builder, MlirValue place, int depth) {
  while (++depth <= test->premise->depth) {
    MvslPath *path = mvsl_prefix(test->premise, depth);
    if (path->step == MVSL_STEP_ELEMENT)
      require_unique(test, builder, place, path->parent);
    if (is_every_element(path)) {
      require_every_row(test, builder, place, depth);
      return;
    }
    place = mvsl_build_premise_step(test->loop, builder, place, path);
    if (path->step == MVSL_STEP_ELEMENT)
      enter(builder, mvsl_build_range_test(builder, place, MVSL_NO_TYPE));
  }
  require_unique(test, builder, place, test->premise);
}

static MlirLocation location_of(const MvslLoopChecks *loop, MvslNeeds premise) {
  MVSL_EACH (site, loop->sites) {
    if (site.needs & premise)
      return mlirOperationGetLocation(site.node->op);
  }
  return mlirOperationGetLocation(loop->node->op);
}

void mvsl_build_premise_test(MvslLoopChecks *loop, MvslBuilder builder, MvslNeeds premises,
                             MlirValue waits, MlirValue checks) {
  Test test = {.loop = loop};
  for (MvslNeeds left = mvsl_premises_to_test(loop, premises); left; left &= left - 1) {
    test.premise = mvsl_loop_premise(loop->inside, __builtin_ctzll(left));
    builder.location = location_of(loop, left & -left);
    if (mvsl_is_about_every_row(test.premise) && !test.allowance.ptr) {
      MlirValue made = mvsl_build_transfer(&builder, MVSL_OP_LOAD, checks, MVSL_NO_NAME);
      test.allowance = mvsl_build_var(&builder, mlirValueGetType(made), MVSL_NO_NAME);
      MVSL_BUILD(&builder, MVSL_OP_STORE, made, test.allowance);
    }
    require_rest(&test, &builder, test.premise->root->value, 0);
  }
  mvsl_build_set(&builder, waits, 0);
}

static MlirValue build_place(MvslLoopChecks *loop, MvslBuilder *builder, const MvslPath *path) {
  return path->parent ? mvsl_build_premise_step(loop, builder,
                                                build_place(loop, builder, path->parent), path)
                      : path->root->value;
}

void mvsl_build_assumptions(MvslLoopChecks *loop, MvslBuilder *builder, MvslNeeds premises) {
  for (premises = mvsl_premises_to_test(loop, premises); premises; premises &= premises - 1) {
    const MvslPath *premise = mvsl_loop_premise(loop->inside, __builtin_ctzll(premises));
    // No op can say that of every row.
    while (mvsl_is_about_every_row(premise))
      premise = premise->parent;
    MlirValue place = build_place(loop, builder, premise);
    MVSL_BUILD(builder, MVSL_OP_ASSUME_UNIQUE, place);
  }
}
