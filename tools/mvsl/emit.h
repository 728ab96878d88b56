// The program as text, at each stage of its way.
#ifndef MVSL_TOOLS_MVSL_EMIT_H
#define MVSL_TOOLS_MVSL_EMIT_H

#include "driver/pipeline.h"

// In the order in which a program passes them.
MvslWords mvsl_stage_names(MvslArena *arena);

// Takes a pipeline to a stage, and gives the text in its arena.
typedef bool MvslEmitter(MvslPipeline *pipeline, MvslBytes *text);

// Gives null after saying what would be right.
MvslEmitter *mvsl_find_stage(const char *name);

#endif
