#include "dialect/certify/state.h"

#include "dialect/path.h"

// A root is a field of the state by the digits of its index, so that a change copies little.
enum { DIGITS = 4, DIGIT_BITS = 4, DEEPEST_PATH = 256 };

static bool stores_constant(const MvslAccess *write, int64_t *number) {
  return write->kind == MVSL_ACCESS_STORE &&
         mvsl_is_constant(mvsl_operand(write->node->op, 0), number);
}

static int flag_end(const MvslRoot *root) {
  bool is_set[2] = {false, false};
  MVSL_EACH (write, root->writes) {
    int64_t number = 0;
    if (root->kind != MVSL_ROOT_VAR || write->path->parent || !stores_constant(write, &number))
      return 0;
    is_set[number != 0] = true;
  }
  if (!is_set[0] || !is_set[1])
    return 0;
  const MvslNode *last = MVSL_LAST(root->accesses)->node;
  while (last->region != root->region)
    last = last->region->owner;
  // The branch on its last load comes a few ops later.
  const MvslBody *body = root->body;
  int end = last->end + 1;
  while (end < root->region->end && mvsl_is_removable(body->nodes.items[end]->op))
    end++;
  return end;
}

void mvsl_open_subject(MvslSubject *subject, MvslKnowledge *store, MvslBody *body) {
  *subject = (MvslSubject){.store = store, .body = body, .symbols.arena = &store->arena};
  mvsl_find_symbols(&subject->symbols, body);
  subject->flag_ends = MVSL_NEW_ARRAY(&store->arena, int, body->roots.count);
  MVSL_EACH (root, body->roots) {
    subject->flag_ends[root->index] = flag_end(root);
  }
}

static MvslKey key_of_step(const MvslSubject *subject, const MvslPath *path) {
  return path->step == MVSL_STEP_FIELD ? (MvslKey){MVSL_KEY_FIELD, -1, path->number}
                                       : mvsl_key_of(&subject->symbols, path->index);
}

// Gives their number, or 0 where nothing is ever known: in a closure or an Any, or too deep.
static int find_keys(const MvslSubject *subject, const MvslPath *path, MvslKey *keys) {
  if (path->is_read_only || path->depth > DEEPEST_PATH)
    return 0;
  for (int i = DIGITS - 1, rest = path->root->index; i >= 0; i--, rest >>= DIGIT_BITS)
    keys[i] = (MvslKey){MVSL_KEY_FIELD, -1, i ? rest % (1 << DIGIT_BITS) : rest};
  for (const MvslPath *step = path; step->parent; step = step->parent)
    keys[DIGITS + step->depth - 1] = key_of_step(subject, step);
  return DIGITS + path->depth;
}

const MvslKnown *mvsl_known_at(const MvslSubject *subject, const MvslKnown *known,
                               const MvslPath *path) {
  MvslKey keys[DIGITS + DEEPEST_PATH];
  int count = find_keys(subject, path, keys);
  for (int i = 0; i < count; i++)
    known = mvsl_known_part(known, keys[i]);
  return count ? known : &mvsl_nothing_known;
}

const MvslKnown *mvsl_change_at(const MvslSubject *subject, const MvslKnown *known,
                                const MvslPath *path, MvslCombination how, const MvslKnown *other) {
  MvslKey keys[DIGITS + DEEPEST_PATH];
  if (path->is_trivial || path->is_read_only)
    return known;
  if (path->depth > DEEPEST_PATH)
    return mvsl_change_at(subject, known, path->root->path, MVSL_INSTEAD, &mvsl_nothing_known);
  return mvsl_change_known(subject->store, known, keys, find_keys(subject, path, keys), how, other);
}

static const MvslKnown *if_zero(MvslState state, const MvslRoot *flag) {
  for (int i = 0; i < state.count; i++)
    if (state.cases[i].flag == flag)
      return state.cases[i].known;
  return state.always;
}

// For building a state with room for `most` cases.
static MvslCase *start_state(const MvslSubject *subject, MvslState *state, const MvslKnown *always,
                             int most) {
  MvslCase *cases = most ? MVSL_NEW_ARRAY(&subject->store->arena, MvslCase, most) : NULL;
  *state = (MvslState){always, cases, 0};
  return cases;
}

static void add_case(MvslState *state, MvslCase *cases, const MvslRoot *flag,
                     const MvslKnown *known) {
  if (state->always && known != state->always && if_zero(*state, flag) == state->always)
    cases[state->count++] = (MvslCase){flag, known};
}

