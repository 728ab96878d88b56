// Runs a twin as mvsl-bench does: as a library, more than once in a process. The linker sends the
// twin's heap calls through here, so that a block left behind fails the run.
#include <stdio.h>
#include <stdlib.h>

int mvsl_peer_main(int argc, char **argv);

static long live_blocks;

// NOLINTBEGIN(bugprone-reserved-identifier): the linker's --wrap chooses these names.
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void __real_free(void *block);

void *__wrap_malloc(size_t size) {
  live_blocks++;
  return __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size) {
  live_blocks++;
  return __real_calloc(count, size);
}

void *__wrap_realloc(void *block, size_t size) {
  live_blocks += !block;
  return __real_realloc(block, size);
}

void __wrap_free(void *block) {
  live_blocks -= block != NULL;
  __real_free(block);
}
// NOLINTEND(bugprone-reserved-identifier)

int main(int argc, char **argv) {
  for (int call = 0; call < 2; call++) {
    int status = mvsl_peer_main(argc, argv);
    if (status || live_blocks) {
      fprintf(stderr, "status %d, with %ld blocks left\n", status, live_blocks);
      return 1;
    }
  }
  return 0;
}
