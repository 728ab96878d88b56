// The calling convention, which is where the forms of `inout` differ. A parameter is passed in one
// of three ways:
//
//              a small value   a small inout                    a large value or inout
//   copy       its leaves      its leaves, and some come back   storage and offset
//   keypaths   its leaves      storage and offset               storage and offset
//   boxes      its leaves      the boxes of its leaves          storage and offset
//
// A large result goes to storage that the caller passes last. Of the leaves that come back, one is
// Java's result. The others, and arguments past a limit, go through the static slots of the class
// Transfer, which are read as soon as control has passed.
#include "lowering/to_java/lowering.h"

// A method may have 255 words of parameters.
enum { MOST_PARAMETERS = 48 };

typedef enum Passing { BY_LEAVES, BY_BOXES, BY_STORAGE } Passing;

static Passing passing_of(MvslJavaTarget *target, MlirType type) {
  if (mvsl_java_layout(target, type)->is_large)
    return BY_STORAGE;
  if (!mvsl_is_place_type(type))
    return BY_LEAVES;
  switch (target->options->inout) {
  case MVSL_INOUT_KEYPATHS:
    return BY_STORAGE;
  case MVSL_INOUT_BOXES:
    return BY_BOXES;
  case MVSL_INOUT_COPY:
    break;
  }
  return BY_LEAVES;
}

// Null if the function gives nothing.
static const MvslJavaLayout *result_layout(MvslJavaTarget *target, MlirType signature) {
  return mlirFunctionTypeGetNumResults(signature)
             ? mvsl_java_layout(target, mlirFunctionTypeGetResult(signature, 0))
             : NULL;
}

// A branch may pass it on to a result that is unread in turn.
static bool is_unread(MlirValue number) {
  for (MlirOpOperand use = mlirValueGetFirstUse(number); use.ptr;
       use = mlirOpOperandGetNextUse(use)) {
    MlirOperation user = mlirOpOperandGetOwner(use), branch = mlirOperationGetParentOperation(user);
    if (mvsl_kind(user) != MVSL_OP_YIELD || mvsl_kind(branch) != MVSL_OP_IF ||
        !is_unread(mlirOperationGetResult(branch, mlirOpOperandGetOperandNumber(use))))
      return false;
  }
  return true;
}

// The language has no functions without a result, and a number that no caller reads would take the
// place of a leaf that has to come back.
MlirType mvsl_java_signature(MvslArena *arena, const MvslCallGraph *graph,
                             const MvslFunction *function) {
  MlirType type = mvsl_function_type(function);
  const MvslCallers *callers = &graph->callers[function->index];
  bool gives_number = mlirFunctionTypeGetNumResults(type) &&
                      mvsl_is_number_type(mlirFunctionTypeGetResult(type, 0));
  if (!gives_number || callers->is_open || !function->parameter_count)
    return type;
  MVSL_EACH (call, callers->calls)
    if (!is_unread(mvsl_result(call->op)))
      return type;
  MlirType *inputs = MVSL_NEW_ARRAY(arena, MlirType, function->parameter_count + 1);
  for (int i = 0; i < function->parameter_count; i++)
    inputs[i] = mlirFunctionTypeGetInput(type, i);
  return mlirFunctionTypeGet(function->module->context, function->parameter_count, inputs, 0, NULL);
}

// What crosses a call in one direction. Caller and callee go through it in the same order.
typedef struct Crossing {
  MvslJavaFrame *frame;
  int slots[MVSL_JAVA_TYPES];
  int count;
  const char *arguments;
} Crossing;

static const char *next_slot(Crossing *crossing, MvslJavaType type) {
  int slot = crossing->slots[type]++, *used = &crossing->frame->target->transfers[type];
  *used = slot < *used ? *used : slot + 1;
  return slot < MVSL_JAVA_TRANSFER_FIELDS
             ? MVSL_JAVA_TEXT(crossing->frame, "Transfer.t%d_%d", type, slot)
             : MVSL_JAVA_TEXT(crossing->frame, "Transfer.t%d[%d]", type,
                              slot - MVSL_JAVA_TRANSFER_FIELDS);
}

static void send_one(Crossing *crossing, MvslJavaType type, const char *value) {
  MvslJavaFrame *frame = crossing->frame;
  if (crossing->count++ < MOST_PARAMETERS)
    crossing->arguments = mvsl_java_list(&frame->arena, crossing->arguments, value);
  else
    mvsl_java_assign(&frame->method, next_slot(crossing, type), value);
}

