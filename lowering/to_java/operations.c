// The body of a function: which code each op becomes.
#include "dialect/counters.h"
#include "lowering/program.h"
#include "lowering/to_java/lowering.h"

static void give_value(MvslJavaFrame *frame, MvslJavaPlace value) {
  if (value.layout)
    mvsl_java_bind(frame, mvsl_result(frame->op), value);
  else if (mlirOperationGetNumResults(frame->op)) // mvsl_java_signature has dropped it
    mvsl_java_give(frame, mvsl_java_zero(mvsl_java_number_type(mvsl_result(frame->op))));
}

// The condition of a loop may pass through a variable in this way.
static MlirValue just_stored(const MvslNode *load) {
  if (load->position == load->region->start)
    return MVSL_NO_VALUE;
  const MvslNode *store = load->region->body->nodes.items[load->position - 1];
  bool is_same = store->kind == MVSL_OP_STORE &&
                 mlirValueEqual(mvsl_operand(store->op, 1), mvsl_operand(load->op, 0));
  return is_same ? mvsl_operand(store->op, 0) : MVSL_NO_VALUE;
}

// A large value stays where it is, though the buffer around it may leave its variable.
static MvslJavaPlace borrow(MvslJavaFrame *frame, MvslJavaPlace source) {
  if (!source.layout->is_large)
    return mvsl_java_load(frame, source);
  for (int kind = 0; kind < MVSL_JAVA_KINDS; kind++)
    if (source.layout->leaves[kind])
      source.of[kind].storage = mvsl_java_define(
          &frame->method, mvsl_java_storage_type(frame, kind), "%s", source.of[kind].storage);
  return source;
}

static MvslJavaPlace read_from(MvslJavaFrame *frame, const MvslNode *node, MvslJavaPlace source) {
  if (!source.layout->is_large || !mvsl_is_read_in_place(frame->target->views, node))
    return mvsl_java_load(frame, source);
  source.is_constant = true;
  return borrow(frame, source);
}

static MvslJavaPlace emit_load(MvslJavaFrame *frame, const MvslNode *node) {
  MlirValue stored = just_stored(node);
  if (!stored.ptr || !mvsl_is_number_type(mlirValueGetType(stored)))
    return read_from(frame, node, mvsl_java_operand(frame, 0));
  const char *bit = mvsl_map_get(&frame->bits, stored.ptr);
  if (bit)
    mvsl_map_put(&frame->arena, &frame->bits, mvsl_result(node->op).ptr, bit);
  return mvsl_java_place_of(frame, stored);
}

static void emit_check(MvslJavaFrame *frame, MvslOpKind kind) {
  if (frame->target->options->unchecked)
    return;
  const char *first =
      kind == MVSL_OP_CHECK_INDEX ? mvsl_java_count(frame) : mvsl_java_scalar(frame, 0);
  const char *second = mvsl_java_scalar(frame, 1);
  if (kind == MVSL_OP_CHECK_INDEX)
    mvsl_java_do(&frame->method, "Builtins.checkIndex(%s, %s, %d);", second, first,
                 mvsl_java_site(frame));
  else
    mvsl_java_do(&frame->method, "Builtins.checkRange(%s, %s, %d);", first, second,
                 mvsl_java_site(frame));
}

static const MvslJavaPlace *all_operands(MvslJavaFrame *frame) {
  int count = mvsl_operand_count(frame->op);
  MvslJavaPlace *places = MVSL_NEW_ARRAY(&frame->arena, MvslJavaPlace, count + 1);
  for (int i = 0; i < count; i++)
    places[i] = mvsl_java_operand(frame, i);
  return places;
}

