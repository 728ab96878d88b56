// The twin of towers.mvs. Each pile has room for all the disks, above a base that any disk fits on.
#include "twin.h"

typedef struct {
  int64_t *tops[3];
  int64_t moves;
} Towers;

static void move_disks(Towers *restrict towers, int64_t disks, int64_t from, int64_t to) {
  if (disks == 0)
    return;
  int64_t spare = 3 - from - to;
  move_disks(towers, disks - 1, from, spare);
  int64_t disk = *towers->tops[from]--;
  towers->moves += disk < *towers->tops[to];
  *++towers->tops[to] = disk;
  move_disks(towers, disks - 1, spare, to);
}

int mvsl_peer_main(int argc, char **argv) {
  int64_t disks = input(argc, argv, 0, 22);
  int64_t *block = allocate_zeroed(3 * (disks + 1), sizeof *block);
  Towers towers = {.moves = 0};
  for (int pile = 0; pile < 3; pile++) {
    towers.tops[pile] = block + pile * (disks + 1);
    *towers.tops[pile] = INT64_MAX;
  }
  for (int64_t disk = disks; disk > 0; disk--)
    *++towers.tops[0] = disk;

  const int64_t *base = towers.tops[1];
  move_disks(&towers, disks, 0, 1);
  print_ints(base + 1, towers.tops[1] - base);
  print_int(towers.moves);
  free(block);
  return 0;
}
