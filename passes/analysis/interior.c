#include "passes/analysis/interior.h"

#include "dialect/build.h"

// The last number stored in a variable, and the region in which it is sure to have been.
typedef struct Stored {
  const MvslTerm *term;
  const MvslRegion *region;
} Stored;

typedef struct Walk {
  MvslArena *arena;
  const MvslCounted *counted;
  MvslInterior found;
  const MvslMap *positions; // what a first walk found in indices; null in that walk
  MvslMap indices;          // the same, of this walk
  MvslMap stored, required, bounded;
  MvslMap opened;   // the environments that every iteration looks into
  int settled;      // the tests for a border, and the remainders, that vary with the counter
  bool fills_array; // it stores or appends one element after another
} Walk;

static const MvslTerm *make(Walk *walk, MvslTerm term) {
  return mvsl_term(&walk->found.terms, term);
}

static bool is_int(const Walk *walk, MlirType type) {
  return mlirTypeEqual(type, mvsl_int_type(walk->found.terms.context));
}

static bool has_terms(const Walk *walk, MlirType type) {
  return is_int(walk, type) || mlirTypeEqual(type, mvsl_bit_type(walk->found.terms.context));
}

static bool is_steady(const MvslTerm *term) {
  return term && (term->slope == 1 || term->slope == -1);
}

static const MvslTerm *term_of(Walk *walk, MlirValue value) {
  const MvslTerm *term = mvsl_interior_term(&walk->found, value);
  MlirType type = mlirValueGetType(value);
  if (term || !has_terms(walk, type))
    return term;
  int64_t number = 0;
  const MvslNode *loop = walk->counted->loop, *node = mvsl_node_of(loop->region->body, value);
  if (mvsl_is_constant(value, &number))
    term = is_int(walk, type) ? mvsl_int_term(&walk->found.terms, number)
                              : mvsl_bit_term(&walk->found.terms, number != 0);
  else if (mvsl_is_in_scope(node, loop))
    term = make(walk, (MvslTerm){.kind = MVSL_TERM_OUTSIDE, .type = type, .value = value});
  mvsl_map_put(walk->arena, &walk->found.term_of, value.ptr, term);
  return term;
}

static const MvslTerm *operand_of(Walk *walk, const MvslNode *node, int operand) {
  return term_of(walk, mvsl_operand(node->op, operand));
}

static void require(Walk *walk, const MvslTerm *term) {
  if (mvsl_set_add(walk->arena, &walk->required, term))
    MVSL_PUSH(walk->arena, walk->found.requirements, term);
}

static void require_equal(Walk *walk, const MvslTerm *left, const MvslTerm *right) {
  MvslTerm comparison = {.arithmetic = MVSL_CMPI,
                         .number = MVSL_CMPI_EQ,
                         .type = mvsl_bit_type(walk->found.terms.context),
                         .operands = {left, right}};
  require(walk, mvsl_arithmetic_term(&walk->found.terms, comparison, 2));
}

static void add_bound(Walk *walk, MvslBound bound) {
  bool *is_known = MVSL_MAP_ENSURE(walk->arena, &walk->bounded, bool, bound.lower,
                                   (uintptr_t)bound.upper + bound.is_strict);
  if (!*is_known)
    MVSL_PUSH(walk->arena, walk->found.bounds, bound);
  *is_known = true;
}

static void keep_below(Walk *walk, const MvslTerm *index, const MvslTerm *count) {
  add_bound(walk, (MvslBound){mvsl_int_term(&walk->found.terms, 0), index, false});
  add_bound(walk, (MvslBound){index, count, true});
}

// Places -----------------------------------------------------------------------------------------

