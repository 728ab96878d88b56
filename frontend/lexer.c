// The lexer takes the longest token at each point. It may look one byte past a byte that it has
// matched, because the text ends in a NUL that matches nothing.
#include "frontend/lexer.h"

#include "frontend/stray_characters.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <utf8proc.h>

enum { NEXT_LINE = 0x85 }; // white space, though Unicode files it with the controls

static bool is_digit(int32_t code) { return code >= '0' && code <= '9'; }

static bool is_in_categories(int32_t code, utf8proc_category_t first, utf8proc_category_t last) {
  if (code == MVSL_INVALID_BYTE)
    return false;
  utf8proc_category_t category = utf8proc_category(code);
  return category >= first && category <= last;
}

static bool is_space(int32_t code) {
  return (code >= '\t' && code <= '\r') || code == NEXT_LINE ||
         is_in_categories(code, UTF8PROC_CATEGORY_ZS, UTF8PROC_CATEGORY_ZP);
}

static bool starts_name(int32_t code) {
  return code == '_' || is_in_categories(code, UTF8PROC_CATEGORY_LU, UTF8PROC_CATEGORY_LO);
}

// The categories of letters, marks and decimal digits are numbered in a row.
static bool continues_name(int32_t code) {
  return code == '_' || is_in_categories(code, UTF8PROC_CATEGORY_LU, UTF8PROC_CATEGORY_ND);
}

static bool at_end(const MvslLexer *lexer) { return lexer->next == lexer->end; }

static MvslCharacter peek(const MvslLexer *lexer) {
  return mvsl_character_at(lexer->next, lexer->end);
}

static void advance(MvslLexer *lexer) {
  if (*lexer->next == '\n')
    lexer->position = (MvslPosition){lexer->position.line + 1, 0};
  lexer->position.column++;
  lexer->next += peek(lexer).size;
}

// Steps over `text`, which is ASCII, if it comes next.
static bool take(MvslLexer *lexer, const char *text) {
  int size = 0;
  for (; text[size]; size++)
    if (lexer->next[size] != text[size])
      return false;
  lexer->next += size;
  lexer->position.column += size;
  return true;
}

// Skips the rest of a comment whose `/*` was taken. Gives false if it never ends.
static bool skip_block_comment(MvslLexer *lexer) {
  for (int depth = 1; depth > 0;) {
    if (at_end(lexer))
      return false;
    if (take(lexer, "/*"))
      depth++;
    else if (take(lexer, "*/"))
      depth--;
    else
      advance(lexer);
  }
  return true;
}

// Skips white space and comments. Gives false, and the position of its start, for an open comment.
static bool skip_blanks(MvslLexer *lexer, MvslPosition *comment) {
  while (!at_end(lexer)) {
    *comment = lexer->position;
    if (is_space(peek(lexer).code)) {
      advance(lexer);
    } else if (take(lexer, "//")) {
      while (!at_end(lexer) && *lexer->next != '\n')
        advance(lexer);
    } else if (!take(lexer, "/*")) {
      break;
    } else if (!skip_block_comment(lexer)) {
      return false;
    }
  }
  return true;
}

static void fail(MvslToken *token, const char *message) {
  token->kind = MVSL_TOKEN_ERROR;
  token->message = message;
}

static MvslTokenKind word_kind(const char *text, size_t size) {
  static const struct {
    const char *text;
    MvslTokenKind kind;
  } keywords[] = {
      {"_", MVSL_TOKEN_UNDERSCORE}, {"struct", MVSL_TOKEN_STRUCT}, {"let", MVSL_TOKEN_LET},
      {"var", MVSL_TOKEN_VAR},      {"fun", MVSL_TOKEN_FUN},       {"func", MVSL_TOKEN_FUN},
      {"in", MVSL_TOKEN_IN},        {"inout", MVSL_TOKEN_INOUT},   {"if", MVSL_TOKEN_IF},
      {"while", MVSL_TOKEN_WHILE},  {"as", MVSL_TOKEN_AS},
  };
  for (int i = 0; i < MVSL_COUNT(keywords); i++)
    if (strlen(keywords[i].text) == size && !memcmp(keywords[i].text, text, size))
      return keywords[i].kind;
  return MVSL_TOKEN_NAME;
}

