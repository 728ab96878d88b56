// Clang gets a copy of the file and of the header, in folders of their own. The file can so include
// nothing that stands beside it, and its content alone decides the code.
#include "driver/runtime_file.h"

#include "driver/files.h"
#include "driver/tool.h"
#include "lowering/to_llvm/replacements.h"

#include <errno.h>
#include <llvm/Config/llvm-config.h>
#include <string.h>
#include <sys/stat.h>

enum { LARGEST_SOURCE = 16 << 20 };

static struct {
  MvslArena arena;
  MVSL_VECTOR(const MvslRuntimeFile *) files;
} loaded;

// With a first line by which clang's errors name the user's file.
static MvslBytes text_for_clang(MvslArena *arena, const MvslRuntimeFile *file) {
  static const char byte_order_mark[] = "\xEF\xBB\xBF";
  const char *path = "", *text = file->source.data;
  for (const char *at = file->path; *at; at++)
    path = mvsl_format(arena, "%s\\%03o", path, (unsigned char)*at);
  if (strncmp(text, byte_order_mark, strlen(byte_order_mark)) == 0)
    text += strlen(byte_order_mark);
  text = mvsl_format(arena, "#line 1 \"%s\"\n%s", path, text);
  return (MvslBytes){text, strlen(text)};
}

// The header is included in any case, so that clang refuses a routine of another type.
static bool compile_with(MvslArena *arena, const char *folder, MvslRuntimeFile *file) {
  const char *header = mvsl_format(arena, "%s/mvsl/runtime.h", folder);
  if (mkdir(mvsl_format(arena, "%s/mvsl", folder), S_IRWXU) != 0)
    return mvsl_fail("cannot create a folder in '%s': %s", folder, strerror(errno));
  const MvslToolInput input = {"runtime.c", text_for_clang(arena, file)};
  const char *const flags[] = {"-std=gnu17",
                               "-O2",
                               "-fPIC",
                               "-fno-stack-protector",
                               "-Werror=return-type",
                               "-D_GNU_SOURCE=",
                               "-I",
                               folder,
                               "-include",
                               header,
                               "-emit-llvm",
                               "-c",
                               NULL};
  MvslTool clang = {MVSL_LLVM_BINDIR "/clang", mvsl_format(arena, "clang-%d", LLVM_VERSION_MAJOR),
                    &input, 1, flags};
  return mvsl_write_output(header, mvsl_runtime_header(), false) &&
         (mvsl_run_tool(arena, &clang, &file->bitcode) ||
          mvsl_fail("cannot compile the runtime '%s' with clang %d", file->path,
                    LLVM_VERSION_MAJOR));
}

static bool compile(MvslArena *arena, MvslRuntimeFile *file) {
  const char *folder = mvsl_create_temporary_folder(arena);
  if (!folder)
    return false;
  bool is_compiled = compile_with(arena, folder, file);
  mvsl_remove_folder(folder);
  return is_compiled;
}

static bool is_among(const char *name, MvslWords names) {
  MVSL_EACH (each, names)
    if (strcmp(each, name) == 0)
      return true;
  return false;
}

// A misspelt routine would silently leave ours in place.
static bool check_routines(MvslArena *arena, const char *path, LLVMModuleRef module) {
  MvslWords routines = {0};
  for (int i = 0; i < MVSL_REPLACEABLE_COUNT; i++)
    MVSL_PUSH(arena, routines, mvsl_format(arena, MVSL_ROUTINE_PREFIX "%s", mvsl_replaceable[i]));
  bool has_any = false;
  for (LLVMValueRef function = LLVMGetFirstFunction(module); function;
       function = LLVMGetNextFunction(function)) {
    const char *name = LLVMGetValueName2(function, &(size_t){0});
    if (LLVMIsDeclaration(function) || strncmp(name, "mvsl_", strlen("mvsl_")) != 0)
      continue;
    if (!is_among(name, routines))
      return mvsl_fail_unknown("routine of the runtime", name, routines);
    has_any = true;
  }
  return has_any || mvsl_fail("the runtime '%s' replaces nothing; expected it to define %s", path,
                              mvsl_alternatives(arena, routines));
}

// The JIT has neither of these.
static bool check_globals(const char *path, LLVMModuleRef module) {
  if (LLVMGetNamedGlobal(module, "llvm.global_ctors") ||
      LLVMGetNamedGlobal(module, "llvm.global_dtors"))
    return mvsl_fail("the runtime '%s' has a constructor or destructor; define "
                     "mvsl_runtime_begin or mvsl_runtime_end instead",
                     path);
  for (LLVMValueRef global = LLVMGetFirstGlobal(module); global; global = LLVMGetNextGlobal(global))
    if (LLVMIsThreadLocal(global))
      return mvsl_fail("the runtime '%s' has the thread-local variable '%s'; a program has one "
                       "thread, so make it static",
                       path, LLVMGetValueName2(global, &(size_t){0}));
  return true;
}

static bool check(MvslArena *arena, const MvslRuntimeFile *file) {
  LLVMContextRef context = LLVMContextCreate();
  LLVMModuleRef module = mvsl_parse_bitcode(context, file->bitcode);
  bool is_valid = check_routines(arena, file->path, module) && check_globals(file->path, module);
  LLVMDisposeModule(module);
  LLVMContextDispose(context);
  return is_valid;
}

bool mvsl_load_runtime_file(MvslOptions *options) {
  if (!options->runtime)
    return true;
  MVSL_EACH (file, loaded.files) {
    if (strcmp(file->path, options->runtime) == 0) {
      options->runtime_file = file;
      return true;
    }
  }
  MvslArena *arena = &loaded.arena;
  MvslRuntimeFile *file = MVSL_NEW(arena, MvslRuntimeFile);
  file->path = mvsl_format(arena, "%s", options->runtime);
  if (!mvsl_read_file(arena, file->path, LARGEST_SOURCE, &file->source))
    return mvsl_fail("cannot read the runtime '%s': %s", file->path, strerror(errno));
  if (!compile(arena, file) || !check(arena, file))
    return false;
  MVSL_PUSH(arena, loaded.files, file);
  options->runtime_file = file;
  return true;
}
