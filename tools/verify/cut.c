// A printer of programs that asks, at each thing that could be left out, whether this is the site
// of the cut. The tree itself never changes.
#include "tools/verify/cut.h"

#include "support/map.h"
#include "support/source.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

typedef struct Printer {
  MvslArena *arena;
  FILE *stream;
  MvslCut cut;
  MvslCutText result;
  MvslMap dropped; // variables, and by number the members of a struct's type or of a `fun`
  int depth;
} Printer;

static bool is_cut(Printer *printer, MvslCutKind kind) {
  int site = printer->result.sites[kind]++ - printer->cut.first;
  return kind == printer->cut.kind && site >= 0 && site < printer->cut.count;
}

__attribute__((format(printf, 2, 3))) static void put(Printer *printer, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  printer->result.size += (size_t)vfprintf(printer->stream, format, arguments);
  va_end(arguments);
}

// The simplest value of a deeply nested struct can be exponentially long.
static bool is_too_long(const Printer *printer) {
  return printer->result.size > (size_t)MVSL_MAX_SOURCE_MIB << 20;
}

static void new_line(Printer *printer) { put(printer, "\n%*s", 2 * printer->depth, ""); }

static void separate(Printer *printer, int *count) { put(printer, "%s", (*count)++ ? ", " : ""); }

// `owner` may be null.
static bool lacks_member(const Printer *printer, const void *owner, int index) {
  return owner && mvsl_map_get_pair(&printer->dropped, owner, (uint64_t)index + 1);
}

static bool cuts_member(Printer *printer, const void *owner, int index) {
  if (!owner || !is_cut(printer, MVSL_CUT_ITEM))
    return false;
  *mvsl_map_slot_pair(printer->arena, &printer->dropped, owner, (uint64_t)index + 1) = printer;
  return true;
}

static void print_type(Printer *printer, const MvslType *type);

static void print_signature(Printer *printer, const MvslType *type, bool has_names) {
  put(printer, "(");
  for (int i = 0, count = 0; i < type->members.count; i++) {
    separate(printer, &count);
    if (has_names)
      put(printer, "p%d: ", i);
    put(printer, "%s", type->members.items[i].is_mutable ? "inout " : "");
    print_type(printer, type->members.items[i].type);
  }
  put(printer, ") -> ");
  print_type(printer, type->result);
}

static void print_type(Printer *printer, const MvslType *type) {
  switch (type->kind) {
  case MVSL_TYPE_INT:
    put(printer, "Int");
    break;
  case MVSL_TYPE_FLOAT:
    put(printer, "Float");
    break;
  case MVSL_TYPE_ANY:
    put(printer, "Any");
    break;
  case MVSL_TYPE_ARRAY:
    put(printer, "[");
    print_type(printer, type->element);
    put(printer, "]");
    break;
  case MVSL_TYPE_STRUCT:
    put(printer, "%s", type->name);
    break;
  case MVSL_TYPE_FUNCTION:
    print_signature(printer, type, false);
    break;
  }
}

// An array gets one element, so that it has a buffer and needs no hint.
static void print_simplest(Printer *printer, const MvslType *type) {
  switch (type->kind) {
  case MVSL_TYPE_INT:
    put(printer, "0");
    break;
  case MVSL_TYPE_FLOAT:
    put(printer, "0.0");
    break;
  case MVSL_TYPE_ANY:
    put(printer, "(0 as Any)");
    break;
  case MVSL_TYPE_ARRAY:
    put(printer, "[");
    print_simplest(printer, type->element);
    put(printer, "]");
    break;
  case MVSL_TYPE_STRUCT:
    put(printer, "%s(", type->name);
    for (int i = 0, count = 0; i < type->members.count && !is_too_long(printer); i++) {
      separate(printer, &count);
      print_simplest(printer, type->members.items[i].type);
    }
    put(printer, ")");
    break;
  case MVSL_TYPE_FUNCTION:
    print_signature(printer, type, true);
    put(printer, " { ");
    print_simplest(printer, type->result);
    put(printer, " }");
    break;
  }
}

