// Gives a shared array that a loop is about to overwrite a new buffer, in place of a duplicate.
// The rows of `repeat(repeat(0, w), h)` are the usual case.
//
//   make_unique m[y]                         if w < count(m[y]) { make_unique m[y] }
//   while x < w { m[y][x] = f(x); … }   =>   else if !is_unique(m[y]) { m[y] = an unfilled array }
//                                            the same loop
//
// Legal when the elements are trivial, and the loop counts up by 1, stores each in turn, and reads
// none that it has yet to store. A loop that starts at a small constant may leave as many elements
// at each end, and those are copied. A buffer is made just where the duplicate would have been, so
// rows that are never written stay shared.
//
// The loop may read the elements behind its counter, and rows whose index is a constant away, as an
// edit distance does.
#include "passes/rewrites/loop_versions.h"

enum { FRESH };

enum { WIDEST_MARGIN = 4, MOST_ACCESSES = 256, DEEPEST_LIMIT = 8, OPS_AROUND_CHECK = 80 };

typedef struct Overwrite {
  const MvslCounted *counted;
  MvslPath *array; // numbered
  int64_t margin;  // the counter's first value
  MvslNode *check;
  MvslMap *selectors; // what find_row_selector has found in the function
} Overwrite;

// The last check of the array, if the loop is sure to be reached from there.
static MvslNode *check_before(const MvslCounted *counted, const MvslPath *array) {
  const MvslAccesses *writes = &array->root->writes;
  int last = mvsl_first_access_from(writes, counted->loop->position) - 1;
  for (int i = last; i >= 0 && i > last - MOST_ACCESSES; i--) {
    const MvslAccess *write = writes->items[i];
    MvslNode *node = write->node;
    if (node->position < counted->loop->region->start)
      break;
    if (node->kind == MVSL_OP_MAKE_UNIQUE && write->kind == MVSL_ACCESS_UNIQUE &&
        mvsl_numbered_path(counted->numbering, write->path) == array)
      return node->region->loop == counted->loop->region->loop ? node : NULL;
  }
  return NULL;
}

// Whether the check is one that this pass has left for a loop that stops short.
static bool is_fallback(const MvslNode *check) {
  const MvslNode *branch = check->region->owner;
  return branch && mvsl_has_attribute(branch->op, MVSL_VERSIONED);
}

// Takes apart `base + offset` or `base - offset`, with a constant offset that may be 0.
static MlirValue base_of(MvslBody *body, MlirValue index, int64_t *offset) {
  const MvslNode *sum = mvsl_node_of(body, index);
  bool subtracts = mvsl_is_arithmetic(sum, MVSL_SUBI);
  bool has_offset = (subtracts || mvsl_is_arithmetic(sum, MVSL_ADDI)) &&
                    mvsl_is_constant(mvsl_operand(sum->op, 1), offset) &&
                    -MVSL_LARGEST_SPAN < *offset && *offset < MVSL_LARGEST_SPAN;
  *offset = !has_offset ? 0 : subtracts ? -*offset : *offset;
  return has_offset ? mvsl_operand(sum->op, 0) : index;
}

// Whether the path leaves that of the array by an index that is a constant away from its own.
static bool is_in_other_row(const Overwrite *overwrite, MvslPath *path) {
  MvslNumbering *numbering = overwrite->counted->numbering;
  for (MvslPath *row = overwrite->array; row->parent; row = row->parent) {
    const MvslPath *other = mvsl_prefix(path, row->depth);
    if (other->depth != row->depth || !row->index.ptr || !other->index.ptr)
      continue;
    int64_t offset = 0, other_offset = 0;
    MlirValue base = base_of(numbering->body, row->index, &offset);
    MlirValue other_base = base_of(numbering->body, other->index, &other_offset);
    if (offset != other_offset &&
        mvsl_number(numbering, base) == mvsl_number(numbering, other_base))
      return true;
  }
  return false;
}

static bool is_behind_counter(const Overwrite *overwrite, MvslPath *path) {
  int64_t offset = 0;
  MlirValue index = mvsl_prefix(path, overwrite->array->depth + 1)->index;
  MlirValue base = base_of(overwrite->counted->numbering->body, index, &offset);
  return offset < 0 && mvsl_is_counter(overwrite->counted, base);
}

