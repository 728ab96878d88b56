// The body of a function: control flow, and which code each op becomes.
#include "dialect/counters.h"
#include "dialect/path.h"
#include "lowering/program.h"
#include "lowering/to_llvm/lowering.h"
#include "passes/analysis/filters.h"

#include <string.h>

static void emit_region(MvslFrame *frame, const MvslBody *body, const MvslRegion *region);

static LLVMValueRef operand(MvslFrame *frame, int index) {
  return mvsl_value_of(frame, mvsl_operand(frame->op, index));
}

// Gives a block one phi for each of the MLIR values that arrive in it.
static void add_phis(MvslFrame *frame, LLVMBasicBlockRef block, MlirOperation op,
                     MlirBlock region) {
  LLVMBasicBlockRef current = LLVMGetInsertBlock(frame->builder);
  LLVMPositionBuilderAtEnd(frame->builder, block);
  intptr_t count = region.ptr ? mlirBlockGetNumArguments(region) : mlirOperationGetNumResults(op);
  for (intptr_t i = 0; i < count; i++) {
    MlirValue value = region.ptr ? mlirBlockGetArgument(region, i) : mlirOperationGetResult(op, i);
    mvsl_define(frame, value,
                LLVMBuildPhi(frame->builder, mvsl_layout_of(frame, value)->scalar, ""));
  }
  LLVMPositionBuilderAtEnd(frame->builder, current);
}

// Feeds those phis from the operands of `op`, from `first` on.
static void feed_phis(MvslFrame *frame, LLVMBasicBlockRef block, MlirOperation op, int first) {
  LLVMBasicBlockRef current = LLVMGetInsertBlock(frame->builder);
  LLVMValueRef phi = LLVMGetFirstInstruction(block);
  for (int i = first; op.ptr && i < mvsl_operand_count(op); i++, phi = LLVMGetNextInstruction(phi))
    LLVMAddIncoming(phi, (LLVMValueRef[]){mvsl_value_of(frame, mvsl_operand(op, i))}, &current, 1);
}

static MlirOperation terminator(const MvslRegion *region) {
  return region->block.ptr ? mlirBlockGetTerminator(region->block) : MVSL_NO_OP;
}

static void emit_node(MvslFrame *frame, const MvslBody *body, const MvslNode *node);

// An audit tests, and a profile notes, what the arm does only if it is taken. Iterations that store
// to one element are not independent.
static bool emit_filter(MvslFrame *frame, const MvslBody *body, const MvslNode *branch) {
  const MvslCodeOptions *options = frame->target->options;
  if (!mvsl_is_marked(frame->target, MVSL_BRANCHLESS_FILTERS) || options->audit ||
      options->profile != MVSL_PROFILING_NONE || frame->parallel_loop)
    return false;
  MvslFilter filter = mvsl_find_filter(&frame->numbering, branch);
  if (!filter.append)
    return false;
  LLVMValueRef condition = operand(frame, 0);
  for (int at = branch->regions[filter.arm].start; at < filter.append->position; at++)
    if (body->nodes.items[at]->kind != MVSL_OP_CHECK_INDEX)
      emit_node(frame, body, body->nodes.items[at]);
  frame->op = filter.append->op;
  mvsl_emit_append_if(frame, filter.append,
                      filter.arm ? LLVMBuildNot(frame->builder, condition, "") : condition);
  return true;
}

static void emit_if(MvslFrame *frame, const MvslBody *body, const MvslNode *node) {
  if (emit_filter(frame, body, node))
    return;
  LLVMBasicBlockRef after = mvsl_new_block(frame);
  add_phis(frame, after, node->op, (MlirBlock){NULL});
  LLVMBasicBlockRef otherwise = mvsl_begin_if(frame, operand(frame, 0));
  for (int arm = 0; arm < 2; arm++) {
    emit_region(frame, body, &node->regions[arm]);
    feed_phis(frame, after, terminator(&node->regions[arm]), 0);
    LLVMBuildBr(frame->builder, after);
    mvsl_continue_in(frame, arm ? after : otherwise);
  }
}

