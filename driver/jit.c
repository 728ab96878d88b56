// Running a program without leaving the process. The code is the object file that `mvsl build`
// would link, so both measure the same thing; ORC only links it. It finds the runtime and libc
// among the symbols of the process.
#include "driver/jit.h"

#include "driver/mimalloc.h"
#include "driver/target.h"

#include <llvm-c/LLJIT.h>
#include <stdlib.h>

#ifdef MVSL_SANITIZE
#include <sanitizer/lsan_interface.h>
#endif

struct MvslCompiled {
  LLVMOrcLLJITRef jit;
  MvslEntry *entry;
};

static bool define_mimalloc(LLVMOrcLLJITRef jit) {
  MvslMimalloc mimalloc;
  if (!mvsl_mimalloc_load(&mimalloc))
    return false;
  LLVMOrcCSymbolMapPair symbols[MVSL_MIMALLOC_FUNCTIONS];
  for (int i = 0; i < MVSL_MIMALLOC_FUNCTIONS; i++)
    symbols[i] = (LLVMOrcCSymbolMapPair){
        LLVMOrcLLJITMangleAndIntern(jit, mimalloc.functions[i].name),
        {(uintptr_t)mimalloc.functions[i].address, {LLVMJITSymbolGenericFlagsCallable, 0}}};
  LLVMOrcMaterializationUnitRef unit = LLVMOrcAbsoluteSymbols(symbols, MVSL_MIMALLOC_FUNCTIONS);
  LLVMErrorRef error = LLVMOrcJITDylibDefine(LLVMOrcLLJITGetMainJITDylib(jit), unit);
  if (error)
    LLVMOrcDisposeMaterializationUnit(unit);
  return mvsl_llvm_succeeded(error, "load mimalloc");
}

static bool load_object(MvslCompiled *compiled, MvslBytes object) {
  LLVMOrcLLJITRef jit = compiled->jit;
  LLVMMemoryBufferRef buffer =
      LLVMCreateMemoryBufferWithMemoryRangeCopy(object.data, object.size, "program");
  LLVMOrcExecutorAddress entry;
  LLVMErrorRef error = LLVMOrcLLJITAddObjectFile(jit, LLVMOrcLLJITGetMainJITDylib(jit), buffer);
  if (!error)
    error = LLVMOrcLLJITLookup(jit, &entry, MVSL_ENTRY_NAME);
  if (!error)
    compiled->entry = (MvslEntry *)(uintptr_t)entry; // NOLINT(performance-no-int-to-ptr)
  return mvsl_llvm_succeeded(error, "load the program");
}

MvslCompiled *mvsl_jit_load(MvslBytes object, bool mimalloc) {
  LLVMInitializeNativeTarget();
  MvslCompiled *compiled = mvsl_checked(calloc(1, sizeof *compiled));
  if (mvsl_llvm_succeeded(LLVMOrcCreateLLJIT(&compiled->jit, NULL), "start the JIT") &&
      (!mimalloc || define_mimalloc(compiled->jit)) && load_object(compiled, object))
    return compiled;
  mvsl_compiled_destroy(compiled);
  return NULL;
}

MvslCompiled *mvsl_jit_compile(MvslPipeline *pipeline) {
  MvslBytes object;
  if (!mvsl_pipeline_generate(pipeline, LLVMObjectFile, &object))
    return NULL;
  return mvsl_jit_load(object, pipeline->code.mimalloc);
}

MvslCompiled *mvsl_compile_file(const char *path, const MvslOptions *options, bool counters) {
  MvslPipeline *pipeline = mvsl_pipeline_create(path, options);
  if (!pipeline)
    return NULL;
  pipeline->code.counters = counters;
  MvslCompiled *compiled = mvsl_jit_compile(pipeline);
  mvsl_pipeline_destroy(pipeline);
  return compiled;
}

MvslEntry *mvsl_compiled_entry(const MvslCompiled *compiled) { return compiled->entry; }

MvslStatus mvsl_compiled_run(const MvslCompiled *compiled, MvslRun *run) {
  mvsl_rt_level_heap();
#ifdef MVSL_SANITIZE
  // A run-time error abandons the program's buffers. Its real leaks are for --audit to find.
  __lsan_disable();
#endif
  MvslStatus status = mvsl_rt_execute(compiled->entry, run);
#ifdef MVSL_SANITIZE
  __lsan_enable();
#endif
  return status;
}

void mvsl_compiled_destroy(MvslCompiled *compiled) {
  if (compiled && compiled->jit)
    mvsl_llvm_succeeded(LLVMOrcDisposeLLJIT(compiled->jit), "unload the program");
  free(compiled);
}
