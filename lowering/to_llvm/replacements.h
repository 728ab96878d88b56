// The routines of the runtime that a file of --runtime replaces: see runtime/interface.h.
#ifndef MVSL_LOWERING_TO_LLVM_REPLACEMENTS_H
#define MVSL_LOWERING_TO_LLVM_REPLACEMENTS_H

#include "runtime/embedded.h"

#include <llvm-c/Core.h>
#include <stdbool.h>

#define MVSL_ROUTINE_PREFIX "mvsl_runtime_"

// Their names, without the prefix.
enum { MVSL_REPLACEABLE_COUNT = 7 };
extern const char *const mvsl_replaceable[MVSL_REPLACEABLE_COUNT];

LLVMModuleRef mvsl_parse_bitcode(LLVMContextRef context, MvslBytes bitcode);

// Whether the module has a body for the routine of that name.
bool mvsl_defines_routine(LLVMModuleRef module, const char *name);

// Links the file's bitcode into that of the replaceable runtime.
void mvsl_link_replacements(LLVMModuleRef runtime, MvslBytes bitcode);

#endif
