// Strategies: a memory model and a set of passes, spelled `NAME[,+PASS][,-PASS]…`.
#ifndef MVSL_DRIVER_STRATEGY_H
#define MVSL_DRIVER_STRATEGY_H

#include "lowering/to_llvm/to_llvm.h"
#include "passes/framework/table.h"
#include "support/vector.h"

#define MVSL_DEFAULT_STRATEGY "full"
// What is measured of IR is the user's own mvsl-opt pipeline, so it gets no further passes.
#define MVSL_DEFAULT_IR_STRATEGY "cow"

typedef MVSL_VECTOR(const MvslPass *) MvslPassList;

typedef struct MvslStrategy {
  MvslMemoryModel memory;
  MvslPassList passes, late_passes; // in the order in which they run
} MvslStrategy;

// Both give false after saying what would be right. A pass list is `A,B,…` or empty. In
// either, a pass may be followed by settings, as in `A:OPTION=N`; it then lives in the arena.
bool mvsl_strategy_parse(MvslArena *arena, const char *text, MvslStrategy *strategy);
bool mvsl_pass_list_parse(MvslArena *arena, const char *text, MvslPassList *passes);

// Those that every named strategy holds.
MvslPassList mvsl_usual_late_passes(MvslArena *arena);

// The name of a pass, with those of its settings that are not the defaults.
const char *mvsl_pass_spelling(MvslArena *arena, const MvslPass *pass);

// The memory model and passes of mvsl_strategy_name(index), for people to read.
const char *mvsl_strategy_summary(MvslArena *arena, int index);

#endif
