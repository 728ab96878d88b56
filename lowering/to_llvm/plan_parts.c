// Where a large function is cut into parts (parts.c). A border costs a call and the loss of what
// LLVM knew, so a loop is cut only if it is very large itself.
#include "lowering/to_llvm/lowering.h"

// In weights, of which a plain op has 1.
enum { PART = 1000, LARGEST_UNCUT = 3000, LARGEST_LOOP = 6000 };
enum { HEAVY = 6, WORDS_PER_WEIGHT = 4 };

typedef struct Planner {
  const MvslBody *body;
  int64_t *before;  // by position: the weight of all the ops before it
  int64_t *weights; // by position: what an op leaves in its function, with those inside it
  int *part_ends;
  bool has_parts;
} Planner;

static const MvslNode *node_at(const Planner *planner, int position) {
  return planner->body->nodes.items[position];
}

// Roughly what the op costs LLVM.
static int64_t weight_of(const MvslNode *node) {
  int64_t weight = 1 + (mvsl_operand_count(node->op) / 2);
  if (node->kind == MVSL_OP_DESTROY || mvsl_has_trait(node->kind, MVSL_CALLS | MVSL_ALLOCATES))
    weight += HEAVY;
  int64_t words = node->access_count ? mvsl_words_of(node->accesses[0].path->type) : 0;
  return weight + (words <= MVSL_MOST_WORDS_SPLIT ? words / WORDS_PER_WEIGHT : HEAVY);
}

static int64_t whole_weight(const Planner *planner, const MvslNode *node) {
  return planner->before[node->end + 1] - planner->before[node->position];
}

static bool stays_whole(const Planner *planner, const MvslNode *node) {
  return node->kind == MVSL_OP_WHILE && whole_weight(planner, node) <= LARGEST_LOOP;
}

// Gives the weight of the calls that are left.
static int64_t cut(Planner *planner, const MvslRegion *region) {
  int count = 0;
  for (int at = region->start; at < region->end; count++) {
    int first = at;
    int64_t weight = 0;
    do {
      weight += planner->weights[at];
      at = node_at(planner, at)->end + 1;
    } while (at < region->end && weight + planner->weights[at] <= PART);
    planner->part_ends[first] = at;
  }
  planner->has_parts = true;
  return (int64_t)count * HEAVY;
}

// Gives the weight that the region leaves in its function.
static int64_t plan(Planner *planner, const MvslRegion *region) {
  int64_t weight = 0;
  int64_t largest_loop = 0;
  for (int at = region->start; at < region->end; at = node_at(planner, at)->end + 1) {
    const MvslNode *node = node_at(planner, at);
    bool is_whole_loop = stays_whole(planner, node);
    planner->weights[at] = mvsl_has_trait(node->kind, MVSL_HAS_REGIONS) && !is_whole_loop
                               ? 1 + plan(planner, node->regions) + plan(planner, node->regions + 1)
                               : whole_weight(planner, node);
    weight += planner->weights[at];
    if (is_whole_loop && planner->weights[at] > largest_loop)
      largest_loop = planner->weights[at];
  }
  return weight - largest_loop > LARGEST_UNCUT ? cut(planner, region) : weight;
}

const int *mvsl_plan_parts(MvslArena *arena, const MvslBody *body) {
  int count = body->nodes.count;
  Planner planner = {.body = body,
                     .before = MVSL_NEW_ARRAY(arena, int64_t, count + 1),
                     .weights = MVSL_NEW_ARRAY(arena, int64_t, count),
                     .part_ends = MVSL_NEW_ARRAY(arena, int, count)};
  MVSL_EACH (node, body->nodes)
    planner.before[node_at + 1] = planner.before[node_at] + weight_of(node);
  plan(&planner, &body->region);
  return planner.has_parts ? planner.part_ends : NULL;
}
