// What a command may do to the table of passes, and a plugin may not.
#ifndef MVSL_PASSES_FRAMEWORK_REGISTRY_H
#define MVSL_PASSES_FRAMEWORK_REGISTRY_H

// Leaves only the built-in passes. Lists of passes that were made before stay valid.
void mvsl_forget_added_passes(void);

#endif
