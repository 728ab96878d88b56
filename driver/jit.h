// Compiling into this process's memory, for callers that set a pipeline up themselves.
#ifndef MVSL_DRIVER_JIT_H
#define MVSL_DRIVER_JIT_H

#include "driver/pipeline.h"

// Finishes the pipeline and loads its code, which does not refer to it. Gives null on an error.
MvslCompiled *mvsl_jit_compile(MvslPipeline *pipeline);

// Loads an object file that a pipeline gave earlier, perhaps in another process.
MvslCompiled *mvsl_jit_load(MvslBytes object, bool mimalloc);

#endif
