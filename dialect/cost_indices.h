// The attributes by which a profile of ops finds each op. They are set before the late passes run,
// and no stored IR may have them.
#ifndef MVSL_DIALECT_COST_INDICES_H
#define MVSL_DIALECT_COST_INDICES_H

// An op's index in the costs of a run. All that can copy or check need one: copy, take,
// make_unique, is_unique, and the repeat of a non-trivial value.
#define MVSL_COST_INDEX "mvsl.cost_index"
// The same for the buffers that an op makes.
#define MVSL_MAKER_INDEX "mvsl.maker_index"

#endif
