// Judges each duplicate. It is needed if either buffer is read after the other has been written.
//
// Its bytes count as wasted from the start and are taken back at that read, so the figure is right
// wherever the run stops. A buffer lists its duplicates by state, so that a read or a write visits
// only those that it changes, and a duplicate is dropped as soon as nothing can change it.
#include "runtime/profile.h"

typedef struct Duplicate Duplicate;

struct MvslSide {
  MvslSide *next, **link;
  MvslRecord *record; // null once the buffer has ended
  int state;
  bool is_copy;
};

struct Duplicate {
  MvslSide sides[2]; // the source, then the copy
  MvslCost *cost;
  uint64_t bytes;
};

_Static_assert(sizeof(Duplicate) <= MVSL_CELL_SIZE, "a duplicate must fit in a cell");

MvslAwaited mvsl_rt_awaited;

static Duplicate *duplicate_of(MvslSide *side) { return (Duplicate *)(side - side->is_copy); }

static MvslSide *other_side(MvslSide *side) { return &duplicate_of(side)->sides[!side->is_copy]; }

static void count_side(const MvslSide *side, int change) {
  size_t slot = mvsl_hash_address(side->record->address, MVSL_FILTER_BITS);
  if (side->state & MVSL_OTHER_WRITTEN)
    mvsl_rt_awaited.reads[slot] += change;
  if (!(side->state & MVSL_SELF_WRITTEN))
    mvsl_rt_awaited.writes[slot] += change;
}

void mvsl_rt_count_sides(const MvslRecord *record, int change) {
  for (int state = 0; state < MVSL_SIDE_STATES; state++)
    for (const MvslSide *side = record->sides[state]; side; side = side->next)
      count_side(side, change);
}

static void link_side(MvslSide *side) {
  side->link = &side->record->sides[side->state];
  side->next = *side->link;
  if (side->next)
    side->next->link = &side->next;
  *side->link = side;
  count_side(side, 1);
}

static void unlink_side(MvslSide *side) {
  *side->link = side->next;
  if (side->next)
    side->next->link = side->link;
  count_side(side, -1);
}

static void add_state(MvslSide *side, int state) {
  if (!side->record)
    return;
  unlink_side(side);
  side->state |= state;
  link_side(side);
}

static void drop(Duplicate *duplicate) {
  for (int i = 0; i < 2; i++)
    if (duplicate->sides[i].record)
      unlink_side(&duplicate->sides[i]);
  mvsl_rt_return_cell(duplicate);
}

static void note_read(MvslRecord *record) {
  for (int state = MVSL_OTHER_WRITTEN; state < MVSL_SIDE_STATES; state++) {
    while (record->sides[state]) {
      Duplicate *needed = duplicate_of(record->sides[state]);
      mvsl_rt_run->wasted_bytes -= needed->bytes;
      if (needed->cost)
        needed->cost->wasted_bytes -= needed->bytes;
      drop(needed);
    }
  }
}

void mvsl_rt_profile_read(uintptr_t address) {
  MvslRecord *record = mvsl_rt_find_record(address);
  if (record)
    note_read(record);
}

void mvsl_rt_profile_write(uintptr_t address) {
  MvslRecord *record = mvsl_rt_find_record(address);
  for (int state = 0; record && state <= MVSL_OTHER_WRITTEN; state += MVSL_OTHER_WRITTEN) {
    while (record->sides[state]) {
      MvslSide *side = record->sides[state];
      add_state(side, MVSL_SELF_WRITTEN);
      add_state(other_side(side), MVSL_OTHER_WRITTEN);
    }
  }
}

void mvsl_rt_profile_duplicate(uintptr_t copy, uintptr_t source, uint64_t bytes) {
  MvslRecord *records[2] = {mvsl_rt_record(source), mvsl_rt_record(copy)};
  note_read(records[0]);
  Duplicate *duplicate = mvsl_rt_take_cell();
  duplicate->cost = mvsl_rt_blame(records[0]);
  duplicate->bytes = bytes;
  for (int i = 0; i < 2; i++) {
    duplicate->sides[i] = (MvslSide){.record = records[i], .is_copy = i};
    link_side(&duplicate->sides[i]);
  }
  mvsl_rt_run->wasted_bytes += bytes;
  if (duplicate->cost) {
    duplicate->cost->bytes_copied += bytes;
    duplicate->cost->wasted_bytes += bytes;
  }
}

// If the buffer was written, a read of the other can still show that the duplicate was needed.
void mvsl_rt_end_sides(MvslRecord *record) {
  for (int state = 0; state < MVSL_SIDE_STATES; state++) {
    for (MvslSide *side = record->sides[state], *next = NULL; side; side = next) {
      next = side->next;
      unlink_side(side);
      side->record = NULL;
      if (!(state & MVSL_SELF_WRITTEN) || !other_side(side)->record)
        drop(duplicate_of(side));
    }
  }
}
