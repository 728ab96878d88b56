// Each printer asks its analysis as a pass would, and so is an example of its use too.
#include "dialect/certify/certify.h"
#include "passes/analysis/callees.h"
#include "passes/analysis/escape.h"
#include "passes/analysis/facts.h"
#include "passes/analysis/liveness.h"
#include "passes/framework/rewriter.h"

// Remarks are all that a printer gives, so it does not wait to be asked for them.
static void say(const MvslRewriter *rewriter, MlirOperation op, const char *result,
                MvslReason detail) {
  MvslRewriter asked = {.pass = rewriter->pass, .observer = &(MvslObserver){.remarks = true}};
  mvsl_remark(&asked, &(MvslNode){.op = op}, result, detail);
}

static const char *name_of(MvslArena *arena, const MvslFunction *function) {
  MlirStringRef name = mlirStringAttrGetValue(function->name);
  return mvsl_format(arena, "@%.*s", (int)name.length, name.data);
}

static const char *join(MvslArena *arena, const char *list, const char *item) {
  return list ? mvsl_format(arena, "%s, %s", list, item) : item;
}

static const char *access_name(MvslAccessKind kind) {
  switch (kind) {
  case MVSL_ACCESS_BORROW:
    return "borrow";
  case MVSL_ACCESS_PEEK:
    return "peek";
  case MVSL_ACCESS_READ:
    return "read";
  case MVSL_ACCESS_COPY:
    return "copy";
  case MVSL_ACCESS_MOVE:
    return "move";
  case MVSL_ACCESS_DESTROY:
    return "destroy";
  case MVSL_ACCESS_STORE:
    return "store";
  case MVSL_ACCESS_UNIQUE:
    return "unique";
  case MVSL_ACCESS_UPDATE:
    return "update";
  }
  return NULL;
}

// Relates an access to the one before it on its root.
static MvslReason relate(MvslNumbering *numbering, const MvslAccess *access) {
  if (!access->index)
    return (MvslReason){"{}", access->path, NULL};
  const MvslAccess *previous = access->path->root->accesses.items[access->index - 1];
  const char *text = "{}, apart from the access";
  if (mvsl_numbered_path(numbering, access->path) == mvsl_numbered_path(numbering, previous->path))
    text = "{}, the same as the access";
  else if (mvsl_may_overlap(access->path, previous->path))
    text = "{}, which may overlap the access";
  return (MvslReason){text, access->path, previous->node};
}

static void print_paths_in(MvslRewriter *rewriter, MvslBody *body) {
  MvslNumbering numbering = {.body = body};
  MVSL_EACH (node, body->nodes) {
    for (int i = 0; i < node->access_count; i++)
      say(rewriter, node->op, access_name(node->accesses[i].kind),
          relate(&numbering, &node->accesses[i]));
  }
}

static void print_paths(MvslRewriter *rewriter) { mvsl_each_body(rewriter, print_paths_in); }

static void print_death(const MvslRewriter *rewriter, MvslDeath death) {
  const MvslNode *owner = death.region->owner;
  MlirOperation op = death.region->body->function->op;
  const char *text = "{}, on entry";
  if (death.after) {
    op = death.after->op;
    text = "{}, after this";
  } else if (owner) {
    op = owner->op;
    text = death.region == owner->regions ? "{}, on entering the first region"
                                          : "{}, on entering the second region";
  }
  say(rewriter, op, "dies", (MvslReason){text, death.path, NULL});
}

static void print_liveness_in(MvslRewriter *rewriter, MvslBody *body) {
  MVSL_EACH (root, body->roots) {
    if (root->path->is_trivial)
      continue;
    MvslLiveness liveness = mvsl_liveness(&rewriter->arena, root);
    MVSL_EACH (access, root->accesses) {
      if (liveness.next_use[access_at])
        say(rewriter, access->node->op, "live",
            mvsl_why_live(access, liveness.next_use[access_at]));
    }
    MVSL_EACH (death, liveness.deaths) {
      print_death(rewriter, death);
    }
  }
}

