// The stages of `mvsl emit`. A new one is a function and a row of the table at the end.
#include "tools/mvsl/emit.h"

#include "driver/jvm.h"
#include "driver/tool.h"
#include "tools/export/export.h"

#include <stdlib.h>
#include <string.h>

typedef struct Printed {
  char *data;
  size_t size, capacity;
  size_t line; // where the current one starts
  bool is_indenting;
} Printed;

// Indentation stops growing at some depth, or the text would be quadratic in the depth.
static void append(MlirStringRef part, void *state) {
  enum { WIDEST_INDENT = 120 };
  Printed *text = state;
  if (text->size + part.length > text->capacity) {
    text->capacity = 2 * (text->size + part.length);
    text->data = mvsl_checked(realloc(text->data, text->capacity));
  }
  for (size_t i = 0; i < part.length; i++) {
    char letter = part.data[i];
    text->is_indenting &= letter == ' ';
    // Drops the rest of the part at once if that is all spaces.
    if (text->is_indenting && text->size - text->line >= WIDEST_INDENT &&
        memcmp(part.data + i, part.data + i + 1, part.length - i - 1) == 0)
      return;
    text->data[text->size++] = letter;
    if (letter == '\n')
      *text = (Printed){text->data, text->size, text->capacity, text->size, true};
  }
}

static bool print_ir(MvslPipeline *pipeline, MvslPhase phase, MvslBytes *text) {
  pipeline->code.counters = true; // the IR may yet be run with them
  if (!mvsl_pipeline_advance(pipeline, phase))
    return false;
  MlirOpPrintingFlags flags = mlirOpPrintingFlagsCreate();
  // With its locations, this text still names the source's positions in a run-time error.
  mlirOpPrintingFlagsEnableDebugInfo(flags, true, false);
  mlirOpPrintingFlagsAssumeVerified(flags);
  Printed printed = {0};
  mlirOperationPrintWithFlags(mlirModuleGetOperation(pipeline->module), flags, append, &printed);
  mlirOpPrintingFlagsDestroy(flags);
  *text = (MvslBytes){mvsl_arena_text(&pipeline->arena, printed.data, printed.size), printed.size};
  free(printed.data);
  return true;
}

static bool emit_ir(MvslPipeline *pipeline, MvslBytes *text) {
  return print_ir(pipeline, MVSL_PHASE_PASSES, text);
}

static bool emit_late_ir(MvslPipeline *pipeline, MvslBytes *text) {
  return print_ir(pipeline, MVSL_PHASE_LATE, text);
}

static bool emit_naive_ir(MvslPipeline *pipeline, MvslBytes *text) {
  pipeline->passes.count = 0;
  return emit_ir(pipeline, text);
}

static bool print_llvm(MvslPipeline *pipeline, MvslPhase phase, MvslBytes *text) {
  if (!mvsl_pipeline_advance(pipeline, phase))
    return false;
  char *printed = LLVMPrintModuleToString(pipeline->llvm);
  size_t size = strlen(printed);
  *text = (MvslBytes){mvsl_arena_text(&pipeline->arena, printed, size), size};
  LLVMDisposeMessage(printed);
  return true;
}

// The lowering builds LLVM IR directly, so this stage is a translation back into MLIR.
static bool emit_llvm_dialect(MvslPipeline *pipeline, MvslBytes *text) {
  MvslToolInput lowered = {.name = "program.ll"};
  const char *const flags[] = {"--import-llvm", NULL};
  MvslTool importer = {MVSL_LLVM_BINDIR "/mlir-translate", "mlir-translate-22", &lowered, 1, flags};
  return print_llvm(pipeline, MVSL_PHASE_LOWER, &lowered.bytes) &&
         mvsl_run_tool(&pipeline->arena, &importer, text);
}

static bool emit_llvm(MvslPipeline *pipeline, MvslBytes *text) {
  return print_llvm(pipeline, MVSL_PHASE_OPTIMISE, text);
}

static bool emit_assembly(MvslPipeline *pipeline, MvslBytes *text) {
  return mvsl_pipeline_generate(pipeline, LLVMAssemblyFile, text);
}

static bool emit_peer(MvslPipeline *pipeline, MvslPeerLanguage language, MvslBytes *text) {
  const MvslInput *input = &pipeline->input;
  if (!input->program)
    return mvsl_fail_in(input->source.name,
                        "Swift and C++ are exported from a source (.mvs), and this file is IR");
  const char *code =
      mvsl_export(&pipeline->arena, &input->source, input->program, language, stderr);
  if (code)
    *text = (MvslBytes){code, strlen(code)};
  return code != NULL;
}

static bool emit_swift(MvslPipeline *pipeline, MvslBytes *text) {
  return emit_peer(pipeline, MVSL_PEER_SWIFT, text);
}

static bool emit_cpp(MvslPipeline *pipeline, MvslBytes *text) {
  return emit_peer(pipeline, MVSL_PEER_CPP, text);
}

static const struct {
  const char *name;
  MvslEmitter *emit;
} stages[] = {
    {"naive-ir", emit_naive_ir},         {"ir", emit_ir},       {"late-ir", emit_late_ir},
    {"llvm-dialect", emit_llvm_dialect}, {"llvm", emit_llvm},   {"asm", emit_assembly},
    {"java", mvsl_jvm_source},           {"swift", emit_swift}, {"cpp", emit_cpp},
};

MvslWords mvsl_stage_names(MvslArena *arena) {
  MvslWords names = {0};
  for (int i = 0; i < MVSL_COUNT(stages); i++)
    MVSL_PUSH(arena, names, stages[i].name);
  return names;
}

MvslEmitter *mvsl_find_stage(const char *name) {
  for (int i = 0; i < MVSL_COUNT(stages); i++)
    if (strcmp(name, stages[i].name) == 0)
      return stages[i].emit;
  MvslArena arena = {0};
  mvsl_fail_unknown("stage", name, mvsl_stage_names(&arena));
  mvsl_arena_release(&arena);
  return NULL;
}
