// The twin of layers.mvs. The model is one block and the gradient another, so a step is one loop.
// Within a block, each layer is its rows of weights and then its biases.
#include "twin.h"

enum { DEPTH = 4, BATCH = 2 };

static void randomize(double *vector, int64_t n, double scale, uint64_t *seed) {
  for (int64_t i = 0; i < n; i++)
    vector[i] = ((double)next_random(seed) / 1073741824.0 - 1) * scale;
}

static double dot(const double *a, const double *b, int64_t n) {
  double total = 0;
  for (int64_t i = 0; i < n; i++)
    total += a[i] * b[i];
  return total;
}

static void add_scaled(double *restrict target, double factor, const double *restrict source,
                       int64_t n) {
  for (int64_t i = 0; i < n; i++)
    target[i] += factor * source[i];
}

static double slope(double x) { return x > 0 ? 1 : 0.25; }

static void forward(const double *layer, const double *signal, double *restrict output,
                    int64_t width) {
  const double *biases = layer + width * width;
  for (int64_t i = 0; i < width; i++) {
    double sum = biases[i] + dot(layer + i * width, signal, width);
    output[i] = sum * slope(sum);
  }
}

// `signals` holds the sample, and has room for each layer's output and for two vectors of errors.
static double backpropagate(const double *model, double *signals, double *gradient, int64_t width) {
  int64_t layer_size = (width + 1) * width;
  for (int64_t l = 0; l < DEPTH; l++)
    forward(model + l * layer_size, signals + l * width, signals + (l + 1) * width, width);

  double *error = signals + (DEPTH + 1) * width, *earlier = error + width;
  for (int64_t i = 0; i < width; i++)
    error[i] = signals[DEPTH * width + i] - signals[width - 1 - i];
  double loss = dot(error, error, width);

  for (int64_t l = DEPTH - 1; l >= 0; l--) {
    const double *weights = model + l * layer_size, *signal = signals + l * width;
    double *changes = gradient + l * layer_size;
    memset(earlier, 0, width * sizeof *earlier);
    for (int64_t i = 0; i < width; i++) {
      double delta = error[i] * slope(signal[width + i]);
      changes[width * width + i] += delta;
      add_scaled(changes + i * width, delta, signal, width);
      add_scaled(earlier, delta, weights + i * width, width);
    }
    double *spent = error;
    error = earlier;
    earlier = spent;
  }
  return loss;
}

int mvsl_peer_main(int argc, char **argv) {
  int64_t width = input(argc, argv, 0, 64);
  int64_t layer_size = (width + 1) * width, parameters = DEPTH * layer_size;
  double *model = allocate_zeroed(parameters, sizeof *model);
  double *gradient = allocate(parameters, sizeof *gradient);
  double *signals = allocate_zeroed((DEPTH + 3) * width, sizeof *signals);
  uint64_t seed = 1;
  for (int64_t l = 0; l < DEPTH; l++)
    randomize(model + l * layer_size, width * width, sqrt(3 / (double)width), &seed);

  double loss = 0, total = 0;
  for (int64_t steps = input(argc, argv, 1, 600); steps > 0; steps--) {
    memset(gradient, 0, parameters * sizeof *gradient);
    loss = 0;
    for (int sample = 0; sample < BATCH; sample++) {
      randomize(signals, width, 1, &seed);
      loss += backpropagate(model, signals, gradient, width);
    }
    add_scaled(model, -0.005, gradient, parameters);
    total += loss;
  }
  printf("[%f, %f]\n", loss, total);
  free(model);
  free(gradient);
  free(signals);
  return 0;
}
