// Decides, from the events of flow.c, what a careful programmer decides by eye:
//
//   let row = m[i]     a reference, if nothing writes m[i] while `row` is needed
//   a = f(a)           a move, since the old value is never read again
//   fun f(a: [Int])    by value if f keeps `a`, and otherwise by reference
#include "tools/export/flow.h"

#include <stdlib.h>

int mvsl_flow_words(Flow *flow, const MvslType *type) {
  enum { MANY = 64 };
  if (type->kind != MVSL_TYPE_STRUCT)
    return mvsl_flow_is_scalar(type) ? 1 : -1;
  int *total = mvsl_map_get(&flow->words, type);
  if (total)
    return *total;
  total = MVSL_NEW(flow->arena, int);
  MVSL_EACH (field, type->members) {
    int words = mvsl_flow_words(flow, field.type);
    *total = words < 0 || *total < 0 ? -1 : *total + words > MANY ? MANY : *total + words;
  }
  mvsl_map_put(flow->arena, &flow->words, type, total);
  return *total;
}

static const MvslType *type_of(FlowPlace place) {
  return place.count ? place.steps[place.count - 1].type : place.root->type;
}

static bool overlap(FlowPlace a, FlowPlace b) {
  if (!a.root || a.root != b.root)
    return false;
  for (int i = 0; i < a.count && i < b.count; i++) {
    const MvslExpr *x = a.steps[i].index, *y = b.steps[i].index;
    if (x ? x->kind == MVSL_EXPR_INT && y->kind == MVSL_EXPR_INT && x->integer != y->integer
          : a.steps[i].field != b.steps[i].field)
      return false;
  }
  return true;
}

static bool is_write(const FlowEvent *event) {
  return event->kind == FLOW_ASSIGN || event->kind == FLOW_MODIFY || event->moves;
}

static bool is_written(const FlowFunction *function, FlowPlace place, FlowSpan span) {
  for (int i = span.from; i < span.to; i++)
    if (is_write(&function->events.items[i]) && overlap(place, function->events.items[i].place))
      return true;
  return false;
}

static bool may_print(const Flow *flow, const FlowEvent *event) {
  return event->kind == FLOW_PRINT || (event->kind == FLOW_INVOKE && flow->functions_print);
}

bool mvsl_flow_disturbs(const Flow *flow, const FlowFunction *function, FlowSpan writer,
                        FlowSpan other) {
  for (int i = writer.from; i < writer.to && other.from < other.to; i++) {
    const FlowEvent *a = &function->events.items[i];
    for (int j = other.from; j < other.to && (is_write(a) || may_print(flow, a)); j++) {
      const FlowEvent *b = &function->events.items[j];
      if (is_write(a) ? b->kind != FLOW_HOLD && overlap(a->place, b->place) : may_print(flow, b))
        return true;
    }
  }
  return false;
}

// A walk over the events that can follow one, which the caller cuts short where it likes.
typedef struct Search {
  const FlowFunction *function;
  bool *seen;
  int *pending, count;
} Search;

static void reach(Search *search, int at) {
  if (!search->seen[at])
    search->pending[search->count++] = at;
  search->seen[at] = true;
}

static Search start_search(const FlowFunction *function, int at) {
  size_t size = (size_t)function->events.count + 1;
  Search search = {function, mvsl_checked(calloc(size, sizeof(bool))),
                   mvsl_checked(malloc(size * sizeof(int))), 0};
  reach(&search, at);
  return search;
}

static void go_on(Search *search, int at) {
  const FlowEvent *event = &search->function->events.items[at];
  if (event->kind == FLOW_BRANCH || event->kind == FLOW_JUMP)
    reach(search, event->link);
  if (event->kind != FLOW_JUMP)
    reach(search, at + 1);
}

static void end_search(Search *search) {
  free(search->seen);
  free(search->pending);
}

static bool is_index_of(FlowPlace place, const MvslVariable *variable) {
  for (int i = 0; i < place.count; i++)
    if (place.steps[i].index && mvsl_flow_is_name(place.steps[i].index, variable))
      return true;
  return false;
}

// Whether the assignment at `at` surely replaces all that `read` saw.
static bool replaces(const FlowFunction *function, int at, const FlowEvent *read) {
  const FlowEvent *write = &function->events.items[at];
  if (write->kind != FLOW_ASSIGN || write->place.count > read->place.count)
    return false;
  FlowSpan between = {write->link < read->link ? write->link : read->link, at};
  for (int i = 0; i < write->place.count; i++) {
    const MvslExpr *x = write->place.steps[i].index, *y = read->place.steps[i].index;
    if (!x || (x->kind == MVSL_EXPR_INT && y->kind == MVSL_EXPR_INT))
      continue;
    if (x->kind != MVSL_EXPR_NAME || !mvsl_flow_is_name(y, x->name.variable) ||
        is_written(function, mvsl_flow_place(x), between))
      return false;
  }
  return true;
}

