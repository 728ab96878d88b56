// Telling LLVM that the iterations of a loop are independent, so that it vectorises the loop with
// no test for overlap. The fact is about one run of that loop, and LLVM uses it for nothing else.
//
// Loads join the loop's group, and so do stores of elements. LLVM goes by the group only once all
// that touches memory in the loop is in it, and so only after it has put the variables in
// registers.
#include "lowering/to_llvm/lowering.h"
#include "passes/analysis/independence.h"

#include <llvm-c/IRReader.h>
#include <stdlib.h>
#include <string.h>

static void attach(const MvslFrame *frame, LLVMValueRef instruction, const char *kind,
                   LLVMValueRef node) {
  LLVMSetMetadata(instruction,
                  LLVMGetMDKindIDInContext(frame->target->context, kind, (unsigned)strlen(kind)),
                  node);
}

// LLVM's C API makes distinct nodes only by reading them.
void mvsl_begin_parallel_loop(MvslFrame *frame, MvslNode *loop) {
  static const char text[] = "!nodes = !{!0, !1}\n"
                             "!0 = distinct !{}\n"
                             "!1 = distinct !{!1, !{!\"llvm.loop.parallel_accesses\", !0}}\n";
  if (!mvsl_is_marked(frame->target, MVSL_PARALLEL_LOOPS) ||
      !mvsl_has_independent_iterations(&frame->numbering, loop))
    return;
  LLVMMemoryBufferRef buffer = LLVMCreateMemoryBufferWithMemoryRange(text, strlen(text), "", true);
  LLVMModuleRef holder = NULL;
  if (LLVMParseIRInContext2(frame->target->context, buffer, &holder, NULL))
    abort();
  LLVMValueRef nodes[2];
  LLVMGetNamedMetadataOperands(holder, "nodes", nodes);
  frame->access_group = nodes[0];
  frame->parallel_loop = nodes[1];
  LLVMDisposeModule(holder);
  LLVMDisposeMemoryBuffer(buffer);
}

void mvsl_join_access_group(const MvslFrame *frame, LLVMValueRef access, MvslAddress address) {
  if (frame->access_group && (LLVMIsALoadInst(access) || address.is_element))
    attach(frame, access, "llvm.access.group", frame->access_group);
}

void mvsl_end_parallel_loop(MvslFrame *frame, LLVMValueRef back_edge) {
  if (frame->parallel_loop)
    attach(frame, back_edge, "llvm.loop", frame->parallel_loop);
  frame->access_group = frame->parallel_loop = NULL;
}
