// Where each peer's source and compiler come from, and the flags that make it an even match: the
// strategies' processor and allocator, no fused or reordered floating point, and none of the costs
// that a shared library has over an executable.
#include "benchmarks/harness/peers.h"

#include "benchmarks/harness/scratch.h"
#include "driver/input.h"
#include "driver/jvm.h"
#include "driver/mimalloc.h"
#include "driver/tool.h"
#include "tools/export/export.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __x86_64__
#define CPU_FLAG "-march="
#else
#define CPU_FLAG "-mcpu="
#endif

static const MvslPeer peers[] = {
    {"swift", MVSL_LANGUAGE_SWIFT, "-O"}, {"swift-unchecked", MVSL_LANGUAGE_SWIFT, "-Ounchecked"},
    {"cpp", MVSL_LANGUAGE_CPP, "-O3"},    {"c", MVSL_LANGUAGE_C, "-O3"},
    {"java", MVSL_LANGUAGE_JAVA, NULL},
};

// A plain `clang` on PATH may be Swift's, which is another version of LLVM.
static const struct {
  const char *suffix;  // of an exported file
  const char *path;    // where the build found the compiler
  const char *command; // looked for on PATH otherwise
  const char *flags;   // separated by spaces
} languages[] = {
#define CLANG_FLAGS                                                                                \
  "-ffp-contract=off -fno-math-errno -fPIC -fno-semantic-interposition -DMVSL_PEER_LIBRARY"
    [MVSL_LANGUAGE_C] = {NULL, MVSL_LLVM_BINDIR "/clang", "clang-22", "-std=gnu17 " CLANG_FLAGS},
    [MVSL_LANGUAGE_CPP] = {"cpp", MVSL_LLVM_BINDIR "/clang++", "clang++-22",
                           "-std=c++20 -w " CLANG_FLAGS},
    [MVSL_LANGUAGE_SWIFT] = {"swift", NULL, "swiftc",
                             "-whole-module-optimization -parse-as-library -suppress-warnings "
                             "-D MVSL_PEER_LIBRARY"},
    [MVSL_LANGUAGE_JAVA] = {NULL, NULL, "javac", NULL},
#undef CLANG_FLAGS
};

const MvslPeer *mvsl_peer_named(MvslArena *arena, const char *name) {
  MvslWords names = {0};
  for (int i = 0; i < MVSL_COUNT(peers); i++) {
    if (strcmp(peers[i].name, name) == 0)
      return &peers[i];
    MVSL_PUSH(arena, names, peers[i].name);
  }
  mvsl_fail("found the peer '%s', expected %s", name, mvsl_alternatives(arena, names));
  return NULL;
}

bool mvsl_peer_is_twin(const MvslPeer *peer) { return peer->language == MVSL_LANGUAGE_C; }

static const char *find_compiler(MvslArena *arena, MvslLanguage language) {
  if (languages[language].path && access(languages[language].path, X_OK) == 0)
    return languages[language].path;
  const char *folders = getenv("PATH");
  for (char *rest = mvsl_format(arena, "%s", folders ? folders : ""); rest;) {
    const char *folder = strsep(&rest, ":");
    const char *path =
        mvsl_format(arena, "%s/%s", *folder ? folder : ".", languages[language].command);
    if (access(path, X_OK) == 0)
      return path;
  }
  return NULL;
}

// Gives the exporter's refusal, or null. That is no error here, so it is kept off standard error.
// An error in the program is left for its cells to report.
static const char *export(MvslArena *arena, const char *path, MvslPeerLanguage language,
                          MvslBytes *text) {
  char *said = NULL;
  size_t size = 0;
  FILE *errors = stderr;
  stderr = mvsl_checked(open_memstream(&said, &size));
  MvslInput input;
  bool is_read = mvsl_input_read(arena, path, &input);
  const char *code = is_read && input.program
                         ? mvsl_export(arena, &input.source, input.program, language, stderr)
                         : NULL;
  fclose(stderr);
  stderr = errors;

  const char *refusal = NULL;
  if (code)
    *text = (MvslBytes){code, strlen(code)};
  else if (is_read && input.program)
    refusal = mvsl_format(arena, "it cannot be exported (%.*s)", (int)strcspn(said, "\n"), said);
  else if (is_read)
    refusal = "IR cannot be exported";
  free(said);
  return refusal;
}

