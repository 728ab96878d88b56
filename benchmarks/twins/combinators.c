// The twin of combinators.mvs. It descends recursively over one state.
#include "twin.h"

typedef struct {
  int64_t *text, length, at, variables[26];
} State;

static int between(State *s, int64_t low, int64_t high, uint64_t *value) {
  int64_t c = s->at < s->length ? s->text[s->at] : 0;
  if (c < low || c > high)
    return 0;
  s->at++;
  *value = c - low;
  return 1;
}

static int symbol(State *s, int64_t c) { return between(s, c, c, &(uint64_t){0}); }

static int expression(State *s, uint64_t *value);

static int factor(State *s, uint64_t *value) {
  uint64_t next;
  if (between(s, '0', '9', value)) {
    while (between(s, '0', '9', &next))
      *value = *value * 10 + next;
    return 1;
  }
  if (between(s, 'a', 'z', &next))
    return *value = s->variables[next], 1;
  return symbol(s, '(') && expression(s, value) && symbol(s, ')');
}

static int term(State *s, uint64_t *value) {
  if (!factor(s, value))
    return 0;
  for (uint64_t next; symbol(s, '*'); *value *= next)
    if (!factor(s, &next))
      return 0;
  return 1;
}

static int expression(State *s, uint64_t *value) {
  if (!term(s, value))
    return 0;
  for (uint64_t next; symbol(s, '+'); *value += next)
    if (!term(s, &next))
      return 0;
  return 1;
}

static int script(State *s, uint64_t *hash) {
  for (uint64_t slot, value; between(s, 'a', 'z', &slot); *hash = *hash * 31 + value) {
    if (!(symbol(s, '=') && expression(s, &value) && symbol(s, ';')))
      return 0;
    s->variables[slot] = value;
  }
  return s->at > 0;
}

static void put(State *s, int64_t c) { s->text[s->length++] = c; }

static void write_expression(State *s, uint64_t *seed, int64_t depth) {
  int64_t choice = random_below(seed, depth ? 6 : 2);
  if (choice == 0)
    put(s, 'a' + random_below(seed, 26));
  else if (choice == 1)
    put(s, '1' + random_below(seed, 9)), put(s, '0' + random_below(seed, 10));
  else if (choice == 2)
    put(s, '('), write_expression(s, seed, depth - 1), put(s, ')');
  else
    write_expression(s, seed, depth - 1), put(s, choice == 3 ? '*' : '+'),
        write_expression(s, seed, depth - 1);
}

int mvsl_peer_main(int argc, char **argv) {
  int64_t least = input(argc, argv, 0, 1000), runs = input(argc, argv, 1, 8);
  uint64_t seed = 81, hash = 0;
  State s = {.text = allocate(least + 32, sizeof(int64_t))};
  while (s.length < least)
    put(&s, 'a' + random_below(&seed, 26)), put(&s, '='), write_expression(&s, &seed, 3),
        put(&s, ';');
  for (int64_t i = 0; i < 26; i++)
    s.variables[i] = 1;
  for (int64_t run = 0; run < runs; run++) {
    uint64_t value = 0;
    s.at = 0;
    int ok = script(&s, &value);
    hash = hash * 31 + value + ok + s.at;
  }
  print_int((int64_t)hash);
  free(s.text);
  return 0;
}
