// Which box of an Any, when it dies, is kept for a new Any of the same type.
//
// A box waits from its destroy until an mvsl.box takes it, in its own function or in a callee that
// it is handed to, and is freed on a path that has no use for it. Only boxes of small structs wait,
// a few at a time, and never from one iteration to the next. One waits during a recursion only if
// it came in a parameter, which without any pass would have lived as long. The duplicate of a
// shared box waits only during a recursion that descends into that parameter.
#ifndef MVSL_PASSES_ANALYSIS_BOXES_H
#define MVSL_PASSES_ANALYSIS_BOXES_H

#include "passes/analysis/views.h"

typedef struct MvslBox MvslBox;

// A destroy, with those takes before it that need leave no placeholder: they are in its block, and
// nothing looks at their parts again. The first to reach a box makes that unique.
typedef struct MvslDismantling {
  const MvslNode *destroy;
  MvslMap taken;  // the paths of those takes
  MvslMap hollow; // the paths around them
  MvslMap boxes;  // by the path of their Any
  bool is_useful; // one of the boxes is reused; otherwise the ops stay as they are
} MvslDismantling;

struct MvslBox {
  MlirType type;
  MvslDismantling *dismantling; // null for the one that a caller hands over
  MvslPath *payload;
  const MvslNode *opener; // the take that makes it unique; without one, a shared box is not kept
  MvslBox *twin;          // of another arm, in whose stead it may wait
  int index;              // in `boxes`
  bool is_reused, is_of_parameter;
};

// What an op has to do with boxes.
typedef struct MvslBoxStep {
  MvslDismantling *dismantling; // of a take or a destroy
  MvslBox *reused;              // by an mvsl.box, or by the callee of a call
  bool is_sure;                 // that box is there on every path
  uint32_t unchanged;           // a bit for each field that it holds already
  MVSL_VECTOR(MvslBox *) freed; // before the op
} MvslBoxStep;

typedef struct MvslBoxPlan {
  MvslBoxStep *steps; // by position; null if the function reuses no box
  MVSL_VECTOR(MvslBox *) boxes;
  MvslBox *received; // null unless some caller hands one over
} MvslBoxPlan;

// By the function's index. `views` may be null.
const MvslBoxPlan *mvsl_plan_boxes(MvslArena *arena, const MvslModule *module,
                                   const MvslCallGraph *graph, MvslViews views);

// The box that stands for this one, and for those of other arms.
static inline MvslBox *mvsl_waiting_box(MvslBox *box) {
  while (box->twin)
    box = box->twin;
  return box;
}

#endif
