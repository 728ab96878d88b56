#include "dialect/certify/certify.h"

#include "dialect/certify/state.h"
#include "dialect/claims.h"
#include "dialect/path.h"
#include "dialect/report.h"

// Past MOST_CONTRACTS for one function, callers share what they all know. Past DEEPEST_WALK nested
// regions and calls, a callee waits in the queue.
enum { MOST_CONTRACTS = 256, DEEPEST_WALK = 200 };

typedef struct Contract Contract;

// If a function is entered so, it leaves so. Both are structs of the parameters, and the result
// follows them. `exit` starts as null, for "it never returns", and only ever says less.
struct Contract {
  MvslFunction *function;
  const MvslKnown *entry, *exit;
  const MvslNode *call; // the first that needs it
  MVSL_VECTOR(Contract *) users;
  bool is_queued;
};

typedef struct Certifier {
  MvslKnowledge store;
  MvslMap subjects, contracts, uses, verdicts;
  int *contract_counts;           // by function
  const MvslKnown **shared_entry; // by function
  MVSL_VECTOR(Contract *) queue;
  int depth;
  bool reports;
  MvslCertificate result;
} Certifier;

// One walk through a function.
typedef struct Walk {
  Certifier *certifier;
  Contract *contract;
  MvslSubject *subject;
  const MvslNode *node;
  MvslMap heads; // by loop: its state before the test
} Walk;

static MvslKey field(int number) { return (MvslKey){MVSL_KEY_FIELD, -1, number}; }

static const MvslKnown *with_field(MvslKnowledge *store, const MvslKnown *known, int number,
                                   const MvslKnown *part) {
  MvslKey key = field(number);
  return mvsl_change_known(store, known, &key, 1, MVSL_INSTEAD, mvsl_generalise(store, part));
}

static const MvslKnown *array_of(MvslKnowledge *store, const MvslKnown *elements) {
  return mvsl_known(store, false, elements, NULL, 0);
}

static const MvslKnown *copy_of(MvslKnowledge *store, const MvslKnown *known) {
  return mvsl_combine_known(store, known, MVSL_SHARING, &mvsl_nothing_known);
}

// Verdicts ---------------------------------------------------------------------------------------

// The reason is for people, and no part of the proof: the nearest op that may have shared the path.
static void report(const Walk *walk, const char *problem, MvslPath *path) {
  const MvslRoot *root = path->root;
  const MvslNode *cause = root->definition ? root->definition : walk->contract->call;
  const char *why = root->definition ? "it may be shared from the start" : "a caller may share it";
  const MvslNode *loop = walk->node->region->loop;
  bool is_before = false;
  MVSL_EACH (access, root->accesses) {
    const MvslNode *node = access->node;
    bool is_call = mvsl_has_trait(node->kind, MVSL_CALLS);
    bool may_share =
        access->kind == MVSL_ACCESS_COPY || access->kind == MVSL_ACCESS_STORE || is_call;
    if (node->position >= walk->node->position &&
        (is_before || !loop || node->position > loop->end))
      break;
    if (!may_share || node == walk->node || !mvsl_may_contain(access->path, path))
      continue;
    cause = node;
    is_before = access->kind != MVSL_ACCESS_STORE;
    why = is_before ? "it is copied here" : "the value that is stored here may be shared";
    why = is_call ? "this call may share it" : why;
  }
  MvslArena *arena = &walk->certifier->store.arena;
  mvsl_emit(
      true, mlirOperationGetLocation(walk->node->op),
      mvsl_format(arena, "cannot prove that %s is unique %s", mvsl_path_text(arena, path), problem),
      mlirOperationGetLocation(cause ? cause->op : walk->contract->function->op), why);
}

// An op is proved if it is so on every walk that reaches it.
static void judge(const Walk *walk, bool holds, const char *problem, MvslPath *path) {
  enum Verdict { UNSEEN, PROVED, UNPROVED };
  Certifier *certifier = walk->certifier;
  enum Verdict *verdict =
      MVSL_MAP_ENSURE(&certifier->store.arena, &certifier->verdicts, enum Verdict, walk->node, 0);
  if (*verdict == UNPROVED || (*verdict == PROVED && holds))
    return;
  certifier->result.proved += (int)holds - (*verdict == PROVED);
  *verdict = holds ? PROVED : UNPROVED;
  if (!holds && !certifier->result.unproved++ && certifier->reports)
    report(walk, problem, path);
}

