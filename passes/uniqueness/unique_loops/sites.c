#include "passes/uniqueness/unique_loops/sites.h"

#include "passes/rewrites/checks.h"

// Only this many loops of a nest, from the innermost out, are looked at. That keeps deep nests
// linear.
enum { MOST_LEVELS = 8 };

typedef MVSL_VECTOR(MvslNode *) Nodes;

static void add_sites(MvslLoopChecks *loop, MvslNode *node) {
  if (mvsl_is_provable_check(node) && !loop->is_done[node->position])
    MVSL_PUSH(&loop->arena, loop->sites,
              (MvslCheckSite){node, mvsl_ask_check(loop->inside, node), 0});
  for (MvslNeeds left = node->kind == MVSL_OP_CALL ? loop->useful[node->callee->index] : 0; left;
       left &= left - 1)
    MVSL_PUSH(
        &loop->arena, loop->sites,
        (MvslCheckSite){node, mvsl_ask_premise(loop->inside, node, __builtin_ctzll(left)), 0});
}

// A premise that holds on entry alone is kept: arrays may change places while the loop waits.
static MvslNeeds unknown_at_head(MvslLoopChecks *loop, MvslNeeds needs) {
  for (MvslNeeds left = needs; left; left &= left - 1) {
    MvslPath *premise = mvsl_loop_premise(loop->inside, __builtin_ctzll(left));
    const MvslFact *fact = mvsl_ask_at_loop_head(loop->whole, loop->node, premise);
    mvsl_solve(loop->whole);
    if (!mvsl_needs(fact))
      needs &= ~(left & -left);
  }
  return needs;
}

// A site that needs nothing is left to the passes that prove.
static void find_sites(MvslLoopChecks *loop, const Nodes *candidates) {
  MVSL_EACH (node, *candidates) {
    add_sites(loop, node);
  }
  mvsl_solve(loop->inside);
  int kept = 0;
  MVSL_EACH (site, loop->sites) {
    bool is_shared = mvsl_needs(site.fact) & MVSL_SHARED;
    if (is_shared && mvsl_is_provable_check(site.node) && site.node->region->loop == loop->node)
      mvsl_keep(loop->rewriter, site.node, mvsl_why_shared(site.fact));
    site.needs = is_shared ? 0 : unknown_at_head(loop, mvsl_needs(site.fact));
    if (site.needs)
      loop->sites.items[kept++] = site;
  }
  loop->sites.count = kept;
}

static void rewrite_body(MvslLoopChecks model, MvslBody *body, MvslLoopRewrite rewrite) {
  MvslArena arena = {0};
  MvslMap candidates = {0};
  Nodes loops = {0};
  MVSL_EACH (node, body->nodes) {
    if (node->kind == MVSL_OP_WHILE)
      MVSL_PUSH(&arena, loops, node);
    bool may_be_site = mvsl_is_provable_check(node) ||
                       (node->kind == MVSL_OP_CALL && model.useful[node->callee->index]);
    int levels = rewrite.sees_inner_loops ? MOST_LEVELS : 1;
    for (MvslNode *loop = node->region->loop; may_be_site && loop && levels--;
         loop = loop->region->loop) {
      Nodes *nodes = MVSL_MAP_ENSURE(&arena, &candidates, Nodes, loop, 0);
      MVSL_PUSH(&arena, *nodes, node);
    }
  }
  model.is_done = MVSL_NEW_ARRAY(&arena, bool, body->nodes.count);
  int *levels_inside = MVSL_NEW_ARRAY(&arena, int, body->nodes.count);
  MVSL_EACH_REVERSED (loop, loops) {
    const MvslNode *outer = loop->region->loop;
    if (outer && levels_inside[outer->position] <= levels_inside[loop->position])
      levels_inside[outer->position] = levels_inside[loop->position] + 1;
  }
  for (int i = 0; i < loops.count; i++) {
    MvslLoopChecks loop = model;
    loop.node = loops.items[rewrite.is_outermost_first ? i : loops.count - 1 - i];
    const Nodes *nodes = mvsl_map_get(&candidates, loop.node);
    if (!nodes || levels_inside[loop.node->position] >= MOST_LEVELS)
      continue;
    loop.inside = mvsl_loop_uniqueness(&loop.arena, loop.whole, loop.node);
    find_sites(&loop, nodes);
    if (loop.sites.count)
      rewrite.rewrite(&loop);
    mvsl_arena_release(&loop.arena);
  }
  mvsl_arena_release(&arena);
}

static bool has_work_in_loops(const MvslCallGraph *graph) {
  MVSL_EACH (function, graph->bottom_up) {
    MVSL_EACH (node, mvsl_body(function)->nodes) {
      if (node->region->loop && (mvsl_is_provable_check(node) || node->kind == MVSL_OP_CALL))
        return true;
    }
  }
  return false;
}

void mvsl_rewrite_loops(MvslRewriter *rewriter, MvslLoopRewrite rewrite) {
  MvslArena arena = {0};
  MvslCallGraph graph = mvsl_call_graph(&arena, rewriter->module);
  if (has_work_in_loops(&graph)) {
    MvslLoopChecks model = {
        .rewriter = rewriter, .graph = &graph, .whole = mvsl_uniqueness(&arena, true)};
    model.useful = mvsl_useful_premises(model.whole, &graph, rewriter->module->functions.count);
    MVSL_EACH (function, graph.bottom_up) {
      rewrite_body(model, mvsl_body(function), rewrite);
    }
  }
  mvsl_arena_release(&arena);
  mvsl_commit(rewriter);
}

MvslPath *mvsl_own_premise(const MvslLoopChecks *loop, const MvslCheckSite *site) {
  const MvslNode *node = site->node;
  if ((node->kind != MVSL_OP_MAKE_UNIQUE && node->kind != MVSL_OP_IS_UNIQUE) ||
      site->needs & (site->needs - 1))
    return NULL;
  MvslPath *premise = mvsl_loop_premise(loop->inside, __builtin_ctzll(site->needs));
  MvslNumbering *numbering = mvsl_numbering_of(loop->whole, mvsl_function_of(node));
  return premise == mvsl_numbered_path(numbering, node->accesses[0].path) ? premise : NULL;
}

void mvsl_settle_site(MvslLoopChecks *loop, const MvslCheckSite *site, const char *how) {
  if (!mvsl_is_provable_check(site->node))
    return;
  mvsl_remark(loop->rewriter, site->node, "hoisted",
              (MvslReason){how, site->node->accesses[0].path, loop->node});
  mvsl_count(loop->rewriter, MVSL_LOOPS_REMOVED);
  mvsl_assume_check(loop->rewriter, mvsl_function_of(site->node), site->node->op);
  loop->is_done[site->node->position] = true;
}
