// Interns finished arrays that may be compared, so that equal ones share a buffer and `==` on two
// of them compares pointers.
//
//   %a = mvsl.move %next               %b = mvsl.move %next
//   mvsl.equal %a, %seen[%i]     =>    %a = mvsl.intern %b least 16
//                                      mvsl.equal %a, %seen[%i]
//
// The result may be shared with any equal array. So it is legal when nothing assumes that the
// value is unique, and it adds no copy when the value is only ever written through a copy whose
// source is still there.
#include "dialect/sizes.h"
#include "passes/buffers/memoize/futures.h"
#include "passes/framework/rewriter.h"

enum { INTERNED };
enum { WORDS };

// A larger struct would need room in the frame to be put together again.
enum { LARGEST_STRUCT = 8 };

typedef struct Memoizer {
  MvslRewriter *rewriter;
  MVSL_VECTOR(MlirType) types; // of the arrays that are compared
  MvslMap is_searched;
  MVSL_VECTOR(MvslRoot *) constants;
  MvslMap is_chosen; // by root and type
} Memoizer;

static int64_t least_words(const Memoizer *memoizer) {
  int64_t words = mvsl_option(memoizer->rewriter, WORDS);
  return words < 1 ? 1 : words;
}

static void add_types(Memoizer *memoizer, MlirType type) {
  MvslArena *arena = &memoizer->rewriter->arena;
  if (mvsl_is_trivial(type) || !mvsl_set_add(arena, &memoizer->is_searched, type.ptr))
    return;
  if (mvsl_can_intern(type) && memoizer->types.count < MVSL_MOST_TABLES)
    MVSL_PUSH(arena, memoizer->types, type);
  else if (mvsl_shape(type) == MVSL_SHAPE_ARRAY)
    add_types(memoizer, mvsl_inner_type(type));
  for (int i = 0; mvsl_shape(type) == MVSL_SHAPE_STRUCT && i < mvsl_field_count(type); i++)
    add_types(memoizer, mvsl_field_type(type, i));
}

// Whether the type is the array's, or a small struct with it as a field.
static bool exposes(MlirType type, MlirType array) {
  bool is_small = mvsl_shape(type) == MVSL_SHAPE_STRUCT && mvsl_words_of(type) <= LARGEST_STRUCT &&
                  mvsl_field_count(type) <= LARGEST_STRUCT;
  for (int i = 0; is_small && i < mvsl_field_count(type); i++)
    if (mvsl_field_type(type, i).ptr == array.ptr)
      return true;
  return type.ptr == array.ptr;
}

// Whether the value may be the first form of an array that has been built, and so be its only
// holder. The callee of a function may have had another.
static bool is_new(const MvslFutures *futures, const MvslRoot *root) {
  const MvslNode *node = root->definition;
  if (root->kind != MVSL_ROOT_OWNED || !node)
    return false;
  if (node->kind == MVSL_OP_MOVE)
    return mvsl_future_of(futures, node->accesses[0].path->root).write != NULL;
  return mvsl_makes_array(node->kind) || mvsl_has_trait(node->kind, MVSL_CALLS);
}

// At once, whole or field by field.
static bool is_interned_already(const MvslRoot *root) {
  MVSL_EACH (write, root->writes) {
    const MvslNode *node = write->node;
    bool is_field = node->kind == MVSL_OP_MOVE && write->path->depth;
    if (node->kind == MVSL_OP_INTERN ||
        (is_field && is_interned_already(mvsl_result_root(root->body, node))))
      return true;
  }
  return false;
}

static bool is_too_small(const Memoizer *memoizer, const MvslNode *node) {
  if (!mvsl_makes_array(node->kind))
    return false;
  int64_t words = mvsl_buffer_words(node->op);
  bool is_empty = node->kind != MVSL_OP_REPEAT &&
                  mvsl_operand_count(node->op) == (node->kind == MVSL_OP_REFILL);
  return is_empty || (words && words - MVSL_HEADER_WORDS < least_words(memoizer));
}

