// Decides which op a duplicate is charged to. Under `eager` that is the op that is running. Under
// `cow` it is a copy that ran earlier, and that keeps the buffer shared.
//
// The holders of a buffer form a tree, with an edge for each copy. When a holder lets go, its
// latest edge goes and its neighbour takes its place. A write that finds the buffer shared is such
// a letting go, and pays with that edge. Holders are variables as the compiler numbered them, not
// as they exist at run time, so one that is not found is taken to be at the latest edge.
#include "runtime/profile.h"

typedef struct Edge {
  int64_t op, from, to;
} Edge;

struct MvslShare {
  MvslShare *next;
  Edge edge;
  int64_t count; // of equal edges in a row
};

_Static_assert(sizeof(MvslShare) <= MVSL_CELL_SIZE, "a share must fit in a cell");

// Bounds the work of a release, however many holders the buffer has.
enum { MOST_SEARCHED = 32 };

static Edge running;  // what a new reference is put down to
static int64_t actor; // the holder that a release is by

void mvsl_rt_profile_enter(int64_t op, int64_t from, int64_t to) {
  running = (Edge){op, from, to};
  actor = from;
}

void mvsl_rt_profile_copy(void) { mvsl_rt_run->costs[running.op].copies++; }

void mvsl_rt_profile_check(void) { mvsl_rt_run->costs[running.op].checks++; }

// It is never duplicated, and has references that no copy made.
static bool is_the_empty_buffer(const MvslBuffer *buffer) {
  return !buffer->references && !buffer->count;
}

void mvsl_rt_profile_retain(const MvslBuffer *buffer) {
  if (is_the_empty_buffer(buffer))
    return;
  MvslRecord *record = mvsl_rt_record((uintptr_t)buffer);
  MvslShare *share = record->shares;
  if (!share || share->edge.op != running.op || share->edge.from != running.from ||
      share->edge.to != running.to) {
    share = mvsl_rt_take_cell();
    *share = (MvslShare){.next = record->shares, .edge = running};
    record->shares = share;
  }
  share->count++;
}

static MvslShare **share_of_actor(MvslRecord *record) {
  MvslShare **link = &record->shares;
  for (int i = 0; *link && i < MOST_SEARCHED; i++, link = &(*link)->next)
    if ((*link)->edge.from == actor || (*link)->edge.to == actor)
      return link;
  return &record->shares;
}

static void replace_actor(MvslShare *share, int64_t successor) {
  for (int i = 0; share && i < MOST_SEARCHED; i++, share = share->next) {
    if (share->edge.from == actor)
      share->edge.from = successor;
    if (share->edge.to == actor)
      share->edge.to = successor;
  }
}

void mvsl_rt_profile_release(const MvslBuffer *buffer) {
  MvslRecord *record = mvsl_rt_find_record((uintptr_t)buffer);
  if (!record || !record->shares)
    return;
  MvslShare **link = share_of_actor(record);
  MvslShare *share = *link;
  if (--share->count)
    return;
  *link = share->next;
  replace_actor(share->next, share->edge.from == actor ? share->edge.to : share->edge.from);
  mvsl_rt_return_cell(share);
}

// The rows that the duplicate goes on to retain are shared because of the same copy.
MvslCost *mvsl_rt_blame(MvslRecord *source) {
  if (!mvsl_rt_run->costs)
    return NULL;
  if (source->shares)
    running = (*share_of_actor(source))->edge;
  return &mvsl_rt_run->costs[running.op];
}

void mvsl_rt_end_shares(MvslRecord *record) {
  while (record->shares) {
    MvslShare *share = record->shares;
    record->shares = share->next;
    mvsl_rt_return_cell(share);
  }
}
