// Gets the program, interprets it, and tries the configurations of its plan until one fails. That
// failure is then reduced and reported.
#include "tools/verify/examine.h"

#include "tools/enumerate/module_text.h"
#include "tools/verify/fingerprint.h"
#include "tools/verify/narrow.h"
#include "tools/verify/plan.h"
#include "tools/verify/report.h"

#include <inttypes.h>
#include <string.h>

// A broken pass fails on most programs, and shrinking them all would teach nothing more.
enum { MOST_SHRUNK_ALIKE = 3 };

// A batch gets the time of one program, and that again for so many of its own.
enum { PROGRAMS_PER_TIMEOUT = 16 };

typedef struct Examiner {
  MvslArena arena;
  const MvslVerifySettings *settings;
  const char *title;
  MvslSignatures earlier;
  MvslInput input;
  MvslBatch batch; // of the enumeration, or else empty
  MvslWords further_runs;
  MvslExamination result;
} Examiner;

// Null if that program is none.
static const MvslMutant *mutant_at(const MvslVerifySettings *settings, uint64_t index) {
  uint64_t first = (uint64_t)settings->options->operands.count;
  return settings->mutants.count && index >= first ? &settings->mutants.items[index - first] : NULL;
}

const char *mvsl_program_title(MvslArena *arena, const MvslVerifySettings *settings,
                               uint64_t index) {
  if (mutant_at(settings, index))
    return mutant_at(settings, index)->title;
  if (settings->options->operands.count)
    return settings->options->operands.items[index];
  if (settings->enumeration.size)
    return mvsl_format(arena, "batch %" PRIu64, index + 1);
  return mvsl_format(arena, "seed %" PRIu64, settings->generator.seed + index);
}

static MvslFinding conclude(const Examiner *examiner, MvslFinding finding, const char *reason) {
  const char *label = finding == MVSL_FOUND_FAILURE     ? "FAIL"
                      : finding == MVSL_FOUND_BAD_INPUT ? "ERROR"
                                                        : "SKIP";
  printf("%s %s: %s\n", label, examiner->title, reason);
  return finding;
}

static MvslFinding conclude_rejected(const Examiner *examiner) {
  const MvslSource *source = &examiner->input.source;
  if (memmem(source->text, source->size, "// expect-error", strlen("// expect-error")))
    return conclude(examiner, MVSL_FOUND_REJECTED, "it does not compile, as it expects");
  return conclude(examiner, MVSL_FOUND_BAD_INPUT, "it does not compile");
}

static MvslSource source_of_seed(Examiner *examiner, uint64_t index) {
  MvslGeneratorOptions options = examiner->settings->generator;
  options.seed += index;
  const char *text = mvsl_generate(&examiner->arena, options);
  return (MvslSource){mvsl_format(&examiner->arena, "seed-%" PRIu64 ".mvs", options.seed), text,
                      strlen(text)};
}

static MvslSource source_of_batch(Examiner *examiner, uint64_t index) {
  examiner->batch = examiner->settings->enumeration.batches.items[index];
  MvslModuleText module = mvsl_module_text(&examiner->arena, examiner->batch);
  if (!examiner->settings->options->unchecked)
    examiner->further_runs = module.risky_runs;
  return (MvslSource){mvsl_format(&examiner->arena, "batch-%" PRIu64 ".mvs", index + 1),
                      module.text, strlen(module.text)};
}

static bool generate(Examiner *examiner, uint64_t index) {
  MvslInput *input = &examiner->input;
  input->source = examiner->settings->enumeration.size ? source_of_batch(examiner, index)
                                                       : source_of_seed(examiner, index);
  input->program = mvsl_parse_and_check(&examiner->arena, &input->source, stderr);
  return input->program != NULL;
}

// Gives MVSL_FOUND_AGREEMENT if there is a program to go on with.
static MvslFinding load(Examiner *examiner, uint64_t index) {
  const MvslMutant *mutant = mutant_at(examiner->settings, index);
  if (mutant) {
    examiner->input.source = mutant->source;
    examiner->input.program = mvsl_parse_and_check(&examiner->arena, &mutant->source, stderr);
    return MVSL_FOUND_AGREEMENT;
  }
  if (!examiner->settings->options->operands.count)
    return generate(examiner, index)
               ? MVSL_FOUND_AGREEMENT
               : conclude(examiner, MVSL_FOUND_FAILURE, "the generated program does not compile");
  const MvslSource *source = &examiner->input.source;
  if (mvsl_input_read(&examiner->arena, examiner->title, &examiner->input))
    return MVSL_FOUND_AGREEMENT;
  if (!source->text)
    return conclude(examiner, MVSL_FOUND_BAD_INPUT, "it cannot be read");
  return conclude_rejected(examiner);
}

