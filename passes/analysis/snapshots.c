#include "passes/analysis/snapshots.h"

#include "dialect/borrows.h"
#include "dialect/path.h"
#include "dialect/sizes.h"

// Past these, the value counts as used for ever and the source as written.
enum { MOST_USES = 512, MOST_WRITES = 512 };

// The last position at which the memory of `value` may be read. Its parts are read in place too.
static int last_reading(const MvslNode *load, MlirValue value, int *fuel) {
  int last = load->position;
  for (MlirOpOperand use = mlirValueGetFirstUse(value); use.ptr;
       use = mlirOpOperandGetNextUse(use)) {
    const MvslNode *user = mvsl_node_for(load->region->body, mlirOpOperandGetOwner(use));
    if (!user || --*fuel < 0)
      return INT32_MAX;
    bool gives_part =
        mvsl_has_trait(user->kind, MVSL_PROJECTS | MVSL_TRANSFERS) || user->kind == MVSL_OP_LOAD_AT;
    int reach = mvsl_reach(load, user);
    int further = gives_part && !mvsl_is_number_type(mlirValueGetType(mvsl_result(user->op)))
                      ? last_reading(load, mvsl_result(user->op), fuel)
                      : reach;
    reach = further > reach ? further : reach;
    last = reach > last ? reach : last;
  }
  return last;
}

bool mvsl_can_read_in_place(const MvslNode *load) {
  MlirValue value = mvsl_result(load->op);
  if (mvsl_words_of(mlirValueGetType(value)) <= MVSL_MOST_WORDS_IN_REGISTERS)
    return false;
  int last = last_reading(load, value, &(int){MOST_USES});
  if (last == INT32_MAX)
    return false;
  MvslPath *source = load->accesses[0].path;
  MvslAccesses writes = mvsl_accesses_between(&source->root->writes, load->position + 1, last);
  MVSL_EACH (write, writes) {
    if (write_at == MOST_WRITES ||
        (write->node->kind != MVSL_OP_ASSUME_UNIQUE && mvsl_may_overlap(write->path, source)))
      return false;
  }
  return true;
}
