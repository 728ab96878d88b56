// The twin of mandelbrot.mvs. It shares that program's unusual recurrence.
#include "twin.h"

static int64_t escapes(double cr, double ci) {
  double zi = 0, zr2 = 0, zi2 = 0;
  for (int64_t round = 0; round < 50; round++) {
    double zr = zr2 - zi2 + cr;
    zi = 2 * zr * zi + ci;
    zr2 = zr * zr;
    zi2 = zi * zi;
    if (zr2 + zi2 > 4)
      return 1;
  }
  return 0;
}

int mvsl_peer_main(int argc, char **argv) {
  int64_t size = input(argc, argv, 0, 750), sum = 0;
  for (int64_t y = 0; y < size; y++) {
    double ci = 2 * (double)y / (double)size - 1;
    int64_t byte = 0, bits = 0;
    for (int64_t x = 0; x < size; x++) {
      byte = (byte << 1) + escapes(2 * (double)x / (double)size - 1.5, ci);
      bits++;
      if (bits == 8 || x == size - 1) {
        sum ^= byte << (8 - bits);
        byte = bits = 0;
      }
    }
  }
  print_int(sum);
  return 0;
}
