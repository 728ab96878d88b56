// The lowering gives every intermediate result a local. Most go again here, since HotSpot decides
// what to inline by the size of bytecode, and an interpreted frame has a slot for each local.
//
//   long a = x; long unread = y; long b = a + 1L; x = b;   =>   x = x + 1L;
#include "lowering/to_java/method.h"

#include <string.h>

// Javac recurses on the depth of an expression, and no statement can be cut into parts.
enum { LONGEST_FOLDED = 160 };

typedef struct Simplifier {
  MvslArena *arena;
  int *reads, *writes; // by local
} Simplifier;

static void count_statement(const Simplifier *simplifier, const MvslJavaStatement *statement,
                            int change) {
  const char *text = statement->text;
  for (int local; (local = mvsl_java_next_local(&text)) >= 0;)
    simplifier->reads[local] += change;
  if (statement->kind == MVSL_JAVA_ASSIGNMENT)
    simplifier->writes[statement->local] += change;
}

static void count_block(const Simplifier *simplifier, MvslJavaBlock block) {
  MVSL_EACH (statement, block) {
    count_statement(simplifier, statement, 1);
    count_block(simplifier, statement->blocks[0]);
    count_block(simplifier, statement->blocks[1]);
  }
}

static bool is_dead(const Simplifier *simplifier, const MvslJavaStatement *statement) {
  return statement->is_pure && !simplifier->reads[statement->local] &&
         (!statement->declares || simplifier->writes[statement->local] == 1);
}

static void drop_dead(const Simplifier *simplifier, MvslJavaBlock *block) {
  int first = block->count;
  MVSL_EACH_REVERSED (statement, *block) {
    drop_dead(simplifier, &statement->blocks[1]);
    drop_dead(simplifier, &statement->blocks[0]);
    if (is_dead(simplifier, statement))
      count_statement(simplifier, statement, -1);
    else
      block->items[--first] = statement;
  }
  if (first)
    *block = (MvslJavaBlock){block->items + first, block->count - first, block->count - first};
}

// Whether no operator stands outside of its brackets.
static bool is_primary(const char *text) {
  int depth = 0;
  for (; *text; text++) {
    depth += (*text == '(' || *text == '[') - (*text == ')' || *text == ']');
    if (!depth && strchr(" !-", *text))
      return false;
  }
  return true;
}

// Whether the text from `start` to `end` is a whole expression, argument or index.
static bool stands_alone(const char *text, const char *start, const char *end) {
  bool opens = start == text || strchr("([", start[-1]) ||
               (start - text > 2 && start[-1] == ' ' &&
                (start[-2] == ',' || (start[-2] == '=' && start[-3] == ' ')));
  return opens && strchr(")],;", *end);
}

static bool fold(const Simplifier *simplifier, const MvslJavaStatement *definition,
                 MvslJavaStatement *user) {
  bool is_read_once = definition->is_pure && definition->declares &&
                      simplifier->reads[definition->local] == 1 &&
                      simplifier->writes[definition->local] == 1;
  if (!is_read_once || strlen(definition->text) + strlen(user->text) > LONGEST_FOLDED)
    return false;
  const char *end = user->text;
  int local = 0;
  do
    local = mvsl_java_next_local(&end);
  while (local >= 0 && local != definition->local);
  if (local < 0)
    return false;
  const char *start = memrchr(user->text, '$', (size_t)(end - user->text));
  bool is_bare = is_primary(definition->text) || stands_alone(user->text, start, end);
  user->text = mvsl_format(simplifier->arena, is_bare ? "%.*s%s%s" : "%.*s(%s)%s",
                           (int)(start - user->text), user->text, definition->text, end);
  return true;
}

// Only a definition just before its use is folded, so no write can lie between them.
static void fold_block(const Simplifier *simplifier, MvslJavaBlock *block) {
  int kept = 0;
  MVSL_EACH (statement, *block) {
    fold_block(simplifier, &statement->blocks[0]);
    fold_block(simplifier, &statement->blocks[1]);
    while (kept && fold(simplifier, block->items[kept - 1], statement))
      kept--;
    block->items[kept++] = statement;
  }
  block->count = kept;
}

void mvsl_java_simplify(MvslJavaMethod *method) {
  Simplifier simplifier = {method->arena, MVSL_NEW_ARRAY(method->arena, int, method->locals.count),
                           MVSL_NEW_ARRAY(method->arena, int, method->locals.count)};
  count_block(&simplifier, method->body);
  drop_dead(&simplifier, &method->body);
  fold_block(&simplifier, &method->body);
}
