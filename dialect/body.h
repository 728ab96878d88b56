// An index of a function: its ops in order, and what each does to which access path.
//
// Every place and every non-trivial value is a root followed by steps. Two roots never alias, so
// all that can happen to a value is in the list of its root's accesses. The verifier and the
// analyses work on one such list at a time, which keeps them linear.
//
// The index is a snapshot. It stays readable while a pass rewrites the IR, but does not follow.
// When the changes are committed, it and all that points into it are stale.
#ifndef MVSL_DIALECT_BODY_H
#define MVSL_DIALECT_BODY_H

#include "dialect/module.h"

typedef struct MvslAccess MvslAccess;
typedef struct MvslNode MvslNode;
typedef struct MvslPath MvslPath;
typedef struct MvslRoot MvslRoot;

// A function's block, an arm of an scf.if, or the test or the body of an scf.while.
typedef struct MvslRegion {
  MvslBody *body;
  MvslNode *owner; // null for the function's
  MvslNode *loop;  // the innermost one around it, if any
  MlirBlock block; // null for a missing else arm
  int start, end;  // the positions of its first op and of its terminator
} MvslRegion;

// An op.
struct MvslNode {
  MlirOperation op;
  MvslOpKind kind;
  int position, end; // in the order of the text; `end` is that of the last op inside, or its own
  int access_count;
  bool is_erased;
  MvslAccess *accesses; // in the order of the operands
  MvslRegion *region;   // that it stands in
  union {
    MvslRegion *regions;  // the two of an if or a while
    MvslFunction *callee; // of a call; the code of a closure
  };
};

// How a path goes on from its parent.
typedef enum MvslStepKind {
  MVSL_STEP_NONE, // the path is a whole root
  MVSL_STEP_FIELD,
  MVSL_STEP_ELEMENT,
  MVSL_STEP_INSIDE, // the environment of a closure, or the payload of an Any
} MvslStepKind;

// Paths are interned: equal steps from one root are one pointer.
struct MvslPath {
  MvslRoot *root;
  MvslPath *parent;
  MvslPath *fixed; // its longest prefix that has only field steps; often itself
  MlirType type;
  MlirValue index; // of an element; null stands for every element
  int64_t number;  // the field, or the index if that is constant
  MvslStepKind step;
  int depth;
  bool has_constant_index;
  bool is_trivial;
  bool is_read_only; // it has an INSIDE step
};

// What kind of storage a root is.
typedef enum MvslRootKind {
  MVSL_ROOT_VAR,
  MVSL_ROOT_INOUT,
  MVSL_ROOT_OWNED,    // a result, or an owned parameter
  MVSL_ROOT_BORROWED, // a borrowed parameter, a static array, or a trivial struct
} MvslRootKind;

typedef MVSL_VECTOR(MvslAccess *) MvslAccesses;

// A variable, a parameter or a result: storage that no other root aliases.
struct MvslRoot {
  MvslRootKind kind;
  int index;     // in `body->roots`
  int parameter; // -1 for a result
  MlirValue value;
  MvslNode *definition; // null for a parameter
  MvslRegion *region;
  MvslBody *body;
  MvslPath *path;        // the whole of it
  MvslAccesses accesses; // in order
  MvslAccesses writes;   // those from MVSL_ACCESS_MOVE on
};

// The kinds that only read come first.
typedef enum MvslAccessKind {
  MVSL_ACCESS_BORROW,  // starts a borrow; the uses of the result are accesses of their own
  MVSL_ACCESS_PEEK,    // looks at an array's header, an Any's type or a closure's code
  MVSL_ACCESS_READ,    // load, print, equal, or a borrowed argument
  MVSL_ACCESS_COPY,    // the source of an mvsl.copy
  MVSL_ACCESS_MOVE,    // mvsl.move, or an operand that its op consumes
  MVSL_ACCESS_DESTROY, // ends the value
  MVSL_ACCESS_STORE,   // the place that an mvsl.store fills
  MVSL_ACCESS_UNIQUE,  // make_unique or assume_unique
  MVSL_ACCESS_UPDATE,  // reads and writes: an inout argument, append, reserve, pop or take
} MvslAccessKind;