static const char *receive_one(Crossing *crossing, MvslJavaType type, const char *hint) {
  MvslJavaMethod *method = &crossing->frame->method;
  return crossing->count++ < MOST_PARAMETERS
             ? mvsl_java_parameter(method, type, hint)
             : mvsl_java_variable(method, type, hint, next_slot(crossing, type));
}

static MvslJavaType type_of_leaf(Passing passing, int kind) {
  return passing == BY_BOXES ? MVSL_JAVA_LONG_BOX + kind : kind;
}

static void send(Crossing *crossing, MvslJavaPlace place, Passing passing) {
  MvslJavaFrame *frame = crossing->frame;
  for (int kind = 0; kind < MVSL_JAVA_KINDS; kind++) {
    if (passing == BY_STORAGE && place.layout->leaves[kind]) {
      send_one(crossing, mvsl_java_storage_type(frame, kind), place.of[kind].storage);
      send_one(crossing, MVSL_JAVA_INT, mvsl_java_offset(frame, place.of[kind], 0));
    }
    for (int at = 0; passing != BY_STORAGE && at < place.layout->leaves[kind]; at++)
      send_one(crossing, type_of_leaf(passing, kind),
               (passing == BY_BOXES ? mvsl_java_cell : mvsl_java_leaf)(frame, place, kind, at));
  }
}

static MvslJavaPlace receive(Crossing *crossing, const MvslJavaLayout *layout, Passing passing,
                             const char *hint) {
  MvslJavaFrame *frame = crossing->frame;
  if (passing != BY_STORAGE) {
    MvslJavaPlace place = mvsl_java_named(frame, layout);
    place.has_boxes = passing == BY_BOXES;
    MVSL_JAVA_EACH_LEAF (kind, at, layout)
      mvsl_java_set_name(place, kind, at, receive_one(crossing, type_of_leaf(passing, kind), hint));
    return place;
  }
  MvslJavaPlace place = {layout, .has_boxes = frame->target->options->inout == MVSL_INOUT_BOXES};
  for (int kind = 0; kind < MVSL_JAVA_KINDS; kind++) {
    if (!layout->leaves[kind])
      continue;
    place.of[kind].storage = receive_one(crossing, mvsl_java_storage_type(frame, kind), hint);
    place.of[kind].base = receive_one(crossing, MVSL_JAVA_INT, "offset");
  }
  return place;
}

// A leaf that comes back from a call: one of the result, or else of an inout that was copied in.
typedef struct Returned {
  int parameter; // -1 for the result
  int kind, at;
} Returned;

typedef MVSL_VECTOR(Returned) Returns;

// The first is Java's result. It is a Buffer if there is one, as storing those costs a barrier.
static Returns list_returns(MvslJavaFrame *frame, MlirType signature,
                            const MvslJavaLeafSet *written) {
  MvslJavaTarget *target = frame->target;
  Returns returns = {0};
  const MvslJavaLayout *result = result_layout(target, signature);
  if (result && !result->is_large)
    MVSL_JAVA_EACH_LEAF (kind, at, result)
      MVSL_PUSH(&frame->arena, returns, (Returned){-1, kind, at});
  for (int i = 0; i < mlirFunctionTypeGetNumInputs(signature); i++) {
    MlirType type = mlirFunctionTypeGetInput(signature, i);
    if (!mvsl_is_place_type(type) || passing_of(target, type) != BY_LEAVES)
      continue;
    const MvslJavaLayout *layout = mvsl_java_layout(target, type);
    MVSL_JAVA_EACH_LEAF (kind, at, layout)
      if (!written || written[i] >> mvsl_java_leaf_bit(layout, kind, at) & 1)
        MVSL_PUSH(&frame->arena, returns, (Returned){i, kind, at});
  }
  MVSL_EACH (leaf, returns) {
    if (leaf.kind != MVSL_JAVA_BUFFER)
      continue;
    returns.items[leaf_at] = returns.items[0];
    returns.items[0] = leaf;
    break;
  }
  return returns;
}

void mvsl_java_open_frame(MvslJavaFrame *frame, MvslJavaTarget *target, const char *name) {
  *frame =
      (MvslJavaFrame){.target = target, .method = {&frame->arena, name, .result_type = "void"}};
}

void mvsl_java_close_frame(MvslJavaFrame *frame, int index) {
  mvsl_java_finish(&frame->target->arena, &frame->method, &frame->target->methods, index);
  mvsl_arena_release(&frame->arena);
}

