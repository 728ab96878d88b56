// The program as text, at each stage of its way.
#ifndef MVSL_DRIVER_EMIT_H
#define MVSL_DRIVER_EMIT_H

#include "driver/pipeline.h"

// In the order in which a program passes them.
MvslWords mvsl_stage_names(MvslArena *arena);

// Takes a new pipeline to the stage of that name, and gives the text in its arena. Gives false
// after saying why.
bool mvsl_emit_stage(MvslPipeline *pipeline, const char *stage, MvslBytes *text);

#endif
