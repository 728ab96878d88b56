#include "dialect/certify/knowledge.h"

#include <stdlib.h>
#include <string.h>

struct MvslKnown {
  const MvslKnown *rest;
  const MvslKnown *each; // of an array: what holds at an index of which nothing is known
  int is_struct, count;
  int64_t latest; // the greatest `since` of a symbol in the tree, or less than any
  MvslKnownPart parts[];
};

enum { NO_SYMBOL = -2, OPERATION_BITS = 3 };
enum { FORGETTING = MVSL_INSTEAD + 1, GENERALISING, CHANGING };

#define UNIFORM(name) const MvslKnown name = {.rest = &(name), .each = &(name), .latest = NO_SYMBOL}
UNIFORM(mvsl_nothing_known);
UNIFORM(mvsl_all_unique);
UNIFORM(mvsl_no_buffers);

static int compare(MvslKey a, MvslKey b) {
  if (a.kind != b.kind)
    return a.kind < b.kind ? -1 : 1;
  return (a.number > b.number) - (a.number < b.number);
}

static bool is_exact(MvslKey key) { return key.kind <= MVSL_KEY_CONSTANT; }
static int64_t greater(int64_t a, int64_t b) { return a > b ? a : b; }

// A type can have exponentially many parts, so each operation looks at a subtree once.
static const MvslKnown **result_of(MvslKnowledge *store, int operation, const MvslKnown *known,
                                   uint64_t detail) {
  return MVSL_MAP_ENSURE(&store->arena, &store->results, const MvslKnown *, known,
                         (detail << OPERATION_BITS) | (uint64_t)operation);
}

static MvslKnownPart *new_parts(int count) {
  return mvsl_checked(calloc((size_t)count + 1, sizeof(MvslKnownPart)));
}

const MvslKnown *mvsl_known(MvslKnowledge *store, bool is_struct, const MvslKnown *rest,
                            const MvslKnownPart *parts, int count) {
  MvslKnown *draft = mvsl_checked(calloc(1, sizeof *draft + ((size_t)count * sizeof *parts)));
  *draft = (MvslKnown){.rest = rest, .each = rest, .is_struct = is_struct, .latest = rest->latest};
  for (const MvslKnownPart *part = parts; count--; part++) {
    if (part->known == (is_exact(part->key) ? rest : draft->each))
      continue;
    draft->parts[draft->count++] = *part;
    draft->latest = greater(draft->latest, part->known->latest);
    if (part->key.kind == MVSL_KEY_SYMBOL)
      draft->latest = greater(draft->latest, part->key.since);
    if (part->key.kind == MVSL_KEY_CONSTANT)
      draft->each = mvsl_combine_known(store, draft->each, MVSL_EITHER, part->known);
  }
  const MvslKnown *known = rest;
  if (draft->count || (!is_struct && rest != &mvsl_all_unique)) {
    size_t size = sizeof *draft + ((size_t)draft->count * sizeof *parts);
    void **slot = mvsl_map_slot_text(&store->arena, &store->trees, draft, size);
    if (!*slot)
      *slot = memcpy(mvsl_arena_allocate(&store->arena, size), draft, size);
    known = *slot;
  }
  free(draft);
  return known;
}

static const MvslKnown *finish(MvslKnowledge *store, bool is_struct, const MvslKnown *rest,
                               MvslKnownPart *parts, int count) {
  const MvslKnown *known = mvsl_known(store, is_struct, rest, parts, count);
  free(parts);
  return known;
}

const MvslKnown *mvsl_known_part(const MvslKnown *known, MvslKey key) {
  for (int low = 0, high = known->count; low < high;) {
    int middle = (low + high) / 2, order = compare(known->parts[middle].key, key);
    if (!order)
      return known->parts[middle].known;
    if (order < 0)
      low = middle + 1;
    else
      high = middle;
  }
  return is_exact(key) ? known->rest : known->each;
}

// Gives false if the parts must be looked at.
static bool combine_whole(const MvslKnown **a, MvslCombination how, const MvslKnown *b) {
  const MvslKnown *least = &mvsl_nothing_known, *most = &mvsl_no_buffers;
  const MvslKnown *neutral = how == MVSL_EITHER ? most : least;
  const MvslKnown *decisive = how == MVSL_EITHER ? least : most;
  bool is_first = *a == decisive || b == neutral, is_second = *a == neutral || b == decisive;
  if (how == MVSL_SHARING) {
    is_first = *a == least || *a == most || b == most || b == &mvsl_all_unique;
    is_second = !is_first && b == least && !(*a)->is_struct;
  }
  if (how == MVSL_INSTEAD || is_second)
    *a = b;
  return is_first || *a == b;
}

