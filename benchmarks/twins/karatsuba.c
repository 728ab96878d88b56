// The twin of karatsuba.mvs. Halves are pointers, and sums live in scratch space.
#include "twin.h"

// out gets 2 n coefficients. scratch has room for 4 n, and 4 more for each level.
static void multiply(int64_t *out, const int64_t *a, const int64_t *b, int64_t n,
                     int64_t *scratch) {
  if (n <= 8) {
    for (int64_t i = 0; i < 2 * n; i++)
      out[i] = 0;
    for (int64_t i = 0; i < n; i++)
      for (int64_t j = 0; j < n; j++)
        out[i + j] += a[i] * b[j];
    return;
  }
  int64_t half = n / 2, rest = n - half;
  int64_t *low = out, *high = out + 2 * half, *sum_a = scratch, *sum_b = sum_a + rest,
          *middle = sum_b + rest;
  multiply(low, a, b, half, scratch);
  multiply(high, a + half, b + half, rest, scratch);
  for (int64_t i = 0; i < half; i++)
    sum_a[i] = a[half + i] + a[i];
  for (int64_t i = 0; i < half; i++)
    sum_b[i] = b[half + i] + b[i];
  if (rest > half)
    sum_a[half] = a[n - 1], sum_b[half] = b[n - 1];
  multiply(middle, sum_a, sum_b, rest, middle + 2 * rest);
  for (int64_t i = 0; i < 2 * half; i++)
    middle[i] -= low[i];
  for (int64_t i = 0; i < 2 * rest; i++)
    middle[i] -= high[i];
  for (int64_t i = 0; i < 2 * rest; i++)
    out[half + i] += middle[i];
}

int mvsl_peer_main(int argc, char **argv) {
  int64_t least = input(argc, argv, 0, 500), rounds = input(argc, argv, 1, 40);
  uint64_t seed = 31, hash = 0;
  for (int64_t round = 0; round < rounds; round++) {
    int64_t n = least + random_below(&seed, 2 * least);
    uint64_t value = 0;
    int64_t *a = allocate(n, sizeof *a), *b = allocate(n, sizeof *b),
            *product = allocate(2 * n, sizeof *product);
    int64_t *scratch = allocate(4 * n + 256, sizeof *scratch);
    for (int64_t i = 0; i < n; i++)
      a[i] = random_below(&seed, 2001) - 1000;
    for (int64_t i = 0; i < n; i++)
      b[i] = random_below(&seed, 2001) - 1000;
    multiply(product, a, b, n, scratch);
    for (int64_t i = 2 * n - 1; i >= 0; i--)
      value = value * 1000003 + product[i];
    hash = hash * 31 + value;
    free(a), free(b), free(product), free(scratch);
  }
  print_int((int64_t)hash);
  return 0;
}