static void emit_while(MvslFrame *frame, const MvslBody *body, const MvslNode *node) {
  LLVMBasicBlockRef head = mvsl_new_block(frame);
  LLVMBasicBlockRef iteration = mvsl_new_block(frame);
  LLVMBasicBlockRef after = mvsl_new_block(frame);
  add_phis(frame, head, node->op, node->regions[0].block);
  add_phis(frame, iteration, node->op, node->regions[1].block);
  add_phis(frame, after, node->op, (MlirBlock){NULL});
  int outer_counts = frame->counts.count;
  mvsl_load_invariant_counts(frame, node);
  mvsl_begin_parallel_loop(frame, body->nodes.items[node->position]);
  feed_phis(frame, head, node->op, 0);
  mvsl_continue_in(frame, head);

  emit_region(frame, body, &node->regions[0]);
  MlirOperation test = terminator(&node->regions[0]);
  feed_phis(frame, iteration, test, 1);
  feed_phis(frame, after, test, 1);
  LLVMBuildCondBr(frame->builder, mvsl_value_of(frame, mvsl_operand(test, 0)), iteration, after);
  mvsl_continue_in(frame, iteration);

  emit_region(frame, body, &node->regions[1]);
  feed_phis(frame, head, terminator(&node->regions[1]), 0);
  mvsl_end_parallel_loop(frame, LLVMBuildBr(frame->builder, head));
  mvsl_continue_in(frame, after);
  frame->counts.count = outer_counts;
}

// A take may leave a shared box for a duplicate, without a write to the part that was loaded.
static bool is_read_in_place(const MvslFrame *frame, const MvslNode *node) {
  const MvslPath *source = node->access_count ? node->accesses[0].path : NULL;
  bool may_be_left =
      frame->box_slots && source && source->is_read_only && source->root->writes.count;
  return !may_be_left && mvsl_is_read_in_place(frame->target->views, node);
}

static LLVMValueRef emit_load(MvslFrame *frame, const MvslNode *node, MvslAddress address) {
  const MvslLayout *layout = mvsl_layout_of(frame, mvsl_result(node->op));
  return !layout->scalar && is_read_in_place(frame, node) ? address.pointer
                                                          : mvsl_load(frame, address, layout);
}

// A value that is not in a variable never changes, so it needs no snapshot.
static LLVMValueRef emit_read(MvslFrame *frame, const MvslNode *node) {
  const MvslAccess *access = &node->accesses[0];
  MvslRootKind kind = access->path->root->kind;
  if (mvsl_is_fixed(access->path) && (kind == MVSL_ROOT_OWNED || kind == MVSL_ROOT_BORROWED))
    return operand(frame, 0);
  return emit_load(frame, node, mvsl_accessed_address(frame, access));
}

static LLVMValueRef emit_struct(MvslFrame *frame, const MvslLayout *layout) {
  LLVMValueRef memory = mvsl_stack_slot(frame, layout->size);
  for (int i = 0; i < layout->field_count; i++) {
    MvslAddress field = mvsl_field_address(frame, memory, layout, i);
    mvsl_store(frame, field, operand(frame, i), layout->fields[i].layout);
  }
  return memory;
}

static LLVMValueRef emit_empty(MvslFrame *frame, MvslLayout *layout) {
  MvslAddress slot = {.pointer = mvsl_stack_slot(frame, layout->size), .tag = layout->tag};
  mvsl_store_empty(frame, slot, layout);
  return mvsl_view(frame, slot, layout);
}

// An empty piece of assembly that LLVM must believe can change the value and all that it holds.
static LLVMValueRef emit_opaque(MvslFrame *frame, const MvslLayout *layout) {

  MvslTarget *target = frame->target;
  bool is_number = layout->scalar && layout->is_trivial;
  LLVMValueRef value = mvsl_snapshot(frame, operand(frame, 0), layout);
  LLVMTypeRef type = is_number ? target->word : target->pointer;
  LLVMTypeRef signature = LLVMFunctionType(type, &type, 1, false);
  const char *constraints = is_number ? "=r,0" : "=r,0,~{memory}";
  LLVMValueRef assembly = LLVMGetInlineAsm(signature, "", 0, constraints, strlen(constraints), true,
                                           false, LLVMInlineAsmDialectATT, false);
  LLVMValueRef bits = LLVMBuildBitCast(frame->builder, value, type, "");
  LLVMValueRef call = LLVMBuildCall2(frame->builder, signature, assembly, &bits, 1, "");
  mvsl_add_attribute(call, LLVMAttributeFunctionIndex, "nomerge", 0);
  if (is_number)
    mvsl_add_attribute(call, LLVMAttributeFunctionIndex, "memory", MVSL_TOUCHES_OWN_STATE);
  return layout->scalar ? LLVMBuildBitCast(frame->builder, call, layout->scalar, "") : value;
}

