// What is known of a value when compiling: a constant for a number, a count for an array, and as
// much of their parts. Outlines are interned, so equal ones are one pointer. Null stands for no
// value at all, and is where every analysis starts.
#ifndef MVSL_PASSES_ANALYSIS_OUTLINES_H
#define MVSL_PASSES_ANALYSIS_OUTLINES_H

#include "dialect/body.h"

typedef enum MvslLevel { MVSL_NO_NUMBER, MVSL_ONE_NUMBER, MVSL_ANY_NUMBER } MvslLevel;

// An Int, the bits of a Float, or the count of an array.
typedef struct MvslSpread {
  MvslLevel level;
  int64_t number;
} MvslSpread;

#define MVSL_VARIES ((MvslSpread){MVSL_ANY_NUMBER, 0})
#define MVSL_UNREACHED ((MvslSpread){MVSL_NO_NUMBER, 0})

static inline MvslSpread mvsl_exactly(int64_t number) {
  return (MvslSpread){MVSL_ONE_NUMBER, number};
}

MvslSpread mvsl_join_spreads(MvslSpread a, MvslSpread b);

typedef struct MvslOutline MvslOutline;

struct MvslOutline {
  MvslSpread spread;
  int part_count;
  const MvslOutline **parts; // the fields, or one for all the elements
};

// Of a value that may be anything. All its parts are the same.
extern const MvslOutline mvsl_unknown;

// A zeroed one, with its arena set, is ready.
typedef struct MvslOutlines {
  MvslArena *arena;
  MvslMap interned, sizes;
} MvslOutlines;

const MvslOutline *mvsl_number_outline(MvslOutlines *outlines, MvslSpread spread);

// Of an array or a struct. Nothing is known of a type with hundreds of parts.
const MvslOutline *mvsl_outline(MvslOutlines *outlines, MlirType type, MvslSpread count,
                                const MvslOutline *const *parts);

static inline MvslSpread mvsl_spread(const MvslOutline *outline) {
  return outline ? outline->spread : MVSL_UNREACHED;
}

// A field, or with 0 the elements.
static inline const MvslOutline *mvsl_outline_part(const MvslOutline *whole, int part) {
  return whole && whole->part_count ? whole->parts[part] : whole;
}

const MvslOutline *mvsl_join_outlines(MvslOutlines *outlines, const MvslOutline *a,
                                      const MvslOutline *b);

// `whole`, the outline of a root, with `part` joined in at a path of fields and elements.
const MvslOutline *mvsl_join_at(MvslOutlines *outlines, const MvslOutline *whole,
                                const MvslPath *path, const MvslOutline *part);

// Only the counts up to `longest`, and with `keeps_ints` such Ints outside arrays.
const MvslOutline *mvsl_dimensions(MvslOutlines *outlines, const MvslOutline *outline,
                                   MlirType type, int64_t longest, bool keeps_ints);

#endif