static const MvslTerm *place_of(Walk *walk, const MvslPath *path) {
  if (!path->parent)
    return make(walk, (MvslTerm){.kind = MVSL_TERM_OUTSIDE, .value = path->root->value});
  MvslTerm step = {.type = path->type, .operands = {place_of(walk, path->parent)}};
  if (!step.operands[0])
    return NULL;
  if (path->step == MVSL_STEP_FIELD) {
    step.kind = MVSL_TERM_FIELD;
    step.number = path->number;
    return make(walk, step);
  }
  if (path->step == MVSL_STEP_INSIDE) {
    step.kind = MVSL_TERM_INSIDE;
    return mvsl_map_get(&walk->opened, path) ? make(walk, step) : NULL;
  }
  step.kind = MVSL_TERM_ELEMENT;
  step.operands[1] = path->has_constant_index ? mvsl_int_term(&walk->found.terms, path->number)
                                              : term_of(walk, path->index);
  return mvsl_is_invariant_term(step.operands[1]) ? make(walk, step) : NULL;
}

// A count or a number that the loop leaves as it is.
static const MvslTerm *read_invariant(Walk *walk, MvslTermKind kind, MvslPath *path) {
  const MvslTerm *place = mvsl_keeps_count(path, walk->counted->loop) ? place_of(walk, path) : NULL;
  MlirType type = mvsl_int_type(walk->found.terms.context);
  return place ? make(walk, (MvslTerm){.kind = kind, .type = type, .operands = {place}}) : NULL;
}

static const MvslTerm *read_number(Walk *walk, const MvslNode *node) {
  const MvslCounted *counted = walk->counted;
  MvslPath *path = node->accesses[0].path;
  MlirValue result = mvsl_result(node->op);
  // The test runs once more than the body, with the counter outside the interior.
  if (mvsl_is_counter(counted, result) && node->position > counted->loop->regions[0].end)
    return make(walk, (MvslTerm){.kind = MVSL_TERM_COUNTER,
                                 .type = mlirValueGetType(result),
                                 .slope = counted->ascends ? 1 : -1});
  if (node->kind == MVSL_OP_COUNT)
    return read_invariant(walk, MVSL_TERM_COUNT, path);
  const Stored *stored = mvsl_map_get(&walk->stored, path->root);
  if (stored && !path->parent)
    return node->position <= stored->region->end ? stored->term : NULL;
  const MvslNode *maker = path->root->definition;
  if (maker && maker->kind == MVSL_OP_STRUCT && path->depth == 1 &&
      path->number < mvsl_operand_count(maker->op))
    return operand_of(walk, maker, (int)path->number);
  return read_invariant(walk, MVSL_TERM_LOAD, path);
}

static void note_access(Walk *walk, const MvslAccess *access, const MvslRegion *certain) {
  const MvslNode *node = access->node;
  const MvslPath *path = access->path;
  if (mvsl_is_write(access) && !path->parent && is_int(walk, path->type))
    *MVSL_MAP_ENSURE(walk->arena, &walk->stored, Stored, path->root, 0) =
        (Stored){access->kind == MVSL_ACCESS_STORE ? operand_of(walk, node, 0) : NULL, certain};
  bool is_stored = access->kind == MVSL_ACCESS_STORE && path->step == MVSL_STEP_ELEMENT &&
                   !path->has_constant_index && is_steady(term_of(walk, path->index));
  walk->fills_array |= (is_stored && path->is_trivial) || mvsl_has_attribute(node->op, "fits");
  // Under a branch, the type of an environment may depend on a test of the closure's code. Outside
  // one it may be read before the loop, as no pass leaves a placeholder where a loop would look.
  for (; node->region->owner == walk->counted->loop && path->is_read_only; path = path->parent)
    if (path->step == MVSL_STEP_INSIDE && mvsl_shape(path->parent->type) == MVSL_SHAPE_CLOSURE)
      mvsl_set_add(walk->arena, &walk->opened, path);
}

// Numbers ----------------------------------------------------------------------------------------

