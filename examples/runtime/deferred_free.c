// Deferred freeing: dead blocks wait, and go back to the heap in batches. That takes the allocator
// out of most releases, and costs the memory of the blocks that wait.
#include <mvsl/runtime.h>

enum { BATCH = 64 };

static struct {
  void *block;
  size_t size;
} waiting[BATCH];
static int waiting_count;

static __attribute__((noinline)) void free_batch(void) {
  for (int i = 0; i < waiting_count; i++)
    mvsl_heap_free(waiting[i].block, waiting[i].size);
  waiting_count = 0;
}

// What a run that failed has left waiting is lost, like the rest of its memory.
void mvsl_runtime_begin(void) { waiting_count = 0; }

void mvsl_runtime_free(void *block, size_t size) {
  waiting[waiting_count].block = block;
  waiting[waiting_count].size = size;
  if (++waiting_count == BATCH)
    free_batch();
}

void mvsl_runtime_end(void) { free_batch(); }
