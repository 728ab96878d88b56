// The graph of facts. Each fact holds if all that it depends on do, so `needs` only grows, and a
// worklist reaches the greatest solution with a bounded number of visits to each edge.
#include "dialect/arguments.h"
#include "passes/analysis/facts.h"

// A fact about one element is traced for FUEL events, and each new fact on the way costs a few.
// Tracing stops at every CHECKPOINT-th event, so that facts asked at many points share the work.
enum { FUEL = 1024, FUEL_PER_FACT = 8, CHECKPOINT = 64 };

// A wide struct would need a fact for each field at each event and in each root that it passes
// through. So a root has a share of facts, beyond which all roots draw on one reserve. The analysis
// of a loop has only a reserve.
enum { SPARE_FACTS = 16384, FACTS_PER_EVENT = 8, DEEPEST_PATH = 32 };

MvslUniqueness *mvsl_uniqueness(MvslArena *arena, bool across_calls) {
  MVSL_CHECK(arena);
  MvslUniqueness *uniqueness = MVSL_NEW(arena, MvslUniqueness);
  *uniqueness = (MvslUniqueness){.arena = arena,
                                 .across_calls = across_calls,
                                 .spare_facts = SPARE_FACTS,
                                 .whole = uniqueness};
  return uniqueness;
}

MvslUniqueness *mvsl_loop_uniqueness(MvslArena *arena, MvslUniqueness *whole,
                                     const MvslNode *loop) {
  MVSL_CHECK(arena, whole);
  MVSL_CHECK_KIND(loop, MVSL_OP_WHILE);
  MVSL_REQUIRE_OF(loop->op, !whole->loop, "`whole` is the analysis of a loop");
  MvslUniqueness *uniqueness = mvsl_uniqueness(arena, whole->across_calls);
  uniqueness->whole = whole;
  uniqueness->loop = loop;
  uniqueness->spare_facts += loop->end - loop->position;
  return uniqueness;
}

MvslPath *mvsl_loop_premise(const MvslUniqueness *uniqueness, int premise) {
  MVSL_CHECK(uniqueness);
  MVSL_REQUIRE(premise >= 0 && premise < uniqueness->loop_premises.count,
               "the loop has no such premise");
  return uniqueness->loop_premises.items[premise];
}

MvslFunctionFacts *mvsl_function_facts(MvslUniqueness *uniqueness, const MvslFunction *function) {
  uniqueness = uniqueness->whole;
  MvslFunctionFacts *facts =
      MVSL_MAP_ENSURE(uniqueness->arena, &uniqueness->functions, MvslFunctionFacts, function, 0);
  if (!facts->numbering.body)
    facts->numbering.body = mvsl_body((MvslFunction *)function);
  return facts;
}

MvslPath *mvsl_premise(MvslUniqueness *whole, const MvslFunction *function, int premise) {
  MVSL_CHECK(whole, function);
  const MvslPremises *premises = &mvsl_function_facts(whole, function)->premises;
  MVSL_REQUIRE_OF(function->op, premise >= 0 && premise < premises->count, "it has no premise %d",
                  premise);
  return premises->items[premise];
}

MvslNumbering *mvsl_numbering_of(MvslUniqueness *uniqueness, const MvslFunction *function) {
  MVSL_CHECK(uniqueness, function);
  return &mvsl_function_facts(uniqueness, function)->numbering;
}

static MvslNumbering *numbering_for(MvslUniqueness *uniqueness, const MvslPath *path) {
  return mvsl_numbering_of(uniqueness, path->root->body->function);
}

static bool comes_before(const MvslEvent *event, const MvslAccess *access) {
  switch (event->kind) {
  case MVSL_EVENT_ACCESS:
    return event->access->index < access->index;
  case MVSL_EVENT_OPEN:
    return event->node->position < access->node->position;
  case MVSL_EVENT_MIDDLE:
    return event->node->regions[0].end < access->node->position;
  case MVSL_EVENT_CLOSE:
    break;
  }
  return event->node->end < access->node->position;
}

