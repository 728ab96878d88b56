// Each attempt has a worker of its own, so that what one does to its process cannot sway the next.
#include "tools/verify/reduce.h"

#include "tools/verify/shrink.h"

typedef struct Reducer {
  MvslArena *arena;
  const MvslVerifySettings *settings;
  MvslFailure *failure;
  double interpreter_limit, trial_limit;
} Reducer;

static Reducer patient_reducer(MvslArena *arena, const MvslVerifySettings *settings,
                               MvslFailure *failure) {
  return (Reducer){arena, settings, failure, settings->timeout, settings->timeout};
}

// If the attempt fails as the failure does, its verdict becomes the failure's.
static bool fails(const Reducer *reducer, const MvslInput *input,
                  const MvslConfiguration *configuration) {
  MvslArena scratch = {0};
  const MvslVerifySettings *settings = reducer->settings;
  MvslVerdict *wanted = &reducer->failure->verdict;
  MvslJudge judge = {mvsl_worker_open(&scratch, settings, input),
                     .seconds = reducer->interpreter_limit};
  MvslVerdict verdict = mvsl_judge_reference(&judge);
  if (!verdict.fault && wanted->stage != MVSL_STAGE_INTERPRETER && !mvsl_why_incomparable(&judge)) {
    judge.seconds = reducer->trial_limit;
    verdict = mvsl_judge(&judge, configuration);
  }
  bool is_same = mvsl_is_same_fault(verdict, *wanted);
  if (is_same) {
    wanted->summary = mvsl_format(reducer->arena, "%s", verdict.summary);
    wanted->details = mvsl_format(reducer->arena, "%s", verdict.details);
  }
  mvsl_worker_close(&judge.worker);
  mvsl_arena_release(&scratch);
  return is_same;
}

static MvslPassList *list_of(MvslConfiguration *configuration, bool is_late) {
  return is_late ? &configuration->late_passes : &configuration->passes;
}

// Tries the passes from `start` up to `end`, or else all but those.
static bool narrow(const Reducer *reducer, bool is_late, int start, int end, bool keeps_range) {
  MvslFailure *failure = reducer->failure;
  MvslConfiguration smaller = failure->configuration;
  MvslPassList *kept = list_of(&smaller, is_late);
  *kept = (MvslPassList){0};
  MVSL_EACH (pass, *list_of(&failure->configuration, is_late)) {
    if ((start <= pass_at && pass_at < end) == keeps_range)
      MVSL_PUSH(reducer->arena, *kept, pass);
  }
  if (!fails(reducer, &failure->input, &smaller))
    return false;
  failure->configuration = smaller;
  return true;
}

static void drop_from_list(const Reducer *reducer, bool is_late) {
  const MvslPassList *passes = list_of(&reducer->failure->configuration, is_late);
  if (passes->count == 0 || narrow(reducer, is_late, 0, 0, true))
    return;
  for (int i = 0; passes->count > 1 && i < passes->count; i++)
    narrow(reducer, is_late, i, i + 1, true);
  for (int before = 0; before != passes->count;) {
    before = passes->count;
    for (int i = passes->count - 1; passes->count > 2 && i >= 0; i--)
      narrow(reducer, is_late, i, i + 1, false);
  }
}

static void drop_passes(const Reducer *reducer) {
  drop_from_list(reducer, false);
  drop_from_list(reducer, true);
}

bool mvsl_reduce_passes(MvslArena *arena, const MvslVerifySettings *settings,
                        MvslFailure *failure) {
  Reducer reducer = patient_reducer(arena, settings, failure);
  // A hang is too dear to see twice, and does not come of an earlier trial's damage.
  if (failure->verdict.fault != MVSL_FAULT_HANG &&
      !fails(&reducer, &failure->input, &failure->configuration))
    return false;
  drop_passes(&reducer);
  return true;
}

static bool still_fails(void *state, const MvslInput *candidate) {
  const Reducer *reducer = state;
  return fails(reducer, candidate, &reducer->failure->configuration);
}

static double at_most(double seconds, double limit) { return seconds < limit ? seconds : limit; }

void mvsl_reduce_program(MvslArena *arena, const MvslVerifySettings *settings, const char *name,
                         MvslFailure *failure) {
  // Many candidates lose the step of a loop and never end, so they get little time. That could
  // pass a slow one off as a hang, so the last word is had with the full limit.
  MvslFailure draft = *failure;
  double brief = 0.05 + 4 * failure->interpreter_seconds;
  Reducer hasty = {arena, settings, &draft, at_most(brief, settings->timeout), settings->timeout};
  if (failure->verdict.fault == MVSL_FAULT_HANG)
    hasty.trial_limit = at_most(1 + brief, settings->timeout);
  MvslShrinkGoal goal = {still_fails, &hasty, name, mvsl_seconds() + settings->shrink_seconds};
  MvslInput small = mvsl_shrink(arena, &failure->input, &goal);

  Reducer patient = patient_reducer(arena, settings, failure);
  if (small.program == failure->input.program || !still_fails(&patient, &small))
    return;
  failure->input = small;
  drop_passes(&patient);
}
