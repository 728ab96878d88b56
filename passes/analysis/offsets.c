// Arithmetic wraps, so an offset holds modulo 2^64. That tells indices apart as long as it stays
// within ±2^63: constants are small, and only a counter that cannot overflow runs on without end.
#include "passes/analysis/offsets.h"

#include "passes/analysis/counted_loops.h"

enum { LARGEST_STEP = 1 << 20, MOST_TERMS = 4, FARTHEST_CHECK = 256 };
static const int64_t endless = INT64_MAX;

typedef struct Sum {
  MlirValue base; // null for 0
  int64_t constant;
} Sum;

static bool is_small_constant(MlirValue value, int64_t *constant) {
  return mvsl_is_constant(value, constant) && -LARGEST_STEP < *constant && *constant < LARGEST_STEP;
}

static Sum as_sum(MvslBody *body, MlirValue value) {
  Sum sum = {value, 0};
  int64_t term = 0;
  for (int i = 0; i < MOST_TERMS; i++) {
    if (is_small_constant(sum.base, &term))
      return (Sum){MVSL_NO_VALUE, sum.constant + term};
    const MvslNode *node = mvsl_node_of(body, sum.base);
    bool adds = mvsl_is_arithmetic(node, MVSL_ADDI);
    if ((adds || mvsl_is_arithmetic(node, MVSL_SUBI)) &&
        is_small_constant(mvsl_operand(node->op, 1), &term))
      sum = (Sum){mvsl_operand(node->op, 0), sum.constant + (adds ? term : -term)};
    else if (adds && is_small_constant(mvsl_operand(node->op, 0), &term))
      sum = (Sum){mvsl_operand(node->op, 1), sum.constant + term};
    else
      break;
  }
  return sum;
}

static const MvslNode *load_behind(MvslBody *body, MlirValue value) {
  MlirValue base = as_sum(body, value).base;
  const MvslNode *node = base.ptr ? mvsl_node_of(body, base) : NULL;
  return node && node->kind == MVSL_OP_LOAD && !node->accesses[0].path->parent ? node : NULL;
}

MvslRoot *mvsl_variable_behind(MvslBody *body, MlirValue value) {
  const MvslNode *load = load_behind(body, value);
  return load ? load->accesses[0].path->root : NULL;
}

// An offset from the value's base that says "the index is this value".
static MvslOffset offset_of(MvslNumbering *numbering, MlirValue value) {
  Sum sum = as_sum(numbering->body, value);
  const MvslNumber *number = sum.base.ptr ? mvsl_number(numbering, sum.base) : NULL;
  return (MvslOffset){0, number ? number->since : -1, number, false, sum.constant, sum.constant};
}

static MvslOffset offset_in(const MvslRoot *variable) {
  return (MvslOffset){.since = -1, .base = variable, .is_variable = true};
}

static const MvslOffset *find(const MvslOffsets *offsets, int index, const void *base) {
  for (int i = 0; i < offsets->count; i++)
    if (offsets->items[i].index == index && offsets->items[i].base == base)
      return &offsets->items[i];
  return NULL;
}

static void add(MvslOffsets *offsets, MvslOffset offset) {
  MvslOffset *known = (MvslOffset *)find(offsets, offset.index, offset.base);
  if (known && offset.low == offset.high)
    *known = offset;
  else if (!known && offsets->count < MVSL_MOST_OFFSETS)
    offsets->items[offsets->count++] = offset;
}

static int64_t shift(int64_t bound, int64_t by) {
  return bound == endless || bound == -endless ? bound : bound + by;
}

// Where two things are equal, adds to `to` what `from` says of the first, as said of the second.
// Each is given as an exact offset from its base.
static void carry_over(const MvslOffsets *from, MvslOffset first, MvslOffsets *to,
                       MvslOffset second, bool may_be_endless) {
  for (int i = 0, count = from->count; i < count; i++) {
    MvslOffset known = from->items[i], carried = second;
    if (known.base != first.base ||
        (!may_be_endless && (known.low == -endless || known.high == endless)))
      continue;
    carried.index = known.index;
    carried.low = shift(known.low, second.low - first.low);
    carried.high = shift(known.high, second.low - first.low);
    add(to, carried);
  }
}

MvslSameness mvsl_compare_index(const MvslOffsets *offsets, MvslNumbering *numbering, int index,
                                MlirValue value) {
  MvslOffset other = offset_of(numbering, value);
  const MvslOffset *known = find(offsets, index, other.base);
  if (known && (other.low < known->low || other.low > known->high))
    return MVSL_DIFFERENT;
  return known && known->low == known->high ? MVSL_SAME : MVSL_MAYBE_SAME;
}

void mvsl_set_index(MvslOffsets *offsets, MvslNumbering *numbering, int index, MlirValue value) {
  MvslOffset offset = offset_of(numbering, value);
  offset.index = index;
  add(offsets, offset);
}

