// The twin of automaton.mvs. The states are the rows of one block, which serves all roads.
#include "twin.h"

static void step(int64_t *restrict next, const int64_t *restrict road, int64_t n) {
  next[0] = road[0] ? road[n > 1] : road[n - 1];
  for (int64_t i = 1; i < n - 1; i++)
    next[i] = road[i] ? road[i + 1] : road[i - 1];
  if (n > 1)
    next[n - 1] = road[n - 1] ? road[0] : road[n - 2];
}

// Gives `last` if no earlier state is the same.
static int64_t find(const int64_t *states, int64_t last, int64_t n) {
  int64_t i = 0;
  while (i < last && memcmp(states + i * n, states + last * n, byte_count(n, sizeof *states)) != 0)
    i++;
  return i;
}

int mvsl_peer_main(int argc, char **argv) {
  int64_t n = input(argc, argv, 0, 400), lead = 0, period = 0, room = 16;
  if (n < 1)
    __builtin_unreachable();
  int64_t *states = allocate_zeroed(room * n, sizeof *states);
  uint64_t seed = 1;
  for (int64_t roads = input(argc, argv, 1, 3); roads > 0; roads--) {
    for (int64_t i = 0; i < n; i++)
      states[i] = i <= n / 16 && random_below(&seed, 4) != 0;
    int64_t last = 0, earlier = 0;
    while (earlier == last) {
      if (++last == room)
        states = reallocate(states, (room *= 2) * n, sizeof *states);
      step(states + last * n, states + (last - 1) * n, n);
      earlier = find(states, last, n);
    }
    lead += earlier;
    period += last - earlier;
  }
  print_int(lead);
  print_int(period);
  free(states);
  return 0;
}