// What one operand of an op does to a path.
struct MvslAccess {
  MvslAccessKind kind;
  int operand;
  int index; // in its root's `accesses`
  MvslNode *node;
  MvslPath *path;
  MvslNode *borrow; // the first mvsl.borrow on the way from the root, if any
};

// The index of one function.
struct MvslBody {
  MvslArena arena; // an analysis may use it for what lives as long as the index
  MvslFunction *function;
  MvslRegion region;
  MVSL_VECTOR(MvslNode *) nodes; // by position
  MVSL_VECTOR(MvslRoot *) roots; // the parameters' come first
  MVSL_VECTOR(MvslNode *) calls; // the ops that name a function
  MvslRoot **parameters;         // null for a number
  MvslMap references, paths, node_of;
};

// The index of a function that is well formed: each value is defined before its uses, and each
// callee exists. It is made on first use.
MvslBody *mvsl_body(MvslFunction *function);
// Frees the index. A pass leaves that to mvsl_commit.
void mvsl_forget_body(MvslFunction *function);

// The path that a place or value stands for. Null for a number.
MvslPath *mvsl_path_of(const MvslBody *body, MlirValue value);

// The op that defines a value. Null for a block's argument.
MvslNode *mvsl_node_of(MvslBody *body, MlirValue value);

// The index's entry for an op. Null for one that was built since.
MvslNode *mvsl_node_for(MvslBody *body, MlirOperation op);

// Whether a projection of the value stands at `position` or earlier. It is no access, so a rewrite
// that defines the value later must ask.
bool mvsl_is_projected_by(MvslBody *body, MlirValue value, int position);

// The root that is the op's result. Null if it has none.
MvslRoot *mvsl_result_root(const MvslBody *body, const MvslNode *node);

// Makes the index follow when a root's value, or a view, is replaced with an equal one.
void mvsl_rename_value(MvslBody *body, MlirValue old_value, MlirValue new_value);

// What the op does with one of its operands. Null for a trivial value, or if it has no such one.
MvslAccess *mvsl_access_at(const MvslNode *node, int operand);

// Whether the access may change or end the value, or give it another buffer.
static inline bool mvsl_is_write(const MvslAccess *access) {
  MVSL_REQUIRE(access, "`access` is null");
  return access->kind >= MVSL_ACCESS_MOVE;
}

// Whether the op at `position` is nested in `outer`, at any depth.
static inline bool mvsl_encloses(const MvslNode *outer, int position) {
  MVSL_REQUIRE(outer && outer->op.ptr, "`outer` is null or stale");
  return outer->position < position && position <= outer->end;
}

// The index of the first of the accesses whose op is at `position` or later. Here and below, the
// accesses must be in order.
int mvsl_first_access_from(const MvslAccesses *accesses, int position);

// Those of the accesses whose ops are at the positions from `first` to `last`.
MvslAccesses mvsl_accesses_between(const MvslAccesses *accesses, int first, int last);

// The writes to a root by the ops inside a loop or a branch.
static inline MvslAccesses mvsl_writes_in(const MvslRoot *root, const MvslNode *outer) {
  MVSL_REQUIRE(root && outer && outer->op.ptr, "an argument is null or stale");
  MVSL_REQUIRE_OF(outer->op, root->body == outer->region->body, "`root` is of another index");
  return mvsl_accesses_between(&root->writes, outer->position, outer->end);
}

// Whether the root begins before the op does, as that of an array from outside a loop.
static inline bool mvsl_begins_before(const MvslRoot *root, const MvslNode *node) {
  MVSL_REQUIRE(root && node && node->op.ptr, "an argument is null or stale");
  MVSL_REQUIRE_OF(node->op, root->body == node->region->body, "`root` is of another index");
  return !root->definition || root->definition->position < node->position;
}

#endif