MvslTrack *mvsl_track(MvslUniqueness *uniqueness, MvslRoot *root) {
  uniqueness = uniqueness->whole;
  MvslTrack *track = mvsl_map_get(&uniqueness->tracks, root);
  if (track)
    return track;
  MvslAccesses relevant = {0};
  MVSL_EACH (access, root->accesses) {
    if (mvsl_bears_on_facts(access))
      MVSL_PUSH(uniqueness->arena, relevant, access);
  }
  track = MVSL_NEW(uniqueness->arena, MvslTrack);
  track->flow = mvsl_flow(uniqueness->arena, root, &relevant);
  track->points = MVSL_NEW_ARRAY(uniqueness->arena, int, root->accesses.count);
  int point = 0;
  MVSL_EACH (access, root->accesses) {
    while (point < track->flow.count && comes_before(&track->flow.items[point], access))
      point++;
    track->points[access->index] = point;
  }
  MVSL_EACH (event, track->flow) {
    if (event.kind == MVSL_EVENT_OPEN && event.node->kind == MVSL_OP_WHILE)
      mvsl_map_put(uniqueness->arena, &track->loops, event.node, &track->flow.items[event_at]);
  }
  mvsl_map_put(uniqueness->arena, &uniqueness->tracks, root, track);
  return track;
}

static MvslFact *ask(MvslUniqueness *uniqueness, MvslPath *path, int point, int fuel) {
  if (fuel <= 0)
    path = mvsl_widen(numbering_for(uniqueness, path), path, NULL);
  MvslFact *fact =
      MVSL_MAP_ENSURE(uniqueness->arena, &uniqueness->facts, MvslFact, path, (uint64_t)point);
  if (!fact->path) {
    *fact = (MvslFact){.path = path, .point = point, .fuel = fuel > 0 ? fuel : FUEL};
    MVSL_PUSH(uniqueness->arena, uniqueness->untraced, fact);
  }
  return fact;
}

// The facts of the graph about a borrowed root say only whether the function shares it.
MvslFact *mvsl_ask_before(MvslUniqueness *uniqueness, const MvslAccess *access, MvslPath *path) {
  MVSL_CHECK(uniqueness, access, path);
  const MvslNode *node = access->node;
  MVSL_REQUIRE_OF(node->op, path->root == access->path->root, "`path` is of another root");
  MVSL_REQUIRE_OF(node->op,
                  !uniqueness->loop || (node->region->body == uniqueness->loop->region->body &&
                                        mvsl_encloses(uniqueness->loop, node->position)),
                  "it is outside the loop that is analysed");
  MVSL_REQUIRE_OF(node->op,
                  !mvsl_running()->is_thorough ||
                      mvsl_numbered_path(numbering_for(uniqueness, path), path) == path,
                  "`path` is not numbered");
  if (path->root->kind != MVSL_ROOT_BORROWED)
    return ask(uniqueness, path, mvsl_track(uniqueness, path->root)->points[access->index], FUEL);
  MvslFact *fact = MVSL_NEW(uniqueness->arena, MvslFact);
  *fact =
      (MvslFact){.path = path, .needs = MVSL_SHARED, .why = {"{} is only borrowed", path, NULL}};
  return fact;
}

MvslFact *mvsl_ask_at_end(MvslUniqueness *uniqueness, MvslPath *path) {
  return ask(uniqueness, path, mvsl_track(uniqueness, path->root)->flow.count, FUEL);
}

MvslFact *mvsl_ask_at_loop_head(MvslUniqueness *whole, const MvslNode *loop, MvslPath *path) {
  MVSL_CHECK(whole, path);
  MVSL_CHECK_KIND(loop, MVSL_OP_WHILE);
  const MvslEvent *event = mvsl_map_get(&mvsl_track(whole, path->root)->loops, loop);
  MVSL_REQUIRE_OF(loop->op, event,
                  "the loop does nothing to the root that bears on its uniqueness");
  return ask(whole, path, event->open + 1, FUEL);
}

MvslFact *mvsl_ask_check(MvslUniqueness *uniqueness, const MvslNode *node) {
  MVSL_CHECK(uniqueness, node);
  if (!mvsl_is_provable_check(node))
    return NULL;
  const MvslAccess *access = &node->accesses[0];
  MvslPath *path = mvsl_numbered_path(numbering_for(uniqueness, access->path), access->path);
  return mvsl_ask_before(uniqueness, access,
                         node->kind == MVSL_OP_TAKE ? mvsl_enclosing_array(path) : path);
}

MvslFact *mvsl_ask_premise(MvslUniqueness *uniqueness, const MvslNode *call, int premise) {
  MVSL_CHECK(uniqueness);
  MVSL_CHECK_KIND(call, MVSL_OP_CALL);
  const MvslPremises *premises = &mvsl_function_facts(uniqueness, call->callee)->premises;
  MVSL_REQUIRE_OF(call->op, premise >= 0 && premise < premises->count,
                  "the callee has no premise %d", premise);
  const MvslPath *inner = premises->items[premise];
  const MvslAccess *argument = mvsl_access_at(call, inner->root->parameter);
  MvslPath *outer = mvsl_numbered_path(numbering_for(uniqueness, argument->path), argument->path);
  return mvsl_ask_before(uniqueness, argument, mvsl_graft(outer, inner, 0));
}

