// Telling cheaply whether two modules of one context are the same.
#ifndef MVSL_TOOLS_VERIFY_FINGERPRINT_H
#define MVSL_TOOLS_VERIFY_FINGERPRINT_H

#include <mlir-c/IR.h>

// A hash of all that the op holds, locations included, since run-time errors name them.
uint64_t mvsl_fingerprint(MlirOperation op);

// The same for bytes. It does not depend on the process or the machine.
uint64_t mvsl_fingerprint_bytes(const char *bytes, size_t size);

// Folds a word into a hash. With a counter as the word it makes a stream of random numbers.
static inline uint64_t mvsl_mix(uint64_t hash, uint64_t word) {
  hash = (hash ^ word) + UINT64_C(0x9e3779b97f4a7c15);
  hash = (hash ^ (hash >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
  hash = (hash ^ (hash >> 27)) * UINT64_C(0x94d049bb133111eb);
  return hash ^ (hash >> 31);
}

#endif