// Whether the expression cannot be written because a variable that it needs is gone.
static bool is_orphan(const Printer *printer, const MvslExpr *expr) {
  if (expr->kind == MVSL_EXPR_NAME)
    return mvsl_map_get(&printer->dropped, expr->name.variable) != NULL;
  if (expr->kind == MVSL_EXPR_PATH)
    return is_orphan(printer, expr->path.base);
  if (expr->kind != MVSL_EXPR_CALL && expr->kind != MVSL_EXPR_BUILTIN_CALL)
    return false;
  MVSL_EACH (argument, expr->call.arguments)
    if (argument.is_inout && is_orphan(printer, argument.value))
      return true;
  return is_orphan(printer, expr->call.callee);
}

static void offer(Printer *printer, const MvslExpr *part, const MvslExpr **chosen) {
  if (is_cut(printer, MVSL_CUT_WRAPPER))
    *chosen = part;
}

// The expression, or the part of it that it is cut down to. A part of another type is offered too,
// since what is printed or dropped may have any.
static const MvslExpr *unwrap(Printer *printer, const MvslExpr *expr) {
  const MvslExpr *chosen = expr;
  MvslExprKind kind = expr->kind;
  if (kind == MVSL_EXPR_IF) {
    offer(printer, expr->branch.then, &chosen);
    offer(printer, expr->branch.otherwise, &chosen);
    offer(printer, expr->branch.condition, &chosen);
  } else if (kind == MVSL_EXPR_CALL || kind == MVSL_EXPR_BUILTIN_CALL || kind == MVSL_EXPR_STRUCT) {
    MVSL_EACH (argument, expr->call.arguments)
      offer(printer, argument.value, &chosen);
  } else if (kind == MVSL_EXPR_BINARY) {
    offer(printer, expr->binary.first, &chosen);
    MVSL_EACH (operation, expr->binary.rest)
      offer(printer, operation.right, &chosen);
  } else if (kind == MVSL_EXPR_ARRAY) {
    MVSL_EACH (element, expr->elements)
      offer(printer, element, &chosen);
  } else if (kind == MVSL_EXPR_PATH) {
    offer(printer, expr->path.base, &chosen);
  } else if (kind == MVSL_EXPR_FUNCTION) {
    offer(printer, expr->literal->body, &chosen);
  } else if (kind == MVSL_EXPR_NEGATE) {
    offer(printer, expr->operand, &chosen);
  }
  return chosen;
}

static void print_form(Printer *printer, const MvslExpr *expr);

// Where an expression stands: alone between delimiters, or with something that may bind to it.
typedef enum Position { ALONE, OPERAND } Position;

static bool needs_parentheses(const MvslExpr *expr, Position position) {
  MvslExprKind kind = expr->kind;
  return position == OPERAND &&
         (kind == MVSL_EXPR_BLOCK || kind == MVSL_EXPR_IF || kind == MVSL_EXPR_BINARY ||
          kind == MVSL_EXPR_CAST || kind == MVSL_EXPR_NEGATE || kind == MVSL_EXPR_OPERATOR);
}

static void print_expr(Printer *printer, const MvslExpr *expr, Position position) {
  expr = unwrap(printer, expr);
  if (expr->type && (is_cut(printer, MVSL_CUT_VALUE) || is_orphan(printer, expr))) {
    print_simplest(printer, expr->type);
    return;
  }
  bool is_enclosed = needs_parentheses(expr, position);
  put(printer, "%s", is_enclosed ? "(" : "");
  print_form(printer, expr);
  put(printer, "%s", is_enclosed ? ")" : "");
}

// Gives a block lines of its own, and leaves anything else on this one.
static void print_nested(Printer *printer, const MvslExpr *expr) {
  printer->depth++;
  if (expr->kind == MVSL_EXPR_BLOCK)
    new_line(printer);
  else
    put(printer, " ");
  print_expr(printer, expr, ALONE);
  printer->depth--;
}

static void print_body(Printer *printer, const MvslExpr *body) {
  put(printer, " {");
  print_nested(printer, body);
  if (body->kind == MVSL_EXPR_BLOCK)
    new_line(printer);
  put(printer, "%s", body->kind == MVSL_EXPR_BLOCK ? "}" : " }");
}

static void print_literal(Printer *printer, const MvslLiteral *literal) {
  put(printer, "(");
  for (int i = 0, count = 0; i < literal->parameters.count; i++) {
    const MvslVariable *parameter = literal->parameters.items[i];
    if (cuts_member(printer, literal->self, i)) {
      mvsl_map_put(printer->arena, &printer->dropped, parameter, printer);
      continue;
    }
    separate(printer, &count);
    put(printer, "%s: %s", parameter->name, parameter->kind == MVSL_VARIABLE_INOUT ? "inout " : "");
    print_type(printer, parameter->type);
  }
  put(printer, ") -> ");
  print_type(printer, literal->type->result);
  print_body(printer, literal->body);
}

