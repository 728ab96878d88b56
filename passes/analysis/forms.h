// What is known of how a closure is put together: its code and, of its captures, which are constant
// numbers and which are known closures in turn. A function is studied for what is known of its
// arguments, and calls that give closures are followed, so a combinator has an answer for each use.
//
// Any other capture is a hole. What is known of that is which value of the function it equals.
#ifndef MVSL_PASSES_ANALYSIS_FORMS_H
#define MVSL_PASSES_ANALYSIS_FORMS_H

#include "dialect/body.h"

// Forms are interned. Null stands for a value of which nothing is known.
typedef struct MvslForm MvslForm;
struct MvslForm {
  MlirAttribute number;
  MvslFunction *code;
  MlirType environment;     // of a closure that has one
  MlirType hole;            // the type of a hole, which equals
  MlirValue value;          // this value, or if that is null
  int hole_number;          // the one that the function is given under this number
  const MvslForm *skeleton; // the same with nothing known of holes
  int depth, count;
  bool has_code;          // at any depth
  const MvslForm **parts; // the fields of a struct, a closure's environment, or arguments
};

// A zeroed one, with its arena and its fuel set, is ready. Each op that is looked at costs one of
// the fuel, and without any no more calls are followed.
typedef struct MvslForms {
  MvslArena *arena;
  int64_t fuel;
  int depth;
  MvslMap interned, results, holders;
} MvslForms;

// One function, for some arguments.
typedef struct MvslStudy {
  MvslBody *body;
  const MvslForm *arguments;
  const MvslForm **results; // by position
  bool *is_reached;         // by position: no known test of a code rules the op out
} MvslStudy;

MvslStudy mvsl_study(MvslForms *forms, MvslFunction *function, const MvslForm *arguments);

const MvslForm *mvsl_form_of(const MvslStudy *study, MlirValue value);

// The function that a call or an mvsl.apply runs, or null. Sets `arguments` to a new list of what
// is known of each of its parameters.
MvslFunction *mvsl_form_of_call(MvslForms *forms, const MvslStudy *study, const MvslNode *call,
                                const MvslForm ***arguments);

// Where a hole is in the arguments of a call: the forms on the way, and which part of each.
typedef struct MvslRoute MvslRoute;
struct MvslRoute {
  const MvslRoute *before; // null for the step to an argument
  const MvslForm *form;    // that the step leads to
  int part;
};

enum { MVSL_MOST_HOLES = 6 };

typedef struct MvslHoles {
  const MvslRoute *routes[MVSL_MOST_HOLES];
  int count;
} MvslHoles;

// The arguments as the callee sees them, with their holes numbered, and one route to each hole. If
// those are too many or too large, it is their skeleton.
const MvslForm *mvsl_number_holes(MvslForms *forms, const MvslForm *arguments, MvslHoles *holes);

// Null if nothing is known of any part.
const MvslForm *mvsl_form_of_parts(MvslForms *forms, int count, const MvslForm **parts);

// For an scf.if on an mvsl.has_code whose answer is known: the arm that runs. Otherwise -1.
int mvsl_known_arm(const MvslStudy *study, const MvslNode *branch);

// Whether the type is a closure, or a struct with one at some depth.
bool mvsl_holds_closure(MvslForms *forms, MlirType type);

#endif
