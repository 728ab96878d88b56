// The twin of bounce.mvs. The balls are one array of structs.
#include "twin.h"

typedef struct {
  int64_t x, y, dx, dy;
} Ball;

static int64_t short_random(int64_t *seed) {
  *seed = (*seed * 1309 + 13849) & 65535;
  return *seed;
}

static int64_t advance(int64_t *position, int64_t *speed) {
  *position += *speed;
  if (*position > 500) {
    *position = 500;
    *speed = -imaxabs(*speed);
    return 1;
  }
  if (*position < 0) {
    *position = 0;
    *speed = imaxabs(*speed);
    return 1;
  }
  return 0;
}

int mvsl_peer_main(int argc, char **argv) {
  int64_t n = input(argc, argv, 0, 1000), steps = input(argc, argv, 1, 10000);
  Ball *balls = allocate(n, sizeof *balls);
  int64_t seed = 74755;
  for (int64_t i = 0; i < n; i++) {
    balls[i].x = short_random(&seed) % 500;
    balls[i].y = short_random(&seed) % 500;
    balls[i].dx = short_random(&seed) % 300 - 150;
    balls[i].dy = short_random(&seed) % 300 - 150;
  }

  int64_t bounces = 0;
  for (int64_t step = 0; step < steps; step++)
    for (int64_t i = 0; i < n; i++)
      bounces += advance(&balls[i].x, &balls[i].dx) | advance(&balls[i].y, &balls[i].dy);
  print_int(bounces);
  free(balls);
  return 0;
}
