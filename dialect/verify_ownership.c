// The ownership verifier. It takes one root at a time, and checks that
//   - each access is one that the root allows, and does not overlap another of the same op;
//   - on every path, each atom is full when it is used, empty when it is stored to, and in the
//     right state at the end of its scope;
//   - an element that is emptied is filled again before anything can see that;
//   - no write comes between a borrow and its uses.
#include "dialect/borrows.h"
#include "dialect/flow.h"
#include "dialect/path.h"
#include "dialect/report.h"
#include "dialect/verify.h"

typedef struct Verifier {
  MvslArena arena;
  MvslRoot *root;
  MvslFlow flow;
  MvslAtoms atoms;
} Verifier;

typedef struct Atom {
  bool is_full;
  const MvslNode *changed_by; // null if it is as it began
} Atom;

typedef struct State {
  bool is_defined; // the root has been stored to, so its trivial parts can be read
  Atom atoms[];
} State;

// The message is `before`, the path and `after`. The note is left out if `other` is null.
static bool reject(Verifier *verifier, MlirOperation op, const char *before, const MvslPath *path,
                   const char *after, const MvslNode *other, const char *note) {
  MlirStringRef name = mlirIdentifierStr(mlirOperationGetName(op));
  const char *message =
      mvsl_format(&verifier->arena, "'%.*s' op %s%s%s", (int)name.length, name.data, before,
                  mvsl_path_text(&verifier->arena, path), after);
  mvsl_emit(true, mlirOperationGetLocation(op), message,
            mlirOperationGetLocation(other ? other->op : op), other ? note : NULL);
  return false;
}

static bool refuse(Verifier *verifier, const MvslAccess *access, const char *before,
                   const char *after) {
  return reject(verifier, access->node->op, before, access->path, after, NULL, NULL);
}

static bool is_ending(const MvslAccess *access) {
  return access->kind == MVSL_ACCESS_MOVE || access->kind == MVSL_ACCESS_DESTROY;
}

static bool verify_permission(Verifier *verifier, const MvslAccess *write) {
  MvslRootKind kind = verifier->root->kind;
  if (write->borrow || kind == MVSL_ROOT_BORROWED)
    return refuse(verifier, write, is_ending(write) ? "consumes " : "writes to ",
                  ", which is only borrowed");
  if (write->path->is_read_only &&
      !(write->node->kind == MVSL_OP_TAKE && mvsl_can_take(write->path)))
    return refuse(verifier, write, "changes what ", " holds inside, which is read-only");
  if (kind == MVSL_ROOT_OWNED && !(is_ending(write) && mvsl_is_fixed(write->path)))
    return refuse(verifier, write, "writes to ", ", which is a value and not a variable");
  if (write->node->kind == MVSL_OP_TAKE && mvsl_is_fixed(write->path))
    return refuse(verifier, write, "needs an element, but ", " is in no array: move it");
  return true;
}

static bool verify_exclusive(Verifier *verifier, const MvslAccess *write) {
  const MvslAccesses *all = &verifier->root->accesses;
  for (int step = -1; step <= 1; step += 2)
    for (int i = write->index + step;
         i >= 0 && i < all->count && all->items[i]->node == write->node; i += step)
      if (mvsl_may_overlap(write->path, all->items[i]->path))
        return refuse(verifier, write, is_ending(write) ? "consumes " : "has exclusive access to ",
                      ", which overlaps another of its operands");
  return true;
}

static bool verify_hole(Verifier *verifier, const MvslAccess *opening, bool *is_filling) {
  const MvslAccesses *all = &verifier->root->accesses;
  for (int i = opening->index + 1; i < all->count; i++) {
    const MvslAccess *next = all->items[i];
    bool is_shallow = next->kind == MVSL_ACCESS_PEEK || next->node->kind == MVSL_OP_ASSUME_UNIQUE;
    bool is_outside = is_shallow && next->path->depth < opening->path->depth;
    if (is_outside || !mvsl_may_overlap(next->path, opening->path))
      continue;
    if (next->kind != MVSL_ACCESS_STORE || next->path != opening->path ||
        next->node->region != opening->node->region)
      return reject(verifier, next->node->op, "may reach ", opening->path, " while it is empty",
                    opening->node, "it was emptied here");
    is_filling[i] = true;
    return true;
  }
  return refuse(verifier, opening, "empties ", ", and nothing fills it again");
}

