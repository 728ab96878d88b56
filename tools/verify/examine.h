// All that verify does with one program.
#ifndef MVSL_TOOLS_VERIFY_EXAMINE_H
#define MVSL_TOOLS_VERIFY_EXAMINE_H

#include "dialect/certify/certify.h"
#include "tools/verify/changes.h"
#include "tools/verify/settings.h"

typedef enum MvslFinding {
  MVSL_FOUND_FAILURE,
  MVSL_FOUND_AGREEMENT,
  MVSL_FOUND_REJECTED,     // it does not compile, as its `// expect-error` says
  MVSL_FOUND_BAD_INPUT,    // it cannot be read, or does not compile and was meant to
  MVSL_FOUND_INCOMPARABLE, // the language lets its outcome vary
} MvslFinding;

enum { MVSL_FINDING_COUNT = MVSL_FOUND_INCOMPARABLE + 1 };

typedef struct MvslExamination {
  MvslFinding finding;
  bool has_trapped;
  int configuration_count, run_count;
  MvslCertificate certificate; // the sum over the runs
  MvslPassSet fired;           // a bit for each pass of the table
  uint64_t signature;          // of a failure; the same for those of one kind with the same passes
} MvslExamination;

typedef MVSL_VECTOR(uint64_t) MvslSignatures;

// What reports call the program of that index: its path, "seed N" or "batch N".
const char *mvsl_program_title(MvslArena *arena, const MvslVerifySettings *settings,
                               uint64_t index);

// Prints nothing for a program that agrees. `earlier` has the failures so far.
MvslExamination mvsl_examine(const MvslVerifySettings *settings, uint64_t index,
                             MvslSignatures earlier);

#endif
