// Scalar replacement: a struct or closure that is never used whole becomes the values that it was
// made of.
//
//   %s = mvsl.struct(%a, %n)
//   mvsl.print %s.0             =>   mvsl.print %a
//   mvsl.destroy %s                  mvsl.destroy %a
//
// A variable that starts as the copy of a struct becomes one variable for each field. The fields
// that are not written can then be borrowed. A copy that is only taken apart becomes a copy of each
// field.
//
// Even where a constant struct is used whole, a number in it is read from what the struct was made
// of, which may show that two indices are equal.
#include "passes/rewrites/redirect.h"

enum { SPLIT, FORWARDED };

// Each round reaches one level further into nested structs and closures.
enum { MOST_FIELDS = 16, MOST_ROUNDS = 4, MOST_HOLDERS = 16 };

// A load of a field that is now a value. It may be an index of a path that is yet to be built, so
// it is replaced last.
typedef struct Load {
  MvslNode *node;
  MlirOperation aggregate;
  int operand;
} Load;

typedef struct Splitter {
  MvslRewriter *rewriter;
  MVSL_VECTOR(Load) loads;
  MvslMap is_split; // by root; copies of their parts wait for the next round
} Splitter;

// What stands in for a root: a value or a variable for each field, or the environment.
typedef struct Parts {
  MlirOperation aggregate; // null for variables
  int count;
  MlirValue *values;
} Parts;

// The root that has the value after any moves that only name it.
static MvslRoot *final_holder(MvslRoot *root) {
  while (root->accesses.count == 1 && root->accesses.items[0]->node->kind == MVSL_OP_MOVE &&
         root->accesses.items[0]->path == root->path)
    root = mvsl_result_root(root->body, root->accesses.items[0]->node);
  return root;
}

static void erase_moves(MvslRewriter *rewriter, MvslRoot *root, MvslRoot *holder) {
  for (; holder != root; holder = holder->definition->accesses[0].path->root)
    mvsl_erase(rewriter, holder->definition);
  mvsl_erase(rewriter, root->definition);
}

// Looks at the accesses from the `first` on.
static bool is_only_used_in_parts(const MvslRoot *holder, int first) {
  for (int i = first; i < holder->accesses.count; i++) {
    const MvslAccess *access = holder->accesses.items[i];
    if (access->node->kind == MVSL_OP_IS_UNIQUE && holder->kind != MVSL_ROOT_VAR)
      return false;
    if (!access->path->parent && access->kind != MVSL_ACCESS_DESTROY &&
        access->kind != MVSL_ACCESS_BORROW)
      return false;
  }
  return true;
}

// After a test of its code, a closure may be looked into as one that it is not.
static bool is_looked_into_rightly(const MvslNode *closure, const MvslRoot *holder) {
  MlirType type = mvsl_operand_count(closure->op) ? mlirValueGetType(mvsl_operand(closure->op, 0))
                                                  : MVSL_NO_TYPE;
  MVSL_EACH (access, holder->accesses) {
    if (access->path->parent && !mlirTypeEqual(mvsl_prefix(access->path, 1)->type, type))
      return false;
  }
  return true;
}

static int part_for(const MvslPath *first_step) {
  return first_step->step == MVSL_STEP_FIELD ? (int)first_step->number : 0;
}

static void redirect(Splitter *splitter, Parts parts, const MvslAccess *access) {
  MvslRewriter *rewriter = splitter->rewriter;
  MvslNode *node = access->node;
  MvslBuilder builder = mvsl_before(node->op);
  if (access->kind == MVSL_ACCESS_BORROW) {
    mvsl_erase(rewriter, node);
  } else if (!access->path->parent) {
    for (int i = 0; i < parts.count; i++)
      if (!mvsl_is_trivial(mvsl_held_type(parts.values[i])))
        MVSL_BUILD(&builder, MVSL_OP_DESTROY, parts.values[i]);
    mvsl_erase(rewriter, node);
  } else if (parts.aggregate.ptr && node->kind == MVSL_OP_LOAD && access->path->depth == 1) {
    MVSL_PUSH(&rewriter->arena, splitter->loads,
              (Load){node, parts.aggregate, part_for(access->path)});
  } else {
    MlirValue part = mvsl_build_below(
        &builder, parts.values[part_for(mvsl_prefix(access->path, 1))], access->path, 1);
    if (mvsl_has_trait(node->kind, MVSL_CALLS) && access->kind == MVSL_ACCESS_READ &&
        mvsl_is_place_type(mlirValueGetType(part)))
      part = mvsl_build_transfer(&builder, MVSL_OP_BORROW, part, MVSL_NO_NAME);
    mvsl_set_operand(rewriter, node, access->operand, part);
  }
}