static void print_binding(Printer *printer, const MvslStatement *statement) {
  const MvslVariable *variable = statement->variable;
  if (variable->kind == MVSL_VARIABLE_FUN) {
    put(printer, "fun %s", variable->name);
    print_literal(printer, statement->value->literal);
    return;
  }
  put(printer, "%s %s", variable->kind == MVSL_VARIABLE_VAR ? "var" : "let", variable->name);
  if (variable->annotation && !is_cut(printer, MVSL_CUT_ITEM)) {
    put(printer, ": ");
    print_type(printer, variable->type);
  }
  put(printer, " =");
  print_nested(printer, statement->value);
}

static void print_statement(Printer *printer, const MvslStatement *statement) {
  if (is_cut(printer, MVSL_CUT_STATEMENT)) {
    if (statement->kind == MVSL_STATEMENT_BIND)
      mvsl_map_put(printer->arena, &printer->dropped, statement->variable, printer);
    return;
  }
  switch (statement->kind) {
  case MVSL_STATEMENT_BIND:
    print_binding(printer, statement);
    break;
  case MVSL_STATEMENT_ASSIGN:
    if (is_orphan(printer, statement->target))
      return;
    print_form(printer, statement->target);
    put(printer, " =");
    print_nested(printer, statement->value);
    break;
  case MVSL_STATEMENT_DISCARD:
    // A block's statements can join those around it, without its result.
    if (statement->value->kind == MVSL_EXPR_BLOCK && is_cut(printer, MVSL_CUT_WRAPPER)) {
      MVSL_EACH (inner, statement->value->block.statements)
        print_statement(printer, &inner);
      return;
    }
    put(printer, "_ =");
    print_nested(printer, statement->value);
    break;
  case MVSL_STATEMENT_WHILE:
    if (is_cut(printer, MVSL_CUT_WRAPPER)) {
      put(printer, "_ =");
      print_nested(printer, statement->body);
      break;
    }
    put(printer, "while ");
    print_expr(printer, statement->value, ALONE);
    print_body(printer, statement->body);
    break;
  }
  put(printer, " in");
  new_line(printer);
}

// Where a block's result is dropped or printed, it may as well have another type.
static void print_block(Printer *printer, const MvslExpr *block) {
  MVSL_EACH (statement, block->block.statements)
    print_statement(printer, &statement);
  if (is_cut(printer, MVSL_CUT_VALUE))
    put(printer, "0");
  else
    print_expr(printer, block->block.result, ALONE);
}

static void print_call(Printer *printer, const MvslExpr *expr) {
  const MvslExpr *callee = expr->call.callee;
  const void *owner = NULL;
  if (expr->kind == MVSL_EXPR_STRUCT) {
    owner = expr->type;
    put(printer, "%s", expr->type->name);
  } else if (callee->kind == MVSL_EXPR_NAME || callee->kind == MVSL_EXPR_BUILTIN) {
    owner = callee->kind == MVSL_EXPR_NAME ? callee->name.variable : NULL;
    print_form(printer, callee);
  } else {
    print_expr(printer, callee, OPERAND);
  }
  put(printer, "(");
  for (int i = 0, count = 0; i < expr->call.arguments.count; i++) {
    const MvslArgument *argument = &expr->call.arguments.items[i];
    if (lacks_member(printer, owner, i))
      continue;
    separate(printer, &count);
    put(printer, "%s", argument->is_inout ? "&" : "");
    if (argument->is_inout)
      print_form(printer, argument->value);
    else
      print_expr(printer, argument->value, ALONE);
  }
  put(printer, ")");
}

static void print_array(Printer *printer, const MvslExpr *expr) {
  int count = 0;
  put(printer, "[");
  MVSL_EACH (element, expr->elements) {
    if (is_cut(printer, MVSL_CUT_ITEM))
      continue;
    separate(printer, &count);
    print_expr(printer, element, ALONE);
  }
  put(printer, "]");
}

static void print_path(Printer *printer, const MvslExpr *expr) {
  print_expr(printer, expr->path.base, OPERAND);
  MVSL_EACH (step, expr->path.steps) {
    if (!step.index) {
      put(printer, ".%s", step.name);
      continue;
    }
    put(printer, "[");
    print_expr(printer, step.index, ALONE);
    put(printer, "]");
  }
}

