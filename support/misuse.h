// Checking preconditions. A breach ends the process with status 1, after an error that names the
// running pass, the function and the op, and a stack trace.
//
// These hold for every function, and are not repeated:
//  - No pointer or handle is null, unless the comment allows it.
//  - A number is in range, and a value or type is of the shape that its name says.
//  - A node, access, path, root or body is not stale: its index has not been dropped, as
//    mvsl_commit does for each changed function. Those of one call are of one function.
//  - An op, the op of a value, and a function have not been erased and committed.
//
// A breach is found at the call, and a stale node, path or access until 4,096 more indices or
// 131,072 more nodes have been dropped. Erasing an op that is still used is found at the next
// commit. Adding an op or changing a place operand without mvsl_changed, and erasing a function
// that is still named, are found when the pass ends. The verifier finds an op whose types do not
// suit it, and a value that is out of scope. It is harmless to erase an op twice before a commit,
// or to count a statistic that has no name.
#ifndef MVSL_SUPPORT_MISUSE_H
#define MVSL_SUPPORT_MISUSE_H

#include <stdbool.h>

typedef struct MvslRunning {
  const char *pass; // its name; null if none runs
  // Set for a plugin's pass. Checks that take more than constant time are made only then.
  bool is_thorough;
} MvslRunning;

// What runs on this thread. mvsl_run_passes sets it.
MvslRunning *mvsl_running(void);

// Reports a breach. `position` and `op` are texts, and may be null.
__attribute__((noreturn, cold)) void mvsl_report_misuse(const char *position, const char *function,
                                                        const char *op, const char *fault);

// Ends the process unless `condition` holds. `fault` says what is wrong if it does not.
#define MVSL_REQUIRE(condition, fault)                                                             \
  ((condition) ? (void)0 : mvsl_report_misuse(0, __func__, 0, fault))

#endif