MvslState mvsl_map_state(const MvslSubject *subject, MvslState state, int position,
                         const MvslKnown *(*apply)(void *, const MvslKnown *), void *context) {
  MvslState result;
  MvslCase *cases = start_state(subject, &result,
                                state.always ? apply(context, state.always) : NULL, state.count);
  for (int i = 0; i < state.count; i++) {
    MvslCase old = state.cases[i];
    if (position <= subject->flag_ends[old.flag->index])
      add_case(&result, cases, old.flag, old.known ? apply(context, old.known) : NULL);
  }
  return result;
}

static const MvslKnown *either(const MvslSubject *subject, const MvslKnown *a, const MvslKnown *b) {
  if (!a || !b)
    return a ? a : b;
  return mvsl_combine_known(subject->store, a, MVSL_EITHER, b);
}

MvslState mvsl_merge_states(const MvslSubject *subject, MvslState a, MvslState b) {
  MvslState result;
  MvslCase *cases =
      start_state(subject, &result, either(subject, a.always, b.always), a.count + b.count);
  for (int i = 0; i < a.count + b.count; i++) {
    const MvslRoot *flag = (i < a.count ? a.cases[i] : b.cases[i - a.count]).flag;
    add_case(&result, cases, flag, either(subject, if_zero(a, flag), if_zero(b, flag)));
  }
  return result;
}

bool mvsl_is_same_state(MvslState a, MvslState b) {
  for (int i = 0; i < a.count; i++)
    if (if_zero(b, a.cases[i].flag) != a.cases[i].known)
      return false;
  return a.always == b.always && a.count == b.count;
}

static MvslState with_case(const MvslSubject *subject, MvslState state, const MvslRoot *flag,
                           const MvslKnown *known) {
  MvslState result;
  MvslCase *cases = start_state(subject, &result, state.always, state.count + 1);
  for (int i = 0; i < state.count; i++)
    if (state.cases[i].flag != flag)
      add_case(&result, cases, state.cases[i].flag, state.cases[i].known);
  add_case(&result, cases, flag, known);
  return result;
}

MvslState mvsl_store_number(MvslSubject *subject, MvslState state, const MvslNode *store) {
  const MvslRoot *root = store->accesses[0].path->root;
  int64_t number = 0;
  if (subject->flag_ends[root->index] && stores_constant(store->accesses, &number))
    return with_case(subject, state, root, number ? NULL : state.always);
  if (root->writes.count == 2)
    mvsl_map_put(&subject->store->arena, &subject->increments, store, state.always);
  return state;
}

// Whether, from `first` to `last` in one iteration, no op can change or copy any of the root.
static bool is_undisturbed(const MvslRoot *root, const MvslNode *first, const MvslNode *last) {
  MvslAccesses between =
      mvsl_accesses_between(&root->accesses, first->position + 1, last->position - 1);
  MVSL_EACH (access, between) {
    if (access->kind >= MVSL_ACCESS_COPY || mvsl_has_trait(access->node->kind, MVSL_CALLS))
      return false;
  }
  return first->position < last->position && first->region->loop == last->region->loop;
}

// The path that an op of this kind read to give `value`, if it would give the same at `use`.
static MvslPath *still_read(const MvslSubject *subject, MlirValue value, MvslOpKind kind,
                            const MvslNode *use) {
  const MvslNode *read = mvsl_node_of(subject->body, value);
  MvslPath *path = read && read->kind == kind ? read->accesses[0].path : NULL;
  return path && is_undisturbed(path->root, read, use) ? path : NULL;
}

static bool is_operation(MlirOperation op, MvslArithmetic kind) {
  return mvsl_kind(op) == MVSL_OP_ARITHMETIC && mvsl_arithmetic(op) == kind;
}

static bool is_number(MlirValue value, int64_t expected) {
  int64_t number = 0;
  return mvsl_is_constant(value, &number) && number == expected;
}

// What a condition adds to all that is known.
typedef struct Finding {
  const MvslSubject *subject;
  const MvslPath *path; // null for all roots
  const MvslKnown *known;
  bool needs_unique; // it is about the elements of the path, and says nothing of the array
} Finding;

static const MvslKnown *add_finding(void *context, const MvslKnown *known) {
  const Finding *finding = context;
  const MvslSubject *subject = finding->subject;
  if (!finding->path)
    return mvsl_combine_known(subject->store, known, MVSL_BOTH, finding->known);
  if (finding->needs_unique && mvsl_known_at(subject, known, finding->path) == &mvsl_nothing_known)
    return known;
  return mvsl_change_at(subject, known, finding->path, MVSL_BOTH, finding->known);
}

