// The grammar of the small programs, as tables.
//
// A program is a list of statements about two places of one type, X and Y, and a constant `c`. Its
// layout says what the places are, and its storage where their variables `a` and `b` come from.
//
// V and W are any of the three. The size of a program is the sum of the sizes of its parts:
//
//   3  a statement: X = V; swap X and Y; write X[i]; append; pop; read V[j] and the count;
//      print(V); V == W; in a loop, read or write at its counter
//   3  let c = X, or `if k ? X ! Y`, or `X as Any`, or a closure that captures X. A later statement
//      uses `c`, or its scope ends by reading an element of it or by printing it
//   5  let c = X reversed, by a loop
//   2  a branch with one arm or two; a loop, at most two deep; a noinline callee, called as f(&X),
//      f(&X, &Y), f(&X, V) or X = f(V)
//   4  such a callee that may be inlined
//   2  any layout but `a` and `b` of type [Int]
//   2  any storage but two inout parameters, or two literals that are printed at the end
//
// X and Y may stand for each other throughout. No branch repeats the condition of one around it,
// and no callee has a callee. Up to the sizes 3 and 5 to 11 there are 32, 516, 1,030, 4,018,
// 20,034, 44,892, 258,112 and 1,070,704 programs.
#ifndef MVSL_TOOLS_ENUMERATE_GRAMMAR_H
#define MVSL_TOOLS_ENUMERATE_GRAMMAR_H

#include <stdbool.h>
#include <stdint.h>

// What each part adds to the size of a program. A setting is a branch, a loop, a callee, or a
// layout or storage other than the simplest.
enum { MVSL_STATEMENT_SIZE = 3, MVSL_SETTING_SIZE = 2 };

typedef enum MvslSmallType {
  MVSL_SMALL_NONE,
  MVSL_SMALL_ARRAY,  // [Int]
  MVSL_SMALL_NESTED, // [[Int]]
  MVSL_SMALL_STRUCT, // S, of two [Int]
} MvslSmallType;

typedef struct MvslLayout {
  const char *places[2];
  MvslSmallType place_type, variable_types[2];
  int size;
  bool is_symmetric; // exchanging the places only renames a program
  bool may_coincide; // as the input `h` decides
} MvslLayout;

typedef enum MvslOrigin {
  MVSL_FROM_INOUT, // the caller observes it
  MVSL_FROM_VALUE, // a copy of a parameter
  MVSL_FROM_LITERAL,
  MVSL_FROM_REPEAT,
} MvslOrigin;

// How a value is observed at the end of its scope.
typedef enum MvslEnding { MVSL_UNSEEN, MVSL_SEEN_BY_ELEMENT, MVSL_SEEN_BY_PRINT } MvslEnding;

typedef struct MvslStorage {
  MvslOrigin origins[2];
  MvslEnding endings[2];
  int size;
} MvslStorage;

typedef enum MvslOperand { MVSL_OPERAND_X, MVSL_OPERAND_Y, MVSL_OPERAND_C } MvslOperand;

// What may stand for an operand of a form.
typedef enum MvslUse { MVSL_USE_NONE, MVSL_USE_READ, MVSL_USE_WRITTEN } MvslUse;

typedef enum MvslFormKind {
  MVSL_FORM_END, // of a block
  MVSL_FORM_SIMPLE,
  MVSL_FORM_BINDING, // of `c`
  MVSL_FORM_BRANCH,
  MVSL_FORM_LOOP,
  MVSL_FORM_CALLEE, // in whose block X and Y are the parameters `x` and `y`
} MvslFormKind;

// A kind of statement. In its texts, `$` and a character stand for what program_text.c fills in.
typedef struct MvslForm {
  MvslFormKind kind;
  const char *text;
  MvslUse roles[2];
  const char *middle, *closing; // between two blocks, and after the last
  const char *reading;          // the value of the constant that it binds
  MvslUse y_role;               // of a callee: what its block may do with `y`
  bool needs_y;                 // and whether it must do something
  bool assigns;                 // its result to its first operand
  bool builds_array;            // in a loop, which adds to its size
  bool needs_loop, may_repeat_operand, is_commutative, needs_disjoint, pops;
} MvslForm;

// A statement, or the start or the end of a block.
typedef struct MvslSmallStep {
  uint8_t form, operands[2];
  uint8_t ending;  // of a binding; unseen if a statement uses the constant
  bool may_inline; // of a callee
} MvslSmallStep;

enum { MVSL_MOST_STEPS = 14 };

typedef struct MvslSmallProgram {
  uint8_t layout, storage, size, step_count;
  MvslSmallStep steps[MVSL_MOST_STEPS];
} MvslSmallProgram;

enum { MVSL_END_FORM, MVSL_READ_FORM, MVSL_PRINT_FORM };

extern const MvslLayout mvsl_layouts[];
extern const MvslStorage mvsl_storages[];
extern const MvslForm mvsl_forms[];
extern const int mvsl_layout_count, mvsl_storage_count, mvsl_form_count;

#endif