// As in `j < i`, which is about no border but cuts the range anywhere.
static bool is_diagonal(const Walk *walk, const MvslTerm *position, const MvslTerm *border) {
  const MvslNode *outer = walk->counted->loop->region->loop;
  if (!outer || position->kind != MVSL_TERM_COUNTER || border->kind != MVSL_TERM_LOAD ||
      border->operands[0]->kind != MVSL_TERM_OUTSIDE)
    return false;
  const MvslRoot *root = mvsl_path_of(outer->region->body, border->operands[0]->value)->root;
  return mvsl_begins_before(root, outer) && mvsl_writes_in(root, outer).count;
}

static const MvslTerm *settle_comparison(Walk *walk, const MvslTerm *comparison) {
  for (int side = 0; side < 2 && comparison->number <= MVSL_CMPI_GE; side++) {
    const MvslTerm *position = comparison->operands[side], *border = comparison->operands[1 - side];
    if (!is_steady(position) || !mvsl_is_invariant_term(border) ||
        is_diagonal(walk, position, border))
      continue;
    MvslBound bound;
    bool outcome = mvsl_guess_comparison(comparison, side, &bound);
    add_bound(walk, bound);
    walk->settled++;
    return mvsl_bit_term(&walk->found.terms, outcome);
  }
  return NULL;
}

// Whether a constant period is so short that the counter may go through it again and again.
static bool is_short_period(const Walk *walk, const MvslTerm *period) {
  int64_t limit = 0;
  return mvsl_is_constant_term(period) &&
         (period->number <= MVSL_WIDEST_BORDER || !mvsl_is_constant(walk->counted->limit, &limit) ||
          (limit > period->number && limit - period->number > MVSL_WIDEST_BORDER));
}

// Within one period, a remainder is the dividend less the start of that period.
static const MvslTerm *unwrap(Walk *walk, const MvslTerm *dividend, const MvslTerm *period) {
  if (!is_steady(dividend) || !mvsl_is_invariant_term(period) || is_short_period(walk, period))
    return NULL;
  const MvslTerm *start = make(
      walk,
      (MvslTerm){.kind = MVSL_TERM_PERIOD, .type = period->type, .operands = {dividend, period}});
  if (walk->positions && !mvsl_map_get(walk->positions, start))
    return NULL;
  const MvslTerm *remainder = mvsl_combine_terms(&walk->found.terms, MVSL_SUBI, dividend, start);
  keep_below(walk, remainder, period);
  walk->settled++;
  return remainder;
}

static const MvslTerm *unmask(Walk *walk, const MvslTerm *position, const MvslTerm *mask) {
  MvslTerms *terms = &walk->found.terms;
  const MvslTerm *period = mvsl_combine_terms(terms, MVSL_ADDI, mask, mvsl_int_term(terms, 1));
  const MvslTerm *remainder = unwrap(walk, position, period);
  if (remainder)
    require_equal(walk, mvsl_combine_terms(terms, MVSL_ANDI, mask, period),
                  mvsl_int_term(terms, 0));
  return remainder;
}

static const MvslTerm *compute(Walk *walk, const MvslNode *node, MlirType type) {
  MvslTerm op = {.arithmetic = mvsl_arithmetic(node->op), .type = type};
  int count = mvsl_operand_count(node->op);
  for (int i = 0; i < count; i++)
    op.operands[i] = operand_of(walk, node, i);
  if (op.arithmetic == MVSL_CMPI)
    op.number = mvsl_int_attribute(node->op, "predicate");
  const MvslTerm *term = mvsl_arithmetic_term(&walk->found.terms, op, count);
  if (!term && op.arithmetic == MVSL_CMPI)
    return settle_comparison(walk, &op);
  if (!term && op.arithmetic == MVSL_ANDI && is_steady(op.operands[0]))
    return unmask(walk, op.operands[0], op.operands[1]);
  return term;
}