int mvsl_java_add_method(MvslJavaTarget *target) {
  MVSL_PUSH(&target->arena, target->methods, (MvslJavaCode){0});
  return target->methods.count - 1;
}

static const char *parameter_hint(MvslJavaFrame *frame, const MvslFunction *function, int index) {
  MlirAttribute name =
      function ? mvsl_parameter_attribute(function, index, MVSL_NAME) : (MlirAttribute){0};
  if (!name.ptr || !mlirAttributeIsAString(name))
    return NULL;
  MlirStringRef text = mlirStringAttrGetValue(name);
  return mvsl_java_name(&frame->arena, text.data, text.length);
}

// `function` is null for the code of a closure. `frame->parameters` has room for one more.
static void receive_all(Crossing *crossing, MlirType signature, const MvslFunction *function) {
  MvslJavaFrame *frame = crossing->frame;
  MvslJavaTarget *target = frame->target;
  int count = (int)mlirFunctionTypeGetNumInputs(signature);
  frame->signature = signature;
  frame->written = function ? target->written[function->index] : NULL;
  frame->parameters = MVSL_NEW_ARRAY(&frame->arena, MvslJavaPlace, count + 1);
  for (int i = 0; i < count; i++) {
    MlirType type = mlirFunctionTypeGetInput(signature, i);
    frame->parameters[i] = receive(crossing, mvsl_java_layout(target, type),
                                   passing_of(target, type), parameter_hint(frame, function, i));
    frame->parameters[i].is_constant = !mvsl_is_place_type(type);
  }
  const MvslJavaLayout *result = result_layout(target, signature);
  if (result && result->is_large)
    frame->destination = receive(crossing, result, BY_STORAGE, "result");
  Returns returns = list_returns(frame, signature, frame->written);
  if (returns.count)
    frame->method.result_type = mvsl_java_type_name(returns.items[0].kind);
}

void mvsl_java_receive_parameters(MvslJavaFrame *frame, const MvslFunction *function) {
  receive_all(&(Crossing){.frame = frame}, frame->target->function_types[function->index],
              function);
  for (int i = 0; i < function->parameter_count; i++)
    mvsl_java_bind(frame, mvsl_parameter(function, i), frame->parameters[i]);
}

void mvsl_java_return(MvslJavaFrame *frame, MvslJavaPlace result) {
  if (frame->destination.layout)
    mvsl_java_store(frame, frame->destination, result);
  Crossing crossing = {.frame = frame};
  Returns returns = list_returns(frame, frame->signature, frame->written);
  const char *first = NULL;
  MVSL_EACH (leaf, returns) {
    const char *value = mvsl_java_leaf(
        frame, leaf.parameter < 0 ? result : frame->parameters[leaf.parameter], leaf.kind, leaf.at);
    if (leaf_at)
      mvsl_java_assign(&frame->method, next_slot(&crossing, leaf.kind), value);
    else
      first = value;
  }
  if (first)
    mvsl_java_exit(&frame->method, "return %s;", first);
}

// Every place has been followed by now, so none is thrown off by an inout that comes back.
static MvslJavaPlace invoke(Crossing *crossing, const char *callee, MlirType signature,
                            const MvslJavaLeafSet *written, const MvslJavaPlace *arguments) {
  MvslJavaFrame *frame = crossing->frame;
  MvslJavaMethod *method = &frame->method;
  for (int i = 0; i < mlirFunctionTypeGetNumInputs(signature); i++)
    send(crossing, arguments[i], passing_of(frame->target, mlirFunctionTypeGetInput(signature, i)));
  const MvslJavaLayout *layout = result_layout(frame->target, signature);
  MvslJavaPlace result = {0};
  if (layout && layout->is_large)
    send(crossing, result = mvsl_java_new_storage(frame, layout, NULL), BY_STORAGE);
  else if (layout)
    result = mvsl_java_named(frame, layout);

  Returns returns = list_returns(frame, signature, written);
  if (!returns.count)
    mvsl_java_do(method, "%s(%s);", callee, crossing->arguments);
  Crossing back = {.frame = frame};
  MVSL_EACH (leaf, returns) {
    const char *value =
        leaf_at ? mvsl_java_define(method, leaf.kind, "%s", next_slot(&back, leaf.kind))
                : mvsl_java_perform(method, leaf.kind, "%s(%s)", callee, crossing->arguments);
    if (leaf.parameter < 0)
      mvsl_java_set_name(result, leaf.kind, leaf.at, value);
    else
      mvsl_java_assign(method, mvsl_java_leaf(frame, arguments[leaf.parameter], leaf.kind, leaf.at),
                       value);
  }
  return result;
}

