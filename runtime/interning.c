// The uniqueness tables, one for each type of array. A table holds no reference: a buffer leaves it
// when its last holder lets go. runtime/java/Table.java is the same for the JVM.
#include "runtime/state.h"

#include <stdlib.h>
#include <string.h>

typedef struct Entry {
  uint64_t hash;
  MvslBuffer *buffer; // null for a free entry
} Entry;

// Probed linearly. It is at most half full and, unless it is the smallest, at least an eighth.
typedef struct Table {
  Entry *entries;
  size_t size, count;
  int64_t element_words;
  bool is_counted;
} Table;

enum { SMALLEST = 16 };

static Table tables[MVSL_RT_TABLES];

static const uint64_t *words_of(const MvslBuffer *buffer) { return (const void *)(buffer + 1); }

static uint64_t mix(uint64_t hash, uint64_t word) {
  hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
  return hash << 29 | hash >> 35;
}

// Four chains of multiplications overlap, where one would wait for each.
static uint64_t hash_of(const uint64_t *words, int64_t count) {
  uint64_t a = (uint64_t)count, b = 1, c = 2, d = 3;
  int64_t at = 0;
  for (; at + 4 <= count; at += 4) {
    a = mix(a, words[at]);
    b = mix(b, words[at + 1]);
    c = mix(c, words[at + 2]);
    d = mix(d, words[at + 3]);
  }
  for (; at < count; at++)
    a = mix(a, words[at]);
  return mix(mix(mix(mix(mix(0, a), b), c), d), 0);
}

// Without NaN and -0.0, two arrays are equal exactly if their bits are.
static bool is_equal_by_bits(const uint64_t *words, int64_t count, MvslInternedType type) {
  const uint64_t sign = (uint64_t)1 << 63, infinity = (uint64_t)0x7FF << 52;
  for (int64_t first = 0; type.floats && first < count; first += type.element_words) {
    for (uint64_t left = type.floats; left; left &= left - 1) {
      uint64_t word = words[first + __builtin_ctzll(left)];
      if (word == sign || (word & ~sign) > infinity)
        return false;
    }
  }
  return true;
}

static size_t next(const Table *table, size_t at) { return (at + 1) & (table->size - 1); }
static size_t home(const Table *table, uint64_t hash) { return hash & (table->size - 1); }

static void put(Table *table, Entry entry) {
  size_t at = home(table, entry.hash);
  while (table->entries[at].buffer)
    at = next(table, at);
  table->entries[at] = entry;
}

static void resize(Table *table, size_t size) {
  Table old = *table;
  Entry *entries = size ? calloc(size, sizeof(Entry)) : NULL;
  if (size && !entries)
    mvsl_rt_fail_memory();
  table->entries = entries;
  table->size = size;
  if (size && table->is_counted)
    mvsl_rt_count_allocation(entries, size * sizeof(Entry));
  for (size_t at = 0; size && at < old.size; at++)
    if (old.entries[at].buffer)
      put(table, old.entries[at]);
  if (old.size && table->is_counted)
    mvsl_rt_count_free(old.size * sizeof(Entry));
  free(old.entries);
}

static MvslBuffer *find(const Table *table, const MvslBuffer *buffer, uint64_t hash) {
  size_t bytes = (size_t)(buffer->count * table->element_words) * sizeof(uint64_t);
  for (size_t at = home(table, hash); table->size && table->entries[at].buffer;
       at = next(table, at)) {
    MvslBuffer *other = table->entries[at].buffer;
    if (table->entries[at].hash == hash && other->count == buffer->count &&
        memcmp(other + 1, buffer + 1, bytes) == 0)
      return other;
  }
  return NULL;
}

MvslBuffer *mvsl_rt_intern(MvslBuffer *buffer, const MvslInternedType *type, bool may_enter) {
  Table *table = &tables[type->table];
  table->element_words = type->element_words;
  table->is_counted = type->is_counted;
  int64_t words = buffer->count * type->element_words;
  if (!is_equal_by_bits(words_of(buffer), words, *type))
    return buffer;
  uint64_t hash = hash_of(words_of(buffer), words);
  MvslBuffer *equal = find(table, buffer, hash);
  if (equal || !may_enter)
    return equal ? equal : buffer;
  if (2 * ++table->count > table->size)
    resize(table, table->size ? 2 * table->size : SMALLEST);
  put(table, (Entry){hash, buffer});
  buffer->references += (type->table + 1) * MVSL_INTERNED;
  return buffer;
}

void mvsl_rt_forget(MvslBuffer *buffer) {
  Table *table = &tables[buffer->references / MVSL_INTERNED - 1];
  buffer->references %= MVSL_INTERNED;
  size_t at = home(table, hash_of(words_of(buffer), buffer->count * table->element_words));
  // Only IR that breaks the rules can have changed the hash, and the search wraps round for it.
  while (table->entries[at].buffer != buffer)
    at = next(table, at);
  table->entries[at].buffer = NULL;
  // The entries that follow may have passed over this one.
  for (at = next(table, at); table->entries[at].buffer; at = next(table, at)) {
    Entry entry = table->entries[at];
    table->entries[at].buffer = NULL;
    put(table, entry);
  }
  table->count--;
  if (table->size > SMALLEST && 8 * table->count < table->size)
    resize(table, table->size / 2);
}

void mvsl_rt_close_tables(void) {
  for (int i = 0; i < MVSL_RT_TABLES; i++) {
    resize(&tables[i], 0);
    tables[i].count = 0;
  }
}
