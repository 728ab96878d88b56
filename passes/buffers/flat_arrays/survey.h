// What the whole program does with each family of values that own memory.
#ifndef MVSL_PASSES_BUFFERS_FLAT_ARRAYS_SURVEY_H
#define MVSL_PASSES_BUFFERS_FLAT_ARRAYS_SURVEY_H

#include "passes/analysis/constants.h"
#include "passes/analysis/families.h"
#include "passes/analysis/reason.h"

typedef struct MvslKin MvslKin;
typedef MVSL_VECTOR(MvslKin *) MvslKins;
typedef MVSL_VECTOR(const MvslNode *) MvslOps;

// The values of one family, which must all be laid out alike.
struct MvslKin {
  const MvslFamily *family;
  MlirType type;
  MvslKins parts;      // that own memory
  int64_t count;       // of all the arrays that are made; 0 if none is
  MvslReason obstacle; // to being flat, if it has a text
  MvslOps makers, checks;
  // How often, at a guess, a buffer is made, or a constant literal; one is checked before a write;
  // and a value is stored, returned or wrapped.
  int64_t makings, constant_makings, writings, handings;
  bool is_hidden;           // the obstacle is one to its parts too
  bool is_copied;           // alone or as a part
  const MvslNode *sharer;   // of an array: an op that puts a copy into it
  const MvslNode *repeater; // the same for mvsl.repeat
  bool is_listed;
};

typedef struct MvslSurvey {
  MvslArena *arena;
  const MvslCallGraph *graph;
  MvslInstances instances;
  MvslFamilies *families;
  MvslMap by_family;
  MvslKins kins; // each after its parts
} MvslSurvey;

MvslSurvey mvsl_survey(MvslArena *arena, MvslModule *module, const MvslCallGraph *graph,
                       MvslConstants *constants);

// Null for a family that no op has to do with.
static inline MvslKin *mvsl_kin_of(const MvslSurvey *survey, const MvslFamily *family) {
  return family ? mvsl_map_get(&survey->by_family, family) : NULL;
}

// Keeps the first obstacle that is found.
static inline void mvsl_obstruct(MvslKin *kin, const char *text, const MvslNode *cause) {
  if (!kin->obstacle.text)
    kin->obstacle = (MvslReason){text, NULL, cause};
}

#endif