static bool split_value(Splitter *splitter, MvslRoot *root) {
  const MvslNode *node = root->definition;
  MvslRoot *holder = final_holder(root);
  if (!is_only_used_in_parts(holder, 0) ||
      (node->kind == MVSL_OP_CLOSURE && !is_looked_into_rightly(node, holder)))
    return false;
  Parts parts = {node->op, mvsl_operand_count(node->op), NULL};
  parts.values = MVSL_NEW_ARRAY(&splitter->rewriter->arena, MlirValue, parts.count);
  for (int i = 0; i < parts.count; i++)
    parts.values[i] = mvsl_operand(node->op, i);
  MVSL_EACH (access, holder->accesses) {
    redirect(splitter, parts, access);
  }
  erase_moves(splitter->rewriter, root, holder);
  mvsl_map_put(&splitter->rewriter->arena, &splitter->is_split, holder, holder);
  return true;
}

static MlirAttribute field_name(MvslArena *arena, const MvslRoot *var, int field) {
  MlirAttribute name = mvsl_root_name(var);
  if (!name.ptr)
    return name;
  MlirStringRef base = mlirStringAttrGetValue(name);
  MlirStringRef step = mvsl_field_name(var->path->type, field);
  return mvsl_name(
      mlirAttributeGetContext(name),
      mvsl_format(arena, "%.*s.%.*s", (int)base.length, base.data, (int)step.length, step.data));
}

// The variable that the copy starts, if it is worth splitting.
static MvslRoot *variable_of(const Splitter *splitter, MvslRoot *copy) {
  MlirType type = copy->path->type;
  const MvslRoot *holder = final_holder(copy);
  if (mvsl_shape(type) != MVSL_SHAPE_STRUCT || mvsl_field_count(type) > MOST_FIELDS ||
      holder->accesses.count != 1 ||
      mvsl_map_get(&splitter->is_split, copy->definition->accesses[0].path->root))
    return NULL;
  const MvslNode *store = holder->accesses.items[0]->node;
  if (store->kind != MVSL_OP_STORE)
    return NULL;
  MvslRoot *var = store->accesses[1].path->root;
  bool starts_it =
      var->kind == MVSL_ROOT_VAR && !store->accesses[1].index && store->region == var->region;
  return starts_it && is_only_used_in_parts(var, 1) ? var : NULL;
}

static bool split_variable(Splitter *splitter, MvslRoot *copy) {
  MvslRewriter *rewriter = splitter->rewriter;
  MvslRoot *var = variable_of(splitter, copy);
  if (!var)
    return false;
  MvslNode *store = var->accesses.items[0]->node;
  MvslBuilder at_copy = mvsl_before(copy->definition->op);
  MvslBuilder at_store = mvsl_before(store->op);
  Parts parts = {MVSL_NO_OP, mvsl_field_count(var->path->type), NULL};
  parts.values = MVSL_NEW_ARRAY(&rewriter->arena, MlirValue, parts.count);
  for (int i = 0; i < parts.count; i++) {
    MlirType type = mvsl_field_type(var->path->type, i);
    MlirValue field = mvsl_build_field(&at_copy, mvsl_operand(copy->definition->op, 0), i);
    field = mvsl_build_transfer(&at_copy, mvsl_is_trivial(type) ? MVSL_OP_LOAD : MVSL_OP_COPY,
                                field, MVSL_NO_NAME);
    parts.values[i] = mvsl_build_var(&at_store, type, field_name(&rewriter->arena, var, i));
    MVSL_BUILD(&at_store, MVSL_OP_STORE, field, parts.values[i]);
  }
  for (int i = 1; i < var->accesses.count; i++)
    redirect(splitter, parts, var->accesses.items[i]);
  mvsl_erase(rewriter, store);
  erase_moves(rewriter, copy, final_holder(copy));
  mvsl_map_put(&rewriter->arena, &splitter->is_split, var, var);
  return true;
}