static const MvslTerm *divide(Walk *walk, const MvslNode *node, MlirType type) {
  const MvslTerm *dividend = operand_of(walk, node, 0), *divisor = operand_of(walk, node, 1);
  MvslTermKind kind = node->kind == MVSL_OP_DIV ? MVSL_TERM_QUOTIENT : MVSL_TERM_REMAINDER;
  if (!mvsl_is_invariant_term(dividend) || !mvsl_is_invariant_term(divisor))
    return node->kind == MVSL_OP_REM ? unwrap(walk, dividend, divisor) : NULL;
  const MvslTerm *result =
      make(walk, (MvslTerm){.kind = kind, .type = type, .operands = {dividend, divisor}});
  if (walk->positions && mvsl_map_get(walk->positions, result))
    require(walk, result);
  return result;
}

// For an op without regions whose result is an Int or a condition.
static const MvslTerm *result_of(Walk *walk, const MvslNode *node) {
  MlirType type = mlirValueGetType(mvsl_result(node->op));
  if (node->kind == MVSL_OP_LOAD || node->kind == MVSL_OP_COUNT)
    return read_number(walk, node);
  if (node->kind == MVSL_OP_DIV || node->kind == MVSL_OP_REM)
    return divide(walk, node, type);
  return node->kind == MVSL_OP_ARITHMETIC ? compute(walk, node, type) : NULL;
}

// Checks and branches ----------------------------------------------------------------------------

// Whether a test of the two ends of the whole range would do for the check.
static bool holds_at_ends(const MvslCounted *counted, const MvslNode *check) {
  return mvsl_has_invariant_indices(counted, check->accesses[0].path) &&
         mvsl_is_linear(counted, mvsl_operand(check->op, 1));
}

static void visit_check(Walk *walk, const MvslNode *check) {
  const MvslTerm *index = operand_of(walk, check, 1);
  const MvslTerm *count = read_invariant(walk, MVSL_TERM_COUNT, check->accesses[0].path);
  if (!count || (!is_steady(index) && !mvsl_is_invariant_term(index)))
    return;
  if (index->slope)
    keep_below(walk, index, count);
  else
    require(walk, make(walk, (MvslTerm){.kind = MVSL_TERM_ELEMENT,
                                        .type = mvsl_inner_type(check->accesses[0].path->type),
                                        .operands = {count->operands[0], index}}));
  mvsl_set_add(walk->arena, &walk->found.passes, check);
  walk->found.needs_splitting |= !holds_at_ends(walk->counted, check);
}

// Without bounds checks too, an index that is clamped or guarded keeps a loop from vectors.
static void visit_element(Walk *walk, const MvslNode *element) {
  const MvslTerm *index = operand_of(walk, element, 1);
  mvsl_add_positions(walk->arena, &walk->indices, index);
  bool is_plain = element->region->owner == walk->counted->loop &&
                  mvsl_is_linear(walk->counted, mvsl_operand(element->op, 1));
  walk->found.needs_splitting |= walk->settled && is_steady(index) && !is_plain;
}

// LLVM hoists no load of a row's address from under a branch, and would gather where it could load.
static void visit_guarded_load(Walk *walk, MvslNode *load) {
  MvslPath *path = load->accesses[0].path;
  bool is_element = mvsl_kind(mvsl_definition(mvsl_operand(load->op, 0))) == MVSL_OP_ELEMENT;
  if (!is_element || mvsl_is_fixed(path->parent) || path->has_constant_index ||
      !is_steady(term_of(walk, path->index)))
    return;
  const MvslNode *loop = walk->counted->loop;
  bool is_only_read =
      mvsl_begins_before(path->root, loop) && !mvsl_writes_in(path->root, loop).count;
  const MvslTerm *row = is_only_read ? place_of(walk, path->parent) : NULL;
  if (!row)
    return;
  require(walk, row);
  mvsl_map_put(walk->arena, &walk->found.row_of, load, row);
}

static bool has_element(const MvslNode *branch) {
  for (int at = branch->position; at < branch->end; at++)
    if (branch->region->body->nodes.items[at]->kind == MVSL_OP_ELEMENT)
      return true;
  return false;
}