typedef enum Fate { FATE_NEEDED, FATE_DROPPED, FATE_REFILLED } Fate;

// What becomes of the value in a place after the read at `start`.
static Fate fate_of(const FlowFunction *function, int start) {
  const FlowEvent *read = &function->events.items[start];
  Fate fate = FATE_REFILLED;
  Search search = start_search(function, start + 1);
  while (search.count && fate != FATE_NEEDED) {
    int at = search.pending[--search.count];
    if (at == function->events.count) {
      fate = read->place.root->kind == MVSL_VARIABLE_INOUT ? FATE_NEEDED : FATE_DROPPED;
      continue;
    }
    const FlowEvent *event = &function->events.items[at];
    bool declares = event->kind == FLOW_DECLARE;
    if (!overlap(read->place, event->place) || (event->kind == FLOW_HOLD && event->link == start)) {
      if ((declares || is_write(event)) && is_index_of(read->place, event->place.root))
        fate = FATE_NEEDED;
      go_on(&search, at);
    } else if (!declares && !replaces(function, at, read)) {
      fate = FATE_NEEDED;
    } else if (declares || event->place.count != read->place.count) {
      fate = FATE_DROPPED;
    }
  }
  end_search(&search);
  return fate;
}

// Whether the reader would have to copy the value if it could not move it.
static bool keeps(const Flow *flow, FlowUse use) {
  switch (use.kind) {
  case FLOW_LOOK:
  case FLOW_CALL:
    return false;
  case FLOW_KEEP:
    return true;
  case FLOW_ARGUMENT:
    return mvsl_flow_variable(flow, use.variable)->is_owned;
  case FLOW_BINDING:
    return mvsl_flow_variable(flow, use.variable)->is_mutated;
  }
  return false;
}

static bool consumes(Flow *flow, const FlowFunction *function, int at,
                     const MvslVariable *parameter) {
  const FlowEvent *event = &function->events.items[at];
  return event->kind == FLOW_READ && event->place.root == parameter && keeps(flow, event->use) &&
         mvsl_flow_words(flow, type_of(event->place)) < 0 && fate_of(function, at) != FATE_NEEDED;
}

static bool always_consumes(Flow *flow, const FlowFunction *function,
                            const MvslVariable *parameter) {
  bool always = true;
  Search search = start_search(function, 0);
  while (search.count && always) {
    int at = search.pending[--search.count];
    always = at < function->events.count;
    if (!always)
      break;
    const FlowEvent *event = &function->events.items[at];
    bool hands_on = event->place.root == parameter && event->use.variable == parameter;
    if (event->place.count || !(hands_on || consumes(flow, function, at, parameter)))
      go_on(&search, at);
  }
  end_search(&search);
  return always;
}

static bool is_given_away(const Flow *flow, FlowArgument argument, const MvslVariable *parameter) {
  const MvslExpr *value = argument.value;
  const MvslVariable *root = mvsl_flow_place(value).root;
  if (!root)
    return value->kind != MVSL_EXPR_IF && value->kind != MVSL_EXPR_BLOCK;
  const FlowVariable *facts = mvsl_flow_variable(flow, root);
  return root->owner == argument.caller->literal && (facts->is_mutated || !facts->is_lendable) &&
         (root->kind != MVSL_VARIABLE_PARAMETER || root == parameter) &&
         fate_of(argument.caller, mvsl_flow_span(flow, value).to - 1) != FATE_NEEDED;
}

// By value is never worse if the function always keeps the whole, or no caller needs it back.
static bool should_own(Flow *flow, const FlowFunction *function, const MvslVariable *parameter) {
  bool ever = false, given = true;
  for (int i = 0; i < function->events.count && !ever; i++)
    ever = consumes(flow, function, i, parameter);
  if (!ever)
    return false;
  const FlowVariable *facts = mvsl_flow_variable(flow, parameter);
  MVSL_EACH (argument, facts->arguments)
    given = given && is_given_away(flow, argument, parameter);
  return (given && facts->arguments.count) || always_consumes(flow, function, parameter);
}

