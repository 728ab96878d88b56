// LLVM's part of a compilation: the processor, the optimiser and the code generator. A function
// that gives false or null has said why.
#ifndef MVSL_DRIVER_TARGET_H
#define MVSL_DRIVER_TARGET_H

#include "driver/messages.h"
#include "runtime/embedded.h"

#include <llvm-c/Error.h>
#include <llvm-c/TargetMachine.h>

// The processors of the host's architecture, and "native" for the host's own.
MvslWords mvsl_cpu_names(MvslArena *arena);

// `cpu` is one of those names, and `level` is 0 to 3.
LLVMTargetMachineRef mvsl_target_create(const char *cpu, int level);

// Marks every function as meant for the machine's processor.
void mvsl_target_adopt(LLVMTargetMachineRef machine, LLVMModuleRef module, bool avoids_gathers);

bool mvsl_target_optimise(LLVMTargetMachineRef machine, LLVMModuleRef module, int level);

bool mvsl_target_generate(MvslArena *arena, LLVMTargetMachineRef machine, LLVMModuleRef module,
                          LLVMCodeGenFileType type, MvslBytes *code);

// Consumes `error`, and gives whether it is a success. `action` completes "cannot …".
bool mvsl_llvm_succeeded(LLVMErrorRef error, const char *action);

// Holds for the code that the process generates from then on.
void mvsl_target_keep_selects(bool keeps);

#endif
