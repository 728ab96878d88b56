// The code of a program follows from its IR after all passes, the memory model, and the options
// other than those that choose the passes.
#include "benchmarks/harness/digests.h"

#include "benchmarks/harness/cache.h"
#include "benchmarks/harness/google_benchmark.h"
#include "dialect/counters.h"
#include "driver/pipeline.h"
#include "driver/runtime_file.h"

static void add_part(MlirStringRef part, void *key) {
  llvm_blake3_hasher_update(key, part.data, part.length);
}

static const char *digest_of(MvslArena *arena, const MvslPipeline *pipeline) {
  MvslKey key;
  llvm_blake3_hasher_init(&key);
  MvslOptions others = *pipeline->options;
  others.strategy = others.passes = NULL;
  MvslWords words = mvsl_options_given(arena, &others, MVSL_OPTIONS_COMPILE);
  MVSL_EACH (word, words)
    mvsl_key_add_text(&key, word);
  if (others.runtime_file)
    mvsl_key_add(&key, others.runtime_file->source);
  mvsl_key_add_text(&key, mvsl_format(arena, "memory %d", (int)pipeline->code.memory));

  MlirOpPrintingFlags flags = mlirOpPrintingFlagsCreate();
  mlirOpPrintingFlagsEnableDebugInfo(flags, true, false); // run-time errors name positions
  mlirOpPrintingFlagsAssumeVerified(flags);
  mlirOperationPrintWithFlags(mlirModuleGetOperation(pipeline->module), flags, add_part, &key);
  mlirOpPrintingFlagsDestroy(flags);
  return mvsl_key_text(arena, &key);
}

// Null if the program does not compile. Only where passes add counters does the IR of the counted
// build differ from that of the timed one, and then the digest is of both.
static const char *digest_of_builds(MvslArena *arena, const char *path,
                                    const MvslOptions *options) {
  MvslKey key;
  const char *digest = NULL;
  MvslPipeline *counted = mvsl_pipeline_create(path, options), *timed = NULL;
  if (counted)
    counted->code.counters = true;
  if (counted && mvsl_pipeline_advance(counted, MVSL_PHASE_LATE))
    digest = digest_of(arena, counted);
  if (digest && mvsl_added_counter_count(mlirModuleGetOperation(counted->module))) {
    llvm_blake3_hasher_init(&key);
    mvsl_key_add_text(&key, digest);
    timed = mvsl_pipeline_create(path, options);
    bool is_compiled = timed && mvsl_pipeline_advance(timed, MVSL_PHASE_LATE);
    if (is_compiled)
      mvsl_key_add_text(&key, digest_of(arena, timed));
    digest = is_compiled ? mvsl_key_text(arena, &key) : NULL;
  }
  mvsl_pipeline_destroy(timed);
  mvsl_pipeline_destroy(counted);
  return digest;
}

static bool print_digest(MvslArena *arena, const MvslPlan *plan, const char *path,
                         const char *strategy, const char *name) {
  mvsl_plan_trace(plan, name);
  MvslOptions *options = mvsl_enter_strategy(&plan->plugins, strategy);
  const char *digest = digest_of_builds(arena, path, options);
  printf("%s %s\n", digest ? digest : "-", name);
  fflush(stdout);
  mvsl_options_destroy(options);
  return digest != NULL;
}

MvslStatus mvsl_print_digests(MvslArena *arena, const MvslPlan *plan) {
  MvslStatus status = MVSL_EXIT_OK;
  MVSL_EACH (program, plan->programs) {
    MvslWords strategies = mvsl_plan_strategies(arena, plan, program);
    MVSL_EACH (strategy, strategies) {
      const char *name = mvsl_format(arena, "%s/%s", program->name, strategy);
      if (mvsl_gbench_selects(name) && !print_digest(arena, plan, program->path, strategy, name))
        status = MVSL_EXIT_ERROR;
    }
  }
  return status;
}