const MvslKnown *mvsl_combine_known(MvslKnowledge *store, const MvslKnown *a, MvslCombination how,
                                    const MvslKnown *b) {
  if (combine_whole(&a, how, b))
    return a;
  const MvslKnown **result = result_of(store, (int)how, a, (uintptr_t)b);
  if (*result)
    return *result;
  MvslKnownPart *parts = new_parts(a->count + b->count);
  int count = 0;
  for (int i = 0, j = 0; i < a->count || j < b->count;) {
    int order = i == a->count ? 1 : -1;
    if (i < a->count && j < b->count)
      order = compare(a->parts[i].key, b->parts[j].key);
    MvslKey key = order <= 0 ? a->parts[i].key : b->parts[j].key;
    i += order <= 0;
    j += order >= 0;
    parts[count++] = (MvslKnownPart){
        key, mvsl_combine_known(store, mvsl_known_part(a, key), how, mvsl_known_part(b, key))};
  }
  return *result = finish(store, a->is_struct || b->is_struct,
                          mvsl_combine_known(store, a->rest, how, b->rest), parts, count);
}

typedef struct Change {
  MvslKnowledge *store;
  const MvslKey *end;
  MvslCombination how;
  const MvslKnown *other;
  uint64_t serial;
} Change;

static const MvslKnown *change(const Change *what, const MvslKnown *known, const MvslKey *key);

static const MvslKnown *maybe_change(const Change *what, const MvslKnown *known,
                                     const MvslKey *key) {
  const MvslKnown **result =
      result_of(what->store, CHANGING, known, what->serial + (uint64_t)(what->end - key));
  if (!*result)
    *result = change(what, known, key);
  return *result;
}

static const MvslKnown *weaken(const Change *what, const MvslKnown *known, const MvslKey *key) {
  return mvsl_combine_known(what->store, known, MVSL_EITHER, maybe_change(what, known, key));
}

static const MvslKnown *change(const Change *what, const MvslKnown *known, const MvslKey *key) {
  if (key == what->end)
    return mvsl_combine_known(what->store, known, what->how, what->other);
  bool is_struct = key->kind == MVSL_KEY_FIELD;
  if (!is_struct && (known == &mvsl_nothing_known || known == &mvsl_no_buffers))
    return known;
  MvslKnownPart own = {*key, mvsl_known_part(known, *key)};
  own.known = (is_struct ? change : maybe_change)(what, own.known, key + 1);
  MvslKnownPart *parts = new_parts(known->count + 1);
  int count = 0, at = 0;
  for (; at < known->count && compare(known->parts[at].key, *key) < 0; at++)
    parts[count++] = known->parts[at];
  int own_at = count;
  parts[count++] = own;
  for (; at < known->count; at++)
    if (compare(known->parts[at].key, *key))
      parts[count++] = known->parts[at];
  for (int i = 0; i < count; i++)
    if (i != own_at && !(is_exact(*key) && is_exact(parts[i].key)))
      parts[i].known = weaken(what, parts[i].known, key + 1);
  return finish(what->store, is_struct,
                is_exact(*key) ? known->rest : weaken(what, known->rest, key + 1), parts, count);
}

const MvslKnown *mvsl_change_known(MvslKnowledge *store, const MvslKnown *known,
                                   const MvslKey *keys, int count, MvslCombination how,
                                   const MvslKnown *other) {
  Change what = {store, keys + count, how, other, store->changes};
  store->changes += (uint64_t)count + 1;
  return change(&what, known, keys);
}

const MvslKnown *mvsl_forget_symbols(MvslKnowledge *store, const MvslKnown *known, int position) {
  if (known->latest < position)
    return known;
  const MvslKnown **result = result_of(store, FORGETTING, known, (uint64_t)position);
  if (*result)
    return *result;
  MvslKnownPart *parts = new_parts(known->count);
  int count = 0;
  for (const MvslKnownPart *part = known->parts; part < known->parts + known->count; part++)
    if (is_exact(part->key) || part->key.since < position)
      parts[count++] =
          (MvslKnownPart){part->key, mvsl_forget_symbols(store, part->known, position)};
  return *result = finish(store, known->is_struct,
                          mvsl_forget_symbols(store, known->rest, position), parts, count);
}

const MvslKnown *mvsl_generalise(MvslKnowledge *store, const MvslKnown *known) {
  if (known->rest == known)
    return known == &mvsl_no_buffers ? &mvsl_all_unique : known;
  const MvslKnown **result = result_of(store, GENERALISING, known, 0);
  if (*result)
    return *result;
  int count = known->is_struct ? known->count : 0;
  MvslKnownPart *parts = new_parts(count);
  for (int i = 0; i < count; i++)
    parts[i] = (MvslKnownPart){known->parts[i].key, mvsl_generalise(store, known->parts[i].known)};
  return *result =
             finish(store, known->is_struct, mvsl_generalise(store, known->each), parts, count);
}