const char *mvsl_peer_find(MvslArena *arena, const MvslPeer *peer, const MvslBenchProgram *program,
                           MvslPeerSource *source) {
  *source = (MvslPeerSource){.peer = peer, .compiler = find_compiler(arena, peer->language)};
  if (peer->language == MVSL_LANGUAGE_JAVA) {
    source->twin = mvsl_program_twin(arena, program, "java");
    return source->twin ? mvsl_jvm_lack(arena) : "it has no Java twin";
  }
  if (!source->compiler)
    return mvsl_format(arena, "%s is not on PATH", languages[peer->language].command);
  if (!mvsl_peer_is_twin(peer))
    return export(arena, program->path,
                  peer->language == MVSL_LANGUAGE_SWIFT ? MVSL_PEER_SWIFT : MVSL_PEER_CPP,
                  &source->text);
  source->twin = mvsl_program_twin(arena, program, "c");
  return source->twin ? NULL : "it has no C twin";
}

static void add_words(MvslArena *arena, MvslWords *words, const char *text) {
  for (char *rest = mvsl_format(arena, "%s", text); rest;)
    MVSL_PUSH(arena, *words, strsep(&rest, " "));
}

// Renaming also stops the compiler from removing an allocation, so all in the source are counted.
static void rename_allocator(MvslArena *arena, MvslWords *flags, const char *prefix) {
  static const char *const names[] = {"malloc", "calloc",        "realloc",
                                      "free",   "aligned_alloc", "posix_memalign"};
  for (int i = 0; i < MVSL_COUNT(names); i++)
    MVSL_PUSH(arena, *flags, mvsl_format(arena, "-D%s=%s%s", names[i], prefix, names[i]));
}

static MvslWords compile_flags(MvslArena *arena, const MvslPeerSource *source,
                               MvslPeerSettings settings, bool counted) {
  MvslWords flags = {0};
  MVSL_PUSH(arena, flags, source->peer->level);
  add_words(arena, &flags, languages[source->peer->language].flags);
  // Swift takes its processor from the clang inside it.
  if (source->peer->language == MVSL_LANGUAGE_SWIFT)
    MVSL_PUSH(arena, flags, "-Xcc");
  MVSL_PUSH(arena, flags, mvsl_format(arena, CPU_FLAG "%s", settings.cpu));
  if (counted || settings.mimalloc)
    rename_allocator(arena, &flags, counted ? "mvsl_twin_heap_" : "mi_");
  if (source->twin) {
    MVSL_PUSH(arena, flags, mvsl_format(arena, "-I%s", mvsl_twins_folder(arena)));
    MVSL_PUSH(arena, flags, source->twin);
  }
  return flags;
}

// The Swift runtime finds types by name, so no two loaded programs may share a module name.
static const char *module_name(MvslArena *arena, const MvslPeerSource *source) {
  MvslKey key;
  mvsl_key_begin(&key);
  mvsl_key_add_text(&key, source->peer->name);
  mvsl_key_add(&key, source->text);
  return mvsl_format(arena, "Peer%s", mvsl_key_text(arena, &key));
}