static bool verify_writes(Verifier *verifier) {
  bool *is_filling = MVSL_NEW_ARRAY(&verifier->arena, bool, verifier->root->accesses.count);
  MVSL_EACH (write, verifier->root->writes) {
    if (!verify_permission(verifier, write) || !verify_exclusive(verifier, write))
      return false;
    if (mvsl_is_fixed(write->path) || write->path->is_trivial)
      continue;
    if (is_ending(write) && !verify_hole(verifier, write, is_filling))
      return false;
    if (write->kind == MVSL_ACCESS_STORE && !is_filling[write->index])
      return refuse(verifier, write, "overwrites ", " and leaks its value");
  }
  return true;
}

static bool verify_borrows(Verifier *verifier) {
  MvslMap uses_of = {0};
  MVSL_VECTOR(MvslAccesses *) groups = {0};
  MVSL_EACH (access, verifier->root->accesses) {
    if (!access->borrow)
      continue;
    MvslAccesses *uses =
        MVSL_MAP_ENSURE(&verifier->arena, &uses_of, MvslAccesses, access->borrow, 0);
    if (!uses->count)
      MVSL_PUSH(&verifier->arena, groups, uses);
    MVSL_PUSH(&verifier->arena, *uses, access);
  }
  MVSL_EACH (uses, groups) {
    const MvslNode *borrow = uses->items[0]->borrow;
    MvslConflict conflict =
        mvsl_find_conflict(borrow, borrow->accesses[0].path, uses, MVSL_IGNORE_ENDINGS);
    if (conflict.write)
      return reject(verifier, conflict.use->node->op, "uses a borrow of ", conflict.use->path,
                    " after a write to its source", conflict.write->node, "the write is here");
  }
  return true;
}

static State *new_state(Verifier *verifier) {
  return mvsl_arena_allocate(&verifier->arena,
                             sizeof(State) + (sizeof(Atom) * (size_t)verifier->atoms.paths.count));
}

static void assign(const Verifier *verifier, State *to, const State *from) {
  to->is_defined = from->is_defined;
  for (int i = 0; i < verifier->atoms.paths.count; i++)
    to->atoms[i] = from->atoms[i];
}

static bool reject_empty(Verifier *verifier, const MvslAccess *access, const State *state, int at) {
  const MvslNode *ending = state->atoms[at].changed_by;
  const char *before = is_ending(access) ? "consumes " : "uses ";
  return reject(verifier, access->node->op, access->borrow ? "uses a borrow of " : before,
                verifier->atoms.paths.items[at], " after it was moved or destroyed", ending,
                "that was here");
}

static bool apply(Verifier *verifier, const MvslAccess *access, State *state) {
  bool is_fixed = mvsl_is_fixed(access->path);
  bool fills = is_fixed && access->kind == MVSL_ACCESS_STORE;
  if (!state->is_defined && !(fills && !access->path->parent))
    return refuse(verifier, access, "uses ", " before its variable is initialised");
  state->is_defined = true;
  if (is_fixed && access->kind == MVSL_ACCESS_BORROW)
    return true;
  MvslAtomRange range = mvsl_atoms_of(&verifier->atoms, access->path);
  for (int i = range.first; i < range.end; i++) {
    Atom *atom = &state->atoms[i];
    if (fills && atom->is_full)
      return reject(verifier, access->node->op, "overwrites ", verifier->atoms.paths.items[i],
                    " and leaks its value", atom->changed_by, "that was stored here");
    if (!fills && !atom->is_full)
      return reject_empty(verifier, access, state, i);
    if (fills || (is_fixed && is_ending(access)))
      *atom = (Atom){fills, access->node};
  }
  return true;
}