// The innermost array that the access needs to be unique, or null.
static MvslPath *array_written_by(const MvslAccess *access) {
  MvslOpKind kind = access->node->kind;
  if (!mvsl_is_write(access) || kind == MVSL_OP_TAKE)
    return NULL;
  bool resizes = access->kind == MVSL_ACCESS_UPDATE && mvsl_has_trait(kind, MVSL_RESIZES);
  bool is_own = kind == MVSL_OP_ASSUME_UNIQUE || (resizes && kind != MVSL_OP_RESERVE);
  return is_own ? access->path : mvsl_enclosing_array(access->path);
}

static void check_writes(const Walk *walk, const MvslKnown *known) {
  const MvslNode *node = walk->node;
  for (int i = 0; i < node->access_count; i++) {
    MvslPath *array = array_written_by(&node->accesses[i]);
    if (array)
      judge(walk, mvsl_known_at(walk->subject, known, array) != &mvsl_nothing_known,
            node->kind == MVSL_OP_ASSUME_UNIQUE ? "as assumed" : "for this write", array);
  }
}

// `claims` are about `whole`, of which `known` is known.
static void check_claims(const Walk *walk, MlirAttribute claims, MvslPath *whole,
                         const MvslKnown *known, const char *problem) {
  for (int i = 0; i < mvsl_claim_count(claims); i++) {
    MvslPath *path = mvsl_claimed_path(claims, i, whole);
    const MvslKnown *part = known;
    for (int depth = whole->depth + 1; depth <= path->depth; depth++) {
      const MvslPath *step = mvsl_prefix(path, depth);
      part = mvsl_known_part(part, step->step == MVSL_STEP_FIELD ? field((int)step->number)
                                                                 : (MvslKey){MVSL_KEY_EACH, -1, 0});
    }
    judge(walk, part != &mvsl_nothing_known, problem, path);
  }
}

// Calls ------------------------------------------------------------------------------------------

static void walk_function(Certifier *certifier, Contract *contract);

static void enqueue(Certifier *certifier, Contract *contract) {
  if (!contract->is_queued)
    MVSL_PUSH(&certifier->store.arena, certifier->queue, contract);
  contract->is_queued = true;
}

static Contract *contract_for(Certifier *certifier, MvslFunction *function, const MvslKnown *entry,
                              const MvslNode *call) {
  MvslKnowledge *store = &certifier->store;
  const MvslKnown **shared = &certifier->shared_entry[function->index];
  if (certifier->contract_counts[function->index] >= MOST_CONTRACTS &&
      !mvsl_map_get_pair(&certifier->contracts, function, (uintptr_t)entry))
    entry = *shared = mvsl_combine_known(store, entry, MVSL_EITHER, *shared ? *shared : entry);
  Contract *contract =
      MVSL_MAP_ENSURE(&store->arena, &certifier->contracts, Contract, function, (uintptr_t)entry);
  if (!contract->function) {
    *contract = (Contract){.function = function, .entry = entry, .call = call};
    certifier->contract_counts[function->index]++;
    if (call && certifier->depth < DEEPEST_WALK)
      walk_function(certifier, contract);
    else
      enqueue(certifier, contract);
  }
  return contract;
}

// What is known of a call's arguments and result after it, or null if it is not known to return.
// A borrowed argument enters as unique, and so leaves as what the callee has not copied of it.
static const MvslKnown *call_function(const Walk *walk, const MvslKnown *known) {
  Certifier *certifier = walk->certifier;
  const MvslNode *call = walk->node;
  const MvslKnown *entry = &mvsl_all_unique;
  for (const MvslAccess *access = call->accesses; access < call->accesses + call->access_count;
       access++)
    if (mvsl_is_write(access) && !access->path->is_trivial)
      entry = with_field(&certifier->store, entry, access->operand,
                         mvsl_known_at(walk->subject, known, access->path));
  Contract *contract = contract_for(certifier, call->callee, entry, call);
  void **use = mvsl_map_slot_pair(&certifier->store.arena, &certifier->uses, contract,
                                  (uintptr_t)walk->contract);
  if (!*use)
    MVSL_PUSH(&certifier->store.arena, contract->users, walk->contract);
  *use = contract;
  return contract->exit;
}