void mvsl_recall_variable(MvslOffsets *offsets, MvslNumbering *numbering, const MvslRoot *variable,
                          MlirValue index_value, const MvslNode *node) {
  int last = mvsl_first_access_from(&variable->writes, node->position) - 1;
  const MvslNode *write = last >= 0 ? variable->writes.items[last]->node : NULL;
  const MvslNode *load = load_behind(numbering->body, index_value);
  if (load && load->accesses[0].path->root == variable &&
      load->region->loop == node->region->loop && (!write || write->position < load->position))
    mvsl_follow_variable(offsets, numbering, load->accesses);
  else if (write && write->kind == MVSL_OP_STORE && write->region == node->region)
    carry_over(offsets, offset_of(numbering, mvsl_operand(write->op, 0)), offsets,
               offset_in(variable), false);
}

// Whether the op is always preceded, in its iteration, by a bounds check of `base` or near it.
static bool is_in_bounds(MvslNumbering *numbering, MlirValue base, const MvslNode *node) {
  for (int at = node->position - 1; at >= 0 && at > node->position - FARTHEST_CHECK; at--) {
    const MvslNode *check = numbering->body->nodes.items[at];
    if (check->kind != MVSL_OP_CHECK_INDEX || node->position > check->region->end)
      continue;
    MlirValue index = as_sum(numbering->body, mvsl_operand(check->op, 1)).base;
    if (index.ptr && check->region->loop == node->region->loop &&
        mvsl_number(numbering, index) == mvsl_number(numbering, base))
      return true;
  }
  return false;
}

// A step is safe from an index that is in bounds, and where the test of its loop sees to it.
static bool cannot_overflow(MvslNumbering *numbering, const MvslNode *store) {
  Sum sum = as_sum(numbering->body, mvsl_operand(store->op, 0));
  if (!sum.constant || !sum.base.ptr || is_in_bounds(numbering, sum.base, store))
    return true;
  MvslCounted counted;
  int64_t limit = 0;
  if (!store->region->loop || !mvsl_find_counter(&counted, numbering, store->region->loop) ||
      counted.increment != store)
    return false;
  MlirValue base = as_sum(numbering->body, counted.limit).base;
  const MvslNode *bound = base.ptr ? mvsl_node_of(numbering->body, base) : NULL;
  return (mvsl_constant_step(&counted) == 1 && !counted.is_inclusive) ||
         is_small_constant(counted.limit, &limit) || (bound && bound->kind == MVSL_OP_COUNT);
}

static void forget_base(MvslOffsets *offsets, const void *base) {
  int kept = 0;
  for (int i = 0; i < offsets->count; i++)
    if (offsets->items[i].base != base)
      offsets->items[kept++] = offsets->items[i];
  offsets->count = kept;
}

void mvsl_follow_variable(MvslOffsets *offsets, MvslNumbering *numbering,
                          const MvslAccess *access) {
  const MvslNode *node = access->node;
  MvslOffset variable = offset_in(access->path->root);
  if (node->kind == MVSL_OP_LOAD) {
    MvslOffset loaded = offset_of(numbering, mvsl_result(node->op));
    carry_over(offsets, variable, offsets, loaded, true);
    carry_over(offsets, loaded, offsets, variable, true);
  } else if (mvsl_is_write(access)) {
    forget_base(offsets, variable.base);
    if (node->kind == MVSL_OP_STORE && offsets->count)
      carry_over(offsets, offset_of(numbering, mvsl_operand(node->op, 0)), offsets, variable,
                 cannot_overflow(numbering, node));
  }
}

void mvsl_forget_offsets(MvslOffsets *offsets, const MvslNode *loop) {
  int kept = 0;
  for (int i = 0; i < offsets->count; i++)
    if (loop ? offsets->items[i].since < loop->position : !offsets->items[i].is_variable)
      offsets->items[kept++] = offsets->items[i];
  offsets->count = kept;
}

bool mvsl_join_offsets(MvslOffsets *offsets, const MvslOffsets *other, bool widens) {
  int kept = 0;
  bool has_lost = false;
  for (int i = 0; i < offsets->count; i++) {
    MvslOffset offset = offsets->items[i];
    const MvslOffset *second = find(other, offset.index, offset.base);
    has_lost |= !second || second->low < offset.low || second->high > offset.high;
    if (!second)
      continue;
    if (second->low < offset.low)
      offset.low = widens ? -endless : second->low;
    if (second->high > offset.high)
      offset.high = widens ? endless : second->high;
    offsets->items[kept++] = offset;
  }
  offsets->count = kept;
  return has_lost;
}

MvslOffsets mvsl_offsets_in_callee(const MvslOffsets *offsets, MvslNumbering *numbering,
                                   const MvslNode *call, MvslNumbering *callee) {
  MvslOffsets inside = {0};
  MvslOffset zero = {.since = -1};
  carry_over(offsets, zero, &inside, zero, true);
  for (int i = 0; i < call->callee->parameter_count; i++) {
    MlirValue argument = mvsl_operand(call->op, i);
    if (mvsl_shape(mlirValueGetType(argument)) == MVSL_SHAPE_INT)
      carry_over(offsets, offset_of(numbering, argument), &inside,
                 offset_of(callee, mvsl_parameter(call->callee, i)), true);
  }
  return inside;
}
