// The twin of hashtable.mvs. A bucket's count sits beside its pointer, and an empty one has no
// block.
#include "twin.h"

typedef struct {
  int64_t key, tally;
} Entry;

typedef struct {
  Entry *entries;
  uint32_t count, capacity;
} Bucket;

typedef struct {
  Bucket *buckets;
  int64_t bucket_count, size;
} Table;

static Bucket *home(const Table *table, int64_t key) {
  return &table->buckets[(uint64_t)key * 2685821657736338717u >> 32 & (table->bucket_count - 1)];
}

static Entry *find(const Bucket *bucket, int64_t key) {
  for (int64_t i = (int64_t)bucket->count - 1; i >= 0; i--)
    if (bucket->entries[i].key == key)
      return &bucket->entries[i];
  return NULL;
}

static void append(Bucket *bucket, Entry entry) {
  if (bucket->count == bucket->capacity) {
    bucket->capacity = bucket->capacity ? 2 * bucket->capacity : 4;
    bucket->entries = reallocate(bucket->entries, bucket->capacity, sizeof entry);
  }
  bucket->entries[bucket->count++] = entry;
}

// Doubling sends each entry either to its old bucket or to that bucket's new partner.
static void grow(Table *table) {
  int64_t old_count = table->bucket_count;
  table->bucket_count *= 2;
  table->buckets = reallocate(table->buckets, table->bucket_count, sizeof(Bucket));
  memset(table->buckets + old_count, 0, old_count * sizeof(Bucket));
  for (int64_t b = 0; b < old_count; b++) {
    Bucket *bucket = &table->buckets[b];
    uint32_t kept = 0;
    for (uint32_t i = 0; i < bucket->count; i++) {
      Entry entry = bucket->entries[i];
      if (home(table, entry.key) == bucket)
        bucket->entries[kept++] = entry;
      else
        append(bucket + old_count, entry);
    }
    bucket->count = kept;
  }
}

static void add(Table *table, int64_t key, int64_t amount) {
  Bucket *bucket = home(table, key);
  Entry *entry = find(bucket, key);
  if (entry) {
    entry->tally += amount;
    return;
  }
  append(bucket, (Entry){key, amount});
  if (++table->size > 2 * table->bucket_count)
    grow(table);
}

static int64_t take(Table *table, int64_t key) {
  Bucket *bucket = home(table, key);
  Entry *entry = find(bucket, key);
  if (!entry)
    return 0;
  int64_t tally = entry->tally;
  *entry = bucket->entries[--bucket->count];
  table->size--;
  return tally;
}

int mvsl_peer_main(int argc, char **argv) {
  int64_t keys = input(argc, argv, 0, 20000), removed = 0;
  Table table = {allocate_zeroed(1, sizeof(Bucket)), 1, 0};
  uint64_t seed = 1;
  for (int64_t operations = keys * input(argc, argv, 1, 50); operations > 0; operations--) {
    int64_t key = next_random(&seed) % keys;
    int64_t amount = next_random(&seed) % 4;
    if (amount == 0)
      removed += take(&table, key);
    else
      add(&table, key, amount);
  }

  uint64_t hash = 0;
  for (int64_t b = 0; b < table.bucket_count; b++) {
    Bucket bucket = table.buckets[b];
    for (uint32_t i = 0; i < bucket.count; i++)
      hash = (hash * 31 + bucket.entries[i].key) * 31 + bucket.entries[i].tally;
    free(bucket.entries);
  }
  print_ints((int64_t[]){table.size, removed, (int64_t)hash}, 3);
  free(table.buckets);
  return 0;
}
