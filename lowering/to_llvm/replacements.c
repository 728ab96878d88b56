#include "lowering/to_llvm/replacements.h"

#include "lowering/to_llvm/lowering.h"

#include <llvm-c/BitReader.h>
#include <llvm-c/Linker.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

const char *const mvsl_replaceable[] = {"allocate",  "free",  "retain", "release",
                                        "is_unique", "begin", "end"};

LLVMModuleRef mvsl_parse_bitcode(LLVMContextRef context, MvslBytes bitcode) {
  LLVMMemoryBufferRef buffer =
      LLVMCreateMemoryBufferWithMemoryRange(bitcode.data, bitcode.size, "mvsl", false);
  LLVMModuleRef module = NULL;
  if (LLVMParseBitcodeInContext2(context, buffer, &module))
    abort();
  LLVMDisposeMemoryBuffer(buffer);
  return module;
}

bool mvsl_defines_routine(LLVMModuleRef module, const char *name) {
  char symbol[64];
  snprintf(symbol, sizeof symbol, MVSL_ROUTINE_PREFIX "%s", name);
  LLVMValueRef function = LLVMGetNamedFunction(module, symbol);
  return function && !LLVMIsDeclaration(function);
}

static bool has_prefix(LLVMValueRef global, const char *prefix) {
  return strncmp(LLVMGetValueName2(global, &(size_t){0}), prefix, strlen(prefix)) == 0;
}

// The lowering finds functions by name, and must never find one of the file's own.
static void hide(MvslArena *arena, LLVMValueRef global) {
  if (LLVMIsDeclaration(global) || has_prefix(global, "llvm."))
    return;
  const char *name = mvsl_format(arena, "runtime.%s", LLVMGetValueName2(global, &(size_t){0}));
  LLVMSetValueName2(global, name, strlen(name));
  LLVMSetLinkage(global, LLVMInternalLinkage);
}

static void inline_unless_forbidden(LLVMValueRef function) {
  unsigned noinline = LLVMGetEnumAttributeKindForName("noinline", strlen("noinline"));
  if (!LLVMGetEnumAttributeAtIndex(function, LLVMAttributeFunctionIndex, noinline))
    mvsl_add_attribute(function, LLVMAttributeFunctionIndex, "alwaysinline", 0);
}

void mvsl_link_replacements(LLVMModuleRef runtime, MvslBytes bitcode) {
  MvslArena arena = {0};
  LLVMModuleRef file = mvsl_parse_bitcode(LLVMGetModuleContext(runtime), bitcode);
  for (LLVMValueRef global = LLVMGetFirstGlobal(file); global; global = LLVMGetNextGlobal(global))
    hide(&arena, global);
  for (LLVMValueRef function = LLVMGetFirstFunction(file); function;
       function = LLVMGetNextFunction(function)) {
    if (has_prefix(function, MVSL_ROUTINE_PREFIX))
      inline_unless_forbidden(function);
    else
      hide(&arena, function);
  }
  for (int i = 0; i < MVSL_REPLACEABLE_COUNT; i++)
    mvsl_fix_setting(runtime, mvsl_format(&arena, "mvsl_replaces_%s", mvsl_replaceable[i]),
                     mvsl_defines_routine(file, mvsl_replaceable[i]));
  if (LLVMLinkModules2(runtime, file))
    abort();
  mvsl_arena_release(&arena);
}
