// What the exporter knows about a program before it writes a line. Each function is flattened to
// the list of its accesses to variables, in the order of evaluation, with jumps for control flow
// (flow.c). Searching that list tells which reads can move, which constants can borrow, and how
// each parameter is best passed (ownership.c).
#ifndef MVSL_TOOLS_EXPORT_FLOW_H
#define MVSL_TOOLS_EXPORT_FLOW_H

#include "frontend/ast.h"
#include "support/map.h"

typedef struct FlowPlace {
  const MvslVariable *root;
  const MvslStep *steps;
  int count;
} FlowPlace;

// The events from `from` up to but not including `to`.
typedef struct FlowSpan {
  int from, to;
} FlowSpan;

typedef enum FlowUseKind {
  FLOW_LOOK,     // the value is only inspected
  FLOW_KEEP,     // stored or returned
  FLOW_CALL,     // called
  FLOW_ARGUMENT, // passed to the parameter `variable` of a named function
  FLOW_BINDING,  // bound to `variable`, or captured by the named function `variable`
} FlowUseKind;

typedef struct FlowUse {
  FlowUseKind kind;
  const MvslVariable *variable;
} FlowUse;

typedef enum FlowEventKind {
  FLOW_READ,
  FLOW_HOLD,    // the operand read by the event `link` is needed until here
  FLOW_ASSIGN,  // its indices start at the event `link`, as do those of a read
  FLOW_MODIFY,  // an `&` argument
  FLOW_DECLARE, // of the root
  FLOW_PRINT,   // or a look at the clock
  FLOW_INVOKE,  // a call, which may print
  FLOW_BRANCH,  // goes on, or to `link`
  FLOW_JUMP,    // goes to `link`
} FlowEventKind;

typedef struct FlowEvent {
  FlowEventKind kind;
  FlowPlace place;
  FlowUse use;
  int link;
  bool moves, borrows; // of a read; it copies or only looks if neither is set
  bool is_refilled;    // a move from a place that is then assigned
} FlowEvent;

typedef struct FlowFunction {
  const MvslLiteral *literal; // null for the program
  MVSL_VECTOR(FlowEvent) events;
  bool is_named;     // a `fun` or a literal bound by `let`, which becomes a plain function
  bool is_recursive; // it names itself
  bool is_tangled;   // it names itself other than to call itself from its own body
  bool loops;        // it has a self tail call
} FlowFunction;

typedef struct FlowLoan {
  FlowPlace place;
  FlowSpan span;
} FlowLoan;

// An argument of a named function.
typedef struct FlowArgument {
  const FlowFunction *caller;
  const MvslExpr *value;
} FlowArgument;

typedef struct FlowVariable {
  const MvslLiteral *function; // that it names
  int needed_until;            // the event after the last that needs it or what borrows from it
  bool is_mutated, is_captured, is_moved;
  bool is_lendable; // its value is a place, or a choice of places
  bool is_borrowed; // a constant that is another name for its value
  MVSL_VECTOR(FlowLoan) loans;
  // The rest is for parameters.
  MVSL_VECTOR(FlowArgument) arguments;
  bool is_owned;      // taken by value, to be moved on
  bool is_reassigned; // by a tail call
  bool varies;        // some call of the function by itself passes another value
  bool stays_local;   // a function value that is only called, here or further down
} FlowVariable;

typedef struct Flow {
  MvslArena *arena;
  FlowVariable *variables;             // by index
  FlowFunction *functions;             // by index, and then the program
  MVSL_VECTOR(FlowFunction *) order;   // each after those that it contains or follows
  MVSL_VECTOR(const MvslType *) boxed; // the types that are cast to Any
  MvslMap spans, tail_calls;           // by expression
  MvslMap words;                       // by type
  FlowFunction *current;
  bool functions_print;
} Flow;

void mvsl_flow_record(Flow *flow, const MvslProgram *program);
void mvsl_flow_decide(Flow *flow);

static inline FlowVariable *mvsl_flow_variable(const Flow *flow, const MvslVariable *variable) {
  return &flow->variables[variable->index];
}

static inline FlowSpan mvsl_flow_span(const Flow *flow, const MvslExpr *expr) {
  return *(const FlowSpan *)mvsl_map_get(&flow->spans, expr);
}

static inline bool mvsl_flow_is_name(const MvslExpr *expr, const MvslVariable *variable) {
  return expr->kind == MVSL_EXPR_NAME && expr->name.variable == variable;
}

static inline bool mvsl_flow_is_scalar(const MvslType *type) {
  return type->kind == MVSL_TYPE_INT || type->kind == MVSL_TYPE_FLOAT;
}

// The root is null if `expr` is no place.
FlowPlace mvsl_flow_place(const MvslExpr *expr);

// The named function that a call goes to, or null.
const MvslLiteral *mvsl_flow_callee(const Flow *flow, const MvslExpr *call);

// The number of scalars in a trivial value, capped at a few, or -1 if the type is not trivial.
int mvsl_flow_words(Flow *flow, const MvslType *type);

// Whether something in `writer` changes or prints what `other` would notice.
bool mvsl_flow_disturbs(const Flow *flow, const FlowFunction *function, FlowSpan writer,
                        FlowSpan other);

#endif
