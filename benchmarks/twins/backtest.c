// The twin of backtest.mvs. Each rule is scored in one loop.
#include "twin.h"

static double score(const double *prices, int64_t days, int64_t lag, double threshold, double fee) {
  double sum = 0.0, squares = 0.0;
  int64_t held = 0;
  for (int64_t d = lag; d < days - 1; d++) {
    if (prices[d] - prices[d - lag] > threshold) {
      double gain = prices[d + 1] - prices[d] - fee;
      sum += gain;
      squares += gain * gain;
      held++;
    }
  }
  double n = (double)(held + 1), mean = sum / n;
  return mean / sqrt(squares / n - mean * mean + 1e-9);
}

int mvsl_peer_main(int argc, char **argv) {
  int64_t days = input(argc, argv, 0, 10000), rules = input(argc, argv, 1, 400);
  uint64_t seed = 21;
  double *prices = allocate(days, sizeof *prices), total = 0.0;
  prices[0] = 1000.0;
  for (int64_t d = 1; d < days; d++)
    prices[d] = prices[d - 1] + (double)(random_below(&seed, 201) - 100) / 100.0;
  for (int64_t rule = 0; rule < rules; rule++) {
    int64_t lag = 20 + random_below(&seed, 200);
    double threshold = (double)random_below(&seed, 100) / 50.0;
    total += score(prices, days, lag, threshold, 0.01);
  }
  print_int((int64_t)(total * 1e9));
  free(prices);
  return 0;
}