static bool verify_join(Verifier *verifier, const MvslNode *node, const State *a, const State *b) {
  for (int i = 0; i < verifier->atoms.paths.count; i++) {
    if (a->atoms[i].is_full == b->atoms[i].is_full)
      continue;
    const MvslNode *cause = a->atoms[i].changed_by;
    if (!cause || !mvsl_encloses(node, cause->position))
      cause = b->atoms[i].changed_by;
    return reject(verifier, node->op, "leaves ", verifier->atoms.paths.items[i],
                  node->kind == MVSL_OP_IF ? " consumed on one path and not on the other"
                                           : " in another state than the iteration found it in",
                  cause, "it changes here");
  }
  return true;
}

static bool walk(Verifier *verifier, int from, int to, State *state);

static bool walk_branch(Verifier *verifier, const MvslEvent *event, State *state) {
  State *other = new_state(verifier);
  assign(verifier, other, state);
  if (!walk(verifier, event->open + 1, event->middle, state) ||
      !walk(verifier, event->middle + 1, event->close, other))
    return false;
  state->is_defined &= other->is_defined;
  return verify_join(verifier, event->node, state, other);
}

static bool walk_loop(Verifier *verifier, const MvslEvent *event, State *state) {
  State *head = new_state(verifier);
  State *iteration = new_state(verifier);
  assign(verifier, head, state);
  if (!walk(verifier, event->open + 1, event->middle, state))
    return false;
  assign(verifier, iteration, state);
  return walk(verifier, event->middle + 1, event->close, iteration) &&
         verify_join(verifier, event->node, iteration, head);
}

static bool walk(Verifier *verifier, int from, int to, State *state) {
  for (int at = from; at < to; at++) {
    const MvslEvent *event = &verifier->flow.items[at];
    if (event->access) {
      if (!apply(verifier, event->access, state))
        return false;
      continue;
    }
    if (!(event->node->kind == MVSL_OP_IF ? walk_branch : walk_loop)(verifier, event, state))
      return false;
    at = event->close;
  }
  return true;
}

static bool verify_lifetime(Verifier *verifier) {
  MvslRoot *root = verifier->root;
  verifier->flow = mvsl_flow(&verifier->arena, root, &root->accesses);
  verifier->atoms = mvsl_atoms(&verifier->arena, root);
  State *state = new_state(verifier);
  state->is_defined = root->kind != MVSL_ROOT_VAR;
  for (int i = 0; i < verifier->atoms.paths.count; i++)
    state->atoms[i].is_full = state->is_defined;
  if (!walk(verifier, 0, verifier->flow.count, state))
    return false;
  MlirOperation owner = root->definition ? root->definition->op : root->body->function->op;
  MVSL_EACH (path, verifier->atoms.paths) {
    const Atom *atom = &state->atoms[path_at];
    if (root->kind == MVSL_ROOT_INOUT && !atom->is_full)
      return reject(verifier, owner, "returns with the inout ", path, " empty", atom->changed_by,
                    "it was emptied here");
    if (root->kind != MVSL_ROOT_INOUT && atom->is_full)
      return reject(verifier, owner, "leaks ", path, ": nothing moves or destroys it",
                    atom->changed_by, "it was stored here");
  }
  return true;
}

// Most roots are numbers that are stored to at once, or temporaries with a single consumer.
static bool is_plainly_right(const MvslRoot *root) {
  if (root->kind == MVSL_ROOT_BORROWED)
    return !root->writes.count;
  if (!root->writes.count)
    return false;
  const MvslAccess *first = root->writes.items[0];
  if (first->path != root->path || first->borrow || first->node->region != root->region)
    return false;
  if (root->kind == MVSL_ROOT_OWNED)
    return is_ending(first) && root->accesses.count == 1;
  if (!mvsl_is_number_type(root->path->type) || first->index || first->kind != MVSL_ACCESS_STORE)
    return false;
  MVSL_EACH (write, root->writes) {
    if (write->kind != MVSL_ACCESS_STORE)
      return false;
  }
  return true;
}

bool mvsl_verify_ownership(MvslFunction *function) {

  MVSL_EACH (root, mvsl_body(function)->roots) {
    if (is_plainly_right(root))
      continue;
    Verifier verifier = {.root = root};
    bool is_valid =
        verify_writes(&verifier) && verify_lifetime(&verifier) && verify_borrows(&verifier);
    mvsl_arena_release(&verifier.arena);
    if (!is_valid)
      return false;
  }
  return true;
}
