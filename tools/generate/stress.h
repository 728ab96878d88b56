// The stress profile builds programs from templates: pieces of MVSL with holes, which are filled
// with the variables in scope and with more templates. To test a new idiom, add a row to a table in
// one of the files stress_*.c, by its subject.
// stress_templates.c lists the holes.
//
// Three rules make every combination safe:
// - Each array in scope has at least two elements, at every level. So the indices 0 and 1 are good
//   whatever effects come between. Templates keep shorter arrays under names of their own.
// - Loops and recursion count up to a small number or to an array's count, `append` in a loop tests
//   the count first, and a function or a long loop is used only where its cost is affordable.
// - A function captures only what has a lower rank than its own, so closures cannot pile up.
#ifndef MVSL_TOOLS_GENERATE_STRESS_H
#define MVSL_TOOLS_GENERATE_STRESS_H

#include "tools/generate/shapes.h"

enum { STRESS_LENGTH = 2, STRESS_SCOPE_SIZE = 16, STRESS_VALUE_COST = 20 };

typedef enum StressRank {
  STRESS_RANK_CLOSED, // a `fun` with no environment
  STRESS_RANK_DATA,   // a variable that holds no function
  STRESS_RANK_FUN,    // a `fun` that may capture the above
  STRESS_RANK_VALUE,  // a function value, a variable that holds one, or a `fun` fit to be one
  STRESS_RANK_TOP     // a `fun` that may capture function values
} StressRank;

// A variable, a `fun` or a place.
typedef struct StressName {
  const char *text;
  const char *root; // the variable that a place starts from
  const MvslDraftShape *shape;
  StressRank rank;
  bool is_mutable;
  bool is_fun;
  int cost; // of calling a `fun`, in statements run
} StressName;

// All that ends with a block. The oldest names give way to new ones, so values die as a long
// program goes on.
typedef struct StressScope {
  StressName names[STRESS_SCOPE_SIZE];
  int count;
  int iterations; // about how often this point runs for one call of its function
  int nesting;    // of statements
  int fuel;       // how much deeper an expression may nest
  bool is_constant;
} StressScope;

typedef struct Stress {
  MvslDraft *draft;
  MvslArena *arena;
  MVSL_VECTOR(const MvslDraftShape *) shapes; // few, so that values often meet others of their type
  const MvslDraftShape *pair; // a struct that starts with two `var`s of one array type
  StressScope scope;
  int cost;          // of the current function so far
  int last_line;     // where to stop adding statements
  bool hides_counts; // of its variables' arrays, which so keep their buffers
} Stress;

// A row of a table. The holes of `needs` are filled first, only for what they bind.
typedef struct StressTemplate {
  int weight;
  const char *type; // of an expression or a function; null for statements
  const char *needs;
  const char *text;
} StressTemplate;

typedef struct StressTable {
  const StressTemplate *rows;
  int count;
} StressTable;

extern const StressTable mvsl_stress_reads, mvsl_stress_writes, mvsl_stress_copies,
    mvsl_stress_loops, mvsl_stress_grids, mvsl_stress_boxes, mvsl_stress_traps;
extern const StressTable mvsl_stress_arrays, mvsl_stress_array_traps;
extern const StressTable mvsl_stress_functions, mvsl_stress_forms, mvsl_stress_effects;

// What the letters of one use of a template stand for.
typedef struct StressBindings {
  StressName names['z' - 'a' + 1];
  const MvslDraftShape *t, *u;
} StressBindings;

// A set of shapes to look for.
typedef struct StressPattern {
  const MvslDraftShape *exactly; // or, if null:
  int arrays;                    // at least this many levels of array; for 0, any non-trivial shape
  int fields; // a struct that starts with this many `var`s of one non-trivial shape
} StressPattern;

typedef enum StressIndices {
  STRESS_PLAIN,   // 0 or 1, and short enough to repeat
  STRESS_EFFECTS, // 0 or 1, from any expression
  STRESS_COUNTED  // any element, so no effect may come before the access
} StressIndices;

// stress.c
const MvslDraftShape *mvsl_stress_shape(Stress *stress);
void mvsl_stress_statement(Stress *stress);
StressName mvsl_stress_new_variable(Stress *stress, const MvslDraftShape *shape);
StressName mvsl_stress_function(Stress *stress, const char *signature, const MvslDraftShape *shape,
                                const MvslDraftShape *t);

// stress_places.c
StressName mvsl_stress_name(const char *text, const MvslDraftShape *shape, bool is_mutable);
void mvsl_stress_declare(Stress *stress, StressName name);
void mvsl_stress_forget(Stress *stress, const char *text);
void mvsl_stress_enter_function(Stress *stress, StressRank rank);
bool mvsl_stress_affords(const Stress *stress, int cost);
// The text of the result is null if nothing in scope fits.
StressName mvsl_stress_place(Stress *stress, StressPattern pattern, bool is_mutable,
                             StressIndices indices);
const char *mvsl_stress_index(Stress *stress, StressIndices indices);
// A statement that changes some part of a mutable place.
const char *mvsl_stress_change(Stress *stress, StressName place);

// stress_values.c
const char *mvsl_stress_value(Stress *stress, const MvslDraftShape *shape);
// A value whose evaluation changes no variable in scope.
const char *mvsl_stress_pure(Stress *stress, const MvslDraftShape *shape);
const char *mvsl_stress_constant(Stress *stress, const MvslDraftShape *shape);
const char *mvsl_stress_literal(Stress *stress, const MvslDraftShape *shape);
// Puts an expression in parentheses if an operator could split it.
const char *mvsl_stress_operand(Stress *stress, const char *text);

// stress_templates.c
// Draws a row by weight, from those with this type if one is given.
const StressTemplate *mvsl_stress_draw(Stress *stress, StressTable table, const char *type);
void mvsl_stress_meet_needs(Stress *stress, const StressTemplate *row, StressBindings *bindings);
void mvsl_stress_write(Stress *stress, const char *text, StressBindings *bindings);
// Gives null if the row cannot have this shape here.
const char *mvsl_stress_expression(Stress *stress, const StressTemplate *row,
                                   const MvslDraftShape *shape);

#endif
