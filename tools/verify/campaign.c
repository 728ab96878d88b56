// What an examination prints is held back until it ends, so that reports never interleave.
#include "tools/verify/campaign.h"

#include "tools/verify/changes.h"
#include "tools/verify/examine.h"
#include "tools/verify/plan.h"
#include "tools/verify/process.h"

#include <inttypes.h>
#include <sys/mman.h>
#include <unistd.h>

// Lies in shared memory, where the job's process leaves its result.
typedef struct Job {
  pid_t process; // 0 for a free one
  uint64_t index;
  int report;
  MvslExamination result;
} Job;

typedef struct Campaign {
  MvslArena arena;
  const MvslVerifySettings *settings;
  Job *jobs;
  MvslJvmServer *servers; // for each job, in shared memory too; null for native code
  uint64_t started, finished;
  uint64_t findings[MVSL_FINDING_COUNT], fired[MVSL_MAX_PASSES];
  uint64_t traps, configurations, runs, proved, unproved;
  MvslSignatures failures;
} Campaign;

static void start(Campaign *campaign, Job *job) {
  MvslVerifySettings settings = *campaign->settings;
  settings.server = campaign->servers ? &campaign->servers[job - campaign->jobs] : NULL;
  if (settings.server && !mvsl_jvm_server_prepare(settings.server))
    _exit(MVSL_EXIT_ERROR);
  *job = (Job){.index = campaign->started++, .report = mvsl_capture_open()};
  pid_t process = mvsl_fork();
  if (process == 0) {
    dup2(job->report, STDOUT_FILENO);
    dup2(job->report, STDERR_FILENO);
    job->result = mvsl_examine(&settings, job->index, campaign->failures);
    fflush(NULL);
    _exit(0);
  }
  job->process = process;
}

static void add_up(Campaign *campaign, const Job *job) {
  const MvslExamination *result = &job->result;
  const MvslEnumeration *enumeration = &campaign->settings->enumeration;
  bool is_for_batch = enumeration->size && result->finding != MVSL_FOUND_FAILURE;
  campaign->finished++;
  campaign->findings[result->finding] +=
      is_for_batch ? (uint64_t)enumeration->batches.items[job->index].count : 1;
  campaign->traps += result->has_trapped && result->finding == MVSL_FOUND_AGREEMENT;
  campaign->configurations += (uint64_t)result->configuration_count;
  campaign->runs += (uint64_t)result->run_count;
  campaign->proved += (uint64_t)result->certificate.proved;
  campaign->unproved += (uint64_t)result->certificate.unproved;
  for (int i = 0; i < mvsl_pass_count(); i++)
    campaign->fired[i] += (uint64_t)(result->fired >> i & 1);
  if (result->finding == MVSL_FOUND_FAILURE)
    MVSL_PUSH(&campaign->arena, campaign->failures, result->signature);
}

static void finish(Campaign *campaign, Job *job, int wait_status) {
  MvslArena arena = {0};
  MvslBytes report = mvsl_capture_take(&arena, job->report);
  fwrite(report.data, 1, report.size, stdout);
  if (wait_status != 0) {
    job->result.finding = MVSL_FOUND_FAILURE;
    printf("FAIL %s: the generator, the frontend or verify itself %s\n",
           mvsl_program_title(&arena, campaign->settings, job->index),
           mvsl_describe_end(&arena, wait_status));
  }
  fflush(stdout);
  add_up(campaign, job);
  close(job->report);
  job->process = 0;
  mvsl_arena_release(&arena);
}

static void await_one(Campaign *campaign) {
  bool shows_progress = isatty(STDERR_FILENO);
  if (shows_progress)
    fprintf(stderr, "%" PRIu64 " of %" PRIu64 "\r", campaign->finished,
            campaign->settings->program_count);
  pid_t process = -1;
  int wait_status = mvsl_wait(&process);
  if (shows_progress)
    fputs("\033[K", stderr);
  for (int i = 0; i < campaign->settings->jobs; i++)
    if (campaign->jobs[i].process == process)
      finish(campaign, &campaign->jobs[i], wait_status);
}

static void print_count(uint64_t count, const char *what) {
  if (count)
    printf(", %" PRIu64 " %s", count, what);
}

// A failure needs no such warning, and may have kept a pass from its turn.
static MvslWords untested_passes(Campaign *campaign) {
  if (campaign->findings[MVSL_FOUND_FAILURE])
    return (MvslWords){0};
  MvslPassSet fired = 0;
  for (int i = 0; i < mvsl_pass_count(); i++)
    fired |= (MvslPassSet)(campaign->fired[i] != 0) << i;
  return mvsl_untested_passes(&campaign->arena, campaign->settings->options, fired);
}