static void print_binary(Printer *printer, const MvslExpr *expr) {
  print_expr(printer, expr->binary.first, OPERAND);
  MVSL_EACH (operation, expr->binary.rest) {
    if (is_cut(printer, MVSL_CUT_ITEM))
      continue;
    put(printer, " %s ", mvsl_operator_spelling(operation.op));
    print_expr(printer, operation.right, OPERAND);
  }
}

static void print_casts(Printer *printer, const MvslExpr *expr) {
  print_expr(printer, expr->cast.value, OPERAND);
  MVSL_EACH (cast, expr->cast.casts) {
    if (is_cut(printer, MVSL_CUT_ITEM))
      continue;
    put(printer, " as ");
    print_type(printer, cast.type);
  }
}

static void print_branch(Printer *printer, const MvslExpr *expr) {
  put(printer, "if ");
  print_expr(printer, expr->branch.condition, ALONE);
  put(printer, " ?");
  print_nested(printer, expr->branch.then);
  put(printer, " !");
  print_nested(printer, expr->branch.otherwise);
}

// With as few digits as give the same number back.
static void print_float(Printer *printer, double value) {
  char text[32];
  for (int digits = 15; digits <= 17; digits++) {
    snprintf(text, sizeof text, "%.*g", digits, value);
    if (strtod(text, NULL) == value)
      break;
  }
  put(printer, "%s%s", text, strpbrk(text, ".e") ? "" : ".0");
}

static void print_form(Printer *printer, const MvslExpr *expr) {
  switch (expr->kind) {
  case MVSL_EXPR_INT:
    put(printer, "%" PRId64, expr->integer);
    break;
  case MVSL_EXPR_FLOAT:
    print_float(printer, expr->real);
    break;
  case MVSL_EXPR_NAME:
    put(printer, "%s", expr->name.text);
    break;
  case MVSL_EXPR_OPERATOR:
    put(printer, "%s", mvsl_operator_spelling(expr->op));
    break;
  case MVSL_EXPR_BUILTIN:
    put(printer, "%s", mvsl_builtin_name(expr->builtin));
    break;
  case MVSL_EXPR_ARRAY:
    print_array(printer, expr);
    break;
  case MVSL_EXPR_FUNCTION:
    print_literal(printer, expr->literal);
    break;
  case MVSL_EXPR_PATH:
    print_path(printer, expr);
    break;
  case MVSL_EXPR_CALL:
  case MVSL_EXPR_BUILTIN_CALL:
  case MVSL_EXPR_STRUCT:
    print_call(printer, expr);
    break;
  case MVSL_EXPR_NEGATE:
    put(printer, "-");
    print_expr(printer, expr->operand, OPERAND);
    break;
  case MVSL_EXPR_BINARY:
    print_binary(printer, expr);
    break;
  case MVSL_EXPR_CAST:
    print_casts(printer, expr);
    break;
  case MVSL_EXPR_IF:
    print_branch(printer, expr);
    break;
  case MVSL_EXPR_BLOCK:
    print_block(printer, expr);
    break;
  }
}

static void print_struct(Printer *printer, const MvslType *type) {
  if (is_cut(printer, MVSL_CUT_STRUCT))
    return;
  put(printer, "struct %s {", type->name);
  for (int i = 0, count = 0; i < type->members.count; i++) {
    const MvslMember *field = &type->members.items[i];
    if (cuts_member(printer, type, i))
      continue;
    put(printer, "%s %s %s: ", count++ ? ";" : "", field->is_mutable ? "var" : "let", field->name);
    print_type(printer, field->type);
  }
  put(printer, " } in\n");
}

MvslCutText mvsl_cut(MvslArena *arena, const MvslProgram *program, MvslCut cut) {
  char *text = NULL;
  size_t size = 0;
  Printer printer = {arena, mvsl_checked(open_memstream(&text, &size)), .cut = cut};
  MVSL_EACH (type, program->structs)
    print_struct(&printer, type);
  print_expr(&printer, program->body, ALONE);
  put(&printer, "\n");
  fclose(printer.stream);
  if (!is_too_long(&printer))
    printer.result.text = mvsl_arena_text(arena, text, size);
  free(text);
  return printer.result;
}
