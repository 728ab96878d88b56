// Compiles or fetches code, measures it, and loads it.
#include "benchmarks/harness/build.h"

#include "benchmarks/harness/pass_statistics.h"
#include "benchmarks/harness/scratch.h"
#include "driver/files.h"
#include "driver/jit.h"
#include "driver/runtime_file.h"

#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

static double seconds_used_by(int who) {
  struct rusage usage;
  getrusage(who, &usage);
  return (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
         (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
}

// Unlike the wall clock, this changes little when builds run in parallel.
static double cpu_seconds(void) {
  return seconds_used_by(RUSAGE_SELF) + seconds_used_by(RUSAGE_CHILDREN);
}

// The size of the sections .text and .text.*, in a file that has been loaded and so is sound ELF.
static size_t text_size(MvslBytes file) {
  const ElfW(Ehdr) *header = (const void *)file.data;
  size_t size = 0;
  ElfW(Shdr) names, section;
  const char *table = file.data + header->e_shoff;
  memcpy(&names, table + header->e_shstrndx * sizeof names, sizeof names);
  for (int i = 0; i < header->e_shnum; i++) {
    memcpy(&section, table + i * sizeof section, sizeof section);
    if (strncmp(file.data + names.sh_offset + section.sh_name, ".text", strlen(".text")) == 0)
      size += section.sh_size;
  }
  return size;
}

// The start of every key of ours. It is taken once, since it reads the whole of libmvsl.
static MvslKey compiler_key(void) {
  static MvslKey key;
  static bool is_known;
  if (is_known)
    return key;
  mvsl_key_begin(&key);
  Dl_info library;
  if (dladdr((void *)mvsl_jit_load, &library))
    mvsl_key_add_file(&key, library.dli_fname);
  if (dladdr((void *)LLVMGetHostCPUName, &library))
    mvsl_key_add_stamp(&key, library.dli_fname);
  is_known = true;
  return key;
}

// A plugin whose pass runs is part of the compiler. The order in which plugins were loaded can
// decide that of their passes.
static void add_plugins(MvslArena *arena, MvslKey *key, const MvslOptions *options) {
  MvslPassList passes = mvsl_all_passes(arena, options);
  MVSL_EACH (pass, passes) {
    mvsl_key_add_text(key, pass->name);
    Dl_info library;
    if (!mvsl_is_built_in(pass) && dladdr((void *)pass->run, &library))
      mvsl_key_add_file(key, library.dli_fname);
  }
}

static const char *strategy_entry(MvslArena *arena, const char *cache, const char *path,
                                  const char *strategy, const MvslOptions *options, bool counted) {
  MvslKey key = compiler_key();
  mvsl_key_add_text(&key, path); // which run-time errors name
  mvsl_key_add_file(&key, path);
  mvsl_key_add_text(&key, strategy);
  mvsl_key_add_text(&key, counted ? "counted" : "timed");
  add_plugins(arena, &key, options);
  if (options->runtime_file)
    mvsl_key_add(&key, options->runtime_file->source);
  if (mvsl_options_use_jvm(options))
    mvsl_jdk_add_to_key(arena, &key);
  return mvsl_cache_entry(arena, cache, &key);
}

static bool compile_strategy(MvslArena *arena, const char *path, const MvslOptions *options,
                             bool counted, MvslArtifact *artifact) {
  double start = cpu_seconds();
  MvslPipeline *pipeline = mvsl_pipeline_create(path, options);
  if (!pipeline)
    return false;
  pipeline->code.counters = counted;
  bool is_for_jvm = mvsl_options_use_jvm(options);
  pipeline->code.profile = counted && !is_for_jvm ? MVSL_PROFILING_WASTE : MVSL_PROFILING_NONE;
  char *statistics = NULL;
  size_t size = 0;
  pipeline->observer.after_pass = mvsl_note_statistics;
  pipeline->observer.state = mvsl_checked(open_memstream(&statistics, &size));
  MvslBytes object;
  bool compiled = is_for_jvm ? mvsl_jvm_jar(pipeline, &object)
                             : mvsl_pipeline_generate(pipeline, LLVMObjectFile, &object);
  fclose(pipeline->observer.state);
  if (compiled)
    *artifact = (MvslArtifact){{mvsl_arena_text(arena, object.data, object.size), object.size},
                               cpu_seconds() - start,
                               {mvsl_arena_text(arena, statistics, size), size}};
  free(statistics);
  mvsl_pipeline_destroy(pipeline);
  return compiled;
}

static void describe(MvslBuild *build, MvslArtifact artifact) {
  build->compile_seconds = artifact.compile_seconds;
  build->code_bytes = build->jar.data ? build->jar.size : text_size(artifact.code);
  build->statistics = mvsl_checked(strndup(artifact.statistics.data, artifact.statistics.size));
}

static MvslBytes own_copy(MvslBytes bytes) {
  return (MvslBytes){memcpy(mvsl_checked(malloc(bytes.size)), bytes.data, bytes.size), bytes.size};
}

bool mvsl_build_strategy(const MvslPlan *plan, const char *path, const char *strategy, bool counted,
                         MvslBuild *build) {
  *build = (MvslBuild){0};
  MvslOptions *options = mvsl_enter_strategy(&plan->plugins, strategy);
  if (!options)
    return false;
  MvslArena arena = {0};
  MvslArtifact artifact;
  const char *entry =
      plan->cache ? strategy_entry(&arena, plan->cache, path, strategy, options, counted) : NULL;
  if ((entry && mvsl_cache_read(&arena, entry, &artifact)) ||
      (compile_strategy(&arena, path, options, counted, &artifact) &&
       (!entry || mvsl_cache_write(&arena, entry, artifact)))) {
    if (mvsl_options_use_jvm(options))
      build->jar = own_copy(artifact.code);
    else
      build->compiled = mvsl_jit_load(artifact.code, mvsl_options_use_mimalloc(options));
    if (build->compiled || build->jar.data)
      describe(build, artifact);
  }
  mvsl_arena_release(&arena);
  mvsl_options_destroy(options);
  return build->compiled || build->jar.data;
}

static bool load_library(const char *path, MvslBuild *build) {
  void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
  if (!library)
    return mvsl_fail("cannot load a peer: %s", dlerror());
  build->peer_main = (MvslPeerMain *)dlsym(library, "mvsl_peer_main");
  return build->peer_main || mvsl_fail("a peer must define int mvsl_peer_main(int, char **)");
}

static bool load_from_temporary_file(MvslArena *arena, MvslBytes library, MvslBuild *build) {
  const char *path = mvsl_write_temporary(arena, library);
  if (!path)
    return false;
  bool loaded = load_library(path, build);
  unlink(path);
  return loaded;
}

static bool compile_peer(MvslArena *arena, const MvslPlan *plan, const MvslPeerSource *source,
                         bool counted, MvslArtifact *artifact) {
  double start = cpu_seconds();
  bool compiled = mvsl_peer_compile(arena, source, plan->peer_settings, counted, &artifact->code);
  artifact->compile_seconds = cpu_seconds() - start;
  artifact->statistics = (MvslBytes){"", 0};
  return compiled;
}

static bool load_peer(MvslArena *arena, const MvslPlan *plan, const MvslPeerSource *source,
                      bool counted, MvslArtifact *artifact, MvslBuild *build) {
  if (!plan->cache)
    return compile_peer(arena, plan, source, counted, artifact) &&
           load_from_temporary_file(arena, artifact->code, build);

  MvslKey key;
  mvsl_key_begin(&key);
  if (!mvsl_peer_add_to_key(arena, source, plan->peer_settings, counted, &key))
    return false;
  const char *entry = mvsl_cache_entry(arena, plan->cache, &key);
  bool is_there = mvsl_cache_read(arena, entry, artifact) ||
                  (compile_peer(arena, plan, source, counted, artifact) &&
                   mvsl_cache_write(arena, entry, *artifact));
  return is_there && load_library(entry, build);
}

static const char *java_entry(MvslArena *arena, const char *cache, MvslJavaFile file) {
  MvslKey key = compiler_key(); // which has the flags of javac
  mvsl_key_add(&key, file.text);
  mvsl_jdk_add_to_key(arena, &key);
  return mvsl_cache_entry(arena, cache, &key);
}

static bool compile_java(MvslArena *arena, MvslJavaFile file, MvslArtifact *artifact) {
  double start = cpu_seconds();
  bool compiled = mvsl_jvm_pack(arena, file, &artifact->code);
  artifact->compile_seconds = cpu_seconds() - start;
  artifact->statistics = (MvslBytes){"", 0};
  return compiled;
}

bool mvsl_build_java(const MvslPlan *plan, MvslJavaFile file, MvslBuild *build) {
  *build = (MvslBuild){0};
  MvslArena arena = {0};
  MvslArtifact artifact;
  const char *entry = plan->cache ? java_entry(&arena, plan->cache, file) : NULL;
  if ((entry && mvsl_cache_read(&arena, entry, &artifact)) ||
      (compile_java(&arena, file, &artifact) &&
       (!entry || mvsl_cache_write(&arena, entry, artifact)))) {
    build->jar = own_copy(artifact.code);
    describe(build, artifact);
  }
  mvsl_arena_release(&arena);
  return build->jar.data != NULL;
}

static bool build_java_twin(const MvslPlan *plan, const char *path, MvslBuild *build) {
  MvslArena arena = {0};
  MvslJavaFile file = {"Program", .module = "java.se"};
  bool is_built = mvsl_read_file(&arena, path, SIZE_MAX, &file.text)
                      ? mvsl_build_java(plan, file, build)
                      : mvsl_fail("cannot read '%s': %s", path, strerror(errno));
  mvsl_arena_release(&arena);
  return is_built;
}

bool mvsl_build_peer(const MvslPlan *plan, const MvslPeerSource *source, bool counted,
                     MvslBuild *build) {
  *build = (MvslBuild){0};
  if (source->peer->language == MVSL_LANGUAGE_JAVA)
    return build_java_twin(plan, source->twin, build);
  if (!source->twin && !source->text.data)
    return mvsl_fail("cannot export a program that has an error; `mvsl check` shows it");
  MvslArena arena = {0};
  MvslArtifact artifact;
  bool loaded = load_peer(&arena, plan, source, counted, &artifact, build);
  if (loaded)
    describe(build, artifact);
  mvsl_arena_release(&arena);
  return loaded;
}

void mvsl_build_unload(MvslBuild *build) {
  mvsl_compiled_destroy(build->compiled);
  free((void *)build->jar.data);
  free(build->statistics);
  *build = (MvslBuild){0};
}
