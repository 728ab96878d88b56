// The programs are tried in turn and not by halves, so that a hang is waited for only once more.
#include "tools/verify/narrow.h"

#include "tools/enumerate/module_text.h"
#include "tools/enumerate/run_text.h"

#include <string.h>

typedef struct Narrower {
  MvslArena *arena;
  const MvslVerifySettings *settings;
  MvslFailure *failure;
} Narrower;

// If the text fails, it becomes the failure's input.
static bool fails(const Narrower *narrower, const char *text, MvslWords further_runs) {
  const MvslVerifySettings *settings = narrower->settings;
  MvslFailure *failure = narrower->failure;
  MvslInput input = {.source = {failure->input.source.name, text, strlen(text)}};
  input.program = mvsl_parse_and_check(narrower->arena, &input.source, stderr);
  MvslJudge judge = {mvsl_worker_open(narrower->arena, settings, &input),
                     .seconds = settings->timeout};
  judge.worker.trials.further_runs = further_runs;
  MvslVerdict verdict = mvsl_judge_reference(&judge);
  if (!verdict.fault && failure->verdict.stage != MVSL_STAGE_INTERPRETER &&
      !mvsl_why_incomparable(&judge))
    verdict = mvsl_judge(&judge, &failure->configuration);
  mvsl_worker_close(&judge.worker);
  if (verdict.fault)
    *failure = (MvslFailure){input, failure->configuration, verdict, judge.expected->seconds};
  return verdict.fault != MVSL_FAULT_NONE;
}

static bool fails_alone(const Narrower *narrower, const MvslSmallProgram *program) {
  MvslModuleText module = mvsl_module_text(narrower->arena, (MvslBatch){program, 1});
  MvslWords none = {0};
  if (!fails(narrower, module.text,
             narrower->settings->options->unchecked ? none : module.risky_runs))
    return false;
  MvslSmallRuns runs = mvsl_small_runs(narrower->arena, program);
  MVSL_EACH (run, runs) {
    if (fails(narrower, mvsl_run_text(narrower->arena, program, run), none))
      break;
  }
  return true;
}

void mvsl_narrow(MvslArena *arena, const MvslVerifySettings *settings, MvslBatch batch,
                 MvslFailure *failure) {
  Narrower narrower = {arena, settings, failure};
  for (int i = 0; i < batch.count; i++)
    if (fails_alone(&narrower, &batch.programs[i]))
      return;
}
