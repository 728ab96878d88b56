// Open addressing with linear probing. For a text key, `number` is its length.
#include "support/map.h"

#include "support/misuse.h"

#include <stdbool.h>
#include <string.h>

struct MvslMapEntry {
  const void *key;
  uint64_t number;
  void *value;
};

enum { PAGE = 1024 };

static uint64_t mix(uint64_t bits) {
  bits *= 0x9E3779B97F4A7C15U;
  return bits ^ (bits >> 32);
}

// Keys that are near in memory get entries that are near, since they tend to be used together.
static inline uint64_t hash(const void *key, uint64_t number, bool is_text) {
  if (!is_text)
    return (((uintptr_t)key % PAGE) / sizeof(void *)) + mix(((uintptr_t)key / PAGE) + mix(number));
  uint64_t bits = number;
  for (uint64_t i = 0; i < number; i++)
    bits = mix(bits + ((const unsigned char *)key)[i]);
  return bits;
}

// The entry of the key, or the free one where it belongs.
static inline MvslMapEntry *find(const MvslMap *map, const void *key, uint64_t number,
                                 bool is_text) {
  if (map->count && map->has_text_keys != is_text)
    mvsl_report_misuse(NULL, is_text ? "a map of pointers" : "a map of texts", NULL,
                       "the key is of the other kind");
  for (size_t at = hash(key, number, is_text);; at++) {
    MvslMapEntry *entry = &map->entries[at & (map->capacity - 1)];
    if (!entry->key)
      return entry;
    if (entry->number == number && (is_text ? !memcmp(entry->key, key, number) : entry->key == key))
      return entry;
  }
}

static void grow(MvslArena *arena, MvslMap *map, bool is_text) {
  MvslMap old = *map;
  map->capacity = old.capacity ? 2 * old.capacity : 8;
  map->entries = MVSL_NEW_ARRAY(arena, MvslMapEntry, map->capacity);
  for (size_t i = 0; i < old.capacity; i++)
    if (old.entries[i].key)
      *find(map, old.entries[i].key, old.entries[i].number, is_text) = old.entries[i];
}

static inline void **slot(MvslArena *arena, MvslMap *map, const void *key, uint64_t number,
                          bool is_text) {
  if (3 * map->count >= 2 * map->capacity)
    grow(arena, map, is_text);
  MvslMapEntry *entry = find(map, key, number, is_text);
  if (!entry->key) {
    entry->key = is_text ? mvsl_arena_text(arena, key, number) : key;
    entry->number = number;
    map->has_text_keys = is_text;
    map->count++;
  }
  return &entry->value;
}

void mvsl_map_reserve(MvslArena *arena, MvslMap *map, size_t count) {
  MVSL_REQUIRE(map && !map->count, "the map is null, or not empty");
  for (map->capacity = 8; 2 * map->capacity <= 3 * count;)
    map->capacity *= 2;
  map->entries = MVSL_NEW_ARRAY(arena, MvslMapEntry, map->capacity);
}

void *mvsl_map_get_pair(const MvslMap *map, const void *key, uint64_t number) {
  MVSL_REQUIRE(map, "`map` is null");
  return map->count ? find(map, key, number, false)->value : NULL;
}

void **mvsl_map_slot_pair(MvslArena *arena, MvslMap *map, const void *key, uint64_t number) {
  MVSL_REQUIRE(map && key, "the map or the key is null");
  return slot(arena, map, key, number, false);
}

void *mvsl_map_get_text(const MvslMap *map, const void *text, size_t length) {
  MVSL_REQUIRE(map && (text || !length), "the map or the key is null");
  return map->count ? find(map, length ? text : "", length, true)->value : NULL;
}

void **mvsl_map_slot_text(MvslArena *arena, MvslMap *map, const void *text, size_t length) {
  MVSL_REQUIRE(map && (text || !length), "the map or the key is null");
  return slot(arena, map, length ? text : "", length, true);
}

void *mvsl_map_ensure(MvslArena *arena, MvslMap *map, const void *key, uint64_t number,
                      size_t size) {
  void **place = mvsl_map_slot_pair(arena, map, key, number);
  if (!*place)
    *place = mvsl_arena_allocate(arena, size);
  return *place;
}

bool mvsl_set_add(MvslArena *arena, MvslMap *set, const void *key) {
  void **place = mvsl_map_slot_pair(arena, set, key, 0);
  bool is_new = !*place;
  *place = set;
  return is_new;
}
