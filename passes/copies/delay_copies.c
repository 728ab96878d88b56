// Puts off a copy until it is changed or handed on, or until its source is. Meanwhile the source
// serves its reads. It goes into the arms of a branch, and an arm that does not need it has none.
//
//   var r = rows[i] in                          if rows[i].n > 0
//   if r.n > 0 ? (change r; rows[i] = r)   =>   ? (var r = rows[i] in change r; rows[i] = r)
//
// Legal as long as neither side is written, or tested for being unique. The copy may then be the
// last use of its source, and the passes that move can have it. Both sides are followed through the
// moves and stores that only pass them on.
#include "passes/analysis/assumptions.h"
#include "passes/analysis/following.h"
#include "passes/analysis/order.h"
#include "passes/rewrites/redirect.h"

enum { DELAYED };

// A copy of a copy waits for the next round.
enum { MOST_ROUNDS = 8, MOST_ACCESSES = 512, MOST_FIELDS = 16 };

// The copy has not been made: `holder` is empty, and stands for `source`.
typedef struct Pending {
  MvslPath *source, *holder; // a whole value, or a variable or a field of one
} Pending;

// The walk runs twice: to see what it would gain, and to rewrite.
typedef struct Delay {
  MvslRewriter *rewriter;
  MvslNode *copy;
  int *busy_until; // by root: the position up to which this round has changed its accesses
  bool rewrites;
  bool gains, is_made, must_wait;
  int fuel;
} Delay;

static void claim(Delay *delay, const MvslRoot *root, int until) {
  int *busy = &delay->busy_until[root->index];
  if (!delay->rewrites)
    delay->must_wait |= *busy >= delay->copy->position;
  else if (until > *busy)
    *busy = until;
}

static void erase(const Delay *delay, MvslNode *node) {
  if (delay->rewrites)
    mvsl_erase(delay->rewriter, node);
}

// Two copies gain nothing by overtaking each other, unless the later is of a part.
static void pass(Delay *delay, Pending pending, const MvslNode *statement) {
  MvslAccesses reads = mvsl_accesses_in(statement, pending.source);
  MVSL_EACH (read, reads) {
    bool is_peer = read->kind == MVSL_ACCESS_COPY && read->node->region == delay->copy->region &&
                   read->path->depth <= pending.source->depth;
    delay->gains |= !is_peer && read->kind != MVSL_ACCESS_BORROW &&
                    !read->path->fixed->is_trivial && mvsl_may_overlap(read->path, pending.source);
  }
  reads = mvsl_accesses_in(statement, pending.holder);
  MVSL_EACH (read, reads) {
    if (!delay->rewrites || !mvsl_may_overlap(read->path, pending.holder))
      continue;
    MvslBuilder builder = mvsl_before(read->node->op);
    mvsl_redirect(delay->rewriter, read,
                  read->kind == MVSL_ACCESS_BORROW ? MVSL_NO_VALUE
                                                   : mvsl_build_path(&builder, pending.source),
                  pending.holder->depth);
  }
}

// A struct's numbers last after it has been moved or destroyed: they can be read, and are part of
// the struct again once its other fields are filled.
static bool are_numbers_read_after(Delay *delay, const MvslAccess *ending) {
  const MvslRoot *root = ending->path->root;
  bool repeats = root->region->loop != ending->node->region->loop;
  if (mvsl_shape(ending->path->type) != MVSL_SHAPE_STRUCT)
    return false;
  for (int i = repeats ? 0 : ending->index + 1; i < root->accesses.count; i++) {
    const MvslAccess *access = root->accesses.items[i];
    bool refills = access->kind == MVSL_ACCESS_STORE && access->path->depth > ending->path->depth;
    if (--delay->fuel < 0 || ((access->path->fixed->is_trivial || refills) &&
                              (repeats || !mvsl_are_exclusive(ending->node, access->node))))
      return true;
  }
  return false;
}

// One copy for each field, so that those which are not yet written can wait longer.
static void build_fields(MvslBuilder *builder, MlirValue source, MlirValue place, MlirType type) {
  MlirValue filler = mvsl_build_filler(builder, type);
  MVSL_BUILD(builder, MVSL_OP_STORE, filler, place);
  for (int i = 0; i < mvsl_field_count(type); i++) {
    bool is_trivial = mvsl_is_trivial(mvsl_field_type(type, i));
    MlirValue field = mvsl_build_field(builder, place, i);
    if (!is_trivial)
      MVSL_BUILD(builder, MVSL_OP_DESTROY, field);
    MlirValue value = mvsl_build_transfer(builder, is_trivial ? MVSL_OP_LOAD : MVSL_OP_COPY,
                                          mvsl_build_field(builder, source, i), MVSL_NO_NAME);
    MVSL_BUILD(builder, MVSL_OP_STORE, value, field);
  }
}