static void check_premises(const Walk *walk, const MvslKnown *known) {
  const MvslNode *call = walk->node;
  for (const MvslAccess *access = call->accesses; access < call->accesses + call->access_count;
       access++)
    check_claims(walk, mvsl_parameter_attribute(call->callee, access->operand, MVSL_PREMISES),
                 access->path, mvsl_known_at(walk->subject, known, access->path),
                 "as the callee's premise says");
}

static void leave_function(const Walk *walk, const MvslKnown *known) {
  static const char problem[] = "as the function's summary says";
  Certifier *certifier = walk->certifier;
  Contract *contract = walk->contract;
  const MvslFunction *function = contract->function;
  const MvslKnown *exit = &mvsl_all_unique;
  for (int i = 0; i <= function->parameter_count; i++) {
    bool is_result = i == function->parameter_count;
    const MvslRoot *parameter = is_result ? NULL : walk->subject->body->parameters[i];
    MvslPath *path = parameter ? parameter->path : NULL;
    if (is_result && walk->node->access_count)
      path = walk->node->accesses[0].path;
    if (!path || path->is_trivial)
      continue;
    const MvslKnown *part = mvsl_known_at(walk->subject, known, path);
    exit = with_field(&certifier->store, exit, i, part);
    check_claims(walk,
                 is_result ? mvsl_attribute(function->op, MVSL_SUMMARY)
                           : mvsl_parameter_attribute(function, i, MVSL_SUMMARY),
                 path, part, problem);
  }
  if (contract->exit)
    exit = mvsl_combine_known(&certifier->store, exit, MVSL_EITHER, contract->exit);
  for (int i = 0; exit != contract->exit && i < contract->users.count; i++)
    enqueue(certifier, contract->users.items[i]);
  contract->exit = exit;
}

// Ops --------------------------------------------------------------------------------------------

static const MvslKnown *operand_of(const Walk *walk, const MvslKnown *known, int operand) {
  const MvslAccess *access = mvsl_access_at(walk->node, operand);
  return access && !access->path->is_trivial ? mvsl_known_at(walk->subject, known, access->path)
                                             : &mvsl_no_buffers;
}

// A struct or an array of the values that the op consumes.
static const MvslKnown *gather(const Walk *walk, const MvslKnown *known, bool is_struct) {
  const MvslNode *node = walk->node;
  MvslKnowledge *store = walk->subject->store;
  MVSL_VECTOR(MvslKnownPart) parts = {0};
  for (const MvslAccess *access = node->accesses; access < node->accesses + node->access_count;
       access++) {
    MvslKey key = {is_struct ? MVSL_KEY_FIELD : MVSL_KEY_CONSTANT, -1, access->operand};
    if (access->kind == MVSL_ACCESS_MOVE)
      MVSL_PUSH(&store->arena, parts,
                (MvslKnownPart){key, operand_of(walk, known, access->operand)});
  }
  return mvsl_known(store, is_struct, &mvsl_no_buffers, parts.items, parts.count);
}

static const MvslKnown *result_of(const Walk *walk, const MvslKnown *known, const MvslKnown *exit) {
  const MvslNode *node = walk->node;
  MvslKnowledge *store = walk->subject->store;
  switch (node->kind) {
  case MVSL_OP_VAR:
  case MVSL_OP_EMPTY:
    return &mvsl_no_buffers;
  case MVSL_OP_MOVE:
  case MVSL_OP_TAKE:
    return operand_of(walk, known, 0);
  case MVSL_OP_COPY:
    return copy_of(store, operand_of(walk, known, 0));
  case MVSL_OP_POP:
    return mvsl_known_part(operand_of(walk, known, 0), (MvslKey){MVSL_KEY_EACH, -1, 0});
  case MVSL_OP_ARRAY:
    if (!mvsl_operand_count(node->op) && !mvsl_has_attribute(node->op, "stack"))
      return &mvsl_no_buffers;
    return gather(walk, known, false);
  case MVSL_OP_REFILL:
  case MVSL_OP_STRUCT:
    return gather(walk, known, node->kind == MVSL_OP_STRUCT);
  case MVSL_OP_REPEAT:
    return array_of(store, copy_of(store, operand_of(walk, known, 0)));
  case MVSL_OP_CALL:
    return mvsl_known_part(exit, field(node->callee->parameter_count));
  default:
    return &mvsl_nothing_known;
  }
}

