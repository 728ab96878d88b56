// The twin of puzzle.mvs. The boards are the rows of one block, each with its gap after its tiles,
// and a new one is made where it would be kept.
#include "twin.h"

static int64_t neighbour(int64_t gap, int direction, int64_t side) {
  if (direction == 0)
    return gap >= side ? gap - side : -1;
  if (direction == 1)
    return gap + side < side * side ? gap + side : -1;
  if (direction == 2)
    return gap % side > 0 ? gap - 1 : -1;
  return gap % side < side - 1 ? gap + 1 : -1;
}

static bool is_seen(const int64_t *boards, const int64_t *next, int64_t cells) {
  for (const int64_t *board = boards; board < next; board += cells + 1)
    if (memcmp(board, next, byte_count(cells, sizeof *board)) == 0)
      return true;
  return false;
}

int mvsl_peer_main(int argc, char **argv) {
  int64_t wanted = input(argc, argv, 0, 1200), side = input(argc, argv, 1, 4);
  int64_t cells = side * side, width = cells + 1, count = 1, repeats = 0;
  int64_t *boards = allocate((wanted + 4) * width, sizeof *boards);
  for (int64_t i = 0; i < cells; i++)
    boards[i] = (i + 1) % cells;
  boards[cells] = cells - 1;
  for (int64_t head = 0; head < count && count < wanted; head++) {
    const int64_t *board = boards + head * width;
    for (int direction = 0; direction < 4; direction++) {
      int64_t from = neighbour(board[cells], direction, side), *next = boards + count * width;
      if (from < 0)
        continue;
      memcpy(next, board, byte_count(cells, sizeof *board));
      next[board[cells]] = next[from];
      next[from] = 0;
      next[cells] = from;
      if (is_seen(boards, next, cells))
        repeats++;
      else
        count++;
    }
  }
  print_int(repeats);
  print_int((int64_t)digest(0, boards + (count - 1) * width, cells));
  free(boards);
  return 0;
}
