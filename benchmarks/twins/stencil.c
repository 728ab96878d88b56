// The twin of stencil.mvs. Each buffer is one block, and their pointers trade places.
#include "twin.h"

static void diffuse(const double *restrict plate, double *restrict next, int64_t n) {
  for (int64_t i = 1; i < n - 1; i++) {
    const double *row = plate + i * n;
    for (int64_t j = 1; j < n - 1; j++)
      next[i * n + j] = 0.25 * (row[j - n] + row[j + n] + row[j - 1] + row[j + 1]);
  }
}

int mvsl_peer_main(int argc, char **argv) {
  int64_t n = input(argc, argv, 0, 200), cells = n * n;
  double *plate = allocate_zeroed(cells, sizeof *plate);
  double *next = allocate_zeroed(cells, sizeof *next);
  uint64_t seed = 1;
  for (int64_t i = 0; i < cells; i++)
    plate[i] = next[i] = (double)(next_random(&seed) % 100);

  for (int64_t steps = input(argc, argv, 1, 2000); steps > 0; steps--) {
    diffuse(plate, next, n);
    double *old = plate;
    plate = next;
    next = old;
  }

  double heat = 0;
  for (int64_t i = 0; i < cells; i++)
    heat += plate[i];
  printf("[%f, %f]\n", plate[n / 2 * n + n / 2], heat);
  free(plate);
  free(next);
  return 0;
}
