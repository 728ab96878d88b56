// Printing the accounts of one source, in each format.
#ifndef MVSL_TOOLS_EXPLAIN_REPORT_H
#define MVSL_TOOLS_EXPLAIN_REPORT_H

#include "tools/explain/account.h"

typedef struct MvslReport {
  MvslArena *arena;
  FILE *out;
  const MvslSource *source;
  MVSL_VECTOR(MvslLine) lines;
  MVSL_VECTOR(MvslAccount) accounts; // one for each strategy
  bool lists_all;                    // in text, the sites that cost nothing too
} MvslReport;

void mvsl_report_text(const MvslReport *report);
void mvsl_report_json(const MvslReport *report);
void mvsl_report_html(const MvslReport *report);

// Phrases that the text and the page share, from text.c.
const char *mvsl_grouped(MvslArena *arena, uint64_t number);             // 12,345
const char *mvsl_fate_text(MvslArena *arena, const MvslSiteEntry *site); // copy moved by …
const char *mvsl_cost_text(MvslArena *arena, const MvslSiteEntry *site); // ran once, 80 bytes …

const char *mvsl_buffer_fate_text(MvslArena *arena,
                                  const MvslBufferEntry *entry); // array flat by …

#endif