MvslJavaPlace mvsl_java_call(MvslJavaFrame *frame, const MvslFunction *callee,
                             const MvslJavaPlace *arguments) {
  return invoke(&(Crossing){frame, .arguments = ""}, MVSL_JAVA_TEXT(frame, "@%d", callee->index),
                frame->target->function_types[callee->index], frame->target->written[callee->index],
                arguments);
}

// The code of a closure takes the closure itself first, and gives it.
static const char *receive_for_closure(MvslJavaFrame *frame, MlirType signature) {
  Crossing crossing = {.frame = frame};
  const char *closure = receive_one(&crossing, MVSL_JAVA_BUFFER, "closure");
  receive_all(&crossing, signature, NULL);
  return closure;
}

// The method of the class Code by which closures of one type are called.
typedef struct Signature {
  const char *name, *heading, *arguments;
  bool has_result;
} Signature;

static const Signature *signature_for(MvslJavaTarget *target, MlirType type) {
  MvslArena *arena = &target->arena;
  Signature *signature = MVSL_MAP_ENSURE(arena, &target->signatures, Signature, type.ptr, 0);
  if (signature->name)
    return signature;
  MvslJavaFrame frame;
  mvsl_java_open_frame(&frame, target, mvsl_format(arena, "call%d", target->calls.count));
  receive_for_closure(&frame, type);
  const char *parameters = "", *arguments = "";
  MVSL_EACH (local, frame.method.parameters) {
    const char *name = mvsl_format(arena, "p%d", local_at);
    const char *type_name = mvsl_java_type_name(frame.method.locals.items[local].type);
    parameters = mvsl_java_list(arena, parameters, mvsl_format(arena, "%s %s", type_name, name));
    arguments = mvsl_java_list(arena, arguments, name);
  }
  *signature = (Signature){
      frame.method.name,
      mvsl_format(arena, "%s %s(%s)", frame.method.result_type, frame.method.name, parameters),
      arguments, list_returns(&frame, type, NULL).count > 0};
  MVSL_PUSH(arena, target->calls, signature->heading);
  mvsl_arena_release(&frame.arena);
  return signature;
}

MvslJavaPlace mvsl_java_apply(MvslJavaFrame *frame, const MvslJavaPlace *operands) {
  MlirType type = mvsl_inner_type(operands[0].layout->type);
  const char *closure = mvsl_java_leaf(frame, operands[0], MVSL_JAVA_BUFFER, 0);
  Crossing crossing = {frame, .arguments = ""};
  send_one(&crossing, MVSL_JAVA_BUFFER, closure);
  return invoke(&crossing,
                MVSL_JAVA_TEXT(frame, "((Code) %s.shape.code()).%s", closure,
                               signature_for(frame->target, type)->name),
                type, NULL, operands + 1);
}

static int add_thunk(MvslJavaTarget *target, const MvslFunction *code, MlirType signature) {
  int index = mvsl_java_add_method(target), count = (int)mlirFunctionTypeGetNumInputs(signature);
  MvslJavaFrame frame;
  mvsl_java_open_frame(&frame, target, mvsl_format(&target->arena, "thunk%d", index));
  const char *closure = receive_for_closure(&frame, signature);
  if (code->parameter_count > count)
    frame.parameters[count] = mvsl_java_element(
        &frame, closure, mvsl_java_layout_of(&frame, mvsl_parameter(code, count)), NULL);
  mvsl_java_return(&frame, mvsl_java_call(&frame, code, frame.parameters));
  mvsl_java_close_frame(&frame, index);
  return index;
}

// Each code is a class, so that HotSpot profiles and inlines the calls of closures site by site.
const char *mvsl_java_code(MvslJavaTarget *target, const MvslFunction *code, MlirType signature) {
  MvslArena *arena = &target->arena;
  const char **object = MVSL_MAP_ENSURE(arena, &target->codes_of_closures, const char *,
                                        signature.ptr, (uintptr_t)code);
  if (*object)
    return *object;
  const Signature *method = signature_for(target, signature);
  int thunk = add_thunk(target, code, signature);
  MVSL_PUSH(arena, target->classes,
            mvsl_format(arena, "final class Code%d extends Code {\n  %s { %s@%d(%s); }\n}\n", thunk,
                        method->heading, method->has_result ? "return " : "", thunk,
                        method->arguments));
  return *object = mvsl_java_constant(target, "Code", mvsl_format(arena, "new Code%d()", thunk));
}
