// The report as one page: the totals, then the source with its sites marked and a column of costs
// for each strategy. It has no script and loads nothing, and all text goes through print_escaped.
#include "tools/explain/report.h"

#include "support/diagnostics.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

static const char head[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" "
    "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<style>\n"
    "body{margin:24px 24px 320px;font:14px/1.5 system-ui,sans-serif;color:#1c2128;"
    "background:#fff}\n"
    "h1{font-size:20px;margin:0 0 12px;overflow-wrap:anywhere}\n"
    "table{border-collapse:collapse}\n"
    "th,td{padding:0 10px;text-align:left;vertical-align:top}\n"
    "thead th{border-bottom:1px solid #8c959f;background:#fff}\n"
    "h2{font-size:16px;margin:24px 0 8px;overflow-wrap:anywhere}\n"
    "#totals td,.figure{text-align:right;font-variant-numeric:tabular-nums}\n"
    "#totals .links{text-align:left}\n"
    "#source{width:100%}\n"
    "#source thead th{position:sticky;top:0;z-index:1}\n"
    "#source tbody tr:hover,tr:target{background:#f0f3f6}\n"
    "#source tbody tr{scroll-margin-top:30vh}\n"
    "#source tbody th{width:1%;text-align:right;color:#656d76;font-weight:400;user-select:none}\n"
    ".code{position:relative;font:13px/21px ui-monospace,monospace;white-space:pre-wrap;"
    "overflow-wrap:anywhere;tab-size:4;min-width:40ch}\n"
    ".cost{position:relative;width:1%;border-left:1px solid "
    "#d8dee4;font-size:12px;line-height:21px}\n"
    ".cost .site{display:block;width:max-content}\n"
    ".site,.key{border-radius:3px;border-bottom:2px solid}\n"
    ".key,.cost .site{padding:0 4px;border-bottom-width:0}\n"
    ".site{cursor:help}\n"
    ".site:focus{outline:2px solid #0550ae;outline-offset:1px}\n"
    ".heat0{background:#dcf5e3;border-color:#2da44e}\n"
    ".heat1{background:#ddebff;border-color:#4b8fe8}\n"
    ".heat2{background:#fff0b3;border-color:#bf8700}\n"
    ".heat3{background:#ffc38a;border-color:#c9560c}\n"
    ".heat4{background:#b91c1c;border-color:#6b0f0f;color:#fff}\n"
    ".tip{display:none;position:absolute;z-index:2;top:100%;left:10px;width:max-content;"
    "max-width:min(620px,80vw);padding:4px 12px;border-radius:6px;background:#1c2128;color:#fff;"
    "font:13px/1.45 system-ui,sans-serif;white-space:normal;pointer-events:none}\n"
    ".cost .tip{left:auto;right:0;max-width:min(620px,45vw)}\n"
    ".tip>span{display:block;margin:6px 0}\n"
    ".tip i{display:block;color:#ffd8a8;font-style:normal}\n"
    ".site:hover>.tip,.site:focus>.tip{display:block}\n"
    ".site:hover>.tip{z-index:3}\n"
    ".error{color:#b91c1c}\n"
    "</style>\n";

static const char legend[] = "<p><span class=\"key heat0\">costs nothing</span> "
                             "<span class=\"key heat1\">runs, copies no bytes</span> "
                             "<span class=\"key heat2\">copies</span> "
                             "<span class=\"key heat3\">at least 5% of the costliest</span> "
                             "<span class=\"key heat4\">at least 50%</span> "
                             "Point at a mark, or reach it with Tab, for the reason.</p>\n";

// The sites of one strategy in the order of the source, and how far they have been printed.
typedef struct Column {
  const MvslAccount *account;
  MvslSites sites;
  int line_start, next;
} Column;

typedef struct Page {
  const MvslReport *report;
  MvslArena *arena;
  FILE *out;
  MVSL_VECTOR(Column) columns;
  uint64_t most_bytes; // of any site
  int tip_count;
} Page;

static void print_escaped(FILE *out, const char *text, const char *end) {
  while (text < end) {
    MvslCharacter character = mvsl_character_at(text, end);
    if (!mvsl_is_printable(character.code))
      fputs("&#xFFFD;", out);
    else if (character.size == 1 && strchr("<>&\"'", character.code))
      fprintf(out, "&#%d;", character.code);
    else
      fwrite(text, 1, (size_t)character.size, out);
    text += character.size;
  }
}

// Prints text between two pieces of markup.
static void print(const Page *page, const char *before, const char *text, const char *after) {
  fputs(before, page->out);
  print_escaped(page->out, text, text + strlen(text));
  fputs(after, page->out);
}

static int heat_of(const Page *page, const MvslSiteEntry *site) {
  if (!site->bytes_copied)
    return site->executions != 0;
  return 2 + (site->bytes_copied >= page->most_bytes / 20) +
         (site->bytes_copied >= page->most_bytes / 2);
}

static void open_mark(Page *page, int heat) {
  fprintf(page->out, "<span class=\"site heat%d\" tabindex=\"0\" aria-describedby=\"tip%d\">", heat,
          ++page->tip_count);
}

static void open_tip(const Page *page) {
  fprintf(page->out, "<span class=\"tip\" role=\"tooltip\" id=\"tip%d\">", page->tip_count);
}

static void print_fate(const Page *page, const Column *column, const MvslSiteEntry *site) {
  print(page, "<span><b>", column->account->strategy, ": ");
  print(page, "", mvsl_fate_text(page->arena, site), "</b><br>");
  print(page, "", site->fate.reason, "");
  if (site->executions)
    print(page, "<i>", mvsl_cost_text(page->arena, site), "</i>");
  fputs("</span>", page->out);
}

// The column's site at `index`, if it is on that line.
static const MvslSiteEntry *site_on(const Column *column, int index, int line) {
  return index < column->sites.count && column->sites.items[index]->position.line <= line
             ? column->sites.items[index]
             : NULL;
}

// The position in the line of the next site of any strategy, or 0.
static int next_mark(const Page *page, int line, int after) {
  int nearest = 0;
  MVSL_EACH (column, page->columns) {
    const MvslSiteEntry *site = NULL;
    for (int i = column.next; (site = site_on(&column, i, line)); i++)
      if (site->position.column > after)
        break;
    if (site && (!nearest || site->position.column < nearest))
      nearest = site->position.column;
  }
  return nearest;
}

static int hottest(const Page *page, MvslPosition at) {
  int heat = 0;
  MVSL_EACH (column, page->columns) {
    const MvslSiteEntry *site = NULL;
    for (int i = column.next;
         (site = site_on(&column, i, at.line)) && site->position.column <= at.column; i++)
      heat = heat_of(page, site) > heat ? heat_of(page, site) : heat;
  }
  return heat;
}

static void print_mark(Page *page, MvslPosition at, const char *text, const char *end) {
  open_mark(page, hottest(page, at));
  print_escaped(page->out, text, end);
  open_tip(page);
  for (int i = 0; i < page->columns.count; i++) {
    Column *column = &page->columns.items[i];
    for (const MvslSiteEntry *site = NULL;
         (site = site_on(column, column->next, at.line)) && site->position.column <= at.column;
         column->next++)
      print_fate(page, column, site);
  }
  fputs("</span></span>", page->out);
}

static bool is_in_name(char byte) { return byte & 0x80 || isalnum(byte) || byte == '_'; }

// A mark covers a name or else one character, and ends where the next begins.
static void print_code(Page *page, int number) {
  MvslLine line = page->report->lines.items[number - 1];
  const char *text = line.text, *end = line.text + line.size;
  int column = 1;
  for (int mark = next_mark(page, number, 0); mark;) {
    const char *start = text;
    for (; column < mark && text < end; column++)
      text += mvsl_character_at(text, end).size;
    print_escaped(page->out, start, text);
    int next = next_mark(page, number, mark);
    for (start = text; text < end && column != next; column++) {
      if (text > start && !(is_in_name(*start) && is_in_name(*text)))
        break;
      text += mvsl_character_at(text, end).size;
    }
    print_mark(page, (MvslPosition){number, mark}, start, text);
    mark = next;
  }
  print_escaped(page->out, text, end);
}

static const char *rounded_size(MvslArena *arena, uint64_t bytes) {
  if (bytes < 1000)
    return mvsl_format(arena, "%d B", (int)bytes);
  const char *prefix = "kMGTPE";
  double size = (double)bytes / 1000;
  for (; size >= 999.95; prefix++)
    size /= 1000;
  return mvsl_format(arena, "%.1f %cB", size, *prefix);
}

// Short, to leave the width to the source. The tip has the exact figures.
static const char *brief_cost(MvslArena *arena, const MvslSiteEntry *site) {
  if (!site->bytes_copied)
    return mvsl_format(arena, "%s × %s", mvsl_site_kind_name(site->kind),
                       mvsl_grouped(arena, site->executions));
  const char *size = rounded_size(arena, site->bytes_copied);
  if (!site->wasted_bytes)
    return size;
  if (site->wasted_bytes == site->bytes_copied)
    return mvsl_format(arena, "%s, all wasted", size);
  int percent = (int)(100.0 * (double)site->wasted_bytes / (double)site->bytes_copied);
  return mvsl_format(arena, "%s, %d%% wasted", size, percent);
}

static void print_costs(Page *page, Column *column) {
  fputs("<td class=\"cost\">", page->out);
  for (; column->line_start < column->next; column->line_start++) {
    const MvslSiteEntry *site = column->sites.items[column->line_start];
    if (!heat_of(page, site))
      continue;
    open_mark(page, heat_of(page, site));
    print(page, "", brief_cost(page->arena, site), "");
    open_tip(page);
    print_fate(page, column, site);
    fputs("</span></span>", page->out);
  }
  fputs("</td>", page->out);
}

static void print_source(Page *page) {
  fputs("<table id=\"source\">\n<thead><tr><th>Line</th><th>Source</th>", page->out);
  MVSL_EACH (column, page->columns) {
    print(page, "<th scope=\"col\">", column.account->strategy, "</th>");
  }
  fputs("</tr></thead>\n<tbody>\n", page->out);
  for (int line = 1; line <= page->report->lines.count; line++) {
    fprintf(page->out, "<tr id=\"line%d\"><th scope=\"row\">%d</th><td class=\"code\">", line,
            line);
    print_code(page, line);
    fputs("</td>", page->out);
    for (int i = 0; i < page->columns.count; i++)
      print_costs(page, &page->columns.items[i]);
    fputs("</tr>\n", page->out);
  }
  fputs("</tbody>\n</table>\n", page->out);
}

static void print_total(const Page *page, const MvslAccount *account) {
  enum { MOST_LINKS = 5 };
  print(page, "<tr><th scope=\"row\">", account->strategy, "</th>");
  uint64_t figures[] = {account->counters.bytes_copied, account->wasted_bytes,
                        account->counters.uniqueness_checks, account->counters.buffers_made,
                        account->counters.bytes_filled};
  for (int i = 0; i < MVSL_COUNT(figures); i++)
    print(page, "<td>", mvsl_grouped(page->arena, figures[i]), "</td>");
  fputs("<td class=\"links\">", page->out);
  MVSL_EACH (site, account->sites) {
    if (site_at == MOST_LINKS || !heat_of(page, site))
      break;
    fprintf(page->out, "<a href=\"#line%d\">%d:%d</a> ", site->position.line, site->position.line,
            site->position.column);
  }
  fputs("</td></tr>\n", page->out);
}

static void print_totals(const Page *page) {
  fputs("<table id=\"totals\">\n<thead><tr><th>Strategy</th><th class=\"figure\">Bytes copied</th>"
        "<th class=\"figure\">Wasted</th><th class=\"figure\">Uniqueness checks</th>"
        "<th class=\"figure\">Buffers made</th><th class=\"figure\">Bytes filled</th>"
        "<th>Costliest sites</th></tr></thead>\n<tbody>\n",
        page->out);
  MVSL_EACH (column, page->columns) {
    print_total(page, column.account);
  }
  fputs("</tbody>\n</table>\n", page->out);
  MVSL_EACH (column, page->columns) {
    if (!column.account->error)
      continue;
    print(page, "<p class=\"error\">Under ", column.account->strategy, " ");
    print(page, "the figures end where the run did: ", column.account->error, "</p>\n");
  }
}

static void print_buffers(const Page *page, const MvslAccount *account) {
  if (!account->buffers.count)
    return;
  print(page, "<h2>Buffers under ", account->strategy, "</h2>\n");
  fputs("<table class=\"buffers\">\n<thead><tr><th>Where</th><th class=\"figure\">Buffers made</th>"
        "<th class=\"figure\">Bytes filled</th><th>Why</th></tr></thead>\n<tbody>\n",
        page->out);
  MVSL_EACH (entry, account->buffers) {
    fprintf(page->out, "<tr><td><a href=\"#line%d\">%d:%d</a></td>", entry.position.line,
            entry.position.line, entry.position.column);
    print(page, "<td class=\"figure\">", mvsl_grouped(page->arena, entry.buffers_made), "</td>");
    print(page, "<td class=\"figure\">", mvsl_grouped(page->arena, entry.bytes_filled), "</td>");
    print(page, "<td><b>", mvsl_buffer_fate_text(page->arena, &entry), "</b>: ");
    print(page, "", entry.fate.reason, "</td></tr>\n");
  }
  fputs("</tbody>\n</table>\n", page->out);
}

static void add_column(Page *page, const MvslAccount *account) {
  Column column = {.account = account};
  MVSL_EACH (site, account->sites) {
    MVSL_PUSH(page->arena, column.sites, site);
    if (site->bytes_copied > page->most_bytes)
      page->most_bytes = site->bytes_copied;
  }
  if (column.sites.count)
    qsort((void *)column.sites.items, (size_t)column.sites.count, sizeof *column.sites.items,
          mvsl_by_position);
  MVSL_PUSH(page->arena, page->columns, column);
}

void mvsl_report_html(const MvslReport *report) {
  Page page = {.report = report, .arena = report->arena, .out = report->out};
  for (int i = 0; i < report->accounts.count; i++)
    add_column(&page, &report->accounts.items[i]);
  fputs(head, page.out);
  print(&page, "<title>Copies in ", report->source->name, "</title>\n");
  print(&page, "<h1>Copies in ", report->source->name, "</h1>\n");
  print_totals(&page);
  fputs(legend, page.out);
  print_source(&page);
  MVSL_EACH (account, report->accounts)
    print_buffers(&page, &account);
  fputs("</html>\n", page.out);
}
