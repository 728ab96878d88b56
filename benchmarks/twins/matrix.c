// The twin of matrix.mvs. The matrix is one block, and the only snapshot is the row `onward`.
#include "twin.h"

// Of a plain minimum clang makes a masked store, which takes three times as long on some
// processors.
static void shorten(int64_t *restrict row, int64_t detour, const int64_t *restrict onward,
                    int64_t n) {
  for (int64_t j = 0; j < n; j++) {
    int64_t other = detour + onward[j];
    uint64_t gain = (uint64_t)row[j] - (uint64_t)other;
    row[j] = (int64_t)((uint64_t)other + (gain & -(gain >> 63)));
  }
}

int mvsl_peer_main(int argc, char **argv) {
  int64_t n = input(argc, argv, 0, 360);
  int64_t *distances = allocate(n * n, sizeof *distances);
  int64_t *onward = allocate(n, sizeof *onward);
  uint64_t seed = 1;
  for (int64_t i = 0; i < n; i++)
    for (int64_t j = 0; j < n; j++)
      distances[i * n + j] = i == j ? 0 : 1 + next_random(&seed) % 10000;

  for (int64_t town = 0; town < n; town++) {
    memcpy(onward, distances + town * n, n * sizeof *onward);
    for (int64_t i = 0; i < n; i++)
      shorten(distances + i * n, distances[i * n + town], onward, n);
  }

  int64_t total = 0;
  for (int64_t i = 0; i < n; i++)
    for (int64_t j = 0; j < n; j++)
      total += distances[i * n + j];
  print_int(total);
  free(onward);
  free(distances);
  return 0;
}
