// The one table of ops. A new op is a definition in Ops.td and a row here. The compiler then lists
// the switches that need a case for it, and all other code goes by the row.
#ifndef MVSL_DIALECT_OP_TABLE_H
#define MVSL_DIALECT_OP_TABLE_H

// What an op does to those of its operands that are places or non-trivial values.
typedef enum MvslOperandRole {
  MVSL_ROLE_NONE,     // it has none, or only names a part of one
  MVSL_ROLE_BORROWS,  // starts a borrow
  MVSL_ROLE_PEEKS,    // looks at an array's header, an Any's type or a closure's code
  MVSL_ROLE_READS,    // looks at all of it
  MVSL_ROLE_COPIES,   // makes another owner
  MVSL_ROLE_MOVES,    // takes a value, or empties a place
  MVSL_ROLE_DESTROYS, // ends a value, or empties a place
  MVSL_ROLE_STORES,   // consumes the first, and fills the second
  MVSL_ROLE_UNIQUES,  // leaves the first unique, and updates any other
  MVSL_ROLE_CONSUMES, // consumes values, and updates places
  MVSL_ROLE_PASSES,   // updates places, and lends values unless the callee owns them
} MvslOperandRole;

// What else analyses need to know of an op. Test them with mvsl_has_trait.
typedef enum MvslTrait {
  MVSL_UPSTREAM = 1 << 0,        // it is of another dialect
  MVSL_REMOVABLE = 1 << 1,       // it may be erased when its result is unused
  MVSL_PROJECTS = 1 << 2,        // its result is the place of a part of its first operand
  MVSL_TRANSFERS = 1 << 3,       // its result is the value of its operand
  MVSL_WRAPS = 1 << 4,           // its result holds the values that it consumes
  MVSL_MAKES_ARRAY = 1 << 5,     // its result is a new array
  MVSL_RESIZES = 1 << 6,         // it changes the count or the capacity of an array in place
  MVSL_CHECKS_UNIQUE = 1 << 7,   // it tests whether a buffer is shared
  MVSL_ALLOCATES = 1 << 8,       // it may allocate, under some memory model
  MVSL_MAY_FAIL = 1 << 9,        // it may end the run with a run-time error that has a position
  MVSL_OBSERVABLE = 1 << 10,     // it must run exactly as often as it does, and in its order
  MVSL_CALLS = 1 << 11,          // it runs a function, which may do any of the above
  MVSL_NAMES_FUNCTION = 1 << 12, // mvsl_callee finds which
  MVSL_HAS_REGIONS = 1 << 13,
} MvslTrait;