static void lex_word(MvslLexer *lexer, MvslToken *token) {
  while (!at_end(lexer) && continues_name(peek(lexer).code))
    advance(lexer);
  token->kind = word_kind(token->text, (size_t)(lexer->next - token->text));
}

static uint64_t take_digits(MvslLexer *lexer) {
  uint64_t value = 0;
  for (; is_digit(*lexer->next); advance(lexer)) {
    uint64_t digit = (uint64_t)(*lexer->next - '0');
    value = value > (UINT64_MAX - digit) / 10 ? UINT64_MAX : 10 * value + digit;
  }
  return value;
}

static bool take_fraction(MvslLexer *lexer) {
  if (lexer->next[0] != '.' || !is_digit(lexer->next[1]))
    return false;
  advance(lexer);
  take_digits(lexer);
  return true;
}

static bool at_pasted_mark(const MvslLexer *lexer) {
  if (at_end(lexer))
    return false;
  int32_t code = peek(lexer).code;
  return code >= 0x80 && !is_space(code) && !continues_name(code);
}

static bool take_exponent(MvslLexer *lexer) {
  MvslLexer ahead = *lexer;
  if (!take(&ahead, "e") && !take(&ahead, "E"))
    return false;
  if (!take(&ahead, "+"))
    take(&ahead, "-");
  // In `1.0e−3` the fault is the typographic minus, which the next token reports, and not the `e`.
  if (!is_digit(*ahead.next) && !at_pasted_mark(&ahead))
    return false;
  take_digits(&ahead);
  *lexer = ahead;
  return true;
}

static void lex_number(MvslLexer *lexer, MvslToken *token) {
  token->kind = MVSL_TOKEN_INT;
  token->integer = take_digits(lexer);
  bool has_fraction = take_fraction(lexer);
  bool has_exponent = take_exponent(lexer);
  if (!has_fraction && !has_exponent)
    return;

  token->kind = MVSL_TOKEN_FLOAT;
  token->real = strtod(token->text, NULL);
  if (isinf(token->real))
    fail(token, "this number is too large for a Float, whose largest value is about 1.8e308");
}

static bool take_operator(MvslLexer *lexer, MvslOperator *op) {
  // Backwards, which tries `<=` before `<`.
  for (int candidate = MVSL_GREATER_EQUAL; candidate >= MVSL_ADD; candidate--) {
    *op = (MvslOperator)candidate;
    if (take(lexer, mvsl_operator_spelling(*op)))
      return true;
  }
  return false;
}

static void lex_mark(MvslLexer *lexer, MvslToken *token) {
  char first = *lexer->next;
  if (take(lexer, "->")) {
    token->kind = MVSL_TOKEN_ARROW;
  } else if (take_operator(lexer, &token->op)) {
    token->kind = MVSL_TOKEN_OPERATOR;
  } else if (first && strchr("()[]{},:;.=&?!", first)) {
    token->kind = (MvslTokenKind)first;
    advance(lexer);
  } else {
    fail(token, mvsl_describe_stray(&lexer->unit->scratch, lexer->next, lexer->end));
    advance(lexer);
  }
}

MvslLexer mvsl_lexer(MvslUnit *unit) {
  const MvslSource *source = unit->source;
  return (MvslLexer){unit, source->text, source->text + source->size, {1, 1}};
}

MvslToken mvsl_next_token(MvslLexer *lexer) {
  MvslToken token = {.kind = MVSL_TOKEN_END, .position = lexer->position};
  MvslPosition comment;
  if (!skip_blanks(lexer, &comment)) {
    token.position = comment;
    fail(&token, "this comment never ends: expected '*/', found the end of the file");
  }
  if (at_end(lexer))
    return token;

  token.position = lexer->position;
  token.text = lexer->next;
  if (is_digit(*lexer->next))
    lex_number(lexer, &token);
  else if (starts_name(peek(lexer).code))
    lex_word(lexer, &token);
  else
    lex_mark(lexer, &token);
  token.size = (size_t)(lexer->next - token.text);
  return token;
}