static void emit_op(MvslJavaFrame *frame, const MvslNode *node) {
  MvslJavaMethod *method = &frame->method;
  MlirOperation op = node->op;
  switch (node->kind) {
  case MVSL_OP_VAR:
    give_value(frame, mvsl_java_new_variable(frame, mvsl_result_root(node->region->body, node)));
    break;
  case MVSL_OP_LOAD:
  case MVSL_OP_MOVE:
    give_value(frame, emit_load(frame, node));
    break;
  case MVSL_OP_LOAD_AT:
    give_value(frame, read_from(frame, node, mvsl_java_part_at(frame)));
    break;
  case MVSL_OP_STORE_AT:
    mvsl_java_store_at(frame);
    break;
  case MVSL_OP_STORE: {
    const MvslJavaPlace *operands = all_operands(frame);
    mvsl_java_store(frame, operands[1], operands[0]);
    break;
  }
  case MVSL_OP_COPY:
    give_value(frame, mvsl_java_copy(frame, mvsl_java_operand(frame, 0)));
    break;
  case MVSL_OP_TAKE:
    give_value(frame, mvsl_java_take_part(frame));
    break;
  case MVSL_OP_BORROW:
    give_value(frame, borrow(frame, mvsl_java_operand(frame, 0)));
    break;
  case MVSL_OP_DESTROY:
    mvsl_java_destroy(frame, mvsl_java_operand(frame, 0));
    break;
  case MVSL_OP_EMPTY:
    give_value(frame, mvsl_java_empty(frame, mvsl_java_layout_of(frame, mvsl_result(op))));
    break;
  case MVSL_OP_MAKE_UNIQUE:
    mvsl_java_make_unique(frame);
    break;
  case MVSL_OP_IS_UNIQUE:
    mvsl_java_give(frame, mvsl_java_is_unique(frame, mvsl_operand(op, 0)));
    break;
  case MVSL_OP_ARRAY:
  case MVSL_OP_REFILL:
    mvsl_java_give(frame, mvsl_java_array(frame));
    break;
  case MVSL_OP_REPEAT:
    mvsl_java_give(frame, mvsl_java_repeat(frame));
    break;
  case MVSL_OP_INTERN:
    mvsl_java_give(frame, mvsl_java_intern(frame));
    break;
  case MVSL_OP_RETIRE:
    mvsl_java_retire(frame);
    break;
  case MVSL_OP_STATIC:
    mvsl_java_give(frame, mvsl_java_static(frame->target, mvsl_attribute(op, "value"),
                                           mvsl_java_layout_of(frame, mvsl_result(op))));
    break;
  case MVSL_OP_COUNT:
    mvsl_java_give(frame,
                   mvsl_java_define(method, MVSL_JAVA_LONG, "(long) %s", mvsl_java_count(frame)));
    break;
  case MVSL_OP_CHECK_INDEX:
  case MVSL_OP_CHECK_RANGE:
    emit_check(frame, node->kind);
    break;
  case MVSL_OP_APPEND:
    mvsl_java_give(frame, mvsl_java_append(frame));
    break;
  case MVSL_OP_RESERVE:
    mvsl_java_give(frame, mvsl_java_reserve(frame));
    break;
  case MVSL_OP_POP:
    give_value(frame, mvsl_java_pop(frame));
    break;
  case MVSL_OP_STRUCT:
    give_value(frame, mvsl_java_struct(frame));
    break;
  case MVSL_OP_CLOSURE:
    mvsl_java_give(frame, mvsl_java_closure(frame, node->callee));
    break;
  case MVSL_OP_APPLY:
    give_value(frame, mvsl_java_apply(frame, all_operands(frame)));
    break;
  case MVSL_OP_HAS_CODE:
    mvsl_java_give(frame, mvsl_java_has_code(frame, node->callee));
    break;
  case MVSL_OP_BOX:
    give_value(frame, mvsl_java_box(frame));
    break;
  case MVSL_OP_CHECK_CAST:
    mvsl_java_check_cast(frame);
    break;
  case MVSL_OP_EQUAL: {
    const MvslJavaPlace *operands = all_operands(frame);
    mvsl_java_give(frame, mvsl_java_equal(frame, operands[0], operands[1]));
    break;
  }
  case MVSL_OP_PRINT:
    mvsl_java_print(frame, mvsl_java_operand(frame, 0));
    break;
  case MVSL_OP_OPAQUE:
    give_value(frame, mvsl_java_opaque(frame, mvsl_java_operand(frame, 0)));
    break;
  case MVSL_OP_DIV:
  case MVSL_OP_REM:
    mvsl_java_give(frame, mvsl_java_divide(frame, node->kind == MVSL_OP_DIV ? '/' : '%'));
    break;
  case MVSL_OP_INPUT:
    mvsl_java_give(frame, mvsl_java_define(method, MVSL_JAVA_LONG, "Builtins.input(%s, %s)",
                                           mvsl_java_scalar(frame, 0), mvsl_java_scalar(frame, 1)));
    break;
  case MVSL_OP_TO_INT:
    mvsl_java_give(frame, mvsl_java_perform(method, MVSL_JAVA_LONG, "Builtins.toInt(%s, %d)",
                                            mvsl_java_scalar(frame, 0), mvsl_java_site(frame)));
    break;
  case MVSL_OP_UPTIME:
    mvsl_java_give(frame, mvsl_java_perform(method, MVSL_JAVA_DOUBLE, "System.nanoTime()"));
    break;
  case MVSL_OP_TALLY:
    if (frame->target->options->counters)
      mvsl_java_do(method, "Counters.tally(%d, %s);", mvsl_counter_of(op),
                   mvsl_java_scalar(frame, 0));
    break;
  case MVSL_OP_CALL:
    give_value(frame, mvsl_java_call(frame, node->callee, all_operands(frame)));
    break;
  case MVSL_OP_RETURN:
    mvsl_java_return(frame, all_operands(frame)[0]);
    break;
  case MVSL_OP_IF:
    mvsl_java_emit_if(frame, node);
    break;
  case MVSL_OP_WHILE:
    mvsl_java_emit_while(frame, node);
    break;
  case MVSL_OP_CONSTANT:
    mvsl_java_give(frame, mvsl_java_literal(frame, mvsl_attribute(op, "value")));
    break;
  case MVSL_OP_ARITHMETIC:
    mvsl_java_give(frame, mvsl_java_arithmetic(frame));
    break;
  case MVSL_OP_FIELD: // a projection is followed where it is used
  case MVSL_OP_ELEMENT:
  case MVSL_OP_ENVIRONMENT:
  case MVSL_OP_PAYLOAD:
  case MVSL_OP_ASSUME_UNIQUE:
  case MVSL_OP_CONDITION:
  case MVSL_OP_YIELD:
  case MVSL_OP_FUNC:
  case MVSL_OP_FOREIGN:
    break;
  }
}

