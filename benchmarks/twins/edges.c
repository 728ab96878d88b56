// The twin of edges.mvs. Images are two flat buffers, used in turn.
#include "twin.h"

static inline int64_t clamp(int64_t i, int64_t n) { return i < 0 ? 0 : i >= n ? n - 1 : i; }
static inline int64_t at(const int64_t *image, int64_t h, int64_t w, int64_t y, int64_t x) {
  return image[clamp(y, h) * w + clamp(x, w)];
}

static void transpose(int64_t *out, const int64_t *in, int64_t h, int64_t w) {
  for (int64_t y = 0; y < w; y++)
    for (int64_t x = 0; x < h; x++)
      out[y * h + x] = in[x * w + y];
}

static void blur_columns(int64_t *out, const int64_t *in, int64_t h, int64_t w) {
  for (int64_t y = 0; y < h; y++) {
    const int64_t *above = in + clamp(y - 1, h) * w, *row = in + y * w,
                  *below = in + clamp(y + 1, h) * w;
    for (int64_t x = 0; x < w; x++)
      out[y * w + x] = (int64_t)((uint64_t)(above[x] + 2 * row[x] + below[x]) >> 2);
  }
}

static void sobel(int64_t *out, const int64_t *in, int64_t h, int64_t w) {
  for (int64_t y = 0; y < h; y++)
    for (int64_t x = 0; x < w; x++) {
      int64_t falling = at(in, h, w, y + 1, x + 1) - at(in, h, w, y - 1, x - 1);
      int64_t rising = at(in, h, w, y - 1, x + 1) - at(in, h, w, y + 1, x - 1);
      int64_t across = falling + rising + 2 * (at(in, h, w, y, x + 1) - at(in, h, w, y, x - 1));
      int64_t down = falling - rising + 2 * (at(in, h, w, y + 1, x) - at(in, h, w, y - 1, x));
      out[y * w + x] = llabs(across) + llabs(down);
    }
}

int mvsl_peer_main(int argc, char **argv) {
  int64_t w = input(argc, argv, 0, 50), h = w * 3 / 5, frames = input(argc, argv, 1, 4);
  uint64_t seed = 41, hash = 0;
  int64_t *a = allocate(h * w, sizeof *a), *b = allocate_zeroed(h * w, sizeof *b);
  for (int64_t frame = 0; frame < frames; frame++) {
    int64_t grain = random_below(&seed, 1000), found = 0;
    for (int64_t y = 0; y < h; y++)
      for (int64_t x = 0; x < w; x++)
        a[y * w + x] = (((x + frame) ^ y) & 160) + (((x + grain) ^ (5 * y)) & 63);
    blur_columns(b, a, h, w);
    transpose(a, b, h, w);
    blur_columns(b, a, w, h);
    transpose(a, b, w, h);
    sobel(b, a, h, w);
    for (int64_t i = 0; i < h * w; i++)
      found += b[i] > 100;
    hash = hash * 31 + found;
  }
  print_int((int64_t)hash);
  free(a);
  free(b);
  return 0;
}
