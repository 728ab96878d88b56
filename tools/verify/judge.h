// Holding the configurations of one program to the interpreter, and to the rules on counters.
#ifndef MVSL_TOOLS_VERIFY_JUDGE_H
#define MVSL_TOOLS_VERIFY_JUDGE_H

#include "tools/verify/worker.h"

typedef enum MvslFault {
  MVSL_FAULT_NONE,
  MVSL_FAULT_CRASH,
  MVSL_FAULT_HANG,
  MVSL_FAULT_REFUSED, // by a verifier, or by another stage of the compiler
  MVSL_FAULT_UNCERTIFIED,
  MVSL_FAULT_AUDIT,
  MVSL_FAULT_STATUS,
  MVSL_FAULT_OUTPUT,
  MVSL_FAULT_ERROR_TEXT,
  MVSL_FAULT_UNBALANCED,
  MVSL_FAULT_OTHER_COUNTERS, // on the JVM than in native code
  MVSL_FAULT_MORE_COPIES,
  MVSL_FAULT_MORE_MEMORY,
} MvslFault;

typedef struct MvslVerdict {
  MvslFault fault;
  MvslStage stage;
  const char *summary; // one line
  const char *details; // whole lines, if any
} MvslVerdict;

typedef struct MvslJudge {
  MvslWorker worker;
  double seconds;              // for each trial
  int run_count;               // how many of the configurations that were judged gave new code
  MvslCertificate certificate; // the sum of theirs
  bool skips_laws;             // on copies and on the peak, which take another compilation
  const MvslOutcome *expected;
  const MvslOutcome *baselines[2][2]; // by memory model, and by whether they have static arrays
} MvslJudge;

// Runs the interpreter, or IR without passes. That may itself be at fault. This comes first.
MvslVerdict mvsl_judge_reference(MvslJudge *judge);

// Why the program's outcome may differ from one run to the next, or null if it may not.
const char *mvsl_why_incomparable(MvslJudge *judge);

MvslVerdict mvsl_judge(MvslJudge *judge, const MvslConfiguration *configuration);

static inline bool mvsl_is_same_fault(MvslVerdict one, MvslVerdict other) {
  return one.fault == other.fault && one.stage == other.stage;
}

#endif