static void print_liveness(MvslRewriter *rewriter) { mvsl_each_body(rewriter, print_liveness_in); }

static void print_escape(MvslRewriter *rewriter) {
  MvslCallGraph graph = mvsl_call_graph(&rewriter->arena, rewriter->module);
  MVSL_EACH (function, rewriter->module->functions) {
    MVSL_EACH (root, mvsl_body(function)->roots) {
      const MvslNode *node = root->definition;
      if (!node || (!mvsl_makes_array(node->kind) && node->kind != MVSL_OP_CLOSURE))
        continue;
      const MvslNode *escape = mvsl_find_escape(root);
      say(rewriter, node->op, "buffer", (MvslReason){escape ? "escapes" : "local", NULL, escape});
      if (node->kind == MVSL_OP_CLOSURE)
        continue;
      const MvslNode *write = mvsl_find_write(&graph, root);
      say(rewriter, node->op, "array", (MvslReason){write ? "written" : "unwritten", NULL, write});
    }
  }
}

static const char *list_premises(MvslArena *arena, MvslUniqueness *uniqueness,
                                 const MvslFunction *function, MvslNeeds needs) {
  const MvslPremises *premises = &mvsl_function_facts(uniqueness, function)->premises;
  const char *list = NULL;
  for (; needs; needs &= needs - 1)
    list = join(arena, list, mvsl_path_text(arena, premises->items[__builtin_ctzll(needs)]));
  return list ? list : "none";
}

static void print_fact(MvslRewriter *rewriter, MvslUniqueness *uniqueness, MlirOperation op,
                       const char *subject, const MvslFact *fact) {
  MvslArena *arena = &rewriter->arena;
  mvsl_solve(uniqueness);
  MvslNeeds needs = mvsl_needs(fact);
  if (needs & MVSL_SHARED) {
    say(rewriter, op, mvsl_format(arena, "%s: may be shared", subject), mvsl_why_shared(fact));
    return;
  }
  const char *premises = list_premises(arena, uniqueness, fact->path->root->body->function, needs);
  say(rewriter, op, subject,
      (MvslReason){.text = needs ? mvsl_format(arena, "unique given %s", premises) : "unique"});
}

// A summary is made on demand, for the paths that callers ask about. This asks about each array in
// `path`: just before `exit` returns it, or without that at the function's end.
static void print_summary(MvslRewriter *rewriter, MvslUniqueness *uniqueness, MvslPath *path,
                          const MvslAccess *exit, int *fuel) {
  if (path->is_trivial || --*fuel < 0)
    return;
  if (mvsl_shape(path->type) == MVSL_SHAPE_STRUCT) {
    for (int i = 0; i < mvsl_field_count(path->type); i++)
      print_summary(rewriter, uniqueness, mvsl_field_path(path, i), exit, fuel);
  } else if (mvsl_shape(path->type) == MVSL_SHAPE_ARRAY) {
    MvslArena *arena = &rewriter->arena;
    print_fact(
        rewriter, uniqueness, path->root->body->function->op,
        mvsl_format(arena, "%s %s", exit ? "returns" : "leaves", mvsl_path_text(arena, path)),
        exit ? mvsl_ask_before(uniqueness, exit, path) : mvsl_ask_at_end(uniqueness, path));
    print_summary(rewriter, uniqueness, mvsl_element_path(path, MVSL_NO_VALUE), exit, fuel);
  }
}

static void print_summaries(MvslRewriter *rewriter, MvslUniqueness *uniqueness, MvslBody *body) {
  // A type can have exponentially many parts.
  enum { MOST_PARTS = 64 };
  MVSL_EACH (root, body->roots) {
    if (!root->definition && root->kind != MVSL_ROOT_OWNED)
      print_summary(rewriter, uniqueness, root->path, NULL, &(int){MOST_PARTS});
  }
  const MvslNode *exit = MVSL_LAST(body->nodes);
  if (exit->access_count)
    print_summary(rewriter, uniqueness, exit->accesses->path, exit->accesses, &(int){MOST_PARTS});
}

