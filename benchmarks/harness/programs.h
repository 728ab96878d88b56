// The programs to measure: where they are, what the report calls them, and what they must print.
#ifndef MVSL_BENCHMARKS_HARNESS_PROGRAMS_H
#define MVSL_BENCHMARKS_HARNESS_PROGRAMS_H

#include "runtime/run.h"
#include "support/vector.h"

typedef struct MvslBenchProgram {
  const char *path;
  const char *name;
  const char *output;        // what every run must print; null until that is known
  const char *output_origin; // who says so, for messages
} MvslBenchProgram;

typedef MVSL_VECTOR(MvslBenchProgram *) MvslPrograms;

// Adds a file, or the suite's program of that name. On failure these say why on standard error.
MvslStatus mvsl_programs_add(MvslArena *arena, MvslPrograms *programs, const char *file_or_name);
MvslStatus mvsl_programs_add_suite(MvslArena *arena, MvslPrograms *programs);

// Names each program by its stem, or by its file name or whole path where it takes that to tell it
// from the others.
void mvsl_programs_name(MvslArena *arena, const MvslPrograms *programs);

bool mvsl_program_is_ir(const MvslBenchProgram *program);

// The folder of the suite's twins and of their header.
const char *mvsl_twins_folder(MvslArena *arena);

// The absolute path of the program's twin, or null: NAME.SUFFIX beside it, or the suite's own.
const char *mvsl_program_twin(MvslArena *arena, const MvslBenchProgram *program,
                              const char *suffix);

// Sets the output to the program's `// expect:` lines, if it has any. Gives false, after a message,
// if the file cannot be read or is a source with an error.
bool mvsl_program_read_expected(MvslArena *arena, MvslBenchProgram *program);

#endif
