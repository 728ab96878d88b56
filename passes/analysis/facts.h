// The insides of the uniqueness analysis: uniqueness.c has the graph of facts and its solver, and
// sharing.c has what each op means for a fact.
#ifndef MVSL_PASSES_ANALYSIS_FACTS_H
#define MVSL_PASSES_ANALYSIS_FACTS_H

#include "dialect/flow.h"
#include "passes/analysis/uniqueness.h"

// A root's flow, with only the accesses that can bear on uniqueness.
typedef struct MvslTrack {
  MvslFlow flow;
  MvslMap loops;  // by node: its OPEN event
  int *points;    // by the index of an access: the number of events before it
  int64_t traced; // facts so far, outside the analyses of loops
} MvslTrack;

// A fact in a caller that follows from one at the callee's end.
typedef struct MvslCallLink {
  MvslFact *fact;
  const MvslNode *call;
  MvslNeeds linked; // the premises that `fact` already depends on
} MvslCallLink;

struct MvslFact {
  MvslPath *path;
  int point; // the fact holds after this many events of the root's track
  int fuel;  // how much further a path with particular indices is traced before it is widened
  MvslNeeds needs;
  MvslReason why;
  bool is_queued;
  bool is_traced; // outside mvsl_solve, it is then settled
  MVSL_VECTOR(MvslFact *) dependents;
  MVSL_VECTOR(MvslCallLink) callers;
};

typedef MVSL_VECTOR(MvslPath *) MvslPremises;

typedef struct MvslFunctionFacts {
  MvslNumbering numbering;
  MvslPremises premises;
} MvslFunctionFacts;

struct MvslUniqueness {
  MvslArena *arena;
  bool across_calls;
  bool doubts_assumptions; // then an assume_unique establishes nothing
  int64_t spare_facts;     // left for the roots that have used up their own share
  MvslUniqueness
      *whole; // which has the tracks and the callees' facts; itself, unless `loop` is set
  const MvslNode *loop;
  MvslPremises loop_premises;
  MvslMap functions, tracks, facts;
  MVSL_VECTOR(MvslFact *) untraced;
  MVSL_VECTOR(MvslFact *) changed;
};

MvslFunctionFacts *mvsl_function_facts(MvslUniqueness *uniqueness, const MvslFunction *function);
MvslTrack *mvsl_track(MvslUniqueness *uniqueness, MvslRoot *root);

// Makes `fact` follow from `path` being unique at a point of that path's root.
void mvsl_depend_on_point(MvslUniqueness *uniqueness, MvslFact *fact, MvslPath *path, int point);
void mvsl_depend(MvslUniqueness *uniqueness, MvslFact *fact, MvslFact *on);
void mvsl_depend_on_callee(MvslUniqueness *uniqueness, MvslFact *fact, const MvslNode *call,
                           MvslFact *at_end);
void mvsl_depend_on_entry(MvslUniqueness *uniqueness, MvslFact *fact, MvslPath *path);
void mvsl_refute(MvslUniqueness *uniqueness, MvslFact *fact, MvslReason why);
MvslFact *mvsl_ask_at_end(MvslUniqueness *uniqueness, MvslPath *path);

// Whether the access can bear on any fact.
bool mvsl_bears_on_facts(const MvslAccess *access);

// Applies an access to a fact about `path` just after it. Gives true if the fact also needs the
// same path to be unique before the access.
bool mvsl_trace_access(MvslUniqueness *uniqueness, MvslFact *fact, MvslPath *path,
                       const MvslAccess *access);

// Settles a fact about `path` at the point where its root begins.
void mvsl_trace_origin(MvslUniqueness *uniqueness, MvslFact *fact, MvslPath *path);

#endif
