// The profiler's records of buffers: a hash table by address, and the memory behind it.
#include "runtime/profile.h"

#include <stdlib.h>
#include <string.h>

typedef union Cell {
  union Cell *next;
  char bytes[MVSL_CELL_SIZE];
} Cell;

enum { CHUNK_CELLS = 1024, FIRST_BUCKET_BITS = 10 };

typedef struct Chunk {
  struct Chunk *next;
  Cell cells[CHUNK_CELLS];
} Chunk;

_Static_assert(sizeof(MvslRecord) <= MVSL_CELL_SIZE, "a record must fit in a cell");

static Chunk *chunks;
static Cell *free_cells;
static MvslRecord **buckets;
static int bucket_bits;
static size_t record_count;

static void *allocate(size_t count, size_t size) {
  void *block = calloc(count, size);
  if (!block)
    mvsl_rt_fail_memory();
  return block;
}

void mvsl_rt_return_cell(void *cell) {
  ((Cell *)cell)->next = free_cells;
  free_cells = cell;
}

void *mvsl_rt_take_cell(void) {
  if (!free_cells) {
    Chunk *chunk = allocate(1, sizeof *chunk);
    chunk->next = chunks;
    chunks = chunk;
    for (int i = 1; i < CHUNK_CELLS; i++)
      mvsl_rt_return_cell(&chunk->cells[i]);
    return chunk->cells;
  }
  Cell *cell = free_cells;
  free_cells = cell->next;
  return memset(cell, 0, sizeof *cell);
}

static void insert(MvslRecord *record) {
  MvslRecord **bucket = &buckets[mvsl_hash_address(record->address, bucket_bits)];
  record->next = *bucket;
  *bucket = record;
}

static void grow_table(void) {
  MvslRecord **old = buckets;
  size_t old_count = old ? (size_t)1 << bucket_bits : 0;
  int bits = old ? bucket_bits + 1 : FIRST_BUCKET_BITS;
  buckets = (MvslRecord **)allocate((size_t)1 << bits, sizeof *buckets);
  bucket_bits = bits;
  for (size_t i = 0; i < old_count; i++) {
    while (old[i]) {
      MvslRecord *record = old[i];
      old[i] = record->next;
      insert(record);
    }
  }
  free((void *)old);
}

// The link that leads to the buffer's record, or that ends its bucket.
static MvslRecord **link_to(uintptr_t address) {
  MvslRecord **link = &buckets[mvsl_hash_address(address, bucket_bits)];
  while (*link && (*link)->address != address)
    link = &(*link)->next;
  return link;
}

MvslRecord *mvsl_rt_find_record(uintptr_t address) { return buckets ? *link_to(address) : NULL; }

MvslRecord *mvsl_rt_record(uintptr_t address) {
  MvslRecord *record = mvsl_rt_find_record(address);
  if (record)
    return record;
  if (!buckets || record_count >> bucket_bits)
    grow_table();
  record = mvsl_rt_take_cell();
  record->address = address;
  insert(record);
  record_count++;
  return record;
}

// Takes the buffer's record, if it has one, out of the table.
static MvslRecord *detach(uintptr_t address) {
  if (!buckets)
    return NULL;
  MvslRecord **link = link_to(address);
  MvslRecord *record = *link;
  if (record)
    *link = record->next;
  return record;
}

void mvsl_rt_profile_end(uintptr_t address) {
  MvslRecord *record = detach(address);
  if (!record)
    return;
  mvsl_rt_end_sides(record);
  mvsl_rt_end_shares(record);
  mvsl_rt_return_cell(record);
  record_count--;
}

void mvsl_rt_profile_grow(uintptr_t old_address, uintptr_t address) {
  MvslRecord *record = detach(old_address);
  if (!record)
    return;
  mvsl_rt_count_sides(record, -1);
  record->address = address;
  mvsl_rt_count_sides(record, 1);
  insert(record);
}

// A run may stop in the middle of a hook, so this follows no record.
void mvsl_rt_profile_reset(void) {
  if (!buckets)
    return;
  while (chunks) {
    Chunk *chunk = chunks;
    chunks = chunk->next;
    free(chunk);
  }
  free((void *)buckets);
  buckets = NULL;
  free_cells = NULL;
  record_count = 0;
  memset(&mvsl_rt_awaited, 0, sizeof mvsl_rt_awaited);
}
