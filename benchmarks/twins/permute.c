// The twin of permute.mvs. The count of calls is a result, so it stays in a register.
#include "twin.h"

static void swap(int64_t *items, int64_t i, int64_t j) {
  int64_t held = items[i];
  items[i] = items[j];
  items[j] = held;
}

static int64_t permute(int64_t *items, int64_t n) {
  if (n == 0)
    return 1;
  int64_t last = n - 1;
  int64_t calls = 1 + permute(items, last);
  for (int64_t i = last; i >= 0; i--) {
    swap(items, last, i);
    calls += permute(items, last);
    swap(items, last, i);
  }
  return calls;
}

int mvsl_peer_main(int argc, char **argv) {
  int64_t n = input(argc, argv, 0, 9);
  int64_t *items = allocate_zeroed(n, sizeof *items);
  for (int64_t i = 0; i < n; i++)
    items[i] = i;
  int64_t calls = permute(items, n);
  print_ints(items, n);
  print_int(calls);
  free(items);
  return 0;
}
