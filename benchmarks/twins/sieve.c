// The twin of sieve.mvs. One array of flags serves all rounds.
#include "twin.h"

static int64_t sieve(int64_t *is_prime, int64_t limit) {
  for (int64_t i = 0; i <= limit; i++)
    is_prime[i] = 1;
  int64_t primes = 0;
  for (int64_t i = 2; i <= limit; i++) {
    if (!is_prime[i])
      continue;
    primes++;
    for (int64_t multiple = i + i; multiple <= limit; multiple += i)
      is_prime[multiple] = 0;
  }
  return primes;
}

int mvsl_peer_main(int argc, char **argv) {
  int64_t limit = input(argc, argv, 0, 100000), total = 0;
  int64_t *is_prime = allocate(limit + 1, sizeof *is_prime);
  for (int64_t rounds = input(argc, argv, 1, 60); rounds > 0; rounds--)
    total += sieve(is_prime, opaque(limit));
  print_int(total);
  free(is_prime);
  return 0;
}