static bool may_see_old_elements(const Overwrite *overwrite, const MvslAccess *access) {
  if (access->kind == MVSL_ACCESS_BORROW || access->kind == MVSL_ACCESS_PEEK ||
      access->kind == MVSL_ACCESS_UNIQUE || !mvsl_may_overlap(access->path, overwrite->array) ||
      is_in_other_row(overwrite, access->path))
    return false;
  if (access->path->depth <= overwrite->array->depth)
    return true;
  return access->kind != MVSL_ACCESS_STORE &&
         (access->kind != MVSL_ACCESS_READ || !is_behind_counter(overwrite, access->path));
}

// The first op from the check to the end of the loop that may need the duplicate, or null.
static const MvslNode *find_reader(const Overwrite *overwrite) {
  MvslAccesses accesses =
      mvsl_accesses_between(&overwrite->array->root->accesses, overwrite->check->position + 1,
                            overwrite->counted->loop->end);
  MVSL_EACH (access, accesses) {
    if (access_at == MOST_ACCESSES || may_see_old_elements(overwrite, access))
      return access->node;
  }
  return NULL;
}

// Whether the value may go into the index of an element that holds memory.
static bool may_select_row(MlirValue value, int *fuel) {
  for (MlirOpOperand use = mlirValueGetFirstUse(value); use.ptr;
       use = mlirOpOperandGetNextUse(use)) {
    MlirOperation user = mlirOpOperandGetOwner(use);
    MvslOpKind kind = mvsl_kind(user);
    bool passes_on = kind == MVSL_OP_ARITHMETIC || kind == MVSL_OP_DIV || kind == MVSL_OP_REM ||
                     kind == MVSL_OP_INPUT || kind == MVSL_OP_LOAD || mvsl_is_projection(kind);
    if (passes_on && (--*fuel < 0 || !mvsl_is_trivial(mvsl_held_type(mvsl_result(user))) ||
                      may_select_row(mvsl_result(user), fuel)))
      return true;
  }
  return false;
}

// The proof that `m[count(a)]` is unique rests on there being no store to `a` since its check.
static const MvslNode *find_row_selector(MvslArena *arena, MvslMap *known, const MvslPath *array) {
  typedef struct Answer {
    bool is_known;
    const MvslNode *selector;
  } Answer;
  Answer *answer = MVSL_MAP_ENSURE(arena, known, Answer, array->root, (uint64_t)array->depth);
  for (int i = 0; !answer->is_known && !answer->selector && i < array->root->accesses.count; i++) {
    const MvslAccess *access = array->root->accesses.items[i];
    const MvslNode *node = access->node;
    if ((node->kind == MVSL_OP_COUNT || node->kind == MVSL_OP_LOAD) &&
        access->path->depth >= array->depth &&
        may_select_row(mvsl_result(node->op), &(int){MOST_ACCESSES}))
      answer->selector = node;
  }
  answer->is_known = true;
  return answer->selector;
}

// For a value that does not change from the check on.
static bool can_compute_at(const MvslNode *check, MlirValue value, int depth) {
  const MvslNode *node = mvsl_node_of(check->region->body, value);
  if (mvsl_is_in_scope(node, check) || node->kind == MVSL_OP_CONSTANT)
    return true;
  if (depth == DEEPEST_LIMIT)
    return false;
  if (node->kind == MVSL_OP_LOAD || node->kind == MVSL_OP_COUNT) {
    const MvslPath *path = node->accesses[0].path;
    for (const MvslPath *step = path; step->parent; step = step->parent)
      if (step->index.ptr && !can_compute_at(check, step->index, depth + 1))
        return false;
    return !path->is_read_only && mvsl_is_in_scope(path->root->definition, check);
  }
  return (mvsl_is_arithmetic(node, MVSL_ADDI) || mvsl_is_arithmetic(node, MVSL_SUBI) ||
          mvsl_is_arithmetic(node, MVSL_MULI)) &&
         can_compute_at(check, mvsl_operand(node->op, 0), depth + 1) &&
         can_compute_at(check, mvsl_operand(node->op, 1), depth + 1);
}

static MlirValue compute_at(const MvslNode *check, MvslBuilder *builder, MlirValue value);

