// Which families of arrays become flat, and so what each type becomes.
#ifndef MVSL_PASSES_BUFFERS_FLAT_ARRAYS_CHOICE_H
#define MVSL_PASSES_BUFFERS_FLAT_ARRAYS_CHOICE_H

#include "passes/analysis/uniqueness.h"
#include "passes/buffers/flat_arrays/survey.h"

enum { MVSL_LARGEST_FLAT = 96 }; // in words

typedef struct MvslChoice {
  MvslSurvey *survey;
  MvslUniqueness *uniqueness;
  MvslMap types; // by a type and a family
  bool is_settled;
} MvslChoice;

// Leaves an obstacle in every kin of arrays that are made and do not become flat.
MvslChoice mvsl_choose_flat(MvslSurvey *survey);

// The family may be null.
MlirType mvsl_new_type(MvslChoice *choice, const MvslFamily *family, MlirType type);

// That of a root in an instance, and of what closures and Anys hold.
MlirType mvsl_new_root_type(MvslChoice *choice, const MvslInstance *instance, const MvslRoot *root);
MlirType mvsl_new_held_type(MvslChoice *choice, MlirType type);

#endif
