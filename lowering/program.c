#include "lowering/program.h"

#include "dialect/path.h"
#include "dialect/report.h"
#include "dialect/sizes.h"
#include "passes/analysis/snapshots.h"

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

// The buffers of a view may end without a write to it.
bool mvsl_is_read_in_place(MvslViews views, const MvslNode *node) {
  const MvslFunction *function = mvsl_function_of(node);
  const MvslPath *source = node->access_count ? node->accesses[0].path : NULL;
  bool may_be_of_view = views && views[function->index] && source && !mvsl_is_fixed(source) &&
                        source->root->definition;
  return source && node->kind != MVSL_OP_MOVE && !may_be_of_view &&
         mvsl_has_attribute(function->module->op, MVSL_READ_IN_PLACE) &&
         mvsl_can_read_in_place(node);
}

MvslTables mvsl_find_tables(MvslArena *arena, MvslModule *module) {
  MvslTables tables = {0};
  MVSL_EACH (function, module->functions) {
    MVSL_EACH (node, mvsl_body(function)->nodes) {
      if (node->kind == MVSL_OP_INTERN && tables.count < MVSL_MOST_TABLES &&
          mvsl_table_of(tables, node->accesses[0].path->type) < 0)
        MVSL_PUSH(arena, tables, node->accesses[0].path->type);
    }
  }
  return tables;
}

int mvsl_table_of(MvslTables tables, MlirType array) {
  MVSL_EACH (type, tables)
    if (type.ptr == array.ptr)
      return type_at;
  return -1;
}

int64_t mvsl_least_interned(MlirOperation intern) {
  MlirType element = mvsl_inner_type(mlirValueGetType(mvsl_result(intern)));
  return ((mvsl_int_attribute(intern, "least") - 1) / mvsl_words_of(element)) + 1;
}
