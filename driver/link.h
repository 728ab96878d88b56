// Making an executable that needs no LLVM to run.
#ifndef MVSL_DRIVER_LINK_H
#define MVSL_DRIVER_LINK_H

#include "driver/pipeline.h"

// Finishes a pipeline that has not yet lowered its program, and gives the executable in its arena.
// Gives false after saying why.
bool mvsl_link_executable(MvslPipeline *pipeline, MvslBytes *executable);

#endif
