// Cuts a method that HotSpot would not compile into parts that it will. Blocks are cut innermost
// first, so a loop that fits in a part stays whole.
#include "lowering/to_java/method.h"

#include <ctype.h>
#include <string.h>

// A local that parts share takes up to 7 bytes where 4 were counted, so a part needs room to grow.
enum { LARGEST_PART = 4000, CALL_OF_PART = 36, BRANCH = 12, LOCAL = 4 };

static bool is_in_name(char letter) { return isalnum((unsigned char)letter) || letter == '_'; }

// A bound on the bytecode of a text, token by token.
static int size_of_text(const char *text) {
  enum { CONSTANT_OR_MEMBER = 3, TEST = 9 };
  int size = 2;
  while (*text) {
    char first = *text++;
    if (first == '$' || first == '@' || is_in_name(first)) {
      while (is_in_name(*text))
        text++;
      bool only_qualifies = isupper((unsigned char)first) && *text == '.';
      size += first == '$' ? LOCAL : only_qualifies ? 0 : CONSTANT_OR_MEMBER;
    } else if (strchr("<>!?", first) || (first == '=' && *text == '=')) {
      text += strspn(text, "<>=");
      size += TEST;
    } else {
      size += !strchr(" .,;()]", first);
    }
  }
  return size;
}

static int size_of_block(MvslJavaBlock block) {
  int size = 0;
  MVSL_EACH (statement, block)
    size += statement->size;
  return size;
}

static int size_of_statement(const MvslJavaStatement *statement) {
  int size = size_of_text(statement->text);
  switch (statement->kind) {
  case MVSL_JAVA_PLAIN:
  case MVSL_JAVA_EXIT:
    return size;
  case MVSL_JAVA_ASSIGNMENT:
    return size + LOCAL;
  case MVSL_JAVA_IF:
  case MVSL_JAVA_LOOP:
    return size + BRANCH + size_of_block(statement->blocks[0]) +
           size_of_block(statement->blocks[1]);
  case MVSL_JAVA_PART:
    break;
  }
  return CALL_OF_PART;
}

// Stops counting at the first size that is too large for a method, so that no sum overflows.
static int measure(MvslJavaBlock block) {
  int size = 0;
  for (int i = 0; i < block.count && size <= MVSL_JAVA_LARGEST_METHOD; i++) {
    MvslJavaStatement *statement = block.items[i];
    measure(statement->blocks[0]);
    measure(statement->blocks[1]);
    size += statement->size = size_of_statement(statement);
  }
  return size;
}

// Replaces each longest run of statements that fits in a part with a call, unless that is larger.
static void outline(MvslArena *arena, MvslJavaBlock *block) {
  MvslJavaBlock rest = {0};
  for (int first = 0, end = 0; first < block->count; first = end) {
    int size = 0;
    while (end < block->count && block->items[end]->kind != MVSL_JAVA_EXIT &&
           (end == first || size + block->items[end]->size <= LARGEST_PART))
      size += block->items[end++]->size;
    if (size <= CALL_OF_PART) {
      end += end == first;
      for (int i = first; i < end; i++)
        MVSL_PUSH(arena, rest, block->items[i]);
      continue;
    }
    MvslJavaStatement *part = MVSL_NEW(arena, MvslJavaStatement);
    *part = (MvslJavaStatement){MVSL_JAVA_PART, "", .size = CALL_OF_PART,
                                .blocks = {{block->items + first, end - first, end - first}}};
    MVSL_PUSH(arena, rest, part);
  }
  *block = rest;
}

// Leaves each statement of the block small enough for a part.
static void cut_statements(MvslArena *arena, MvslJavaBlock block) {
  MVSL_EACH (statement, block) {
    MvslJavaBlock *inner = statement->blocks;
    cut_statements(arena, inner[0]);
    cut_statements(arena, inner[1]);
    while ((statement->size = size_of_statement(statement)) > LARGEST_PART &&
           inner[0].count + inner[1].count)
      outline(arena, &inner[size_of_block(inner[1]) > size_of_block(inner[0])]);
  }
}

void mvsl_java_split(MvslJavaMethod *method) {
  if (measure(method->body) <= MVSL_JAVA_LARGEST_METHOD)
    return;
  cut_statements(method->arena, method->body);
  do
    outline(method->arena, &method->body);
  while (size_of_block(method->body) > LARGEST_PART);
}
