// The rules, in the order in which they are applied: a trial must get to its end, must end as the
// interpreter did, and after a normal end must have sound counters.
#include "tools/verify/judge.h"

#include "support/diagnostics.h"

#include <inttypes.h>
#include <string.h>

// The law on the peak of the heap, as docs/passes.md states it.
enum { PEAK_FACTOR = 6, PEAK_ALLOWANCE = 64 << 10 };

static const char *stage_name(MvslStage stage) {
  switch (stage) {
  case MVSL_STAGE_INTERPRETER:
    return "the interpreter";
  case MVSL_STAGE_TO_DIALECT:
    return "the lowering to the dialect";
  case MVSL_STAGE_PASSES:
    return "the pipeline of passes";
  case MVSL_STAGE_TO_NATIVE:
    return "the compilation to native code";
  case MVSL_STAGE_TO_JAVA:
    return "the compilation to Java";
  case MVSL_STAGE_RUN:
    break;
  }
  return "the compiled program";
}

static bool is_interpreted(const MvslJudge *judge) { return judge->worker.trials.input->program; }

static bool is_same_text(MvslBytes one, MvslBytes other) {
  return one.size == other.size && memcmp(one.data, other.data, one.size) == 0;
}

static MvslVerdict check_completion(MvslArena *arena, const MvslOutcome *outcome) {
  MvslStage stage = outcome->progress.stage;
  const char *name = stage_name(stage), *errors = outcome->errors.data;
  if (outcome->is_fatal)
    return (MvslVerdict){
        mvsl_ran_out_of_time(outcome->wait_status) ? MVSL_FAULT_HANG : MVSL_FAULT_CRASH, stage,
        mvsl_format(arena, "%s %s", name, mvsl_describe_end(arena, outcome->wait_status)), errors};
  if (outcome->progress.has_lost_proof)
    return (MvslVerdict){MVSL_FAULT_UNCERTIFIED, stage, "the code is not certified", errors};
  if (outcome->progress.status < 0)
    return (MvslVerdict){MVSL_FAULT_REFUSED, stage, mvsl_format(arena, "%s failed", name), errors};
  if (outcome->progress.status == MVSL_EXIT_AUDIT)
    return (MvslVerdict){MVSL_FAULT_AUDIT, stage, "the audit failed", errors};
  return (MvslVerdict){0};
}

// The line that starts at `start`, from a little before `column`.
static const char *excerpt(MvslArena *arena, MvslBytes text, size_t start, size_t column) {
  if (start == text.size)
    return "(nothing)";
  size_t skipped = column > MVSL_ABBREVIATION_SIZE / 2 ? column - MVSL_ABBREVIATION_SIZE / 2 : 0;
  const char *from = text.data + start + skipped;
  return mvsl_format(arena, "%s%s", skipped ? "..." : "",
                     mvsl_abbreviate(arena, from, strcspn(from, "\n")));
}

// The first line in which two texts differ.
static const char *contrast(const MvslJudge *judge, MvslBytes expected, MvslBytes found) {
  MvslArena *arena = judge->worker.arena;
  size_t at = 0, start = 0;
  int line = 1;
  for (; at < expected.size && at < found.size && expected.data[at] == found.data[at]; at++)
    if (expected.data[at] == '\n') {
      start = at + 1;
      line++;
    }
  return mvsl_format(arena, "line %d, %-12s %s\nline %d, compiled:    %s\n", line,
                     is_interpreted(judge) ? "interpreted:" : "reference:",
                     excerpt(arena, expected, start, at - start), line,
                     excerpt(arena, found, start, at - start));
}