static void consider(Memoizer *memoizer, const MvslFutures *futures, MvslRoot *root,
                     MlirType array) {
  MvslRewriter *rewriter = memoizer->rewriter;
  const MvslNode *node = root->definition;
  MvslFuture future = mvsl_future_of(futures, root);
  if (!future.is_compared || !exposes(root->path->type, array) || !is_new(futures, root) ||
      is_interned_already(root))
    return;
  if (future.write) {
    mvsl_remark(rewriter, node, "not interned",
                (MvslReason){"it may be written", NULL, future.write});
  } else if (is_too_small(memoizer, node)) {
    mvsl_remark(rewriter, node, "not interned", (MvslReason){.text = "it is too small"});
  } else {
    mvsl_remark(rewriter, node, "interned",
                (MvslReason){.text = "it may be compared, and is not written"});
    if (mvsl_set_add(&rewriter->arena, &memoizer->is_chosen, root))
      MVSL_PUSH(&rewriter->arena, memoizer->constants, root);
    *mvsl_map_slot_pair(&rewriter->arena, &memoizer->is_chosen, root, (uintptr_t)array.ptr) = root;
  }
}

static MlirValue intern_array(Memoizer *memoizer, MvslBuilder *builder, const MvslRoot *root,
                              MlirValue value) {
  MlirType type = mlirValueGetType(value);
  if (!mvsl_map_get_pair(&memoizer->is_chosen, root, (uintptr_t)type.ptr))
    return value;
  MlirOperation op = mvsl_build(builder, MVSL_OP_INTERN, type, 1, &value);
  mvsl_set_attribute(op, "least",
                     mlirIntegerAttrGet(mvsl_int_type(builder->context), least_words(memoizer)));
  mvsl_count(memoizer->rewriter, INTERNED);
  return mvsl_result(op);
}

static MlirValue intern_fields(Memoizer *memoizer, MvslBuilder *builder, const MvslRoot *root) {
  MlirType type = root->path->type;
  MlirValue fields[LARGEST_STRUCT];
  for (int i = 0; i < mvsl_field_count(type); i++) {
    MvslOpKind kind = mvsl_is_trivial(mvsl_field_type(type, i)) ? MVSL_OP_LOAD : MVSL_OP_MOVE;
    MlirValue field =
        mvsl_build_transfer(builder, kind, mvsl_build_field(builder, root->value, i), MVSL_NO_NAME);
    fields[i] = intern_array(memoizer, builder, root, field);
  }
  return mvsl_result(mvsl_build(builder, MVSL_OP_STRUCT, type, mvsl_field_count(type), fields));
}

static void intern(Memoizer *memoizer, const MvslRoot *root) {
  MvslRewriter *rewriter = memoizer->rewriter;
  MVSL_VECTOR(MlirOpOperand) uses = {0};
  for (MlirOpOperand use = mlirValueGetFirstUse(root->value); !mlirOpOperandIsNull(use);
       use = mlirOpOperandGetNextUse(use))
    MVSL_PUSH(&rewriter->arena, uses, use);
  MvslBuilder builder = mvsl_after(root->definition->op);
  MlirValue interned = mvsl_shape(root->path->type) == MVSL_SHAPE_ARRAY
                           ? intern_array(memoizer, &builder, root, root->value)
                           : intern_fields(memoizer, &builder, root);
  MVSL_EACH (use, uses)
    mlirOperationSetOperand(mlirOpOperandGetOwner(use), mlirOpOperandGetOperandNumber(use),
                            interned);
  mvsl_changed(rewriter, root->body->function);
}

static void run(MvslRewriter *rewriter) {
  Memoizer memoizer = {.rewriter = rewriter};
  MVSL_VECTOR(MvslBody *) bodies = {0};
  MVSL_EACH (function, rewriter->module->functions)
    if (function->op.ptr)
      MVSL_PUSH(&rewriter->arena, bodies, mvsl_body(function));
  MVSL_EACH (body, bodies)
    MVSL_EACH (node, body->nodes)
      if (node->kind == MVSL_OP_EQUAL)
        add_types(&memoizer, mvsl_held_type(mvsl_operand(node->op, 0)));
  if (!memoizer.types.count)
    return;
  MvslFutures *futures = mvsl_futures(&rewriter->arena, rewriter->module);
  MVSL_EACH (type, memoizer.types) {
    mvsl_foresee(futures, type);
    MVSL_EACH (body, bodies)
      MVSL_EACH (root, body->roots)
        consider(&memoizer, futures, root, type);
  }
  MVSL_EACH (root, memoizer.constants)
    intern(&memoizer, root);
}

const MvslPass mvsl_memoize = {
    .name = "memoize",
    .summary = "interns large constant arrays, so that == on two of them compares pointers",
    .run = run,
    .statistics = {[INTERNED] = {"interned", "places where an array is interned"}},
    .options = {[WORDS] = {"words", "the least size of an array that is interned", 16}},
};