// It moves the builder to where the indices are in range.
static MlirValue reach_at(const MvslNode *check, MvslBuilder *builder, const MvslPath *path) {
  if (!path->parent)
    return path->root->value;
  MlirValue base = reach_at(check, builder, path->parent);
  if (path->step != MVSL_STEP_ELEMENT)
    return mvsl_build_step(builder, base, path);
  MlirValue index = path->has_constant_index ? mvsl_build_int(builder, path->number)
                                             : compute_at(check, builder, path->index);
  mvsl_require_below(builder, index, mvsl_build_count(builder, base));
  return mvsl_build_element(builder, base, index);
}

static MlirValue compute_at(const MvslNode *check, MvslBuilder *builder, MlirValue value) {
  const MvslNode *node = mvsl_node_of(check->region->body, value);
  if (mvsl_is_in_scope(node, check))
    return value;
  MlirOperation clone = mlirOperationClone(node->op);
  for (int i = 0; i < mvsl_operand_count(clone); i++)
    mlirOperationSetOperand(clone, i,
                            node->access_count
                                ? reach_at(check, builder, node->accesses[0].path)
                                : compute_at(check, builder, mvsl_operand(clone, i)));
  mlirBlockInsertOwnedOperationBefore(builder->block, builder->before, clone);
  return mvsl_result(clone);
}

static void copy_element(MvslBuilder *builder, MlirValue from, MlirValue to, MlirValue index) {
  MlirValue source = mvsl_build_element(builder, from, index);
  MlirValue element = mvsl_build_transfer(builder, MVSL_OP_LOAD, source, MVSL_NO_NAME);
  MlirValue target = mvsl_build_element(builder, to, index);
  MVSL_BUILD(builder, MVSL_OP_STORE, element, target);
}

static void replace_buffer(const Overwrite *overwrite, MvslBuilder *builder, MlirValue place,
                           MlirValue count) {
  MlirType type = overwrite->array->type;
  MlirValue filler = mvsl_build_empty(builder, mvsl_inner_type(type));
  MlirValue fresh = MVSL_BUILD_VALUE(builder, MVSL_OP_REPEAT, type, filler, count);
  mvsl_set_attribute(mvsl_definition(fresh), "unfilled", mlirUnitAttrGet(builder->context));
  if (overwrite->margin) {
    MlirValue variable = mvsl_build_var(builder, type, MVSL_NO_NAME);
    MVSL_BUILD(builder, MVSL_OP_STORE, fresh, variable);
    for (int64_t i = 0; i < overwrite->margin; i++) {
      copy_element(builder, place, variable, mvsl_build_int(builder, i));
      copy_element(builder, place, variable, mvsl_add_to(builder, count, -1 - i));
    }
    fresh = mvsl_build_transfer(builder, MVSL_OP_MOVE, variable, MVSL_NO_NAME);
  }
  MVSL_BUILD(builder, MVSL_OP_DESTROY, place);
  MVSL_BUILD(builder, MVSL_OP_STORE, fresh, place);
}

static MlirValue build_is_covered(const Overwrite *overwrite, MvslBuilder *builder,
                                  MlirValue count) {
  MlirValue is_covered = mvsl_build_counter(builder, 0);
  MvslBuilder inside = *builder;
  mvsl_require_below(&inside, mvsl_build_int(&inside, 2 * overwrite->margin), count);
  MlirValue limit = compute_at(overwrite->check, &inside, overwrite->counted->limit);
  MlirValue least =
      mvsl_add_to(&inside, count, -overwrite->margin - overwrite->counted->is_inclusive);
  inside = mvsl_build_when(&inside, mvsl_build_compare(&inside, MVSL_CMPI_GE, limit, least));
  mvsl_build_set(&inside, is_covered, 1);
  return mvsl_build_is_set(builder, is_covered);
}

static MvslBuilder end_of_else(MlirOperation branch) {
  return mvsl_before(mlirBlockGetTerminator(mvsl_block(branch, 1)));
}

