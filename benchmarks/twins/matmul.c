// The twin of matmul.mvs. Each matrix is one block.
#include "twin.h"

static double *random_matrix(int64_t n, uint64_t *seed) {
  double *matrix = allocate(n * n, sizeof *matrix);
  for (int64_t i = 0; i < n; i++)
    for (int64_t j = 0; j < n; j++)
      matrix[i * n + j] = (double)next_random(seed) / 2147483648.0 - 0.5;
  return matrix;
}

static void add_product(double *restrict c, const double *restrict a, const double *restrict b,
                        int64_t n) {
  for (int64_t i = 0; i < n; i++)
    for (int64_t k = 0; k < n; k++) {
      double factor = a[i * n + k];
      for (int64_t j = 0; j < n; j++)
        c[i * n + j] += factor * b[k * n + j];
    }
}

int mvsl_peer_main(int argc, char **argv) {
  int64_t n = input(argc, argv, 0, 480);
  uint64_t seed = 1;
  double *a = random_matrix(n, &seed);
  double *b = random_matrix(n, &seed);
  double *c = allocate_zeroed(n * n, sizeof *c);
  add_product(c, a, b, n);

  double total = 0;
  for (int64_t i = 0; i < n; i++)
    for (int64_t j = 0; j < n; j++)
      total += c[i * n + j] * (double)(i + 2 * j + 1);
  printf("%f\n", total);
  free(a);
  free(b);
  free(c);
  return 0;
}
