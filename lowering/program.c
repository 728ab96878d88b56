#include "lowering/program.h"

#include "dialect/report.h"
#include "dialect/sizes.h"

const MvslFunction *mvsl_find_main(const MvslModule *module) {
  const MvslFunction *main = mvsl_function_named(module, mvsl_string("main"));
  if (main && !main->parameter_count)
    return main;
  mvsl_op_error(module->op, "is no program: it needs a function @main with no parameters");
  return NULL;
}

bool mvsl_refuse_large_type(const MvslFunction *function, MlirType type) {
  MvslArena arena = {0};
  mvsl_op_error(function->op, "uses the type %s, whose size is over the limit of %d MiB",
                mvsl_type_text(&arena, type), MVSL_LARGEST_VALUE >> 20);
  mvsl_arena_release(&arena);
  return false;
}
