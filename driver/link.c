// An executable is the program's object file and the runtime's. A C compiler links them, since it
// knows where the system keeps libc and its start-up files.
#include "driver/link.h"

#include "driver/mimalloc.h"
#include "driver/tool.h"

bool mvsl_link_executable(MvslPipeline *pipeline, MvslBytes *executable) {
  MvslMimalloc mimalloc = {0};
  if (pipeline->code.mimalloc && !mvsl_mimalloc_load(&mimalloc))
    return false;

  pipeline->code.has_main = true;
  pipeline->code.stats_path = pipeline->options->stats_path;
  MvslBytes object;
  if (!mvsl_pipeline_generate(pipeline, LLVMObjectFile, &object))
    return false;

  const MvslToolInput objects[] = {{"program.o", object}, {"runtime.o", mvsl_runtime_object()}};
  // Without mimalloc, its path is null and ends the list early.
  const char *const flags[] = {"-lm", "-pthread", mimalloc.path, NULL};
  MvslTool linker = {MVSL_LLVM_BINDIR "/clang", "cc", objects, MVSL_COUNT(objects), flags};
  return mvsl_run_tool(&pipeline->arena, &linker, executable);
}
