// An edit changes the tree just enough for the shrinker's printer to write it out. What it adds is
// text, which stands in the tree as a name.
#include "tools/mutate/edits.h"

#include "tools/mutate/phrases.h"
#include "tools/verify/cut.h"

#include <string.h>

// A swap is three statements.
enum { LONGEST_RUN = 3, FARTHEST_MOVE = 6 };

typedef struct Editor {
  MvslDraft *draft;
  MvslArena *arena;
  MvslEditSites sites;
} Editor;

static MvslExpr *new_expr(Editor *editor, MvslExpr expr) {
  MvslExpr *kept = MVSL_NEW(editor->arena, MvslExpr);
  *kept = expr;
  return kept;
}

static MvslExpr *verbatim(Editor *editor, const char *text) {
  return new_expr(editor, (MvslExpr){.kind = MVSL_EXPR_NAME, .name.text = text});
}

static MvslStatement assignment(Editor *editor, const char *place, const char *value) {
  return (MvslStatement){MVSL_STATEMENT_ASSIGN, .target = verbatim(editor, place),
                         .value = verbatim(editor, value)};
}

static MvslStatement discard(MvslExpr *value) {
  return (MvslStatement){MVSL_STATEMENT_DISCARD, .value = value};
}

static MvslStatement printing(Editor *editor, const char *place) {
  return discard(verbatim(editor, mvsl_format(editor->arena, "print(%s)", place)));
}

static MvslStatement binding(Editor *editor, MvslPlacePhrase source) {
  MvslVariable *variable = MVSL_NEW(editor->arena, MvslVariable);
  *variable = (MvslVariable){MVSL_VARIABLE_LET, mvsl_draft_name(editor->draft, "held_"),
                             .type = source.type};
  return (MvslStatement){MVSL_STATEMENT_BIND, .variable = variable,
                         .value = verbatim(editor, source.text)};
}

// Gives the gap after the statement.
static MvslEditSite insert(Editor *editor, MvslEditSite gap, MvslStatement statement) {
  MvslExpr *block = gap.expr;
  if (block->kind != MVSL_EXPR_BLOCK)
    *block = (MvslExpr){.kind = MVSL_EXPR_BLOCK, .block.result = new_expr(editor, *block)};
  MVSL_PUSH(editor->arena, block->block.statements, statement);
  MvslStatement *at = &block->block.statements.items[gap.index];
  memmove(at + 1, at, sizeof *at * (size_t)(block->block.statements.count - 1 - gap.index));
  *at = statement;
  gap.index++;
  return gap;
}

static MvslStatement *statement_after(MvslEditSite gap) {
  return &gap.expr->block.statements.items[gap.index];
}

static MvslStatement extract(MvslEditSite gap) {
  MvslStatement *at = statement_after(gap), statement = *at;
  memmove(at, at + 1, sizeof *at * (size_t)(--gap.expr->block.statements.count - gap.index));
  return statement;
}

static int draw_run(Editor *editor, MvslEditSite gap) {
  int left = gap.expr->block.statements.count - gap.index;
  int length = mvsl_draw_percent(editor->draft, 70) ? 1 : mvsl_draw(editor->draft, 2, LONGEST_RUN);
  return length < left ? length : left;
}

static bool put_write(Editor *editor, MvslEditSite gap) {
  MvslDraft *draft = editor->draft;
  MvslPlacePhrase place = mvsl_phrase_place(draft, gap.scope, NULL, true);
  if (!place.text)
    return false;
  bool resizes = place.type->kind == MVSL_TYPE_ARRAY && mvsl_draw_percent(draft, 60);
  const char *value = mvsl_phrase_value(draft, resizes ? place.type->element : place.type);
  if (!value)
    return false;
  if (!resizes)
    insert(editor, gap, assignment(editor, place.text, value));
  else if (mvsl_draw_percent(draft, 70))
    insert(editor, gap,
           discard(
               verbatim(editor, mvsl_format(editor->arena, "append(&%s, %s)", place.text, value))));
  else
    insert(editor, gap,
           discard(verbatim(editor, mvsl_format(editor->arena, "pop(&%s)", place.text))));
  return true;
}

// Draws a place to write, and another of its type.
static bool draw_pair(Editor *editor, MvslEditSite gap, bool writes_both, MvslPlacePhrase pair[2]) {
  pair[0] = mvsl_phrase_place(editor->draft, gap.scope, NULL, true);
  if (!pair[0].text)
    return false;
  pair[1] = mvsl_phrase_place(editor->draft, gap.scope, pair[0].type, writes_both);
  return pair[1].text && strcmp(pair[0].text, pair[1].text) != 0;
}

static bool put_copy(Editor *editor, MvslEditSite gap) {
  MvslPlacePhrase pair[2];
  if (!draw_pair(editor, gap, false, pair))
    return false;
  insert(editor, gap, assignment(editor, pair[0].text, pair[1].text));
  return true;
}

static bool put_swap(Editor *editor, MvslEditSite gap) {
  MvslPlacePhrase pair[2];
  if (!draw_pair(editor, gap, true, pair))
    return false;
  MvslStatement held = binding(editor, pair[0]);
  gap = insert(editor, gap, held);
  gap = insert(editor, gap, assignment(editor, pair[0].text, pair[1].text));
  insert(editor, gap, assignment(editor, pair[1].text, held.variable->name));
  return true;
}