// Whether fields are moved out of the copy, which is never used whole.
static bool is_taken_apart(const Splitter *splitter, MvslRoot *copy) {
  const MvslRoot *holder = final_holder(copy);
  bool gives_field = false;
  MVSL_EACH (write, holder->writes)
    gives_field |= write->kind == MVSL_ACCESS_MOVE;
  return gives_field && mvsl_shape(copy->path->type) == MVSL_SHAPE_STRUCT &&
         mvsl_field_count(copy->path->type) <= MOST_FIELDS && is_only_used_in_parts(holder, 0) &&
         !mvsl_map_get(&splitter->is_split, copy->definition->accesses[0].path->root);
}

// Copies field by field, into a struct for the next round to split.
static bool split_copy(Splitter *splitter, MvslRoot *copy) {
  if (!is_taken_apart(splitter, copy))
    return split_variable(splitter, copy);
  MlirType type = copy->path->type;
  MvslBuilder builder = mvsl_before(copy->definition->op);
  MlirValue fields[MOST_FIELDS];
  for (int i = 0; i < mvsl_field_count(type); i++)
    fields[i] = mvsl_build_transfer(
        &builder, mvsl_is_trivial(mvsl_field_type(type, i)) ? MVSL_OP_LOAD : MVSL_OP_COPY,
        mvsl_build_field(&builder, mvsl_operand(copy->definition->op, 0), i), MVSL_NO_NAME);
  mvsl_replace(
      splitter->rewriter, copy->definition,
      mvsl_result(mvsl_build(&builder, MVSL_OP_STRUCT, type, mvsl_field_count(type), fields)));
  return true;
}

static void split_in(MvslRewriter *rewriter, MvslBody *body) {
  Splitter splitter = {.rewriter = rewriter};
  MVSL_EACH (root, body->roots) {
    MvslOpKind kind = root->kind == MVSL_ROOT_OWNED && root->definition ? root->definition->kind
                                                                        : MVSL_OP_FOREIGN;
    if (kind == MVSL_OP_COPY
            ? split_copy(&splitter, root)
            : (kind == MVSL_OP_STRUCT || kind == MVSL_OP_CLOSURE) && split_value(&splitter, root))
      mvsl_count(rewriter, SPLIT);
  }
  MVSL_EACH (load, splitter.loads) {
    mvsl_replace(rewriter, load.node, mvsl_operand(load.aggregate, load.operand));
  }
}

// The operand of an mvsl.struct that a number in a value is, or null. Values never change.
static MlirValue source_of_number(MvslPath *path) {
  for (int i = 0; i < MOST_HOLDERS && mvsl_is_fixed(path); i++) {
    const MvslNode *node = path->root->definition;
    MvslOpKind kind = node ? node->kind : MVSL_OP_FOREIGN;
    if (kind == MVSL_OP_STRUCT) {
      MlirValue field = mvsl_operand(node->op, (int)mvsl_prefix(path, 1)->number);
      if (path->depth == 1)
        return field;
      path = mvsl_graft(mvsl_path_of(path->root->body, field), path, 1);
    } else if (kind == MVSL_OP_MOVE || kind == MVSL_OP_COPY || kind == MVSL_OP_LOAD) {
      path = mvsl_graft(node->accesses[0].path, path, 0);
    } else {
      break;
    }
  }
  return MVSL_NO_VALUE;
}

// This holds of a struct that is also used whole, and shows that two indices are one.
static void forward_numbers(MvslRewriter *rewriter, MvslBody *body) {
  MVSL_EACH (node, body->nodes) {
    if (node->kind != MVSL_OP_LOAD || !mvsl_is_number_type(node->accesses[0].path->type))
      continue;
    MlirValue number = source_of_number(node->accesses[0].path);
    if (number.ptr) {
      mvsl_replace(rewriter, node, number);
      mvsl_count(rewriter, FORWARDED);
    }
  }
}

static void run(MvslRewriter *rewriter) {
  for (int round = 0; round < MOST_ROUNDS; round++) {
    uint64_t before = rewriter->statistics[SPLIT];
    mvsl_each_body(rewriter, split_in);
    mvsl_commit(rewriter);
    if (rewriter->statistics[SPLIT] == before)
      break;
  }
  mvsl_each_body(rewriter, forward_numbers);
}

const MvslPass mvsl_split_structs = {
    .name = "split-structs",
    .summary = "replaces a struct or closure that is only used part by part with its parts",
    .run = run,
    .statistics = {[SPLIT] = {"split", "structs and closures replaced by their parts"},
                   [FORWARDED] = {"forwarded", "numbers read from what their struct was made of"}},
};