static bool stays_local(const Flow *flow, const FlowFunction *function,
                        const MvslVariable *parameter) {
  MVSL_EACH (event, function->events) {
    if (event.kind != FLOW_READ || event.place.root != parameter || event.use.kind == FLOW_CALL)
      continue;
    if (event.use.kind != FLOW_ARGUMENT ||
        (event.use.variable != parameter &&
         !mvsl_flow_variable(flow, event.use.variable)->stays_local))
      return false;
  }
  return true;
}

static void decide_parameter(Flow *flow, const FlowFunction *function,
                             const MvslVariable *parameter) {
  FlowVariable *facts = mvsl_flow_variable(flow, parameter);
  if (parameter->kind == MVSL_VARIABLE_INOUT)
    return;
  if (facts->is_reassigned)
    facts->is_owned = true;
  else if (parameter->type->kind == MVSL_TYPE_FUNCTION)
    facts->stays_local = stays_local(flow, function, parameter);
  else
    facts->is_owned = should_own(flow, function, parameter);
}

static bool can_move(Flow *flow, const FlowFunction *function, int at) {
  FlowPlace place = function->events.items[at].place;
  const FlowVariable *facts = mvsl_flow_variable(flow, place.root);
  if (place.root->owner != function->literal || facts->function || facts->is_borrowed ||
      (place.root->kind == MVSL_VARIABLE_PARAMETER && !facts->is_owned) ||
      mvsl_flow_words(flow, type_of(place)) >= 0)
    return false;
  MVSL_EACH (loan, facts->loans)
    if (loan.span.from <= at && at < loan.span.to && overlap(loan.place, place))
      return false;
  return true;
}

static void try_move(Flow *flow, FlowFunction *function, int at) {
  FlowEvent *event = &function->events.items[at];
  Fate fate = can_move(flow, function, at) ? fate_of(function, at) : FATE_NEEDED;
  event->moves = fate != FATE_NEEDED;
  event->is_refilled = fate == FATE_REFILLED;
  mvsl_flow_variable(flow, event->place.root)->is_moved |= event->moves;
}

static FlowLoan loan_for(const Flow *flow, const FlowFunction *function, int at) {
  const FlowEvent *event = &function->events.items[at];
  return (FlowLoan){event->place,
                    {at, mvsl_flow_variable(flow, event->use.variable)->needed_until}};
}

static bool can_borrow(const Flow *flow, const FlowFunction *function, int at) {
  FlowLoan loan = loan_for(flow, function, at);
  MvslVariableKind kind = loan.place.root->kind;
  return (kind != MVSL_VARIABLE_VAR && kind != MVSL_VARIABLE_INOUT) ||
         !is_written(function, loan.place, loan.span);
}

static void borrow(Flow *flow, FlowFunction *function, int at) {
  FlowEvent *event = &function->events.items[at];
  event->borrows = true;
  MVSL_PUSH(flow->arena, mvsl_flow_variable(flow, event->place.root)->loans,
            loan_for(flow, function, at));
}

// The read at `first` starts a constant. If it is one arm of a choice, both borrow or neither.
static void decide_constant(Flow *flow, FlowFunction *function, int first) {
  FlowEvent *events = function->events.items;
  const MvslVariable *variable = events[first].use.variable;
  int last = first;
  while (events[last + 1].kind != FLOW_DECLARE)
    last++;
  if (first == last)
    try_move(flow, function, first);
  if (events[first].moves || !can_borrow(flow, function, first) ||
      !can_borrow(flow, function, last))
    return;
  mvsl_flow_variable(flow, variable)->is_borrowed = true;
  borrow(flow, function, first);
  borrow(flow, function, last);
}

static void decide_reads(Flow *flow, FlowFunction *function) {
  const MvslVariable *decided = NULL;
  MVSL_EACH (event, function->events) {
    if (event.kind != FLOW_READ)
      continue;
    if (keeps(flow, event.use)) {
      try_move(flow, function, event_at);
    } else if (event.use.kind != FLOW_BINDING) {
      continue;
    } else if (mvsl_flow_variable(flow, event.use.variable)->function) {
      if (can_borrow(flow, function, event_at))
        borrow(flow, function, event_at);
    } else if (event.use.variable != decided && !mvsl_flow_is_scalar(type_of(event.place))) {
      decided = event.use.variable;
      decide_constant(flow, function, event_at);
    }
  }
}

void mvsl_flow_decide(Flow *flow) {
  MVSL_EACH (function, flow->order) {
    if (function->is_named)
      MVSL_EACH (parameter, function->literal->parameters)
        decide_parameter(flow, function, parameter);
    decide_reads(flow, function);
  }
}
