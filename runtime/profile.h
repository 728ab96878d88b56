// What the files of the profiler share. A profiling build tells the runtime of each duplicate, read
// and write. What is known of a buffer is kept beside it, so its layout and the counters are those
// of any other build.
#ifndef MVSL_RUNTIME_PROFILE_H
#define MVSL_RUNTIME_PROFILE_H

#include "runtime/state.h"

typedef struct MvslSide MvslSide;   // waste.c
typedef struct MvslShare MvslShare; // blame.c

// What has happened to the two buffers of a duplicate since it was made, as one of them sees it.
enum { MVSL_SELF_WRITTEN = 1, MVSL_OTHER_WRITTEN = 2, MVSL_SIDE_STATES = 4 };

// A buffer that has been shared or duplicated, or is a duplicate.
typedef struct MvslRecord {
  uintptr_t address;
  struct MvslRecord *next;           // in its bucket
  MvslSide *sides[MVSL_SIDE_STATES]; // its part in the duplicates that are not yet judged
  MvslShare *shares;                 // the copies that keep it shared, the latest first
} MvslRecord;

// Null if the buffer has no record.
MvslRecord *mvsl_rt_find_record(uintptr_t address);
MvslRecord *mvsl_rt_record(uintptr_t address);

// Zeroed blocks of one size, which all end with the run.
enum { MVSL_CELL_SIZE = 96 };
void *mvsl_rt_take_cell(void);
void mvsl_rt_return_cell(void *cell);

// The cost to which a duplicate of the buffer is charged. Null if the run has no table of costs.
MvslCost *mvsl_rt_blame(MvslRecord *source);

// The buffer's life is over.
void mvsl_rt_end_sides(MvslRecord *record);
void mvsl_rt_end_shares(MvslRecord *record);

// Adds `change` to the filters of abi.h for each duplicate that waits on the buffer.
void mvsl_rt_count_sides(const MvslRecord *record, int change);

#endif