static MvslVerdict compare(const MvslJudge *judge, const MvslOutcome *found) {
  const MvslOutcome *expected = judge->expected;
  if (found->progress.status != expected->progress.status)
    return (MvslVerdict){
        MVSL_FAULT_STATUS, MVSL_STAGE_RUN,
        mvsl_format(judge->worker.arena, "the exit status is %d, and the %s's is %d",
                    found->progress.status, is_interpreted(judge) ? "interpreter" : "reference",
                    expected->progress.status),
        contrast(judge, expected->errors, found->errors)};
  if (!is_same_text(found->output, expected->output))
    return (MvslVerdict){MVSL_FAULT_OUTPUT, MVSL_STAGE_RUN, "the output differs",
                         contrast(judge, expected->output, found->output)};
  if (!is_same_text(found->errors, expected->errors))
    return (MvslVerdict){MVSL_FAULT_ERROR_TEXT, MVSL_STAGE_RUN, "the run-time error differs",
                         contrast(judge, expected->errors, found->errors)};
  return (MvslVerdict){0};
}

// The counters without passes, or with `static-arrays` alone. Null if that run does not end well.
static const MvslCounters *baseline_of(MvslJudge *judge, MvslMemoryModel memory, bool has_statics) {
  const MvslPass *statics = mvsl_find_pass("static-arrays");
  MvslConfiguration least = {.memory = memory,
                             .passes = {&statics, has_statics, 1},
                             .late_passes = mvsl_usual_late_passes(judge->worker.arena),
                             .is_native = true};
  const MvslOutcome **baseline = &judge->baselines[memory][has_statics];
  if (!*baseline)
    *baseline = mvsl_worker_try(&judge->worker, &least, judge->seconds);
  return (*baseline)->progress.status == MVSL_EXIT_OK ? &(*baseline)->progress.counters : NULL;
}

// A static literal that is written must be copied, where a fresh one need not be. So a list that
// holds `static-arrays` may copy as much as that pass alone. That may also be less than with none,
// by a saving that an earlier pass is free to spoil.
static MvslVerdict check_copies(MvslJudge *judge, const MvslConfiguration *configuration,
                                uint64_t copied) {
  bool has_statics = false;
  MVSL_EACH (pass, configuration->passes)
    has_statics |= pass == mvsl_find_pass("static-arrays");
  const MvslCounters *baseline =
      copied ? baseline_of(judge, configuration->memory, has_statics) : NULL;
  if (baseline && has_statics && copied > baseline->bytes_copied) {
    const MvslCounters *none = baseline_of(judge, configuration->memory, false);
    if (!none || copied <= none->bytes_copied)
      return (MvslVerdict){0};
  }
  if (!baseline || copied <= baseline->bytes_copied)
    return (MvslVerdict){0};
  return (MvslVerdict){
      MVSL_FAULT_MORE_COPIES, MVSL_STAGE_RUN,
      mvsl_format(judge->worker.arena,
                  "the passes copy more: %" PRIu64 " bytes, against %" PRIu64 " with %s", copied,
                  baseline->bytes_copied, has_statics ? "static-arrays alone" : "none"),
      ""};
}

static MvslVerdict check_peak(MvslJudge *judge, MvslMemoryModel memory, uint64_t peak) {
  const MvslCounters *baseline = peak > PEAK_ALLOWANCE ? baseline_of(judge, memory, false) : NULL;
  if (!baseline || peak <= (PEAK_FACTOR * baseline->peak_bytes) + PEAK_ALLOWANCE)
    return (MvslVerdict){0};
  return (MvslVerdict){MVSL_FAULT_MORE_MEMORY, MVSL_STAGE_RUN,
                       mvsl_format(judge->worker.arena,
                                   "the passes need more memory: a peak of %" PRIu64
                                   " bytes, against %" PRIu64 " with none",
                                   peak, baseline->peak_bytes),
                       ""};
}

// The counters of the heap are left out, as the JVM has no pool.
#define SHARED_COUNTERS(X)                                                                         \
  X(buffer_copies)                                                                                 \
  X(bytes_copied) X(retains) X(releases) X(uniqueness_checks) X(buffers_made) X(bytes_filled)

