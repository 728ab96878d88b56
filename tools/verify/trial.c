// Nearly all of a trial's time is LLVM's, and many lists of passes make the same IR of a program.
// So the program is lowered to the dialect once, and code is only made for IR that is new.
#include "tools/verify/trial.h"

#include "dialect/ops.h"
#include "driver/ir_diagnostics.h"
#include "driver/ir_parser.h"
#include "driver/jit.h"
#include "driver/jvm.h"
#include "lowering/to_dialect/to_dialect.h"
#include "tools/interpret/interpret.h"
#include "tools/verify/changes.h"
#include "tools/verify/fingerprint.h"

#include <stdlib.h>

const char *mvsl_trial_level(const MvslOptions *options, const MvslConfiguration *configuration) {
  return configuration->is_plain || mvsl_options_has_level(options) ? options->level : "0";
}

// The pipeline is not given the context, which it would destroy.
static MvslPipeline *start_pipeline(const MvslTrials *trials, const MvslOptions *options,
                                    const MvslConfiguration *configuration) {
  MlirOperation copy = mlirOperationClone(mlirModuleGetOperation(trials->naive));
  MvslPipeline *pipeline = mvsl_checked(malloc(sizeof *pipeline));
  *pipeline = (MvslPipeline){
      .options = options,
      .input = *trials->input,
      .passes = configuration->passes,
      .late_passes = configuration->late_passes,
      .code = {.memory = configuration->memory,
               .unchecked = options->unchecked,
               .atomic = options->atomic,
               .audit = !configuration->is_plain,
               .mimalloc = mvsl_options_use_mimalloc(options),
               .counters = !configuration->is_plain},
      .done = MVSL_PHASE_LOAD,
      .module = mlirModuleFromOperation(copy),
  };
  return pipeline;
}

static int first_with_same_code(MvslTrials *trials, const MvslPipeline *pipeline, int number) {
  uint64_t key[] = {mvsl_fingerprint(mlirModuleGetOperation(pipeline->module)),
                    pipeline->code.memory, pipeline->code.audit,
                    mvsl_options_use_jvm(pipeline->options)};
  void **slot = mvsl_map_slot_text(&trials->arena, &trials->first_with_code, key, sizeof key);
  if (!*slot) {
    *slot = MVSL_NEW(&trials->arena, int);
    *(int *)*slot = number;
  }
  return *(int *)*slot;
}

// With neither, it is the interpreter.
typedef struct Runner {
  const MvslCompiled *compiled;
  MvslJvmServer *server;
} Runner;

static int run_once(const MvslTrials *trials, Runner runner, MvslWords arguments,
                    MvslCounters *counters) {
  if (runner.server)
    return mvsl_jvm_server_run(runner.server, arguments, trials->seconds, counters);
  if (!runner.compiled)
    return mvsl_interpret(trials->input->program, arguments.count, arguments.items, stdout, stderr);
  MvslRun run = {arguments.count, arguments.items, stdout, .errors = stderr};
  int status = mvsl_rt_execute(mvsl_compiled_entry(runner.compiled), &run);
  *counters = run.counters;
  return status;
}

// How a further run ends becomes part of the output.
static void run_all(const MvslTrials *trials, Runner runner) {
  MvslProgress *progress = trials->progress;
  progress->status = run_once(trials, runner, trials->options->arguments, &progress->counters);
  for (int i = 0; i < trials->further_runs.count && progress->status == MVSL_EXIT_OK; i++) {
    MvslWords argument = {.items = &trials->further_runs.items[i], .count = 1};
    printf("exit status %d\n", run_once(trials, runner, argument, &(MvslCounters){0}));
  }
}

static void compile_and_run(const MvslTrials *trials, MvslPipeline *pipeline) {
  MvslProgress *progress = trials->progress;
  progress->stage = MVSL_STAGE_TO_NATIVE;
  MvslCompiled *compiled = mvsl_jit_compile(pipeline);
  if (!compiled)
    return;
  progress->stage = MVSL_STAGE_RUN;
  run_all(trials, (Runner){.compiled = compiled});
  mvsl_compiled_destroy(compiled);
}

