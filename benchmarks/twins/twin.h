// What the C twins share. A twin is the program of the same name in ../programs, written in place
// as a C expert would: it sets the limit that compiled MVSL is measured against.
//
// A twin takes the same arguments and prints the same text, by the same algorithm, with the same
// snapshots, 64-bit Ints and order of floating-point operations. It trusts its sizes to be
// positive, keeps no state between calls, and allocates only through the functions below.
#pragma once

#include <inttypes.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int mvsl_peer_main(int argc, char **argv);

#ifndef MVSL_PEER_LIBRARY
// NOLINTNEXTLINE(misc-definitions-in-headers): each twin is a whole program in one file.
int main(int argc, char **argv) { return mvsl_peer_main(argc, argv); }
#endif

static inline int64_t input(int argc, char **argv, int index, int64_t otherwise) {
  return index + 1 < argc ? strtoll(argv[index + 1], NULL, 10) : otherwise;
}

static inline int64_t opaque(int64_t value) {
  __asm__ volatile("" : "+r"(value));
  return value;
}

static inline void *checked(void *memory) {
  if (!memory) {
    fputs("out of memory\n", stderr);
    exit(3);
  }
  return memory;
}

static inline size_t byte_count(int64_t count, size_t size) {
  size_t bytes;
  if (__builtin_mul_overflow(count, size, &bytes))
    checked(NULL);
  return bytes;
}

static inline void *allocate(int64_t count, size_t size) {
  return checked(malloc(byte_count(count, size)));
}

static inline void *allocate_zeroed(int64_t count, size_t size) {
  return checked(calloc(1, byte_count(count, size)));
}

static inline void *reallocate(void *memory, int64_t count, size_t size) {
  return checked(realloc(memory, byte_count(count, size)));
}

// The `random` of most programs: 31 bits.
static inline int64_t next_random(uint64_t *seed) {
  *seed = *seed * 6364136223846793005u + 1442695040888963407u;
  return (int64_t)(*seed >> 33);
}

static inline int64_t random_below(uint64_t *seed, int64_t bound) {
  return next_random(seed) % bound;
}

// Unsigned, because MVSL's Ints wrap.
static inline uint64_t digest(uint64_t hash, const int64_t *values, int64_t count) {
  for (int64_t i = 0; i < count; i++)
    hash = hash * 31 + (uint64_t)values[i];
  return hash;
}

static inline void print_int(int64_t value) { printf("%" PRId64 "\n", value); }

static inline void print_ints(const int64_t *values, int64_t count) {
  putchar('[');
  for (int64_t i = 0; i < count; i++)
    printf("%s%" PRId64, i ? ", " : "", values[i]);
  puts("]");
}