static void print_untested(MvslWords names) {
  MVSL_EACH (name, names)
    printf("%s'%s'", name_at == 0 ? " But " : name_at + 1 < names.count ? ", " : " and ", name);
  if (names.count)
    printf(" never changed anything, and so %s not tested.", names.count == 1 ? "was" : "were");
}

static void print_enumeration(const MvslVerifySettings *settings) {
  const MvslEnumeration *enumeration = &settings->enumeration;
  int fully = 0;
  MVSL_EACH (batch, enumeration->batches)
    fully += mvsl_is_tried_fully(settings, batch) ? batch.count : 0;
  printf("Up to size %d there are %d programs, in %d batches. All are run audited, and the "
         "smallest %d plain too.\n",
         enumeration->size, enumeration->program_count, enumeration->batches.count, fully);
  fflush(stdout);
}

static void print_summary(const Campaign *campaign, MvslWords untested, double seconds) {
  const uint64_t *findings = campaign->findings;
  const MvslEnumeration *enumeration = &campaign->settings->enumeration;
  uint64_t total = enumeration->size ? (uint64_t)enumeration->program_count : campaign->finished;
  uint64_t undecided = total;
  for (int i = 0; i < MVSL_FINDING_COUNT; i++)
    undecided -= findings[i];
  printf("%s on which each pass did something:\n", enumeration->size ? "Batches" : "Programs");
  for (int i = 0; i < mvsl_pass_count(); i++)
    printf("  %-20s %" PRIu64 "\n", mvsl_pass_at(i)->name, campaign->fired[i]);
  printf("Tried %" PRIu64 " configuration%s in %.1f s: %" PRIu64
         " gave new code, which was run, and %" PRIu64 " did not.\n",
         campaign->configurations, campaign->configurations == 1 ? "" : "s", seconds,
         campaign->runs, campaign->configurations - campaign->runs);
  printf("Certified %" PRIu64 " of the %" PRIu64 " writes, assumptions and claims in that code.\n",
         campaign->proved, campaign->proved + campaign->unproved);
  printf("%" PRIu64 " program%s: %" PRIu64 " agreed", total, total == 1 ? "" : "s",
         findings[MVSL_FOUND_AGREEMENT]);
  if (campaign->traps)
    printf(" (%" PRIu64 " on a run-time error)", campaign->traps);
  print_count(findings[MVSL_FOUND_REJECTED], "rightly did not compile");
  print_count(findings[MVSL_FOUND_INCOMPARABLE], "could not be compared");
  print_count(findings[MVSL_FOUND_BAD_INPUT], "could not be read or compiled");
  print_count(undecided, "were left");
  printf(", %" PRIu64 " failed.", findings[MVSL_FOUND_FAILURE]);
  print_untested(untested);
  putchar('\n');
}

// An enumeration ends at its first failure, of which most larger programs would be variants.
static bool has_more(const Campaign *campaign) {
  return campaign->started < campaign->settings->program_count &&
         !(campaign->settings->enumeration.size && campaign->failures.count);
}

bool mvsl_run_campaign(const MvslVerifySettings *settings) {
  size_t size = sizeof(Job) * (size_t)settings->jobs;
  Campaign campaign = {.settings = settings, .jobs = mvsl_shared_memory(size)};
  size_t servers_size = sizeof(MvslJvmServer) * (size_t)settings->jobs;
  if (mvsl_options_use_jvm(settings->options))
    campaign.servers = mvsl_shared_memory(servers_size);
  double start_time = mvsl_seconds();
  if (settings->enumeration.size)
    print_enumeration(settings);
  while (has_more(&campaign) || campaign.finished < campaign.started) {
    for (int i = 0; i < settings->jobs && has_more(&campaign); i++)
      if (!campaign.jobs[i].process)
        start(&campaign, &campaign.jobs[i]);
    await_one(&campaign);
  }
  MvslWords untested = untested_passes(&campaign);
  print_summary(&campaign, untested, mvsl_seconds() - start_time);
  munmap(campaign.jobs, size);
  for (int i = 0; campaign.servers && i < settings->jobs; i++)
    mvsl_jvm_server_stop(&campaign.servers[i]);
  if (campaign.servers)
    munmap(campaign.servers, servers_size);
  mvsl_arena_release(&campaign.arena);
  return !campaign.findings[MVSL_FOUND_FAILURE] && !campaign.findings[MVSL_FOUND_BAD_INPUT] &&
         !(settings->options->requires_change && untested.count);
}
