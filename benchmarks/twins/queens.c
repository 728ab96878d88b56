// The twin of queens.mvs. One block holds the board's four arrays for all rounds.
#include "twin.h"

typedef struct {
  int64_t n;
  int64_t *free_rows, *free_rising, *free_falling, *columns;
} Board;

static void clear(Board *board, int64_t *block, int64_t n) {
  *board = (Board){n, block, block + n, block + 3 * n, block + 5 * n};
  for (int64_t i = 0; i < 5 * n; i++)
    block[i] = 1;
  for (int64_t i = 0; i < n; i++)
    board->columns[i] = -1;
}

static bool place(const Board *board, int64_t column) {
  int64_t n = board->n;
  if (column == n)
    return true;
  int64_t *rows = board->free_rows;
  int64_t *rising = board->free_rising + column;
  int64_t *falling = board->free_falling + column + n - 1;
  for (int64_t row = 0; row < n; row++) {
    if (!rows[row] || !rising[row] || !falling[-row])
      continue;
    board->columns[row] = column;
    rows[row] = rising[row] = falling[-row] = 0;
    if (place(board, column + 1))
      return true;
    rows[row] = rising[row] = falling[-row] = 1;
  }
  return false;
}

int mvsl_peer_main(int argc, char **argv) {
  int64_t n = input(argc, argv, 0, 20), solved = 0;
  int64_t *block = allocate_zeroed(6 * n, sizeof *block);
  Board board;
  clear(&board, block, n);
  for (int64_t rounds = input(argc, argv, 1, 2); rounds > 0; rounds--) {
    clear(&board, block, opaque(n));
    solved += place(&board, 0);
  }
  print_ints(board.columns, n);
  print_int(solved);
  free(block);
  return 0;
}
