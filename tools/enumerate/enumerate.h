// Every program of a small grammar up to a size, for `mvsl verify --enumerate`.
//
//   grammar.c       is the grammar, as tables
//   enumerate.c     lists its programs, and deals them into batches
//   program_text.c  writes a program as a function
//   inputs.c        says on what it is run
//   run_text.c      writes one such run as a source
//   module_text.c   writes a batch as one source, which runs each function on all its inputs
//
// The smallest programs come first, and up to 128 make a batch. The laws are checked on a batch's
// totals, and the summary counts the batches that a pass changed, be it only in the code that runs
// the programs. --timeout grows by its value for every 16 programs of a batch. `mvsl generate
// --enumerate` prints the programs in a form that split-file reads.
#ifndef MVSL_TOOLS_ENUMERATE_ENUMERATE_H
#define MVSL_TOOLS_ENUMERATE_ENUMERATE_H

#include "support/vector.h"
#include "tools/enumerate/grammar.h"

enum { MVSL_LEAST_ENUMERATED_SIZE = MVSL_STATEMENT_SIZE, MVSL_LARGEST_ENUMERATED_SIZE = 11 };

// Programs of one size, layout and storage.
typedef struct MvslBatch {
  const MvslSmallProgram *programs;
  int count;
} MvslBatch;

typedef struct MvslEnumeration {
  int size, program_count;
  MVSL_VECTOR(MvslBatch) batches; // the smallest programs first
} MvslEnumeration;

MvslEnumeration mvsl_enumerate(MvslArena *arena, int size);

#endif