static bool add_link_flags(MvslArena *arena, const MvslPeerSource *source,
                           MvslPeerSettings settings, MvslWords *flags) {
  if (source->peer->language == MVSL_LANGUAGE_SWIFT) {
    add_words(arena, flags, "-emit-library -Xlinker -Bsymbolic -module-name");
    MVSL_PUSH(arena, *flags, module_name(arena, source));
    return true;
  }
  add_words(arena, flags, "-shared -Wl,-Bsymbolic -lm");
  if (!settings.mimalloc)
    return true;
  MvslMimalloc mimalloc;
  if (!mvsl_mimalloc_load(&mimalloc))
    return false;
  MVSL_PUSH(arena, *flags, mimalloc.path);
  return true;
}

static bool run_compiler(MvslArena *arena, const MvslPeerSource *source, MvslWords flags,
                         MvslBytes *output) {
  MVSL_PUSH(arena, flags, NULL);
  MvslTool tool = {.path = source->compiler, .fallback = source->compiler, .flags = flags.items};
  MvslToolInput input = {.bytes = source->text};
  if (!source->twin) {
    input.name = mvsl_format(arena, "peer.%s", languages[source->peer->language].suffix);
    tool.inputs = &input;
    tool.input_count = 1;
  }
  return mvsl_run_tool(arena, &tool, output);
}

bool mvsl_peer_compile(MvslArena *arena, const MvslPeerSource *source, MvslPeerSettings settings,
                       bool counted, MvslBytes *library) {
  MvslWords flags = compile_flags(arena, source, settings, counted);
  return add_link_flags(arena, source, settings, &flags) &&
         run_compiler(arena, source, flags, library);
}

enum { VERSION_SIZE = 512 };

static void read_version(const char *compiler, char version[VERSION_SIZE]) {
  MvslArena arena = {0};
  const char *said;
  mvsl_run_for_output(&arena, (const char *[]){compiler, "--version", NULL}, &said);
  snprintf(version, VERSION_SIZE, "%s", said);
  mvsl_arena_release(&arena);
}

// The file on PATH may be a proxy that stays the same while the toolchain behind it changes.
static const char *version_of(const MvslPeerSource *source) {
  static char versions[MVSL_COUNT(languages)][VERSION_SIZE];
  char *version = versions[source->peer->language];
  if (!*version)
    read_version(source->compiler, version);
  return version;
}

void mvsl_jdk_add_to_key(MvslArena *arena, MvslKey *key) {
  const char *compiler = find_compiler(arena, MVSL_LANGUAGE_JAVA);
  if (compiler)
    mvsl_key_add_stamp(key, compiler);
}

void mvsl_peers_list(void) {
  MvslArena arena = {0};
  for (int i = 0; i < MVSL_COUNT(peers); i++) {
    const MvslPeer *peer = &peers[i];
    MvslPeerSource source = {.peer = peer, .compiler = find_compiler(&arena, peer->language)};
    printf("%-16s", peer->name);
    if (source.compiler) {
      const char *version = version_of(&source);
      printf("%.*s", (int)strcspn(version, "\n"), version);
      if (peer->level)
        printf(": %s %s", peer->level, languages[peer->language].flags);
      putchar('\n');
    } else {
      printf("%s is not on PATH\n", languages[peer->language].command);
    }
  }
  mvsl_arena_release(&arena);
}

bool mvsl_peer_add_to_key(MvslArena *arena, const MvslPeerSource *source, MvslPeerSettings settings,
                          bool counted, MvslKey *key) {
  // A twin's content is its preprocessed text, which takes in its headers.
  MvslBytes text = source->text;
  if (source->twin) {
    MvslWords flags = compile_flags(arena, source, settings, counted);
    add_words(arena, &flags, "-E -P");
    if (!run_compiler(arena, source, flags, &text))
      return false;
  }
  MvslWords flags = compile_flags(arena, source, settings, counted);
  if (!add_link_flags(arena, source, settings, &flags))
    return false;
  mvsl_key_add(key, text);
  MVSL_EACH (flag, flags)
    mvsl_key_add_text(key, flag);
  mvsl_key_add_stamp(key, source->compiler);
  mvsl_key_add_text(key, version_of(source));
  return true;
}