// The arguments never change during a run, so LLVM may take the call out of a loop.
static LLVMValueRef emit_input(MvslFrame *frame) {
  LLVMValueRef call = mvsl_call_host(frame, "mvsl_rt_input", frame->target->word,
                                     MVSL_ARGUMENTS(operand(frame, 0), operand(frame, 1)));
  mvsl_add_attribute(call, LLVMAttributeFunctionIndex, "memory", 0);
  mvsl_add_attribute(call, LLVMAttributeFunctionIndex, "willreturn", 0);
  return call;
}

// Gives the op's result, or null if it has none or if that is a place to be followed later.
static LLVMValueRef emit_op(MvslFrame *frame, const MvslBody *body, const MvslNode *node) {
  MvslTarget *target = frame->target;
  MlirOperation op = node->op;
  MlirValue first = mvsl_operand_count(op) ? mvsl_operand(op, 0) : MVSL_NO_VALUE;
  MvslLayout *given = first.ptr ? mvsl_layout_of(frame, first) : NULL;
  switch (node->kind) {
  case MVSL_OP_VAR:
    return mvsl_stack_slot(frame, mvsl_layout_of(frame, mvsl_result(op))->size);
  case MVSL_OP_LOAD:
  case MVSL_OP_MOVE:
    return emit_read(frame, node);
  case MVSL_OP_STORE: {
    MvslAddress address = mvsl_accessed_address(frame, mvsl_access_at(node, 1));
    mvsl_store(frame, address, operand(frame, 0), given);
    break;
  }
  case MVSL_OP_LOAD_AT:
    return emit_load(frame, node, mvsl_indexed_address(frame, node, 0));
  case MVSL_OP_STORE_AT: {
    MvslAddress address = mvsl_indexed_address(frame, node, 1);
    mvsl_store(frame, address, operand(frame, 0), given);
    break;
  }
  case MVSL_OP_COPY:
    return mvsl_copy_value(frame, operand(frame, 0), given);
  case MVSL_OP_TAKE:
    return mvsl_is_dismantling(frame, node) ? mvsl_take_from_box(frame, node)
                                            : mvsl_emit_take(frame, op);
  case MVSL_OP_BORROW:
    return operand(frame, 0);
  case MVSL_OP_DESTROY:
    if (mvsl_is_dismantling(frame, node))
      mvsl_dismantle(frame, node);
    else
      mvsl_destroy_value(frame, operand(frame, 0), given);
    break;
  case MVSL_OP_EMPTY:
    return emit_empty(frame, mvsl_layout_of(frame, mvsl_result(op)));
  case MVSL_OP_MAKE_UNIQUE:
    mvsl_emit_make_unique(frame, node);
    break;
  case MVSL_OP_IS_UNIQUE:
    return mvsl_emit_is_unique(frame, first);
  case MVSL_OP_ARRAY:
  case MVSL_OP_REFILL:
    return mvsl_emit_array(frame, op);
  case MVSL_OP_RETIRE:
    mvsl_emit_retire(frame, op);
    break;
  case MVSL_OP_REPEAT:
    return mvsl_emit_repeat(frame, op);
  case MVSL_OP_STATIC:
    return mvsl_emit_static(frame, op);
  case MVSL_OP_COUNT:
    return mvsl_emit_count(frame, node);
  case MVSL_OP_CHECK_INDEX:
  case MVSL_OP_CHECK_RANGE:
    mvsl_emit_check_index(frame, node);
    break;
  case MVSL_OP_APPEND:
    return mvsl_emit_append(frame, node);
  case MVSL_OP_RESERVE:
    return mvsl_emit_reserve(frame, op);
  case MVSL_OP_POP:
    return mvsl_emit_pop(frame, node);
  case MVSL_OP_STRUCT:
    return emit_struct(frame, mvsl_layout_of(frame, mvsl_result(op)));
  case MVSL_OP_CLOSURE:
    return mvsl_emit_closure(frame, node);
  case MVSL_OP_APPLY:
    return mvsl_emit_apply(frame, op);
  case MVSL_OP_HAS_CODE:
    return mvsl_emit_has_code(frame, node);
  case MVSL_OP_BOX:
    return mvsl_emit_box(frame, node);
  case MVSL_OP_CHECK_CAST:
    mvsl_emit_check_cast(frame, op);
    break;
  case MVSL_OP_EQUAL: {
    LLVMValueRef left = operand(frame, 0);
    LLVMValueRef right = operand(frame, 1);
    return mvsl_shape(mvsl_held_type(first)) == MVSL_SHAPE_ANY
               ? mvsl_equal_anys(frame, left, right, given)
               : mvsl_equal_values(frame, left, right, given);
  }
  case MVSL_OP_PRINT:
    mvsl_print_line(frame, operand(frame, 0), given);
    break;
  case MVSL_OP_INTERN:
    return mvsl_emit_intern(frame, operand(frame, 0), mvsl_layout_of(frame, first), op);
  case MVSL_OP_OPAQUE:
    return emit_opaque(frame, mvsl_layout_of(frame, first));
  case MVSL_OP_DIV:
  case MVSL_OP_REM:
    return mvsl_emit_division(frame, op, node->kind == MVSL_OP_REM);
  case MVSL_OP_INPUT:
    return emit_input(frame);
  case MVSL_OP_TO_INT:
    return mvsl_emit_to_int(frame, op);
  case MVSL_OP_UPTIME:
    return mvsl_call_host(frame, "mvsl_rt_uptime", target->real, 0, NULL);
  case MVSL_OP_TALLY:
    if (target->options->counters)
      mvsl_call_host(frame, "mvsl_rt_tally", target->nothing,
                     MVSL_ARGUMENTS(mvsl_word(target, mvsl_counter_of(op)), operand(frame, 0)));
    break;
  case MVSL_OP_CALL:
    return mvsl_emit_call(frame, node);
  case MVSL_OP_RETURN:
    mvsl_emit_return(frame, given ? operand(frame, 0) : NULL, given);
    break;
  case MVSL_OP_IF:
    emit_if(frame, body, node);
    break;
  case MVSL_OP_WHILE:
    emit_while(frame, body, node);
    break;
  case MVSL_OP_CONSTANT:
    return mvsl_constant(target, mvsl_attribute(op, "value"));
  case MVSL_OP_ARITHMETIC:
    return mvsl_emit_arithmetic(frame, op);
  case MVSL_OP_FIELD:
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
  return NULL;
}

// Audits the op's writes, and says whether one of them may move a buffer.
static bool begin_writes(MvslFrame *frame, const MvslNode *node) {
  bool moves_buffers = false;
  for (const MvslAccess *access = node->accesses; access < node->accesses + node->access_count;
       access++) {
    if (!mvsl_is_write(access) || node->kind == MVSL_OP_TAKE)
      continue;
    bool needs_own_buffer = node->kind == MVSL_OP_ASSUME_UNIQUE || node->kind == MVSL_OP_POP ||
                            (node->kind == MVSL_OP_APPEND && access->kind == MVSL_ACCESS_UPDATE);
    mvsl_audit_write(frame, mvsl_operand(node->op, access->operand), needs_own_buffer);
    moves_buffers |= !access->path->is_trivial && access->kind != MVSL_ACCESS_UNIQUE;
  }
  return moves_buffers || node->kind == MVSL_OP_TAKE;
}

static void end_stack_buffers(MvslFrame *frame, int outer_count) {
  while (frame->stack_buffers.count > outer_count) {
    MvslStackBuffer ended = MVSL_POP(frame->stack_buffers);
    frame->op = ended.op;
    if (frame->target->options->audit)
      mvsl_call_at_site(frame, "mvsl_rt_audit_ended", 1, &ended.buffer);
  }
}

static void emit_node(MvslFrame *frame, const MvslBody *body, const MvslNode *node) {
  frame->op = node->op;
  mvsl_describe_op(frame);
  mvsl_free_boxes_before(frame, node);
  if (node->kind != MVSL_OP_CALL && mvsl_is_of_view(frame->target->views, node)) {
    if (node->kind == MVSL_OP_COPY || node->kind == MVSL_OP_TAKE)
      mvsl_define(
          frame, mvsl_result(node->op),
          mvsl_snapshot(frame, operand(frame, 0), mvsl_layout_of(frame, mvsl_result(node->op))));
    return;
  }
  mvsl_profile_op(frame, node);
  bool moves_buffers = begin_writes(frame, node);
  LLVMValueRef result = emit_op(frame, body, node);
  if (result && mlirOperationGetNumResults(node->op))
    mvsl_define(frame, mvsl_result(node->op), result);
  if (moves_buffers)
    mvsl_forget_addresses(frame);
}

static void emit_region(MvslFrame *frame, const MvslBody *body, const MvslRegion *region) {
  int outer_count = frame->stack_buffers.count;
  MvslOuterPart outer = {0};
  int part_end = -1;
  mvsl_forget_addresses(frame);
  for (int at = region->start; at <= region->end; at = body->nodes.items[at]->end + 1) {
    const MvslNode *node = body->nodes.items[at];
    if (at == region->end)
      end_stack_buffers(frame, outer_count);
    if (frame->part_ends && frame->part_ends[at]) {
      part_end = frame->part_ends[at] - 1;
      outer = mvsl_begin_part(frame);
    }
    emit_node(frame, body, node);
    if (node->end == part_end)
      mvsl_end_part(frame, outer);
  }
  mvsl_forget_addresses(frame);
}

// LLVM's optimiser takes minutes over a nest of hundreds of loops, or a path of as many arrays.
static bool is_too_deep_to_optimise(const MvslBody *body) {
  enum { DEEPEST = 64 };
  MVSL_EACH (node, body->nodes) {
    int depth = node->access_count ? node->accesses[0].path->depth : 0;
    for (const MvslNode *loop = node; loop && loop->kind == MVSL_OP_WHILE && depth <= DEEPEST;
         loop = loop->region->loop)
      depth++;
    if (depth > DEEPEST)
      return true;
  }
  return false;
}

// The time of LLVM's vectoriser of straight-line code is exponential in the branches of one loop,
// when they update a few variables.
static bool has_long_choice(MvslArena *arena, const MvslBody *body) {
  enum { MOST_BRANCHES = 24 };
  int *branches = MVSL_NEW_ARRAY(arena, int, body->nodes.count);
  MVSL_EACH (node, body->nodes) {
    const MvslNode *loop = node->region->loop;
    if (node->kind == MVSL_OP_IF && loop && ++branches[loop->position] > MOST_BRANCHES)
      return true;
  }
  return false;
}

void mvsl_emit_function(MvslTarget *target, MvslFunction *function) {
  MvslFrame frame = mvsl_open_frame_of(target, mvsl_declare_function(target, function), function);
  const MvslBody *body = mvsl_body(function);
  if (is_too_deep_to_optimise(body)) {
    mvsl_add_attribute(frame.function, LLVMAttributeFunctionIndex, "noinline", 0);
    mvsl_add_attribute(frame.function, LLVMAttributeFunctionIndex, "optnone", 0);
  }
  if (has_long_choice(&frame.arena, body))
    LLVMAddTargetDependentFunctionAttr(frame.function, MVSL_LONG_CHOICE, "");
  mvsl_receive_parameters(&frame, function);
  mvsl_begin_boxes(&frame);
  frame.numbering.body = mvsl_body(function);
  frame.part_ends = mvsl_plan_parts(&frame.arena, body);
  emit_region(&frame, body, &body->region);
  mvsl_close_frame(&frame);
  mvsl_forget_body(function);
}
