// The report as JSON, with a line for each site. docs/explain.md lists the keys.
#include "tools/explain/report.h"

#include <inttypes.h>
#include <string.h>

// A file's name need not be UTF-8, and JSON must be.
static void print_string(FILE *out, const char *key, const char *text) {
  fprintf(out, "\"%s\": %s", key, text ? "\"" : "null");
  if (!text)
    return;
  for (const char *end = text + strlen(text); text < end;) {
    MvslCharacter character = mvsl_character_at(text, end);
    if (character.code == MVSL_INVALID_BYTE)
      fputs("\\ufffd", out);
    else if (character.code == '"' || character.code == '\\')
      fprintf(out, "\\%c", character.code);
    else if (character.code < ' ')
      fprintf(out, "\\u%04x", (unsigned)character.code);
    else
      fwrite(text, 1, (size_t)character.size, out);
    text += character.size;
  }
  fputc('"', out);
}

static void print_member(FILE *out, const char *key, const char *text) {
  print_string(out, key, text);
  fputs(", ", out);
}

static void print_site(FILE *out, const MvslSiteEntry *site) {
  fprintf(out, "{\"line\": %d, \"column\": %d, ", site->position.line, site->position.column);
  print_member(out, "kind", mvsl_site_kind_name(site->kind));
  print_member(out, "outcome", site->fate.outcome);
  print_member(out, "pass", site->fate.pass);
  print_member(out, "reason", site->fate.reason);
  fprintf(out,
          "\"executions\": %" PRIu64 ", \"bytes_copied\": %" PRIu64 ", \"wasted_bytes\": %" PRIu64
          "}",
          site->executions, site->bytes_copied, site->wasted_bytes);
}

static void print_buffer(FILE *out, const MvslBufferEntry *entry) {
  fprintf(out, "{\"line\": %d, \"column\": %d, ", entry->position.line, entry->position.column);
  print_member(out, "outcome", entry->fate.outcome);
  print_member(out, "pass", entry->fate.pass);
  print_member(out, "reason", entry->fate.reason);
  fprintf(out, "\"buffers_made\": %" PRIu64 ", \"bytes_filled\": %" PRIu64 "}", entry->buffers_made,
          entry->bytes_filled);
}

static void print_account(const MvslReport *report, const MvslAccount *account) {
  FILE *out = report->out;
  fputc('{', out);
  print_member(out, "file", report->source->name);
  print_member(out, "strategy", account->strategy);
  print_string(out, "error", account->error);
  fputs(",\n \"totals\": {", out);
#define PRINT_COUNTER(name) fprintf(out, "\"" #name "\": %" PRIu64 ", ", account->counters.name);
  MVSL_COUNTERS(PRINT_COUNTER)
#undef PRINT_COUNTER
  for (int i = 0; i < account->counters.added_count; i++)
    fprintf(out, "\"%s\": %" PRIu64 ", ", account->counters.added[i].name,
            account->counters.added[i].value);
  fprintf(out, "\"wasted_bytes\": %" PRIu64 "},\n \"sites\": [", account->wasted_bytes);
  MVSL_EACH (site, account->sites) {
    fputs(site_at ? ",\n  " : "\n  ", out);
    print_site(out, site);
  }
  fputs("],\n \"buffers\": [", out);
  MVSL_EACH (entry, account->buffers) {
    fputs(entry_at ? ",\n  " : "\n  ", out);
    print_buffer(out, &entry);
  }
  fputs("]}", out);
}

void mvsl_report_json(const MvslReport *report) {
  bool has_several = report->accounts.count > 1;
  fputs(has_several ? "{\"strategies\": [\n" : "", report->out);
  MVSL_EACH (account, report->accounts) {
    fputs(account_at ? ",\n" : "", report->out);
    print_account(report, &account);
  }
  fputs(has_several ? "]}\n" : "\n", report->out);
}