static uint64_t signature_of(const MvslFailure *failure) {
  uint64_t hash = mvsl_mix(mvsl_mix(0, failure->verdict.fault), failure->verdict.stage);
  MVSL_EACH (pass, failure->configuration.passes)
    hash = mvsl_mix(hash, (uintptr_t)pass);
  return hash;
}

static bool is_worth_shrinking(const Examiner *examiner, const MvslFailure *failure) {
  int alike = 0;
  MVSL_EACH (signature, examiner->earlier)
    alike += signature == examiner->result.signature;
  // A program that is merely too slow to interpret would shrink to any endless loop.
  bool is_slow =
      failure->verdict.fault == MVSL_FAULT_HANG && failure->verdict.stage == MVSL_STAGE_INTERPRETER;
  return failure->input.program && alike < MOST_SHRUNK_ALIKE && !is_slow &&
         examiner->settings->shrink_seconds > 0;
}

static void pursue(Examiner *examiner, MvslFailure failure) {
  MvslArena *arena = &examiner->arena;
  const MvslVerifySettings *settings = examiner->settings;
  mvsl_narrow(arena, settings, examiner->batch, &failure);
  MvslInput original = failure.input;
  const char *path = mvsl_failure_path(arena, settings->options, &original);
  bool is_repeatable = mvsl_reduce_passes(arena, settings, &failure);
  examiner->result.signature = signature_of(&failure);
  if (!is_repeatable)
    failure.verdict.summary =
        mvsl_format(arena, "%s, but not again in a new process", failure.verdict.summary);
  else if (is_worth_shrinking(examiner, &failure))
    mvsl_reduce_program(arena, settings, path, &failure);
  mvsl_report_failure(arena, settings->options, examiner->title, &original.source, &failure, path);
}

// The random lists depend only on the text, so a saved program gets those that its seed did.
static void try_plan(Examiner *examiner, MvslJudge *judge, MvslFailure *failure) {
  const MvslSource *source = &examiner->input.source;
  MvslPlan plan = examiner->batch.count
                      ? mvsl_plan_batch(&examiner->arena, examiner->settings, examiner->batch)
                      : mvsl_plan(&examiner->arena, examiner->settings,
                                  mvsl_fingerprint_bytes(source->text, source->size));
  for (int i = 0; i < plan.count && !failure->verdict.fault; i++) {
    failure->configuration = plan.items[i];
    failure->verdict = mvsl_judge(judge, &plan.items[i]);
    examiner->result.configuration_count++;
  }
}

// The limit on the size of a value is the one compile error that the frontend does not find.
static bool is_over_limit(const MvslFailure *failure) {
  return failure->verdict.fault == MVSL_FAULT_REFUSED && !failure->configuration.passes.count &&
         strstr(failure->verdict.details, "is over the limit");
}

static MvslFinding try_program(Examiner *examiner, MvslJudge *judge) {
  MvslFailure failure = {examiner->input, MVSL_NO_PASSES, .verdict = mvsl_judge_reference(judge)};
  bool is_invalid_ir = failure.verdict.fault == MVSL_FAULT_REFUSED;
  failure.interpreter_seconds = judge->expected->seconds;
  if (!failure.verdict.fault) {
    const char *reason = mvsl_why_incomparable(judge);
    if (reason)
      return conclude(examiner, MVSL_FOUND_INCOMPARABLE, reason);
    examiner->result.has_trapped = judge->expected->progress.status == MVSL_EXIT_TRAP;
    try_plan(examiner, judge, &failure);
  }
  if (!failure.verdict.fault)
    return MVSL_FOUND_AGREEMENT;
  if (is_invalid_ir || is_over_limit(&failure)) {
    fputs(failure.verdict.details, stdout);
    return conclude_rejected(examiner);
  }
  pursue(examiner, failure);
  return MVSL_FOUND_FAILURE;
}

MvslExamination mvsl_examine(const MvslVerifySettings *settings, uint64_t index,
                             MvslSignatures earlier) {
  Examiner examiner = {.settings = settings, .earlier = earlier};
  examiner.title = mvsl_program_title(&examiner.arena, settings, index);
  mvsl_limit_time(settings->timeout);
  examiner.result.finding = load(&examiner, index);
  mvsl_limit_time(0);
  if (examiner.result.finding == MVSL_FOUND_AGREEMENT) {
    MvslJudge judge = {
        mvsl_worker_open(&examiner.arena, settings, &examiner.input),
        .seconds = settings->timeout * (1 + ((double)examiner.batch.count / PROGRAMS_PER_TIMEOUT)),
        .skips_laws = examiner.batch.count && !mvsl_is_tried_fully(settings, examiner.batch)};
    judge.worker.trials.further_runs = examiner.further_runs;
    examiner.result.finding = try_program(&examiner, &judge);
    examiner.result.run_count = judge.run_count;
    examiner.result.certificate = judge.certificate;
    examiner.result.fired = judge.worker.fired;
    mvsl_worker_close(&judge.worker);
  }
  mvsl_arena_release(&examiner.arena);
  return examiner.result;
}