// A copy that is printed later, and so shares its buffers until then.
static bool put_holder(Editor *editor, MvslEditSite gap) {
  MvslPlacePhrase source = mvsl_phrase_place(editor->draft, gap.scope, NULL, false);
  if (!source.text)
    return false;
  MvslStatement held = binding(editor, source);
  gap = insert(editor, gap, held);
  gap.index = mvsl_draw(editor->draft, gap.index, gap.expr->block.statements.count);
  insert(editor, gap, printing(editor, held.variable->name));
  return true;
}

// It shows what the example's own output may not.
static bool put_print(Editor *editor, MvslEditSite gap) {
  MvslPlacePhrase place = mvsl_phrase_place(editor->draft, gap.scope, NULL, false);
  if (place.text)
    insert(editor, gap, printing(editor, place.text));
  return place.text != NULL;
}

static MvslExpr branch(Editor *editor, const MvslVisible *scope, MvslExpr *one, MvslExpr *other) {
  MvslExpr *condition = verbatim(editor, mvsl_phrase_condition(editor->draft, scope));
  return (MvslExpr){.kind = MVSL_EXPR_IF, .branch = {condition, one, other}};
}

static bool put_branch_around(Editor *editor, MvslEditSite gap) {
  MvslEditSite arm = {.expr = verbatim(editor, "0")};
  for (int left = draw_run(editor, gap); left > 0; left--)
    arm = insert(editor, arm, extract(gap));
  MvslExpr guarded = branch(editor, gap.scope, arm.expr, verbatim(editor, "0"));
  insert(editor, gap, discard(new_expr(editor, guarded)));
  return true;
}

static bool put_choice(Editor *editor, MvslEditSite value) {
  MvslPlacePhrase other = mvsl_phrase_place(editor->draft, value.scope, value.expr->type, false);
  if (other.text)
    *value.expr =
        branch(editor, value.scope, new_expr(editor, *value.expr), verbatim(editor, other.text));
  return other.text != NULL;
}

// The gaps are in the order of the text, so a near one may be inside or outside a branch or a loop.
static bool move_statements(Editor *editor, MvslEditSite from) {
  const MvslEditSiteList *gaps = &editor->sites.gaps;
  int at = 0;
  while (gaps->items[at].expr != from.expr || gaps->items[at].index != from.index)
    at++;
  at += mvsl_draw(editor->draft, -FARTHEST_MOVE, FARTHEST_MOVE);
  if (at < 0 || at >= gaps->count)
    return false;
  MvslEditSite to = gaps->items[at];
  MvslStatement run[LONGEST_RUN];
  int length = draw_run(editor, from);
  if (to.expr == from.expr && to.index >= from.index) {
    to.index -= length;
    if (to.index <= from.index)
      return false;
  }
  for (int i = 0; i < length; i++)
    run[i] = extract(from);
  // A run that is moved into itself is thereby removed.
  for (int i = 0; i < length; i++)
    to = insert(editor, to, run[i]);
  return true;
}

// Where a copy of a variable goes, that variable takes its place.
static bool remove_statements(Editor *editor, MvslEditSite gap) {
  for (int left = draw_run(editor, gap); left > 0; left--) {
    MvslStatement gone = extract(gap);
    if (gone.kind != MVSL_STATEMENT_BIND || gone.value->kind != MVSL_EXPR_NAME)
      continue;
    MVSL_EACH (use, editor->sites.names)
      if (use.expr->name.variable == gone.variable)
        use.expr->name = gone.value->name;
  }
  return true;
}

static bool exchange_arms(Editor *editor, MvslEditSite site) {
  (void)editor;
  MvslExpr *then = site.expr->branch.then;
  site.expr->branch.then = site.expr->branch.otherwise;
  site.expr->branch.otherwise = then;
  return true;
}

static bool remove_branch(Editor *editor, MvslEditSite site) {
  MvslExpr *expr = site.expr;
  *expr = mvsl_draw_percent(editor->draft, 50) ? *expr->branch.then : *expr->branch.otherwise;
  return true;
}

const char *mvsl_edit_program(MvslDraft *draft, const MvslProgram *program) {
  Editor editor = {draft, draft->arena, mvsl_edit_sites(draft->arena, program)};
  const MvslEditSites *sites = &editor.sites;
  const struct {
    bool (*make)(Editor *, MvslEditSite);
    const MvslEditSiteList *sites;
    int percent;
  } edits[] = {
      {put_write, &sites->gaps, 30},
      {put_copy, &sites->gaps, 10},
      {put_swap, &sites->gaps, 10},
      {put_holder, &sites->gaps, 10},
      {put_print, &sites->gaps, 8},
      {put_branch_around, &sites->statements, 7},
      {put_choice, &sites->values, 5},
      {move_statements, &sites->statements, 10},
      {remove_statements, &sites->statements, 6},
      {exchange_arms, &sites->branches, 2},
      {remove_branch, &sites->branches, 2},
  };
  int at = 0;
  for (int drawn = mvsl_draw(draft, 0, 99); drawn >= edits[at].percent; at++)
    drawn -= edits[at].percent;
  const MvslEditSiteList *choices = edits[at].sites;
  if (!choices->count ||
      !edits[at].make(&editor, choices->items[mvsl_draw(draft, 0, choices->count - 1)]))
    return NULL;
  return mvsl_cut(draft->arena, program, (MvslCut){0}).text;
}
