// Hash maps in an arena, to pointers. A zeroed map is empty. One map takes one kind of key. There
// is no iteration, so that no result can depend on an address.
#ifndef MVSL_SUPPORT_MAP_H
#define MVSL_SUPPORT_MAP_H

#include "support/arena.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct MvslMapEntry MvslMapEntry;

typedef struct MvslMap {
  MvslMapEntry *entries;
  size_t count, capacity;
  bool has_text_keys;
} MvslMap;

// Makes room in an empty map, to spare it growing.
void mvsl_map_reserve(MvslArena *arena, MvslMap *map, size_t count);

// Keys are a pointer that is not null and a number. `get` gives null for a missing key. `slot`
// adds a missing key with a null value; its result is good until the next key is added.
void *mvsl_map_get_pair(const MvslMap *map, const void *key, uint64_t number);
void **mvsl_map_slot_pair(MvslArena *arena, MvslMap *map, const void *key, uint64_t number);

// The `Type` that a key maps to. A missing key gets a zeroed one.
#define MVSL_MAP_ENSURE(arena, map, Type, key, number)                                             \
  ((Type *)mvsl_map_ensure(arena, map, key, number, sizeof(Type)))
void *mvsl_map_ensure(MvslArena *arena, MvslMap *map, const void *key, uint64_t number,
                      size_t size);

// For a map that is a set of pointers: adds one, and says whether it is new.
bool mvsl_set_add(MvslArena *arena, MvslMap *set, const void *key);

// Keys are runs of bytes. The map keeps a copy of each.
void *mvsl_map_get_text(const MvslMap *map, const void *text, size_t length);
void **mvsl_map_slot_text(MvslArena *arena, MvslMap *map, const void *text, size_t length);

// Keys are pointers that are not null.
static inline void *mvsl_map_get(const MvslMap *map, const void *key) {
  return mvsl_map_get_pair(map, key, 0);
}

static inline void mvsl_map_put(MvslArena *arena, MvslMap *map, const void *key,
                                const void *value) {
  *mvsl_map_slot_pair(arena, map, key, 0) = (void *)value;
}

#endif
