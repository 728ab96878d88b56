// The twin of sudoku.mvs. Each guess gets its copy of the grid on the stack.
#include "twin.h"

enum { CELLS = 81 };

typedef struct {
  int64_t options[CELLS];
  bool consistent;
} Grid;

static void settle(Grid *grid, int64_t cell, int64_t option);

static inline void strike(Grid *grid, int64_t other, int64_t cell, int64_t option) {
  if (other == cell || !(grid->options[other] & option))
    return;
  int64_t rest = grid->options[other] -= option;
  if (rest == 0)
    grid->consistent = false;
  else if (!(rest & (rest - 1)))
    settle(grid, other, rest);
}

static void settle(Grid *grid, int64_t cell, int64_t option) {
  grid->options[cell] = option;
  int64_t row = cell / 9, column = cell % 9;
  int64_t corner = row / 3 * 27 + column / 3 * 3;
  for (int64_t i = 0; i < 9 && grid->consistent; i++) {
    strike(grid, row * 9 + i, cell, option);
    strike(grid, i * 9 + column, cell, option);
    strike(grid, corner + i / 3 * 9 + i % 3, cell, option);
  }
}

static int64_t tightest(const Grid *grid) {
  int64_t best = -1;
  int fewest = 10;
  for (int64_t cell = 0; cell < CELLS && fewest > 2; cell++) {
    int n = __builtin_popcountll(grid->options[cell]);
    if (n > 1 && n < fewest) {
      best = cell;
      fewest = n;
    }
  }
  return best;
}

static bool solve(const Grid *grid, Grid *solution, int64_t *guesses) {
  int64_t cell = tightest(grid);
  if (cell < 0) {
    *solution = *grid;
    return true;
  }
  for (int64_t untried = grid->options[cell]; untried; untried &= untried - 1) {
    ++*guesses;
    Grid next = *grid;
    settle(&next, cell, untried & -untried);
    if (next.consistent && solve(&next, solution, guesses))
      return true;
  }
  return false;
}

static void set_puzzle(Grid *grid, uint64_t *seed) {
  int64_t shift = next_random(seed) % 9;
  for (int cell = 0; cell < CELLS; cell++)
    grid->options[cell] = 511;
  grid->consistent = true;
  for (int clues = 0; clues < 32; clues++) {
    int64_t cell = next_random(seed) % CELLS, row = cell / 9;
    settle(grid, cell, INT64_C(1) << (row * 3 + row / 3 + cell + shift) % 9);
  }
}

int mvsl_peer_main(int argc, char **argv) {
  uint64_t seed = 1, hash = 0;
  int64_t guesses = 0;
  for (int64_t puzzles = input(argc, argv, 0, 600); puzzles > 0; puzzles--) {
    Grid puzzle, solution;
    set_puzzle(&puzzle, &seed);
    if (solve(&puzzle, &solution, &guesses))
      hash = digest(hash, solution.options, CELLS);
  }
  print_ints((int64_t[]){guesses, (int64_t)hash}, 2);
  return 0;
}
