// The twin of pipeline.mvs. The effect, which is picked at run time, is a function pointer with its
// captures. The other closures are written out, and the stages share one buffer.
#include "twin.h"

enum { CURVE_POINTS = 16, EFFECTS = 3 };

typedef struct {
  int64_t (*apply)(const int64_t *captures, int64_t x);
  const int64_t *captures;
} Effect;

static int64_t amplify(const int64_t *gain, int64_t x) { return x * *gain & 65535; }
static int64_t limit(const int64_t *ceiling, int64_t x) { return x > *ceiling ? *ceiling : x; }
static int64_t shape(const int64_t *curve, int64_t x) { return curve[x >> 12]; }

static void fill_with_noise(int64_t *samples, int64_t n, uint64_t *seed) {
  for (int64_t i = 0; i < n; i++)
    samples[i] = next_random(seed) % 65536;
}

static int64_t power(const int64_t *samples, int64_t *restrict buffer, int64_t n, Effect effect,
                     int64_t gain, int64_t floor) {
  int64_t audible = 0;
  for (int64_t i = 0; i < n; i++) {
    int64_t x = effect.apply(effect.captures, amplify(&gain, samples[i]));
    buffer[audible] = x;
    audible += x > floor;
  }
  int64_t total = 0;
  for (int64_t i = 0; i < audible; i++)
    total += (buffer[i] - floor) * (buffer[i] - floor);
  return total;
}

int mvsl_peer_main(int argc, char **argv) {
  int64_t n = input(argc, argv, 0, 10000), curve[CURVE_POINTS];
  int64_t *samples = allocate(n, sizeof *samples);
  int64_t *buffer = allocate(n, sizeof *buffer);
  uint64_t seed = 1, hash = 0;
  fill_with_noise(samples, n, &seed);
  fill_with_noise(curve, CURVE_POINTS, &seed);
  const Effect effects[EFFECTS] = {
      {amplify, &(int64_t){3}}, {limit, &(int64_t){50000}}, {shape, curve}};

  for (int64_t rounds = input(argc, argv, 1, 800); rounds > 0; rounds--) {
    Effect effect = effects[next_random(&seed) % EFFECTS];
    int64_t gain = 1 + 2 * (next_random(&seed) % 100);
    int64_t floor = next_random(&seed) % 8192;
    hash = hash * 31 + power(samples, buffer, n, effect, gain, floor);
  }
  print_int((int64_t)hash);
  free(samples);
  free(buffer);
  return 0;
}
