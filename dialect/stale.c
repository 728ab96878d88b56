#include "dialect/stale.h"

#include <pthread.h>
#include <stdlib.h>

// The last body to be dropped is kept whatever its size.
enum { MOST_BODIES = 4096, MOST_NODES = 1 << 17 };

// A plugin's variables last as long as the process, and so does this queue.
static struct {
  pthread_mutex_t lock;
  MvslBody *bodies[MOST_BODIES];
  int first, count;
  int64_t nodes;
} kept = {.lock = PTHREAD_MUTEX_INITIALIZER};

static void release(MvslBody *body) {
  mvsl_arena_release(&body->arena);
  free(body);
}

static void keep(MvslBody *body) {
  body->function = NULL;
  MVSL_EACH (node, body->nodes)
    node->op = MVSL_NO_OP;
  kept.nodes += body->nodes.count;
  while (kept.count == MOST_BODIES || (kept.count && kept.nodes > MOST_NODES)) {
    kept.nodes -= kept.bodies[kept.first]->nodes.count;
    release(kept.bodies[kept.first]);
    kept.first = (kept.first + 1) % MOST_BODIES;
    kept.count--;
  }
  kept.bodies[(kept.first + kept.count++) % MOST_BODIES] = body;
}

void mvsl_retire_body(MvslBody *body) {
  pthread_mutex_lock(&kept.lock);
  if (kept.count || mvsl_running()->is_thorough)
    keep(body);
  else
    release(body);
  pthread_mutex_unlock(&kept.lock);
}