static void add_needs(MvslUniqueness *uniqueness, MvslFact *fact, MvslNeeds needs, MvslReason why) {
  if (fact->needs & MVSL_SHARED || !(needs & ~fact->needs))
    return;
  if (needs & MVSL_SHARED)
    fact->why = why;
  fact->needs = needs & MVSL_SHARED ? MVSL_SHARED : fact->needs | needs;
  if (!fact->is_queued)
    MVSL_PUSH(uniqueness->arena, uniqueness->changed, fact);
  fact->is_queued = true;
}

void mvsl_refute(MvslUniqueness *uniqueness, MvslFact *fact, MvslReason why) {
  add_needs(uniqueness, fact, MVSL_SHARED, why);
}

void mvsl_depend(MvslUniqueness *uniqueness, MvslFact *fact, MvslFact *on) {
  MVSL_PUSH(uniqueness->arena, on->dependents, fact);
  add_needs(uniqueness, fact, on->needs, on->why);
}

void mvsl_depend_on_point(MvslUniqueness *uniqueness, MvslFact *fact, MvslPath *path, int point) {
  mvsl_depend(uniqueness, fact, ask(uniqueness, path, point, fact->fuel - FUEL_PER_FACT));
}

static void add_premise(MvslUniqueness *uniqueness, MvslPremises *premises, MvslFact *fact,
                        MvslPath *path) {
  int premise = 0;
  while (premise < premises->count && premises->items[premise] != path)
    premise++;
  if (premise == MVSL_MOST_PREMISES) {
    mvsl_refute(uniqueness, fact,
                (MvslReason){"too many arrays are tracked to add {}", path, NULL});
    return;
  }
  if (premise == premises->count)
    MVSL_PUSH(uniqueness->arena, *premises, path);
  add_needs(uniqueness, fact, (MvslNeeds)1 << premise, (MvslReason){0});
}

void mvsl_depend_on_entry(MvslUniqueness *uniqueness, MvslFact *fact, MvslPath *path) {
  MvslFunctionFacts *function = mvsl_function_facts(uniqueness, path->root->body->function);
  path = mvsl_widen(&function->numbering, path, NULL);
  if (uniqueness->across_calls)
    add_premise(uniqueness, &function->premises, fact, path);
  else
    mvsl_refute(uniqueness, fact, (MvslReason){"a caller may share {}", path, NULL});
}

// The callee's premises become facts about the call's arguments.
static void update_link(MvslUniqueness *uniqueness, const MvslFact *at_end, MvslCallLink *link) {
  if (at_end->needs & MVSL_SHARED) {
    mvsl_refute(uniqueness, link->fact, at_end->why);
    return;
  }
  MvslNeeds added = at_end->needs & ~link->linked;
  link->linked |= added;
  for (; added; added &= added - 1)
    mvsl_depend(uniqueness, link->fact,
                mvsl_ask_premise(uniqueness, link->call, __builtin_ctzll(added)));
}

void mvsl_depend_on_callee(MvslUniqueness *uniqueness, MvslFact *fact, const MvslNode *call,
                           MvslFact *at_end) {
  if (uniqueness->loop) {
    mvsl_solve(uniqueness->whole);
    update_link(uniqueness, at_end, &(MvslCallLink){fact, call, 0});
    return;
  }
  MVSL_PUSH(uniqueness->arena, at_end->callers, (MvslCallLink){fact, call, 0});
  update_link(uniqueness, at_end, &MVSL_LAST(at_end->callers));
}

static void trace_control(MvslUniqueness *uniqueness, MvslFact *fact, const MvslEvent *event) {
  MvslPath *path = fact->path;
  bool is_loop = event->node->kind == MVSL_OP_WHILE;
  if (is_loop && event->kind == MVSL_EVENT_OPEN) {
    path = mvsl_widen(numbering_for(uniqueness, path), path, event->node);
    if (event->node == uniqueness->loop)
      add_premise(uniqueness, &uniqueness->loop_premises, fact, path);
    else
      mvsl_depend_on_point(uniqueness, fact, path, event->open);
    mvsl_depend_on_point(uniqueness, fact, path, event->close);
  } else if (is_loop) {
    mvsl_depend_on_point(uniqueness, fact, path, event->middle);
  } else if (event->kind == MVSL_EVENT_CLOSE) {
    mvsl_depend_on_point(uniqueness, fact, path, event->middle);
    mvsl_depend_on_point(uniqueness, fact, path, event->close);
  } else {
    mvsl_depend_on_point(uniqueness, fact, path, event->open);
  }
}

