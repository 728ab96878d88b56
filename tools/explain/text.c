// The report as diagnostics, which an editor can jump through.
//
//   undo.mvs:9:12: remark: copy kept: `base` is read again at 14:3
//   var next = base in
//              ^
//   undo.mvs:9:12: note: ran 10 times, 8,000 bytes copied, 800 wasted
#include "tools/explain/report.h"

#include "support/diagnostics.h"

#include <inttypes.h>
#include <string.h>

const char *mvsl_grouped(MvslArena *arena, uint64_t number) {
  if (number < 1000)
    return mvsl_format(arena, "%" PRIu64, number);
  return mvsl_format(arena, "%s,%03" PRIu64, mvsl_grouped(arena, number / 1000), number % 1000);
}

const char *mvsl_fate_text(MvslArena *arena, const MvslSiteEntry *site) {
  const char *pass = site->fate.pass;
  return mvsl_format(arena, "%s %s%s%s", mvsl_site_kind_name(site->kind), site->fate.outcome,
                     pass ? " by " : "", pass ? pass : "");
}

const char *mvsl_cost_text(MvslArena *arena, const MvslSiteEntry *site) {
  const char *runs = site->executions == 1 ? "ran once"
                                           : mvsl_format(arena, "ran %s times",
                                                         mvsl_grouped(arena, site->executions));
  if (!site->bytes_copied)
    return runs;
  return mvsl_format(arena, "%s, %s bytes copied, %s wasted", runs,
                     mvsl_grouped(arena, site->bytes_copied),
                     mvsl_grouped(arena, site->wasted_bytes));
}

const char *mvsl_buffer_fate_text(MvslArena *arena, const MvslBufferEntry *entry) {
  return entry->fate.pass
             ? mvsl_format(arena, "array %s by %s", entry->fate.outcome, entry->fate.pass)
             : "buffer made";
}

// `cost` may be null.
static void print_remark(const MvslReport *report, MvslPosition at, const char *fate,
                         const char *reason, const char *cost) {
  const char *where =
      mvsl_format(report->arena, "%s:%d:%d", report->source->name, at.line, at.column);
  fprintf(report->out, "%s: remark: %s: %s\n", where, fate, reason);
  if (at.line >= 1 && at.line <= report->lines.count)
    mvsl_print_excerpt(report->out, report->lines.items[at.line - 1], at.column);
  if (cost)
    fprintf(report->out, "%s: note: %s\n", where, cost);
}

static void print_site(const MvslReport *report, const MvslSiteEntry *site) {
  print_remark(report, site->position, mvsl_fate_text(report->arena, site), site->fate.reason,
               site->executions ? mvsl_cost_text(report->arena, site) : NULL);
}

static void print_buffers(const MvslReport *report, const MvslAccount *account) {
  MvslArena *arena = report->arena;
  MVSL_EACH (entry, account->buffers) {
    const char *cost = mvsl_format(arena, "buffers made: %s, with %s bytes filled",
                                   mvsl_grouped(arena, entry.buffers_made),
                                   mvsl_grouped(arena, entry.bytes_filled));
    if (entry.buffers_made || report->lists_all)
      print_remark(report, entry.position, mvsl_buffer_fate_text(arena, &entry), entry.fate.reason,
                   entry.bytes_filled || entry.buffers_made ? cost : NULL);
  }
}

typedef struct Tally {
  const char *fate;
  int count;
} Tally;

// Counts the sites from `first` on by their fate.
static void summarise(const MvslReport *report, const MvslAccount *account, int first) {
  MVSL_VECTOR(Tally) tallies = {0};
  for (int i = first; i < account->sites.count; i++) {
    const char *fate = mvsl_fate_text(report->arena, account->sites.items[i]);
    int at = 0;
    while (at < tallies.count && strcmp(tallies.items[at].fate, fate) != 0)
      at++;
    if (at == tallies.count)
      MVSL_PUSH(report->arena, tallies, (Tally){fate, 0});
    tallies.items[at].count++;
  }
  if (tallies.count)
    fprintf(report->out, "%s: note: sites that cost nothing, which --all lists:\n",
            report->source->name);
  MVSL_EACH (tally, tallies) {
    fprintf(report->out, "%8d  %s\n", tally.count, tally.fate);
  }
}

static void print_account(const MvslReport *report, const MvslAccount *account) {
  MvslArena *arena = report->arena;
  const char *name = report->source->name;
  fprintf(report->out,
          "%s: under %s: %s bytes copied, %s wasted; uniqueness checks: %s; "
          "buffers made: %s, with %s bytes filled\n",
          name, account->strategy, mvsl_grouped(arena, account->counters.bytes_copied),
          mvsl_grouped(arena, account->wasted_bytes),
          mvsl_grouped(arena, account->counters.uniqueness_checks),
          mvsl_grouped(arena, account->counters.buffers_made),
          mvsl_grouped(arena, account->counters.bytes_filled));
  if (account->error)
    fprintf(report->out, "%s: warning: the figures end where the run did: %s\n", name,
            account->error);
  int listed = 0;
  MVSL_EACH (site, account->sites) {
    if (!report->lists_all && !site->executions && !site->bytes_copied)
      break;
    print_site(report, site);
    listed++;
  }
  summarise(report, account, listed);
  print_buffers(report, account);
}

void mvsl_report_text(const MvslReport *report) {
  MVSL_EACH (account, report->accounts) {
    if (account_at)
      fputc('\n', report->out);
    print_account(report, &account);
  }
}