typedef enum Form { WHOLE, BY_FIELDS, UNREAD } Form;

// Makes the copy before `statement`, or with null at the end of the region.
static void make(Delay *delay, Pending pending, const MvslRegion *region, const MvslNode *statement,
                 Form form) {
  const MvslRoot *root = pending.holder->root;
  int position = statement ? statement->position : region->end;
  bool is_value = root->kind == MVSL_ROOT_OWNED;
  delay->is_made |= form != UNREAD;
  claim(delay, pending.source->root, position);
  claim(delay, root, root->region->end);
  if (!delay->rewrites)
    return;
  MvslBuilder builder = mvsl_before(
      statement ? statement->op
                : mlirBlockGetTerminator(
                      region->block.ptr ? region->block : mvsl_inside(region->owner->op, 1).block));
  builder.location = mlirOperationGetLocation(delay->copy->op);
  MlirValue base = root->value;
  if (form == BY_FIELDS) {
    MlirValue source = mvsl_build_path(&builder, pending.source);
    build_fields(&builder, source, mvsl_build_path(&builder, pending.holder), pending.holder->type);
  } else {
    MlirValue value =
        form == UNREAD
            ? mvsl_build_filler(&builder, pending.holder->type)
            : mvsl_build_transfer(&builder, MVSL_OP_COPY, mvsl_build_path(&builder, pending.source),
                                  is_value ? mvsl_root_name(root) : MVSL_NO_NAME);
    if (is_value)
      base = value;
    else
      MVSL_BUILD(&builder, MVSL_OP_STORE, value, mvsl_build_path(&builder, pending.holder));
  }
  // Of a variable, only the borrows that began while it was empty are out of date.
  MvslAccesses later =
      mvsl_accesses_between(&root->accesses, position, is_value ? region->end : root->region->end);
  MVSL_EACH (access, later) {
    if (is_value || (access->borrow && access->borrow->is_erased))
      mvsl_redirect(delay->rewriter, access, base, 0);
  }
}

// Whether the op sets a number in the copy, and a branch then decides what becomes of the source.
static bool is_worth_splitting(Delay *delay, Pending pending, const MvslAccess *write) {
  const MvslNode *node = write->node;
  if (node->kind != MVSL_OP_STORE || !write->path->fixed->is_trivial ||
      mvsl_field_count(pending.holder->type) > MOST_FIELDS)
    return false;
  const MvslNode *next = mvsl_next_user(&delay->fuel, pending.source, node->region, node->position);
  return next && next->kind == MVSL_OP_IF;
}

// Gives false once the copy has been made or dropped.
static bool meet_holder(Delay *delay, Pending *pending, const MvslAccess *access) {
  MvslNode *node = access->node;
  bool is_whole = access->path == pending->holder && !are_numbers_read_after(delay, access);
  MvslPath *next =
      is_whole && node->kind != MVSL_OP_STRUCT ? mvsl_destination(access, pending->holder) : NULL;
  claim(delay, pending->holder->root, pending->holder->root->region->end);
  if (next && next->root != pending->source->root) {
    erase(delay, node);
    pending->holder = next;
    return true;
  }
  Form form = WHOLE;
  if (access->kind == MVSL_ACCESS_DESTROY && is_whole) {
    erase(delay, node);
    claim(delay, pending->source->root, node->position);
    delay->gains = true;
    return false;
  }
  if (access->kind == MVSL_ACCESS_DESTROY && access->path->depth < pending->holder->depth &&
      mvsl_shape(pending->holder->type) != MVSL_SHAPE_STRUCT)
    form = UNREAD;
  else if (is_worth_splitting(delay, *pending, access))
    form = BY_FIELDS;
  delay->gains |= form != WHOLE;
  make(delay, *pending, node->region, node, form);
  return false;
}

