// The twin of mergesort.mvs. Two arrays take turns as the source and target of the merges.
#include "twin.h"

// The comparison is a coin toss, so it selects and does not branch.
static void merge(int64_t *restrict target, const int64_t *restrict source, int64_t half,
                  int64_t n) {
  int64_t i = 0, j = half;
  while (i < half && j < n) {
    bool left_first = source[i] <= source[j];
    *target++ = left_first ? source[i] : source[j];
    i += left_first;
    j += !left_first;
  }
  while (i < half)
    *target++ = source[i++];
  while (j < n)
    *target++ = source[j++];
}

// Both arrays must start with the same items.
static void sort(int64_t *items, int64_t *scratch, int64_t n) {
  if (n < 2)
    return;
  int64_t half = n / 2;
  sort(scratch, items, half);
  sort(scratch + half, items + half, n - half);
  merge(items, scratch, half, n);
}

int mvsl_peer_main(int argc, char **argv) {
  int64_t n = input(argc, argv, 0, 250000);
  int64_t *items = allocate(n, sizeof *items);
  int64_t *scratch = allocate(n, sizeof *scratch);
  uint64_t seed = 1;
  for (int64_t i = 0; i < n; i++)
    items[i] = scratch[i] = next_random(&seed);
  sort(items, scratch, n);
  print_int((int64_t)digest(0, items, n));
  free(items);
  free(scratch);
  return 0;
}
