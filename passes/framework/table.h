// The table of passes, which every tool reads: those of passes/table.c, and those that were added.
#ifndef MVSL_PASSES_FRAMEWORK_TABLE_H
#define MVSL_PASSES_FRAMEWORK_TABLE_H

#include "passes/framework/pass.h"
#include "support/arena.h"

// The built-in passes, and then those that were added.
int mvsl_pass_count(void);
const MvslPass *mvsl_pass_at(int index);
const MvslPass *mvsl_find_pass(const char *name); // or else the group; null if there is neither

// Adds a pass to the table, and to the schedule just before the last run of the pass or group named
// `before`, or at its end if that is null. No named strategy holds it. Gives null, or why it
// cannot. Not for use while passes run. A plugin uses MVSL_PLUGIN instead.
const char *mvsl_register_pass(const MvslPass *pass, const char *before);

// The order in which a strategy runs the passes that it holds, except that the late ones come after
// all others. A pass may stand in it more than once.
int mvsl_schedule_length(void);
const MvslPass *mvsl_schedule_at(int index);

// False for a pass that was added.
bool mvsl_is_built_in(const MvslPass *pass);

typedef struct MvslPasses {
  const MvslPass *const *items;
  int count;
} MvslPasses;

// A name for several passes. In a strategy it switches them all, and elsewhere it runs as one pass.
// Where a member has the group's name, `NAME-only` spells that member.
typedef struct MvslGroup {
  MvslPass whole;
  MvslPasses steps;
} MvslGroup;

const MvslGroup *mvsl_find_group(const char *name);   // null if there is none
bool mvsl_is_first_step(MvslPasses steps, int index); // and not a repeat of an earlier one
void mvsl_run_group(MvslRewriter *rewriter);

// How a user spells a pass or group, and the one that a user's word means, if any.
const char *mvsl_own_name(MvslArena *arena, const MvslPass *pass);
const MvslPass *mvsl_find_spelled(MvslArena *arena, const char *name);

// The pass or group of the table that a pass with settings is a copy of. Null for any other.
const MvslPass *mvsl_listed_pass(const MvslPass *pass);

typedef struct MvslTable {
  MvslPasses passes, schedule;
  const MvslGroup *groups;
  int group_count;
  MvslPasses optional; // those that no named strategy holds
} MvslTable;

extern const MvslTable mvsl_built_in_table;

// Passes that print the results of the analyses as remarks, and change nothing. Only the opt tools
// have them. The last has no name.
extern const MvslPass mvsl_print_passes[];

#endif