// A row is the kind (MVSL_OP_ and that), the name in the text, the role, and the traits.
// docs/dialect-reference.md has the operands. `X` is handed through to `ROW`.
// clang-format off
#define MVSL_OP_TABLE(ROW, X)                                                                      \
  ROW(X, VAR,           "mvsl.var",           NONE,     MVSL_REMOVABLE)                            \
  ROW(X, FIELD,         "mvsl.field",         NONE,     MVSL_REMOVABLE | MVSL_PROJECTS)            \
  ROW(X, ELEMENT,       "mvsl.element",       NONE,     MVSL_REMOVABLE | MVSL_PROJECTS)            \
  ROW(X, ENVIRONMENT,   "mvsl.environment",   NONE,     MVSL_REMOVABLE | MVSL_PROJECTS)            \
  ROW(X, PAYLOAD,       "mvsl.payload",       NONE,     MVSL_REMOVABLE | MVSL_PROJECTS)            \
  ROW(X, LOAD,          "mvsl.load",          READS,    MVSL_REMOVABLE | MVSL_TRANSFERS)           \
  ROW(X, STORE,         "mvsl.store",         STORES,   0)                                         \
  ROW(X, COPY,          "mvsl.copy",          COPIES,   MVSL_TRANSFERS | MVSL_ALLOCATES)           \
  ROW(X, MOVE,          "mvsl.move",          MOVES,    MVSL_TRANSFERS)                            \
  ROW(X, TAKE,          "mvsl.take",          CONSUMES, MVSL_TRANSFERS | MVSL_CHECKS_UNIQUE)       \
  ROW(X, BORROW,        "mvsl.borrow",        BORROWS,  MVSL_REMOVABLE | MVSL_TRANSFERS)           \
  ROW(X, DESTROY,       "mvsl.destroy",       DESTROYS, 0)                                         \
  ROW(X, EMPTY,         "mvsl.empty",         NONE,     0)                                         \
  ROW(X, MAKE_UNIQUE,   "mvsl.make_unique",   UNIQUES,  MVSL_CHECKS_UNIQUE | MVSL_ALLOCATES)       \
  ROW(X, ASSUME_UNIQUE, "mvsl.assume_unique", UNIQUES,  0)                                         \
  ROW(X, IS_UNIQUE,     "mvsl.is_unique",     PEEKS,    MVSL_CHECKS_UNIQUE)                        \
  ROW(X, ARRAY,         "mvsl.array",         CONSUMES, MVSL_NEW_ARRAY_TRAITS)                     \
  ROW(X, REPEAT,        "mvsl.repeat",        CONSUMES, MVSL_NEW_ARRAY_TRAITS | MVSL_MAY_FAIL)     \
  ROW(X, REFILL,        "mvsl.refill",        CONSUMES, MVSL_NEW_ARRAY_TRAITS)                     \
  ROW(X, RETIRE,        "mvsl.retire",        CONSUMES, 0)                                         \
  ROW(X, STATIC,        "mvsl.static",        NONE,     MVSL_REMOVABLE)                            \
  ROW(X, COUNT,         "mvsl.count",         PEEKS,    MVSL_REMOVABLE)                            \
  ROW(X, CHECK_INDEX,   "mvsl.check_index",   PEEKS,    MVSL_MAY_FAIL)                             \
  ROW(X, APPEND,        "mvsl.append",        CONSUMES, MVSL_RESIZES | MVSL_ALLOCATES)             \
  ROW(X, RESERVE,       "mvsl.reserve",       CONSUMES, MVSL_RESIZES | MVSL_ALLOCATES)             \
  ROW(X, POP,           "mvsl.pop",           CONSUMES, MVSL_RESIZES | MVSL_MAY_FAIL)              \
  ROW(X, STRUCT,        "mvsl.struct",        CONSUMES, MVSL_WRAPS)                                \
  ROW(X, CLOSURE,       "mvsl.closure",       CONSUMES, MVSL_WRAPS | MVSL_ALLOCATES |              \
                                                        MVSL_NAMES_FUNCTION)                       \
  ROW(X, APPLY,         "mvsl.apply",         PASSES,   MVSL_CALLS)                                \
  ROW(X, HAS_CODE,      "mvsl.has_code",      PEEKS,    MVSL_NAMES_FUNCTION)                       \
  ROW(X, BOX,           "mvsl.box",           CONSUMES, MVSL_WRAPS | MVSL_ALLOCATES)               \
  ROW(X, CHECK_CAST,    "mvsl.check_cast",    PEEKS,    MVSL_MAY_FAIL)                             \
  ROW(X, EQUAL,         "mvsl.equal",         READS,    0)                                         \
  ROW(X, PRINT,         "mvsl.print",         READS,    MVSL_OBSERVABLE)                           \
  ROW(X, OPAQUE,        "mvsl.opaque",        CONSUMES, MVSL_OBSERVABLE)                           \
  ROW(X, DIV,           "mvsl.div",           NONE,     MVSL_MAY_FAIL)                             \
  ROW(X, REM,           "mvsl.rem",           NONE,     MVSL_MAY_FAIL)                             \
  ROW(X, INPUT,         "mvsl.input",         NONE,     0)                                         \
  ROW(X, TO_INT,        "mvsl.to_int",        NONE,     MVSL_MAY_FAIL)                             \
  ROW(X, UPTIME,        "mvsl.uptime",        NONE,     MVSL_OBSERVABLE)                           \
  ROW(X, FUNC,          "func.func",          NONE,     MVSL_UPSTREAM)                             \
  ROW(X, CALL,          "func.call",          PASSES,   MVSL_UPSTREAM | MVSL_CALLS |               \
                                                        MVSL_NAMES_FUNCTION)                       \
  ROW(X, RETURN,        "func.return",        CONSUMES, MVSL_UPSTREAM)                             \
  ROW(X, IF,            "scf.if",             NONE,     MVSL_UPSTREAM | MVSL_HAS_REGIONS)          \
  ROW(X, WHILE,         "scf.while",          NONE,     MVSL_UPSTREAM | MVSL_HAS_REGIONS)          \
  ROW(X, CONDITION,     "scf.condition",      NONE,     MVSL_UPSTREAM)                             \
  ROW(X, YIELD,         "scf.yield",          NONE,     MVSL_UPSTREAM)                             \
  ROW(X, CONSTANT,      "arith.constant",     NONE,     MVSL_UPSTREAM | MVSL_REMOVABLE)           \
  ROW(X, CHECK_RANGE,   "mvsl.check_range",   NONE,     MVSL_MAY_FAIL)                             \
  ROW(X, LOAD_AT,       "mvsl.load_at",       READS,    MVSL_REMOVABLE)                            \
  ROW(X, STORE_AT,      "mvsl.store_at",      CONSUMES, 0)                                         \
  ROW(X, INTERN,        "mvsl.intern",        CONSUMES, MVSL_ALLOCATES)                            \
  ROW(X, TALLY,         "mvsl.tally",         NONE,     MVSL_OBSERVABLE)
// clang-format on

#define MVSL_NEW_ARRAY_TRAITS (MVSL_MAKES_ARRAY | MVSL_WRAPS | MVSL_ALLOCATES)

// For a switch on the op of an access: the labels of the kinds whose role is NONE.
#define MVSL_CASES_WITHOUT_ACCESSES                                                                \
  MVSL_OP_TABLE(MVSL_CASE_IF_WITHOUT_ACCESSES, )                                                   \
  case MVSL_OP_FOREIGN:                                                                            \
  case MVSL_OP_ARITHMETIC
#define MVSL_CASE_IF_WITHOUT_ACCESSES(X, kind, name, role, traits) MVSL_CASE_##role(kind)
#define MVSL_CASE_NONE(kind) case MVSL_OP_##kind:
#define MVSL_CASE_BORROWS(kind)
#define MVSL_CASE_PEEKS(kind)
#define MVSL_CASE_READS(kind)
#define MVSL_CASE_COPIES(kind)
#define MVSL_CASE_MOVES(kind)
#define MVSL_CASE_DESTROYS(kind)
#define MVSL_CASE_STORES(kind)
#define MVSL_CASE_UNIQUES(kind)
#define MVSL_CASE_CONSUMES(kind)
#define MVSL_CASE_PASSES(kind)

// Gives `X(KIND, "name")` for each op.
#define MVSL_OPS(X) MVSL_OP_TABLE(MVSL_OP_KIND_AND_NAME, X)
#define MVSL_OP_KIND_AND_NAME(X, kind, name, role, traits) X(kind, name)

#endif
