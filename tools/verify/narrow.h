// From a batch of enumerated programs that fails to the one program that does.
#ifndef MVSL_TOOLS_VERIFY_NARROW_H
#define MVSL_TOOLS_VERIFY_NARROW_H

#include "tools/verify/reduce.h"

// Makes the failure's input the first of the batch's programs that fails alone, in any way, under
// the failure's configuration. That is written out with the first of its runs that fails. If no
// program does, nothing changes.
void mvsl_narrow(MvslArena *arena, const MvslVerifySettings *settings, MvslBatch batch,
                 MvslFailure *failure);

#endif