static void print_uniqueness(MvslRewriter *rewriter) {
  MvslArena *arena = &rewriter->arena;
  MvslCallGraph graph = mvsl_call_graph(arena, rewriter->module);
  MvslUniqueness *uniqueness = mvsl_uniqueness(arena, true);
  const MvslNeeds *useful =
      mvsl_useful_premises(uniqueness, &graph, rewriter->module->functions.count);
  MVSL_EACH (function, rewriter->module->functions) {
    say(rewriter, function->op, "premises",
        (MvslReason){.text = list_premises(arena, uniqueness, function, useful[function->index])});
    print_summaries(rewriter, uniqueness, mvsl_body(function));
    MVSL_EACH (node, mvsl_body(function)->nodes) {
      const MvslFact *check = mvsl_ask_check(uniqueness, node);
      if (check)
        print_fact(rewriter, uniqueness, node->op,
                   mvsl_format(arena, "checks %s", mvsl_path_text(arena, node->accesses->path)),
                   check);
      for (MvslNeeds left = node->kind == MVSL_OP_CALL ? useful[node->callee->index] : 0; left;
           left &= left - 1)
        print_fact(rewriter, uniqueness, node->op,
                   mvsl_format(arena, "passes %s",
                               list_premises(arena, uniqueness, node->callee, left & -left)),
                   mvsl_ask_premise(uniqueness, node, __builtin_ctzll(left)));
    }
  }
}

static void print_call_graph(MvslRewriter *rewriter) {
  MvslArena *arena = &rewriter->arena;
  MvslCallGraph graph = mvsl_call_graph(arena, rewriter->module);
  MVSL_EACH (function, graph.bottom_up) {
    const MvslCallers *callers = &graph.callers[function->index];
    const char *text = mvsl_format(
        arena, "number %d from the bottom%s%s%s", function_at + 1, callers->is_open ? ", open" : "",
        callers->is_recursive ? ", recursive" : "", callers->is_reachable ? "" : ", unreachable");
    say(rewriter, function->op, name_of(arena, function), (MvslReason){.text = text});
    MVSL_EACH (call, callers->calls) {
      text = mvsl_format(arena, "called by %s", name_of(arena, mvsl_function_of(call)));
      say(rewriter, call->op, name_of(arena, function), (MvslReason){.text = text});
    }
  }
}

static void print_callees(MvslRewriter *rewriter) {
  MvslCallees *callees = mvsl_callees(&rewriter->arena, rewriter->module);
  MVSL_EACH (function, rewriter->module->functions) {
    MVSL_EACH (node, mvsl_body(function)->nodes) {
      if (node->kind != MVSL_OP_APPLY)
        continue;
      const MvslFunction *code = mvsl_known_code(callees, node->accesses[0].path);
      say(rewriter, node->op, "calls",
          (MvslReason){.text = code ? name_of(&rewriter->arena, code) : "unknown code"});
    }
  }
}

static void certify(MvslRewriter *rewriter) {
  MvslCertificate certificate = mvsl_certify(rewriter->module, true);
  rewriter->statistics[0] = (uint64_t)certificate.proved;
  rewriter->has_failed = certificate.unproved > 0;
}

const MvslPass mvsl_print_passes[] = {
    {.name = "certify",
     .summary = "proves that every write goes to a unique buffer, or fails",
     .run = certify,
     .statistics = {{"proved", "writes, assumptions and claims proved"}}},
    {.name = "print-paths", .summary = "prints each access and its path", .run = print_paths},
    {.name = "print-liveness",
     .summary = "prints the next use after each access, and where each value dies",
     .run = print_liveness},
    {.name = "print-escape",
     .summary = "prints where each new buffer may escape or be written",
     .run = print_escape},
    {.name = "print-uniqueness",
     .summary = "prints each function's premises and summary, and what each check needs",
     .run = print_uniqueness},
    {.name = "print-call-graph",
     .summary = "prints the functions bottom-up, with their callers",
     .run = print_call_graph},
    {.name = "print-callees",
     .summary = "prints the code that each call of a function value runs",
     .run = print_callees},
    {.name = NULL},
};