static void trace(MvslUniqueness *uniqueness, MvslFact *fact) {
  fact->is_traced = true;
  if (fact->path->depth > DEEPEST_PATH) {
    mvsl_refute(uniqueness, fact, (MvslReason){"{} nests too deep", fact->path->root->path, NULL});
    return;
  }
  MvslTrack *track = mvsl_track(uniqueness, fact->path->root);
  bool has_share =
      !uniqueness->loop && ++track->traced <= (int64_t)FACTS_PER_EVENT * (track->flow.count + 1);
  if (!has_share && --uniqueness->spare_facts < 0) {
    mvsl_refute(uniqueness, fact,
                (MvslReason){"too much is asked about {}", fact->path->root->path, NULL});
    return;
  }
  for (int point = fact->point; point > 0; point--, fact->fuel--) {
    const MvslEvent *event = &track->flow.items[point - 1];
    if (point != fact->point && point % CHECKPOINT == 0) {
      mvsl_depend_on_point(uniqueness, fact, fact->path, point);
      return;
    }
    if (!event->access) {
      trace_control(uniqueness, fact, event);
      return;
    }
    if (!mvsl_trace_access(uniqueness, fact, fact->path, event->access) ||
        fact->needs & MVSL_SHARED)
      return;
  }
  mvsl_trace_origin(uniqueness, fact, fact->path);
}

void mvsl_solve(MvslUniqueness *uniqueness) {
  MVSL_CHECK(uniqueness);
  while (uniqueness->untraced.count || uniqueness->changed.count) {
    if (uniqueness->untraced.count) {
      trace(uniqueness, MVSL_POP(uniqueness->untraced));
      continue;
    }
    MvslFact *fact = MVSL_POP(uniqueness->changed);
    fact->is_queued = false;
    MVSL_EACH (dependent, fact->dependents) {
      add_needs(uniqueness, dependent, fact->needs, fact->why);
    }
    for (int i = 0; i < fact->callers.count; i++)
      update_link(uniqueness, fact, &fact->callers.items[i]);
  }
}

MvslNeeds mvsl_needs(const MvslFact *fact) {
  MVSL_CHECK(fact);
  MVSL_REQUIRE(fact->is_traced || fact->needs & MVSL_SHARED,
               "mvsl_solve has not been called since it was asked");
  return fact->needs;
}

MvslReason mvsl_why_shared(const MvslFact *fact) {
  MVSL_CHECK(fact);
  MVSL_REQUIRE(fact->needs & MVSL_SHARED, "the fact is not known to be shared");
  return fact->why;
}

static MvslNeeds useful_to(MvslUniqueness *whole, MvslFunction *function, const MvslNeeds *useful) {
  MVSL_VECTOR(MvslFact *) facts = {0};
  MVSL_EACH (node, mvsl_body(function)->nodes) {
    MvslFact *check = mvsl_ask_check(whole, node);
    if (check)
      MVSL_PUSH(whole->arena, facts, check);
    for (MvslNeeds left = node->kind == MVSL_OP_CALL ? useful[node->callee->index] : 0; left;
         left &= left - 1)
      MVSL_PUSH(whole->arena, facts, mvsl_ask_premise(whole, node, __builtin_ctzll(left)));
  }
  mvsl_solve(whole);
  MvslNeeds needs = 0;
  MVSL_EACH (fact, facts) {
    needs |= fact->needs & ~MVSL_SHARED;
  }
  return needs;
}

MvslNeeds *mvsl_useful_premises(MvslUniqueness *whole, const MvslCallGraph *graph,
                                int function_count) {
  MVSL_CHECK(whole, graph);
  MVSL_REQUIRE(function_count >= graph->with_values.last, "the graph has more functions than that");
  MvslNeeds *useful = MVSL_NEW_ARRAY(whole->arena, MvslNeeds, function_count);
  bool *is_queued = MVSL_NEW_ARRAY(whole->arena, bool, function_count);
  MVSL_VECTOR(MvslFunction *) queue = {0};
  MVSL_EACH (function, graph->bottom_up) {
    MVSL_PUSH(whole->arena, queue, function);
    is_queued[function->index] = true;
  }
  MVSL_EACH (function, queue) {
    is_queued[function->index] = false;
    MvslNeeds needs = useful_to(whole, function, useful);
    if (!(needs & ~useful[function->index]))
      continue;
    useful[function->index] |= needs;
    MVSL_EACH (call, graph->callers[function->index].calls) {
      MvslFunction *caller = mvsl_function_of(call);
      if (!is_queued[caller->index])
        MVSL_PUSH(whole->arena, queue, caller);
      is_queued[caller->index] = true;
    }
  }
  return useful;
}