// What an op does to a place that it both reads and writes, other than as an argument.
static const MvslKnown *update(const Walk *walk, const MvslKnown *known, const MvslPath *path,
                               const MvslKnown *stored) {
  const MvslSubject *subject = walk->subject;
  switch (walk->node->kind) {
  case MVSL_OP_POP:
    return known;
  case MVSL_OP_TAKE:
    return mvsl_change_at(subject, known, path, MVSL_INSTEAD, &mvsl_no_buffers);
  case MVSL_OP_APPEND:
    return mvsl_change_at(subject, known, path, MVSL_EITHER, array_of(subject->store, stored));
  case MVSL_OP_RESERVE: // these keep the array, or a spare, or give it a unique buffer
  case MVSL_OP_RETIRE:
  case MVSL_OP_REFILL:
  case MVSL_OP_REPEAT:
  case MVSL_OP_MAKE_UNIQUE:
    return mvsl_change_at(subject, known, path, MVSL_EITHER,
                          array_of(subject->store, &mvsl_no_buffers));
  default:
    return mvsl_change_at(subject, known, path, MVSL_INSTEAD, &mvsl_nothing_known);
  }
}

static const MvslKnown *apply_access(const Walk *walk, const MvslKnown *known,
                                     const MvslAccess *access, const MvslKnown *stored,
                                     const MvslKnown *exit) {
  const MvslSubject *subject = walk->subject;
  const MvslPath *path = access->path;
  bool is_call = mvsl_has_trait(walk->node->kind, MVSL_CALLS);
  const MvslKnown *returned = mvsl_known_part(exit, field(access->operand));
  switch (access->kind) {
  case MVSL_ACCESS_BORROW:
  case MVSL_ACCESS_PEEK:
    break;
  case MVSL_ACCESS_READ:
    return is_call ? mvsl_change_at(subject, known, path, MVSL_SHARING, returned) : known;
  case MVSL_ACCESS_COPY:
    return mvsl_change_at(subject, known, path, MVSL_SHARING, &mvsl_nothing_known);
  case MVSL_ACCESS_MOVE:
  case MVSL_ACCESS_DESTROY:
    return mvsl_change_at(subject, known, path, MVSL_INSTEAD, &mvsl_no_buffers);
  case MVSL_ACCESS_STORE:
    return mvsl_change_at(subject, known, path, MVSL_INSTEAD, stored);
  case MVSL_ACCESS_UNIQUE:
    // A duplicate shares the elements, but nothing was known of those of a shared array.
    if (walk->node->kind == MVSL_OP_MAKE_UNIQUE)
      return mvsl_change_at(subject, known, path, MVSL_BOTH,
                            array_of(subject->store, &mvsl_nothing_known));
    break;
  case MVSL_ACCESS_UPDATE:
    return is_call ? mvsl_change_at(subject, known, path, MVSL_INSTEAD, returned)
                   : update(walk, known, path, stored);
  }
  return known;
}

static const MvslKnown *apply_op(void *context, const MvslKnown *known) {
  const Walk *walk = context;
  const MvslNode *node = walk->node;
  const MvslKnown *exit =
      node->kind == MVSL_OP_CALL ? call_function(walk, known) : &mvsl_nothing_known;
  if (!exit)
    return NULL;
  const MvslKnown *result = result_of(walk, known, exit), *stored = operand_of(walk, known, 0);
  for (int i = 0; i < node->access_count; i++)
    known = apply_access(walk, known, &node->accesses[i], stored, exit);
  const MvslRoot *root = mvsl_result_root(walk->subject->body, node);
  return root ? mvsl_change_at(walk->subject, known, root->path, MVSL_INSTEAD, result) : known;
}

// Control ----------------------------------------------------------------------------------------

static MvslState walk_region(Walk *walk, const MvslRegion *region, MvslState state);

static const MvslKnown *forget_iteration(void *context, const MvslKnown *known) {
  const Walk *walk = context;
  return mvsl_forget_symbols(walk->subject->store, known, walk->node->position);
}