static void run_on_jvm(MvslTrials *trials, MvslPipeline *pipeline) {
  MvslProgress *progress = trials->progress;
  progress->stage = MVSL_STAGE_TO_JAVA;
  MvslJvmServer *server =
      trials->server && trials->server->is_ready ? trials->server : &trials->own_server;
  MvslJava java;
  if (!mvsl_jvm_lower(pipeline, &java) || !mvsl_jvm_server_prepare(server) ||
      !mvsl_jvm_server_compile(server, java))
    return;
  progress->stage = MVSL_STAGE_RUN;
  run_all(trials, (Runner){.server = server});
}

static bool lower_once(MvslTrials *trials) {
  trials->progress->stage = MVSL_STAGE_TO_DIALECT;
  if (mlirModuleIsNull(trials->naive)) {
    mvsl_print_ir_diagnostics(trials->context, trials->input);
    trials->naive = trials->input->program
                        ? mvsl_lower_to_dialect(trials->context, trials->input->program)
                        : mvsl_parse_ir(trials->context, trials->input);
  }
  return !mlirModuleIsNull(trials->naive);
}

static MvslCertificate certify(MlirModule ir, bool reports) {
  MvslModule *module = mvsl_module_open(mlirModuleGetOperation(ir));
  MvslCertificate certificate = mvsl_certify(module, reports);
  mvsl_module_close(module);
  return certificate;
}

// A plugin may reason in ways that the certifier cannot follow, and so may IR that was written.
static bool keeps_proof(const MvslTrials *trials, const MvslPipeline *pipeline, bool has_plugin) {
  MvslProgress *progress = trials->progress;
  progress->certificate = certify(pipeline->module, false);
  progress->has_lost_proof = progress->certificate.unproved && !has_plugin &&
                             (trials->input->program || !certify(trials->naive, false).unproved);
  if (progress->has_lost_proof)
    certify(pipeline->module, true);
  return !progress->has_lost_proof;
}

// Native code that the JVM's counters are held against does no more than the JVM's can.
static void drop_native_marks(MlirModule module) {
  static const char *const marks[] = {MVSL_NATIVE_MARKS};
  for (int i = 0; i < MVSL_COUNT(marks); i++)
    mlirOperationRemoveAttributeByName(mlirModuleGetOperation(module), mvsl_string(marks[i]));
}

void mvsl_trial_run(MvslTrials *trials, int number, const MvslConfiguration *configuration) {
  MvslProgress *progress = trials->progress;
  MvslOptions options = *trials->options;
  *progress = (MvslProgress){MVSL_STAGE_INTERPRETER, .status = -1, .same_as = number};
  if (!configuration && trials->input->program) {
    run_all(trials, (Runner){0});
    return;
  }
  if (!lower_once(trials))
    return;

  progress->stage = MVSL_STAGE_PASSES;
  options.level = configuration ? mvsl_trial_level(trials->options, configuration) : "0";
  if (!configuration || configuration->is_native)
    options.target = NULL;
  MvslPipeline *pipeline =
      start_pipeline(trials, &options, configuration ? configuration : &MVSL_NO_PASSES);
  MvslChangeWatch watch;
  mvsl_watch_changes(&watch, pipeline, &progress->fired);
  if (mvsl_pipeline_advance(pipeline, MVSL_PHASE_LATE)) {
    if (configuration && configuration->is_native)
      drop_native_marks(pipeline->module);
    // The reference may be at another level than the rest, and is run twice to find a clock.
    if (configuration)
      progress->same_as = first_with_same_code(trials, pipeline, number);
    bool is_run = progress->same_as == number && keeps_proof(trials, pipeline, watch.compares_ir);
    if (is_run && mvsl_options_use_jvm(&options))
      run_on_jvm(trials, pipeline);
    else if (is_run)
      compile_and_run(trials, pipeline);
  }
  mvsl_pipeline_destroy(pipeline);
}
