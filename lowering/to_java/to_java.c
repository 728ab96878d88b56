// The module as a whole: a static method for each function, and one that runs the program.
#include "dialect/counters.h"
#include "lowering/program.h"
#include "lowering/to_java/lowering.h"

#include <stdlib.h>

static void name_added_counters(MvslJavaFrame *frame) {
  MlirOperation module = frame->target->source->op;
  for (int i = 0; frame->target->options->counters && i < mvsl_added_counter_count(module); i++) {
    MlirStringRef name = mvsl_added_counter_name(module, i);
    mvsl_java_do(&frame->method, "Counters.add(\"%.*s\");", (int)name.length, name.data);
  }
}

static int add_entry(MvslJavaTarget *target, const MvslFunction *main) {
  int index = mvsl_java_add_method(target);
  MvslJavaFrame frame;
  mvsl_java_open_frame(&frame, target, "entry");
  name_added_counters(&frame);
  MvslJavaPlace result = mvsl_java_call(&frame, main, NULL);
  if (result.layout) {
    mvsl_java_print(&frame, result);
    mvsl_java_destroy(&frame, result);
  }
  mvsl_java_close_frame(&frame, index);
  return index;
}

static bool add_functions(MvslJavaTarget *target) {
  MvslCallGraph graph = mvsl_call_graph(&target->arena, target->source);
  if (mvsl_has_attribute(target->source->op, MVSL_BORROW_VARIABLES))
    target->views = mvsl_find_views(&target->arena, target->source, &graph);
  if (target->options->is_cow)
    target->tables = mvsl_find_tables(&target->arena, target->source);
  target->written = mvsl_java_find_written(target, &graph);
  target->function_types =
      MVSL_NEW_ARRAY(&target->arena, MlirType, target->source->functions.count);
  MVSL_EACH (function, target->source->functions)
    target->function_types[function->index] = mvsl_java_signature(&target->arena, &graph, function);
  while (target->methods.count < target->source->functions.count)
    mvsl_java_add_method(target);
  MVSL_EACH (function, target->source->functions) {
    mvsl_java_emit_function(target, function);
    if (target->too_large.ptr)
      return mvsl_refuse_large_type(function, target->too_large);
  }
  return true;
}

bool mvsl_lower_to_java(MvslArena *arena, MlirModule module, const MvslJavaOptions *options,
                        MvslJava *java) {
  MvslJavaTarget target = {.options = options,
                           .source = mvsl_module_open(mlirModuleGetOperation(module))};
  const MvslFunction *main = mvsl_find_main(target.source);
  bool is_whole = main && add_functions(&target);
  if (is_whole)
    *java = (MvslJava){mvsl_java_program_source(arena, &target, add_entry(&target, main)),
                       mvsl_java_runtime_source(arena, &target)};
  free(target.texts.data);
  mvsl_module_close(target.source);
  mvsl_arena_release(&target.arena);
  return is_whole;
}