// The head keeps its state when an outer loop comes round, so nests are not exponential.
static MvslState walk_loop(Walk *walk, const MvslNode *loop, MvslState state) {
  MvslState *head = MVSL_MAP_ENSURE(&walk->subject->store->arena, &walk->heads, MvslState, loop, 0);
  *head = mvsl_merge_states(walk->subject, *head, state);
  for (;;) {
    MvslState tested = walk_region(walk, &loop->regions[0], *head);
    state = walk_region(walk, &loop->regions[1], tested);
    walk->node = loop;
    state = mvsl_map_state(walk->subject, state, loop->position, forget_iteration, walk);
    state = mvsl_merge_states(walk->subject, *head, state);
    if (mvsl_is_same_state(state, *head))
      return tested;
    *head = state;
  }
}

static MvslState walk_op(Walk *walk, const MvslNode *node, MvslState state) {
  MvslSubject *subject = walk->subject;
  walk->node = node;
  if (node->kind == MVSL_OP_WHILE)
    return walk_loop(walk, node, state);
  if (node->kind == MVSL_OP_IF) {
    MvslState first = walk_region(walk, &node->regions[0], mvsl_assume(subject, state, node, true));
    state = walk_region(walk, &node->regions[1], mvsl_assume(subject, state, node, false));
    return mvsl_merge_states(subject, first, state);
  }
  check_writes(walk, state.always);
  if (node->kind == MVSL_OP_CALL)
    check_premises(walk, state.always);
  if (node->kind == MVSL_OP_CLOSURE)
    contract_for(walk->certifier, node->callee, &mvsl_nothing_known, NULL);
  if (node->kind == MVSL_OP_RETURN)
    leave_function(walk, state.always);
  if (node->kind == MVSL_OP_STORE && node->accesses[0].path->is_trivial)
    return mvsl_store_number(subject, state, node);
  bool is_idle = node->kind == MVSL_OP_ARITHMETIC || node->kind == MVSL_OP_CONSTANT ||
                 node->kind == MVSL_OP_LOAD || mvsl_is_projection(node->kind);
  return is_idle ? state : mvsl_map_state(subject, state, node->position, apply_op, walk);
}

static MvslState walk_region(Walk *walk, const MvslRegion *region, MvslState state) {
  walk->certifier->depth++;
  for (int at = region->start; state.always && at <= region->end;) {
    const MvslNode *node = region->body->nodes.items[at];
    state = walk_op(walk, node, state);
    at = node->end + 1;
  }
  walk->certifier->depth--;
  return state;
}

static void walk_function(Certifier *certifier, Contract *contract) {
  MvslKnowledge *store = &certifier->store;
  MvslBody *body = mvsl_body(contract->function);
  MvslSubject *subject = MVSL_MAP_ENSURE(&store->arena, &certifier->subjects, MvslSubject, body, 0);
  if (!subject->body)
    mvsl_open_subject(subject, store, body);
  // A walk of another contract of this function may be under way.
  MvslSubject own = *subject;
  Walk walk = {certifier, contract, &own, body->nodes.items[0], {0}};
  MvslState state = {.always = &mvsl_no_buffers};
  for (int i = 0; i < contract->function->parameter_count; i++) {
    const MvslRoot *parameter = body->parameters[i];
    const MvslKnown *known = mvsl_known_part(contract->entry, field(i));
    if (parameter)
      state.always = mvsl_change_at(&own, state.always, parameter->path, MVSL_INSTEAD, known);
    if (parameter && !contract->call)
      check_claims(&walk, mvsl_parameter_attribute(contract->function, i, MVSL_PREMISES),
                   parameter->path, known, "as its premise says, whoever calls the function");
  }
  walk_region(&walk, &body->region, state);
}

MvslCertificate mvsl_certify(MvslModule *module, bool reports) {
  Certifier certifier = {.reports = reports};
  MvslArena *arena = &certifier.store.arena;
  certifier.contract_counts = MVSL_NEW_ARRAY(arena, int, module->functions.count);
  certifier.shared_entry = MVSL_NEW_ARRAY(arena, const MvslKnown *, module->functions.count);
  MVSL_EACH_REVERSED (function, module->functions) {
    if (function->op.ptr && function->is_public)
      contract_for(&certifier, function, &mvsl_nothing_known, NULL);
  }
  while (certifier.queue.count) {
    Contract *contract = MVSL_POP(certifier.queue);
    contract->is_queued = false;
    walk_function(&certifier, contract);
  }
  mvsl_arena_release(arena);
  return certifier.result;
}
