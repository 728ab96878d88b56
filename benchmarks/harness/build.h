// One build of a program, loaded and ready to run: ours through the JIT, a peer's as a shared
// library, and either as a jar for the JVM. It comes from the plan's cache if it is there.
#ifndef MVSL_BENCHMARKS_HARNESS_BUILD_H
#define MVSL_BENCHMARKS_HARNESS_BUILD_H

#include "benchmarks/harness/plan.h"
#include "driver/compile.h"
#include "driver/jvm.h"

typedef int MvslPeerMain(int argc, char **argv);

typedef struct MvslBuild {
  MvslCompiled *compiled; // for a strategy
  MvslPeerMain *peer_main;
  MvslBytes jar;
  double compile_seconds; // CPU time, as measured when it was really compiled
  size_t code_bytes;
  char *statistics; // of its passes, for mvsl_report_statistics
} MvslBuild;

// These give false after saying why.
bool mvsl_build_strategy(const MvslPlan *plan, const char *path, const char *strategy, bool counted,
                         MvslBuild *build);
bool mvsl_build_peer(const MvslPlan *plan, const MvslPeerSource *source, bool counted,
                     MvslBuild *build);
bool mvsl_build_java(const MvslPlan *plan, MvslJavaFile file, MvslBuild *build);

// A peer stays loaded, since Swift's runtime keeps pointers into it.
void mvsl_build_unload(MvslBuild *build);

#endif