// make_unique sees to that itself.
static bool may_replace_buffers(const MvslNode *node) {
  for (int i = 0; i < node->access_count; i++) {
    const MvslAccess *access = &node->accesses[i];
    if (mvsl_is_write(access) && !access->path->is_trivial && access->kind != MVSL_ACCESS_UNIQUE)
      return true;
  }
  return false;
}

static void emit_node(MvslJavaFrame *frame, const MvslNode *node) {
  frame->op = node->op;
  if (node->kind != MVSL_OP_CALL && mvsl_is_of_view(frame->target->views, node)) {
    if (node->kind == MVSL_OP_COPY || node->kind == MVSL_OP_TAKE)
      give_value(frame, mvsl_java_load(frame, mvsl_java_operand(frame, 0)));
    return;
  }
  emit_op(frame, node);
  if (may_replace_buffers(node))
    mvsl_java_forget_places(frame);
}

void mvsl_java_emit_region(MvslJavaFrame *frame, const MvslRegion *region) {
  MvslNode *const *nodes = region->body->nodes.items;
  mvsl_java_forget_places(frame);
  for (int at = region->start; at <= region->end; at = nodes[at]->end + 1)
    emit_node(frame, nodes[at]);
  mvsl_java_forget_places(frame);
}

void mvsl_java_emit_function(MvslJavaTarget *target, MvslFunction *function) {
  MlirStringRef name = mlirStringAttrGetValue(function->name);
  MvslJavaFrame frame;
  mvsl_java_open_frame(&frame, target,
                       mvsl_format(&target->arena, "%s_%d",
                                   mvsl_java_name(&target->arena, name.data, name.length),
                                   function->index));
  mvsl_java_receive_parameters(&frame, function);
  frame.numbering.body = mvsl_body(function);
  mvsl_java_emit_region(&frame, &mvsl_body(function)->region);
  mvsl_java_close_frame(&frame, function->index);
  mvsl_forget_body(function);
}
