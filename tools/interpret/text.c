// Values as a program prints them, and types as a run-time error names them.
#include "tools/interpret/machine.h"

#include <inttypes.h>
#include <math.h>

// The text of a type can be exponentially long. Past this many bytes, each part is an ellipsis.
enum { LONGEST_TYPE_TEXT = 4096 };

static void print(MvslMachine *machine, MvslDatum value);

static void print_parts(MvslMachine *machine, const char *open, const MvslParts *parts,
                        const char *close) {
  mvsl_machine_check_stack(machine);
  fputs(open, machine->output);
  for (int64_t i = 0; i < parts->count; i++) {
    fputs(i ? ", " : "", machine->output);
    print(machine, parts->items[i]);
  }
  fputs(close, machine->output);
}

static void print(MvslMachine *machine, MvslDatum value) {
  switch (value.kind) {
  case MVSL_DATUM_INT:
    fprintf(machine->output, "%" PRId64, value.integer);
    break;
  case MVSL_DATUM_FLOAT:
    fprintf(machine->output, "%f", isnan(value.real) ? NAN : value.real); // never `-nan`
    break;
  case MVSL_DATUM_ARRAY:
    print_parts(machine, "[", value.parts, "]");
    break;
  case MVSL_DATUM_STRUCT:
    fputs(value.parts->type->name, machine->output);
    print_parts(machine, "(", value.parts, ")");
    break;
  case MVSL_DATUM_ANY:
    print(machine, value.parts->items[0]);
    break;
  case MVSL_DATUM_FUNCTION:
    fputs("<function>", machine->output);
    break;
  case MVSL_DATUM_PLACE:
    print(machine, *value.place);
    break;
  }
}

void mvsl_datum_print_line(MvslMachine *machine, MvslDatum value) {
  print(machine, value);
  fputc('\n', machine->output);
}

typedef struct Text {
  MvslArena *arena;
  MVSL_VECTOR(char) bytes;
} Text;

static void put(Text *text, const char *piece) {
  for (; *piece; piece++)
    MVSL_PUSH(text->arena, text->bytes, *piece);
}

static void put_type(Text *text, const MvslType *type, bool is_inout) {
  if (text->bytes.count > LONGEST_TYPE_TEXT) {
    put(text, "…");
    return;
  }
  if (is_inout) {
    put(text, "inout ");
    put_type(text, type, false);
    return;
  }
  switch (type->kind) {
  case MVSL_TYPE_INT:
    put(text, "Int");
    break;
  case MVSL_TYPE_FLOAT:
    put(text, "Float");
    break;
  case MVSL_TYPE_ANY:
    put(text, "Any");
    break;
  case MVSL_TYPE_STRUCT:
    put(text, type->name);
    break;
  case MVSL_TYPE_ARRAY:
    put(text, "[");
    put_type(text, type->element, false);
    put(text, "]");
    break;
  case MVSL_TYPE_FUNCTION:
    put(text, "(");
    MVSL_EACH (parameter, type->members) {
      put(text, parameter_at ? ", " : "");
      put_type(text, parameter.type, parameter.is_mutable);
    }
    put(text, ") -> ");
    put_type(text, type->result, false);
    break;
  }
}

const char *mvsl_machine_type_text(MvslMachine *machine, const MvslType *type) {
  Text text = {.arena = &machine->arena};
  put_type(&text, type, false);
  return mvsl_arena_text(text.arena, text.bytes.items, (size_t)text.bytes.count);
}