// A loop-invariant test, as of the row for being the first, is settled only where it guards an
// access. One that only clamps an index is computed, and so leaves every row an interior.
static const MvslTerm *condition_of(Walk *walk, const MvslNode *branch) {
  const MvslTerm *condition = operand_of(walk, branch, 0);
  if (!condition || mvsl_is_constant_term(condition) || !walk->positions || !has_element(branch))
    return condition;
  MvslGuess guess = mvsl_guess_condition(walk->positions, condition);
  if (guess == MVSL_NO_GUESS)
    return condition;
  const MvslTerm *outcome = mvsl_bit_term(&walk->found.terms, guess == MVSL_GUESS_TRUE);
  require_equal(walk, condition, outcome);
  return outcome;
}

static void walk_region(Walk *walk, const MvslRegion *region, const MvslRegion *certain);

static void visit_branch(Walk *walk, const MvslNode *branch, const MvslRegion *certain) {
  const MvslTerm *condition = condition_of(walk, branch);
  bool is_settled = mvsl_is_constant_term(condition);
  for (int arm = 0; arm < 2; arm++)
    if (!is_settled || arm == !condition->number)
      walk_region(walk, &branch->regions[arm], is_settled ? certain : &branch->regions[arm]);
  if (is_settled)
    MVSL_PUSH(walk->arena, walk->found.arms, &branch->regions[!condition->number]);
  for (int i = 0; i < mlirOperationGetNumResults(branch->op); i++) {
    MlirValue result = mlirOperationGetResult(branch->op, i);
    MvslTerm choice = {
        .arithmetic = MVSL_SELECT, .type = mlirValueGetType(result), .operands = {condition}};
    for (int arm = 0; arm < 2; arm++)
      choice.operands[1 + arm] =
          term_of(walk, mvsl_operand(mlirBlockGetTerminator(branch->regions[arm].block), i));
    mvsl_map_put(walk->arena, &walk->found.term_of, result.ptr,
                 mvsl_arithmetic_term(&walk->found.terms, choice, 3));
  }
}

// `certain` is the outermost region that runs only if this one does.
static void walk_region(Walk *walk, const MvslRegion *region, const MvslRegion *certain) {
  for (int at = region->start; region->block.ptr && at < region->end;) {
    MvslNode *node = region->body->nodes.items[at];
    for (int i = 0; i < node->access_count; i++)
      note_access(walk, &node->accesses[i], certain);
    if (node->kind == MVSL_OP_LOAD && certain->owner != walk->counted->loop)
      visit_guarded_load(walk, node);
    if (node->kind == MVSL_OP_IF)
      visit_branch(walk, node, certain);
    else if (node->kind == MVSL_OP_CHECK_INDEX)
      visit_check(walk, node);
    else if (node->kind == MVSL_OP_ELEMENT)
      visit_element(walk, node);
    else if (mlirOperationGetNumResults(node->op) &&
             has_terms(walk, mlirValueGetType(mvsl_result(node->op))))
      mvsl_map_put(walk->arena, &walk->found.term_of, mvsl_result(node->op).ptr,
                   result_of(walk, node));
    MVSL_PUSH(walk->arena, walk->found.reached, node);
    at = node->end + 1;
  }
}

static void walk_loop(Walk *walk) {
  const MvslRegion *regions = walk->counted->loop->regions;
  for (int i = 0; i < 2; i++)
    walk_region(walk, &regions[i], &regions[i]);
}

// Which tests and remainders are about indices is known only after a walk that takes all for such.
MvslInterior mvsl_interior(MvslArena *arena, const MvslCounted *counted) {
  MvslTerms terms = {.arena = arena, .context = mlirOperationGetContext(counted->loop->op)};
  Walk first = {.arena = arena, .counted = counted, .found.terms = terms};
  walk_loop(&first);
  Walk second = {.arena = arena,
                 .counted = counted,
                 .found.terms = first.found.terms,
                 .positions = &first.indices};
  walk_loop(&second);
  second.found.needs_splitting |= second.found.row_of.count && second.fills_array;
  return second.found;
}