// The native run is audited, which one on the JVM cannot be.
static MvslVerdict check_against_native(MvslJudge *judge, MvslConfiguration configuration,
                                        const MvslCounters *counters) {
  configuration.is_native = true;
  const MvslOutcome *native = mvsl_worker_try(&judge->worker, &configuration, judge->seconds);
  MvslVerdict verdict = check_completion(judge->worker.arena, native);
#define COMPARE(name)                                                                              \
  if (!verdict.fault && counters->name != native->progress.counters.name)                          \
    verdict = (MvslVerdict){MVSL_FAULT_OTHER_COUNTERS, MVSL_STAGE_RUN,                             \
                            mvsl_format(judge->worker.arena,                                       \
                                        "the JVM counts %" PRIu64 " " #name                        \
                                        ", and native code %" PRIu64,                              \
                                        counters->name, native->progress.counters.name),           \
                            ""};
  SHARED_COUNTERS(COMPARE)
#undef COMPARE
  return verdict;
}

static MvslVerdict check_counters(MvslJudge *judge, const MvslConfiguration *configuration,
                                  const MvslCounters *counters) {
  if (counters->allocations != counters->frees)
    return (MvslVerdict){MVSL_FAULT_UNBALANCED, MVSL_STAGE_RUN,
                         mvsl_format(judge->worker.arena,
                                     "the run counts %" PRIu64 " allocations and %" PRIu64 " frees",
                                     counters->allocations, counters->frees),
                         ""};
  if (!configuration->passes.count || judge->skips_laws)
    return (MvslVerdict){0};
  MvslVerdict verdict = check_copies(judge, configuration, counters->bytes_copied);
  return verdict.fault ? verdict : check_peak(judge, configuration->memory, counters->peak_bytes);
}

MvslVerdict mvsl_judge(MvslJudge *judge, const MvslConfiguration *configuration) {
  int earlier_runs = judge->worker.run_count;
  const MvslOutcome *outcome = mvsl_worker_try(&judge->worker, configuration, judge->seconds);
  if (judge->worker.run_count > earlier_runs) {
    judge->run_count++;
    judge->certificate.proved += outcome->progress.certificate.proved;
    judge->certificate.unproved += outcome->progress.certificate.unproved;
  }
  MvslVerdict verdict = check_completion(judge->worker.arena, outcome);
  if (!verdict.fault)
    verdict = compare(judge, outcome);
  if (!verdict.fault && outcome->progress.status == MVSL_EXIT_OK)
    verdict = check_counters(judge, configuration, &outcome->progress.counters);
  if (!verdict.fault && !configuration->is_plain &&
      mvsl_options_use_jvm(judge->worker.trials.options))
    verdict = check_against_native(judge, *configuration, &outcome->progress.counters);
  if (verdict.fault)
    mvsl_worker_stop(&judge->worker);
  return verdict;
}

MvslVerdict mvsl_judge_reference(MvslJudge *judge) {
  judge->expected = mvsl_worker_try(&judge->worker, NULL, judge->seconds);
  return check_completion(judge->worker.arena, judge->expected);
}

static bool depends_on_clock(MvslJudge *judge) {
  const MvslSource *source = &judge->worker.trials.input->source;
  if (!memmem(source->text, source->size, "uptime", strlen("uptime")))
    return false;
  const MvslOutcome *again = mvsl_worker_try(&judge->worker, NULL, judge->seconds);
  return compare(judge, again).fault != MVSL_FAULT_NONE;
}

const char *mvsl_why_incomparable(MvslJudge *judge) {
  const char *errors = judge->expected->errors.data;
  if (strstr(errors, "runtime error: out of stack") ||
      strstr(errors, "runtime error: out of memory"))
    return is_interpreted(judge) ? "the interpreter runs out of stack or memory"
                                 : "it runs out of stack or memory without passes";
  if (judge->worker.trials.options->unchecked && judge->expected->progress.status != MVSL_EXIT_OK)
    return "it ends in a run-time error, which --unchecked may leave undefined";
  return depends_on_clock(judge) ? "its output depends on the clock" : NULL;
}
