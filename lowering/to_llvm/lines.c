// Line tables, for debuggers and profilers. A routine that the lowering makes up has line 0.
#include "dialect/report.h"
#include "lowering/to_llvm/lowering.h"

#include <llvm-c/DebugInfo.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static LLVMMetadataRef file_named(MvslTarget *target, MlirStringRef name) {
  void **slot = mvsl_map_slot_text(&target->arena, &target->files, name.data, name.length);
  if (!*slot) {
    char *folder = getcwd(NULL, 0);
    *slot = LLVMDIBuilderCreateFile(target->lines, name.data, name.length, folder ? folder : "",
                                    folder ? strlen(folder) : 0);
    free(folder);
  }
  return *slot;
}

static void add_flag(const MvslTarget *target, const char *name, unsigned value) {
  LLVMValueRef number = LLVMConstInt(LLVMInt32TypeInContext(target->context), value, false);
  LLVMAddModuleFlag(target->module, LLVMModuleFlagBehaviorWarning, name, strlen(name),
                    LLVMValueAsMetadata(number));
}

// Version 4 of DWARF is the newest that Debian 12's valgrind reads.
void mvsl_begin_lines(MvslTarget *target) {
  if (!target->options->has_lines)
    return;
  MlirStringRef name;
  mvsl_position(mlirOperationGetLocation(target->source->op), &name);
  target->lines = LLVMCreateDIBuilder(target->module);
  target->file = file_named(target, name);
  LLVMDIBuilderCreateCompileUnit(target->lines, LLVMDWARFSourceLanguageC, target->file, "mvsl",
                                 strlen("mvsl"), true, "", 0, 0, "", 0, LLVMDWARFEmissionFull, 0,
                                 false, false, "", 0, "", 0);
  add_flag(target, "Debug Info Version", LLVMDebugMetadataVersion());
  add_flag(target, "Dwarf Version", 4);
}

void mvsl_end_lines(MvslTarget *target) {
  if (!target->lines)
    return;
  LLVMDIBuilderFinalize(target->lines);
  LLVMDisposeDIBuilder(target->lines);
  target->lines = NULL;
}

static void set_position(MvslFrame *frame, MvslPosition position) {
  LLVMSetCurrentDebugLocation2(frame->builder, LLVMDIBuilderCreateDebugLocation(
                                                   frame->target->context, (unsigned)position.line,
                                                   (unsigned)position.column,
                                                   LLVMGetSubprogram(frame->function), NULL));
}

void mvsl_describe_function(MvslFrame *frame) {
  const MvslFunction *source = frame->source;
  MvslTarget *target = frame->target;
  if (!target->lines)
    return;
  MlirStringRef name;
  MvslPosition position = {0, 0};
  LLVMMetadataRef file = target->file;
  if (source) {
    position = mvsl_position(mlirOperationGetLocation(source->op), &name);
    file = file_named(target, name);
  }
  name.data = LLVMGetValueName2(frame->function, &name.length);
  LLVMMetadataRef type =
      LLVMDIBuilderCreateSubroutineType(target->lines, file, NULL, 0, LLVMDIFlagZero);
  LLVMSetSubprogram(frame->function,
                    LLVMDIBuilderCreateFunction(
                        target->lines, file, name.data, name.length, "", 0, file,
                        (unsigned)position.line, type, true, true, (unsigned)position.line,
                        source ? LLVMDIFlagZero : LLVMDIFlagArtificial, true));
  mvsl_add_attribute(frame->function, LLVMAttributeFunctionIndex, "uwtable", 2);
  set_position(frame, position);
}

void mvsl_describe_op(MvslFrame *frame) {
  if (frame->target->lines)
    set_position(frame, mvsl_position(mlirOperationGetLocation(frame->op), NULL));
}
