// A Java method while it is being written: a tree of statements whose expressions are text. That is
// enough to simplify it and to cut it into parts, whichever ops it came from.
//
// In the text `$N` is a local, and `@N` is a method of the program. There are no string literals.
// Only the outermost operation of a statement may have an effect.
#ifndef MVSL_LOWERING_TO_JAVA_METHOD_H
#define MVSL_LOWERING_TO_JAVA_METHOD_H

#include "support/vector.h"

#include <stdbool.h>

// The first four rows each have a type for a long, a double and a Buffer, in that order.
// clang-format off
typedef enum MvslJavaType {
  MVSL_JAVA_LONG,       MVSL_JAVA_DOUBLE,       MVSL_JAVA_BUFFER,
  MVSL_JAVA_LONGS,      MVSL_JAVA_DOUBLES,      MVSL_JAVA_BUFFERS,
  MVSL_JAVA_LONG_BOX,   MVSL_JAVA_DOUBLE_BOX,   MVSL_JAVA_BUFFER_BOX,
  MVSL_JAVA_LONG_BOXES, MVSL_JAVA_DOUBLE_BOXES, MVSL_JAVA_BUFFER_BOXES,
  MVSL_JAVA_INT,        MVSL_JAVA_BOOLEAN,
} MvslJavaType;
// clang-format on

enum { MVSL_JAVA_TYPES = MVSL_JAVA_BOOLEAN + 1 };

const char *mvsl_java_type_name(MvslJavaType type);
const char *mvsl_java_zero(MvslJavaType type);
const char *mvsl_java_new_array(MvslArena *arena, MvslJavaType element, int count);

typedef struct MvslJavaLocal {
  MvslJavaType type;
  const char *name;
} MvslJavaLocal;

typedef enum MvslJavaStatementKind {
  MVSL_JAVA_PLAIN,
  MVSL_JAVA_ASSIGNMENT, // of `text` to `local`
  MVSL_JAVA_EXIT,       // it breaks or returns, and so must stay in the method of its block
  MVSL_JAVA_IF,         // `text` is the condition
  MVSL_JAVA_LOOP,       // repeats its first block
  MVSL_JAVA_PART,       // calls a method that holds its first block
} MvslJavaStatementKind;

typedef struct MvslJavaStatement MvslJavaStatement;
typedef MVSL_VECTOR(MvslJavaStatement *) MvslJavaBlock;

struct MvslJavaStatement {
  MvslJavaStatementKind kind;
  const char *text;
  int local;
  bool declares;
  bool is_pure; // an assignment whose expression changes nothing and cannot fail
  int size;     // a bound on its bytecode, once the method is split
  MvslJavaBlock blocks[2];
};

typedef struct MvslJavaMethod {
  MvslArena *arena;
  const char *name, *result_type;
  MVSL_VECTOR(MvslJavaLocal) locals;
  MVSL_VECTOR(int) parameters;
  MvslJavaBlock body;
  MVSL_VECTOR(MvslJavaBlock *) open; // the nested blocks that statements are going into
} MvslJavaMethod;

// A finished method, in which only the `@N` are left to be filled in.
typedef struct MvslJavaCode {
  const char *name, *text;
  int size;
} MvslJavaCode;

typedef MVSL_VECTOR(MvslJavaCode) MvslJavaCodes;

#define MVSL_JAVA_FORMAT(at) __attribute__((format(printf, at, (at) + 1)))

// Each gives the `$N` of a new local. `hint` is for its name, and may be null. The expression of
// `define` must be pure, as it may be dropped or evaluated a little later.
const char *mvsl_java_parameter(MvslJavaMethod *method, MvslJavaType type, const char *hint);
const char *mvsl_java_variable(MvslJavaMethod *method, MvslJavaType type, const char *hint,
                               const char *value);
MVSL_JAVA_FORMAT(3)
const char *mvsl_java_define(MvslJavaMethod *method, MvslJavaType type, const char *format, ...);
MVSL_JAVA_FORMAT(3)
const char *mvsl_java_perform(MvslJavaMethod *method, MvslJavaType type, const char *format, ...);

// `value` must be pure here too.
void mvsl_java_assign(MvslJavaMethod *method, const char *target, const char *value);
MVSL_JAVA_FORMAT(2) void mvsl_java_do(MvslJavaMethod *method, const char *format, ...);
MVSL_JAVA_FORMAT(2) void mvsl_java_exit(MvslJavaMethod *method, const char *format, ...);

MVSL_JAVA_FORMAT(2) void mvsl_java_if(MvslJavaMethod *method, const char *format, ...);
void mvsl_java_else(MvslJavaMethod *method);
void mvsl_java_loop(MvslJavaMethod *method);
void mvsl_java_end(MvslJavaMethod *method);

// Finds the next `$N` from `*text` on, moves `*text` past it and gives N. Gives -1 if none is left.
int mvsl_java_next_local(const char **text);

// Drops what is never read, and puts an expression that is read once where it is read.
void mvsl_java_simplify(MvslJavaMethod *method);

// HotSpot only interprets a method of more than 8,000 bytes.
enum { MVSL_JAVA_LARGEST_METHOD = 7900 };

// Moves runs of statements into parts until each is small enough, and sets their sizes.
void mvsl_java_split(MvslJavaMethod *method);

// Simplifies and splits the method, and sets `codes` at `index`. Its parts are added at the end.
void mvsl_java_finish(MvslArena *arena, MvslJavaMethod *method, MvslJavaCodes *codes, int index);

#endif
