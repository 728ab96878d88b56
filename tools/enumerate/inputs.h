// The inputs on which a small program is run.
//
// It runs on all combinations of those that it uses. `k` is 0 or 1, and in a loop the condition is
// that `k` equals the counter. Loops run 0 to 3 times. `i` and `j` are equal or not, and so are `g`
// and `h`. Parameters are unique, share a buffer with each other, or share one with the caller. In
// further runs, which --unchecked leaves out, `i`, `j` or `h` is out of range, or a loop passes the
// end of an array.
#ifndef MVSL_TOOLS_ENUMERATE_INPUTS_H
#define MVSL_TOOLS_ENUMERATE_INPUTS_H

#include "support/vector.h"
#include "tools/enumerate/program_text.h"

// How the variables that are parameters come.
typedef enum MvslSharing {
  MVSL_UNSHARED,
  MVSL_SHARED_WITH_EACH_OTHER, // Y is a copy of X
  MVSL_SHARED_WITH_CALLER,
} MvslSharing;

enum { MVSL_SHARING_COUNT = MVSL_SHARED_WITH_CALLER + 1 };

// In a normal run the indices i and g are 1, and j and h are 1 or 2.
typedef struct MvslSmallRun {
  int k, n, i, j, h;
  MvslSharing sharing;
} MvslSmallRun;

typedef MVSL_VECTOR(MvslSmallRun) MvslSmallRuns;

// A run that may end in a run-time error, if the program uses that input.
typedef struct MvslRisk {
  MvslSmallInput input;
  MvslSmallRun run; // its n and i are relative to the length, if they are the input
} MvslRisk;

enum { MVSL_RISK_COUNT = 7 };
extern const MvslRisk mvsl_risks[MVSL_RISK_COUNT];

// The normal runs, and then the risky ones.
MvslSmallRuns mvsl_small_runs(MvslArena *arena, const MvslSmallProgram *program);

#endif