static MvslState find(MvslState state, Finding finding) {
  return mvsl_map_state(finding.subject, state, 0, add_finding, &finding);
}

// A counter that starts at 0, and is only ever incremented, has reached the count of an array.
// Then what held of `array[counter]` at each increment holds of every element. Only indices
// that have their values before the scan starts may lead to the array, or on from its elements.
static const MvslKnown *known_by_scan(const MvslSubject *subject, const MvslPath *counter,
                                      MvslPath *array, const MvslNode *branch) {
  const MvslRoot *root = counter->root;
  int64_t first = 0;
  if (root->kind != MVSL_ROOT_VAR || counter->parent || root->writes.count != 2 ||
      !stores_constant(root->writes.items[0], &first) || first)
    return NULL;
  const MvslNode *start = root->writes.items[0]->node, *step = root->writes.items[1]->node;
  const MvslKnown *at_step = mvsl_map_get(&subject->increments, step);
  if (!at_step || start->region != branch->region || step->position > branch->position ||
      !mvsl_begins_before(array->root, start) || !is_undisturbed(array->root, start, branch))
    return NULL;
  for (const MvslPath *part = array; part->parent; part = part->parent)
    if (key_of_step(subject, part).since >= start->position)
      return NULL;
  MlirOperation sum = mvsl_definition(mvsl_operand(step->op, 0));
  if (!is_operation(sum, MVSL_ADDI) || !is_number(mvsl_operand(sum, 1), 1) ||
      still_read(subject, mvsl_operand(sum, 0), MVSL_OP_LOAD, step) != counter)
    return NULL;
  const MvslKnown *element =
      mvsl_known_at(subject, at_step, mvsl_element_path(array, mvsl_operand(sum, 0)));
  element = mvsl_forget_symbols(subject->store, element, start->position);
  return mvsl_known(subject->store, false, element, NULL, 0);
}

static MvslState assume_comparison(const MvslSubject *subject, MvslState state, MlirOperation test,
                                   const MvslNode *branch, bool truth) {
  int64_t predicate = mvsl_int_attribute(test, "predicate");
  MlirValue left = mvsl_operand(test, 0), right = mvsl_operand(test, 1);
  MvslPath *counted = still_read(subject, right, MVSL_OP_COUNT, branch);
  // An element that does not exist is not shared.
  if (predicate == MVSL_CMPI_UNSIGNED_LT && !truth && counted)
    return find(state,
                (Finding){subject, mvsl_element_path(counted, left), &mvsl_no_buffers, false});
  const MvslPath *loaded = still_read(subject, left, MVSL_OP_LOAD, branch);
  if (!loaded || (predicate != MVSL_CMPI_EQ && predicate != MVSL_CMPI_NE))
    return state;
  bool is_equal = truth == (predicate == MVSL_CMPI_EQ);
  if (subject->flag_ends[loaded->root->index] && is_number(right, 0)) {
    const MvslKnown *known = if_zero(state, loaded->root);
    if (!is_equal)
      return with_case(subject, state, loaded->root, NULL);
    return known ? find(state, (Finding){subject, NULL, known, false}) : (MvslState){0};
  }
  const MvslKnown *rows =
      is_equal && counted ? known_by_scan(subject, loaded, counted, branch) : NULL;
  return rows ? find(state, (Finding){subject, counted, rows, true}) : state;
}

MvslState mvsl_assume(const MvslSubject *subject, MvslState state, const MvslNode *branch,
                      bool truth) {
  MlirValue condition = mvsl_operand(branch->op, 0);
  MlirOperation test = mvsl_definition(condition);
  int64_t bit = 0;
  if (is_operation(test, MVSL_XORI) && mvsl_is_constant(mvsl_operand(test, 1), &bit)) {
    truth ^= bit != 0;
    condition = mvsl_operand(test, 0);
    test = mvsl_definition(condition);
  }
  if (is_operation(test, MVSL_CMPI))
    return assume_comparison(subject, state, test, branch, truth);
  const MvslPath *tested = still_read(subject, condition, MVSL_OP_IS_UNIQUE, branch);
  const MvslKnown *unique = mvsl_known(subject->store, false, &mvsl_nothing_known, NULL, 0);
  return tested && truth ? find(state, (Finding){subject, tested, unique, false}) : state;
}