static void rewrite(const Overwrite *overwrite) {
  MlirOperation check = overwrite->check->op;
  MlirValue place = mvsl_operand(check, 0);
  MvslBuilder builder = mvsl_before(check);
  MlirValue count = mvsl_build_count(&builder, place);
  MlirOperation versions =
      mvsl_build_if(&builder, build_is_covered(overwrite, &builder, count), MVSL_NO_TYPE);
  mvsl_set_attribute(versions, MVSL_VERSIONED, mlirUnitAttrGet(builder.context));
  builder = mvsl_end_arms(versions);
  mlirOperationMoveBefore(check, end_of_else(versions).before);

  MlirValue is_unique =
      MVSL_BUILD_VALUE(&builder, MVSL_OP_IS_UNIQUE, mvsl_bit_type(builder.context), place);
  MlirOperation test = mvsl_build_if(&builder, is_unique, MVSL_NO_TYPE);
  mvsl_end_arms(test);
  builder = end_of_else(test);
  builder.location = mlirOperationGetLocation(check);
  replace_buffer(overwrite, &builder, place, count);
}

static MvslReason find_obstacle(MvslArena *arena, const Overwrite *overwrite) {
  const MvslCounted *counted = overwrite->counted;
  const MvslNode *reader = find_reader(overwrite);
  if (reader)
    return (MvslReason){"the old elements of {} may be read", overwrite->array, reader};
  if (mvsl_number(counted->numbering, counted->limit)->since >= overwrite->check->position ||
      !can_compute_at(overwrite->check, counted->limit, 0))
    return (MvslReason){"how much of {} is overwritten is not known yet", overwrite->array,
                        counted->loop};
  const MvslNode *selector = find_row_selector(arena, overwrite->selectors, overwrite->array);
  if (selector)
    return (MvslReason){"a row is chosen by what {} holds", overwrite->array, selector};
  if (!mvsl_draw_growth(counted->loop, OPS_AROUND_CHECK))
    return (MvslReason){.text = "the function may grow no more"};
  return (MvslReason){0};
}

static void visit_store(MvslRewriter *rewriter, Overwrite overwrite, MvslPath *element,
                        MvslMap *seen) {
  const MvslCounted *counted = overwrite.counted;
  if (element->step != MVSL_STEP_ELEMENT || !element->is_trivial ||
      !mvsl_is_counter(counted, element->index))
    return;
  overwrite.array = mvsl_numbered_path(counted->numbering, element->parent);
  overwrite.check = check_before(counted, overwrite.array);
  if (!overwrite.check || !mvsl_set_add(&rewriter->arena, seen, overwrite.check) ||
      is_fallback(overwrite.check))
    return;
  MvslReason obstacle = find_obstacle(&rewriter->arena, &overwrite);
  if (obstacle.text) {
    mvsl_keep(rewriter, overwrite.check, obstacle);
    return;
  }
  mvsl_remark(rewriter, overwrite.check, "fresh",
              (MvslReason){"{} is overwritten by the loop", overwrite.array, counted->loop});
  mvsl_count(rewriter, FRESH);
  rewrite(&overwrite);
  mvsl_changed(rewriter, mvsl_function_of(counted->loop));
}

static void visit(MvslRewriter *rewriter, MvslBody *body) {
  MvslNumbering numbering = {.body = body};
  MvslMap seen = {0}, selectors = {0};
  MVSL_EACH (loop, body->nodes) {
    MvslCounted counted;
    Overwrite overwrite = {.counted = &counted, .selectors = &selectors};
    if (!mvsl_find_counter(&counted, &numbering, loop) || !counted.is_exact || !counted.ascends ||
        mvsl_constant_step(&counted) != 1 || !mvsl_constant_start(&counted, &overwrite.margin) ||
        overwrite.margin < 0 || overwrite.margin > WIDEST_MARGIN)
      continue;
    for (int at = loop->regions[1].start; at < loop->end; at = body->nodes.items[at]->end + 1) {
      const MvslNode *node = body->nodes.items[at];
      if (node->kind == MVSL_OP_STORE)
        visit_store(rewriter, overwrite, mvsl_access_at(node, 1)->path, &seen);
    }
  }
}

static void run(MvslRewriter *rewriter) { mvsl_each_body(rewriter, visit); }

const MvslPass mvsl_fresh_rows = {
    .name = "fresh-rows",
    .summary = "gives a shared array that a loop overwrites a new buffer, not a duplicate",
    .run = run,
    .statistics = {[FRESH] = {"fresh", "checks that need not duplicate"}},
};
