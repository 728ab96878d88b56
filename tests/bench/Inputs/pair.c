// Allocates four times; with ten items, 80 and 100 bytes are the most alive at once.
#include <stdio.h>
#include <stdlib.h>

int mvsl_peer_main(int argc, char **argv) {
  long count = argc > 1 ? strtol(argv[1], NULL, 10) : 10;
  long *items = calloc((size_t)count, sizeof *items);
  if (!items)
    return 1;
  free(malloc(50));
  char *small = malloc(20);
  char *grown = realloc(small, 100);
  free(grown ? grown : small);
  printf("%ld\n", (items[0] + 3) * count);
  free(items);
  return 0;
}
