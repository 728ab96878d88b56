// Naming the pass that crashes, with a stack trace. The signal then takes its usual course.
#ifndef MVSL_PASSES_FRAMEWORK_CRASHES_H
#define MVSL_PASSES_FRAMEWORK_CRASHES_H

// Calls come in pairs, which may nest or be on several threads. Give the second what the first
// gave.
void *mvsl_watch_for_crashes(void);
void mvsl_stop_watching(void *watch);

#endif
