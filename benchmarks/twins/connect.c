// The twin of connect.mvs. Moves are made and unmade on one board.
#include "twin.h"

enum { COLUMNS = 7, ROWS = 6, WIN = 1000 };

typedef struct {
  int64_t cells[COLUMNS][ROWS], heights[COLUMNS], scores[2], player;
} Board;

static int64_t centrality(int64_t i, int64_t n) { return i < n - 1 - i ? i + 1 : n - i; }

static void play(Board *b, int64_t column) {
  int64_t row = b->heights[column]++;
  // NOLINTNEXTLINE(clang-analyzer-security.ArrayBound): no height is negative.
  b->cells[column][row] = b->player;
  b->scores[b->player] += centrality(column, COLUMNS) * centrality(row, ROWS);
  b->player = 1 - b->player;
}

static void undo(Board *b, int64_t column) {
  int64_t row = --b->heights[column];
  b->player = 1 - b->player;
  b->cells[column][row] = -1;
  b->scores[b->player] -= centrality(column, COLUMNS) * centrality(row, ROWS);
}

static int64_t run(const Board *b, int64_t column, int64_t row, int64_t right, int64_t up) {
  int64_t length = 0;
  for (int64_t c = column + right, r = row + up;
       c >= 0 && c < COLUMNS && r >= 0 && r < ROWS && b->cells[c][r] == b->player;
       c += right, r += up)
    length++;
  return length;
}

static int wins(const Board *b, int64_t column) {
  int64_t row = b->heights[column];
  return run(b, column, row, 0, -1) >= 3 ||
         run(b, column, row, 1, 0) + run(b, column, row, -1, 0) >= 3 ||
         run(b, column, row, 1, 1) + run(b, column, row, -1, -1) >= 3 ||
         run(b, column, row, 1, -1) + run(b, column, row, -1, 1) >= 3;
}

static int64_t search(Board *b, int64_t depth, int64_t alpha, int64_t beta) {
  if (depth == 0)
    return b->scores[b->player] - b->scores[1 - b->player];
  int64_t best = alpha;
  for (int64_t column = 0; column < COLUMNS && best < beta; column++) {
    if (b->heights[column] == ROWS)
      continue;
    int64_t value = WIN + depth;
    if (!wins(b, column)) {
      play(b, column);
      value = -search(b, depth - 1, -beta, -best);
      undo(b, column);
    }
    if (value > best)
      best = value;
  }
  return best;
}

int mvsl_peer_main(int argc, char **argv) {
  int64_t depth = input(argc, argv, 0, 7), openings = input(argc, argv, 2, 3);
  uint64_t seed = input(argc, argv, 1, 51), hash = 0;
  for (int64_t opening = 0; opening < openings; opening++) {
    Board board = {0};
    for (int64_t c = 0; c < COLUMNS; c++)
      for (int64_t r = 0; r < ROWS; r++)
        board.cells[c][r] = -1;
    for (int64_t move = 0; move < 6; move++)
      play(&board, random_below(&seed, COLUMNS));
    hash = hash * 31 + search(&board, depth, -2 * WIN, 2 * WIN);
  }
  print_int((int64_t)hash);
  return 0;
}