// A value that is needed after the branch has to be made before it.
static bool can_enter(Pending pending, const MvslNode *statement) {
  const MvslRoot *root = pending.holder->root;
  return statement->kind == MVSL_OP_IF && !mvsl_has_attribute(statement->op, MVSL_VERSIONED) &&
         (root->kind == MVSL_ROOT_VAR ||
          !mvsl_accesses_between(&root->accesses, statement->end + 1, root->region->end).count);
}

static const MvslNode *next_statement(Delay *delay, Pending pending, const MvslRegion *region,
                                      int from) {
  const MvslNode *one = mvsl_next_user(&delay->fuel, pending.holder, region, from);
  const MvslNode *other = mvsl_next_user(&delay->fuel, pending.source, region, from);
  return !one || (other && other->position < one->position) ? other : one;
}

static void advance(Delay *delay, Pending pending, const MvslRegion *region, int from) {
  for (;;) {
    const MvslNode *statement = next_statement(delay, pending, region, from);
    if (!statement || delay->fuel < 0) {
      make(delay, pending, region, statement, WHOLE);
      return;
    }
    const MvslAccess *of_source = mvsl_obstacle_in(&delay->fuel, statement, pending.source, 0);
    const MvslAccess *of_holder =
        mvsl_obstacle_in(&delay->fuel, statement, pending.holder, pending.holder->depth);
    bool is_plain = !mvsl_has_trait(statement->kind, MVSL_HAS_REGIONS) && delay->fuel >= 0;
    MvslPath *moved = of_source && is_plain ? mvsl_destination(of_source, pending.source) : NULL;
    if (!of_source && !of_holder) {
      pass(delay, pending, statement);
    } else if (moved && !of_holder && moved->root != pending.holder->root) {
      claim(delay, pending.source->root, statement->position);
      pending.source = moved;
    } else if (is_plain && !of_source) {
      if (!meet_holder(delay, &pending, of_holder))
        return;
    } else if (can_enter(pending, statement) && delay->fuel >= 0) {
      for (int arm = 0; arm < 2; arm++)
        advance(delay, pending, &statement->regions[arm], statement->regions[arm].start);
      return;
    } else {
      make(delay, pending, region, statement, WHOLE);
      return;
    }
    from = statement->end + 1;
  }
}

// A copy that is never needed is left for `borrow`.
static void delay_copy(MvslRewriter *rewriter, MvslNode *copy, int *busy_until) {
  Pending pending = {copy->accesses[0].path, mvsl_result_root(copy->region->body, copy)->path};
  const MvslRoot *source = pending.source->root;
  Delay delay = {rewriter, copy, busy_until, .fuel = MOST_ACCESSES};
  if (source->kind == MVSL_ROOT_BORROWED && source->definition)
    return;
  advance(&delay, pending, copy->region, copy->position + 1);
  if (!delay.gains || !delay.is_made || delay.must_wait || delay.fuel < 0)
    return;
  mvsl_remark(rewriter, copy, "reordered",
              (MvslReason){"{} serves until the copy is needed", pending.source, NULL});
  mvsl_count(rewriter, DELAYED);
  delay = (Delay){rewriter, copy, busy_until, .rewrites = true, .fuel = MOST_ACCESSES};
  advance(&delay, pending, copy->region, copy->position + 1);
  mvsl_erase(rewriter, copy);
}

static void run(MvslRewriter *rewriter) {
  bool has_assumptions = mvsl_has_assumptions(rewriter->module);
  MVSL_EACH (function, rewriter->module->functions) {
    if (!function->op.ptr || (has_assumptions && mvsl_proves_by_indices(mvsl_body(function))))
      continue;
    for (int round = 0; round < MOST_ROUNDS; round++) {
      uint64_t before = rewriter->statistics[DELAYED];
      MvslBody *body = mvsl_body(function);
      int *busy_until = MVSL_NEW_ARRAY(&body->arena, int, body->roots.count);
      for (int i = 0; i < body->roots.count; i++)
        busy_until[i] = -1;
      MVSL_EACH (node, body->nodes) {
        if (node->kind == MVSL_OP_COPY)
          delay_copy(rewriter, node, busy_until);
      }
      if (rewriter->statistics[DELAYED] == before)
        break;
      mvsl_commit(rewriter);
    }
  }
}

const MvslPass mvsl_delay_copies = {
    .name = "delay-copies",
    .summary = "puts off a copy until one side changes, into the arms of branches too",
    .run = run,
    .statistics = {[DELAYED] = {"delayed", "copies put off"}},
};
