// A method and its parts as text. A local that several parts use lives in the frame, which is an
// array for each type. A loop that calls no part has such locals to itself, and keeps them in
// locals of Java while it runs.
#include "lowering/to_java/method.h"
#include "lowering/to_java/text.h"

#include <string.h>

enum { WIDEST_INDENT = 40, SLOT_OVER_LOCAL = 3, CACHING = 22 };

typedef struct Usage {
  const MvslJavaBlock *part; // the first that uses it
  int slot;
  bool is_shared, is_cached, is_assigned;
} Usage;

typedef MVSL_VECTOR(int) Locals;

typedef struct Printer {
  MvslArena *arena; // for the results
  const MvslJavaMethod *method;
  MvslJavaCodes *codes;
  Usage *usages;
  int slots[MVSL_JAVA_TYPES];
  const char *frame_parameters, *frame_arguments;
} Printer;

// One Java method.
typedef struct Output {
  Printer *printer;
  MvslJavaText text;
  int depth, room; // `room` is how many more bytes of bytecode it may have
  bool is_in_loop; // one whose locals are cached already
} Output;

static void note_use(Printer *printer, int local, const MvslJavaBlock *part) {
  Usage *usage = &printer->usages[local];
  if (!usage->part)
    usage->part = part;
  if (usage->part == part || usage->is_shared)
    return;
  usage->is_shared = true;
  usage->slot = printer->slots[printer->method->locals.items[local].type]++;
}

static void find_shared(Printer *printer, MvslJavaBlock block, const MvslJavaBlock *part) {
  MVSL_EACH (statement, block) {
    const char *text = statement->text;
    for (int local; (local = mvsl_java_next_local(&text)) >= 0;)
      note_use(printer, local, part);
    if (statement->kind == MVSL_JAVA_ASSIGNMENT)
      note_use(printer, statement->local, part);
    find_shared(printer, statement->blocks[0],
                statement->kind == MVSL_JAVA_PART ? statement->blocks : part);
    find_shared(printer, statement->blocks[1], part);
  }
}

// Adds each use of a shared local outside of any part, and says whether there is such a part.
static bool list_shared(const Printer *printer, MvslJavaBlock block, Locals *uses) {
  MvslArena *arena = printer->method->arena;
  bool has_part = false;
  MVSL_EACH (statement, block) {
    const char *text = statement->text;
    for (int local; (local = mvsl_java_next_local(&text)) >= 0;)
      if (printer->usages[local].is_shared)
        MVSL_PUSH(arena, *uses, local);
    if (statement->kind == MVSL_JAVA_ASSIGNMENT && printer->usages[statement->local].is_shared)
      MVSL_PUSH(arena, *uses, statement->local);
    has_part |=
        statement->kind == MVSL_JAVA_PART || list_shared(printer, statement->blocks[0], uses);
    has_part |= list_shared(printer, statement->blocks[1], uses);
  }
  return has_part;
}

static void begin_line(Output *output) {
  int indent = 2 * output->depth;
  mvsl_java_write(&output->text, "%*s", indent < WIDEST_INDENT ? indent : WIDEST_INDENT, "");
}

#define PRINT_LINE(output, ...)                                                                    \
  (begin_line(output), mvsl_java_write(&(output)->text, __VA_ARGS__),                              \
   mvsl_java_write(&(output)->text, "\n"))

static const char *slot_of(const Printer *printer, int local) {
  return mvsl_format(printer->method->arena, "frame%d[%d]",
                     printer->method->locals.items[local].type, printer->usages[local].slot);
}

static const char *spell_local(const Printer *printer, int local) {
  const Usage *usage = &printer->usages[local];
  return usage->is_shared && !usage->is_cached ? slot_of(printer, local)
                                               : printer->method->locals.items[local].name;
}

static void print_text(Output *output, const char *before, const char *text, const char *after) {
  begin_line(output);
  mvsl_java_write(&output->text, "%s", before);
  while (*text) {
    int length = (int)strcspn(text, "$");
    mvsl_java_write(&output->text, "%.*s", length, text);
    text += length;
    if (*text)
      mvsl_java_write(&output->text, "%s",
                      spell_local(output->printer, mvsl_java_next_local(&text)));
  }
  mvsl_java_write(&output->text, "%s\n", after);
}

static void print_assignment(Output *output, const MvslJavaStatement *statement) {
  const Printer *printer = output->printer;
  Usage *usage = &printer->usages[statement->local];
  const char *target = spell_local(printer, statement->local);
  const char *type = mvsl_java_type_name(printer->method->locals.items[statement->local].type);
  usage->is_assigned = true;
  print_text(output,
             statement->declares && !usage->is_shared
                 ? mvsl_format(printer->method->arena, "%s %s = ", type, target)
                 : mvsl_format(printer->method->arena, "%s = ", target),
             statement->text, ";");
}

static void print_block(Output *output, MvslJavaBlock block);

static void print_if(Output *output, const MvslJavaStatement *statement) {
  print_text(output, "if (", statement->text, ") {");
  print_block(output, statement->blocks[0]);
  if (statement->blocks[1].count) {
    PRINT_LINE(output, "} else {");
    print_block(output, statement->blocks[1]);
  }
  PRINT_LINE(output, "}");
}

static Locals begin_caching(Output *output, Locals uses) {
  const Printer *printer = output->printer;
  Locals cached = {0};
  MVSL_EACH (local, uses) {
    Usage *usage = &printer->usages[local];
    if (usage->is_cached || output->room < CACHING)
      continue;
    if (!cached.count) {
      PRINT_LINE(output, "{");
      output->depth++;
    }
    MvslJavaLocal copy = printer->method->locals.items[local];
    PRINT_LINE(output, "%s %s = %s;", mvsl_java_type_name(copy.type), copy.name,
               slot_of(printer, local));
    usage->is_cached = true;
    usage->is_assigned = false;
    output->room -= CACHING;
    MVSL_PUSH(printer->method->arena, cached, local);
  }
  return cached;
}

static void end_caching(Output *output, Locals cached) {
  const Printer *printer = output->printer;
  MVSL_EACH (local, cached) {
    if (printer->usages[local].is_assigned)
      PRINT_LINE(output, "%s = %s;", slot_of(printer, local), spell_local(printer, local));
    printer->usages[local].is_cached = false;
  }
  if (cached.count) {
    output->depth--;
    PRINT_LINE(output, "}");
  }
}

static void print_loop(Output *output, const MvslJavaStatement *loop) {
  bool was_in_loop = output->is_in_loop;
  Locals uses = {0}, cached = {0};
  if (!was_in_loop && !list_shared(output->printer, loop->blocks[0], &uses)) {
    output->is_in_loop = true;
    cached = begin_caching(output, uses);
  }
  PRINT_LINE(output, "while (true) {");
  print_block(output, loop->blocks[0]);
  PRINT_LINE(output, "}");
  end_caching(output, cached);
  output->is_in_loop = was_in_loop;
}

static Output open_output(Printer *printer, MvslJavaBlock block) {
  Locals uses = {0};
  list_shared(printer, block, &uses);
  Output output = {printer, .depth = 1,
                   .room = MVSL_JAVA_LARGEST_METHOD - (SLOT_OVER_LOCAL * uses.count)};
  MVSL_EACH (statement, block)
    output.room -= statement->size;
  return output;
}

static void close_output(Output *output, MvslJavaBlock block, const char *name, int index) {
  Printer *printer = output->printer;
  print_block(output, block);
  PRINT_LINE(output, "}");
  printer->codes->items[index] = (MvslJavaCode){mvsl_format(printer->arena, "%s", name),
                                                mvsl_java_take(printer->arena, &output->text),
                                                MVSL_JAVA_LARGEST_METHOD - output->room};
}

static void print_part(Output *caller, MvslJavaBlock block) {
  Printer *printer = caller->printer;
  int index = printer->codes->count;
  MVSL_PUSH(printer->arena, *printer->codes, (MvslJavaCode){0});
  const char *name = mvsl_format(printer->method->arena, "%s_part%d", printer->method->name, index);
  PRINT_LINE(caller, "@%d(%s);", index, printer->frame_arguments);
  Output output = open_output(printer, block);
  PRINT_LINE(&output, "static void %s(%s) {", name, printer->frame_parameters);
  close_output(&output, block, name, index);
}

static void print_block(Output *output, MvslJavaBlock block) {
  output->depth++;
  MVSL_EACH (statement, block) {
    switch (statement->kind) {
    case MVSL_JAVA_PLAIN:
    case MVSL_JAVA_EXIT:
      print_text(output, "", statement->text, "");
      break;
    case MVSL_JAVA_ASSIGNMENT:
      print_assignment(output, statement);
      break;
    case MVSL_JAVA_IF:
      print_if(output, statement);
      break;
    case MVSL_JAVA_LOOP:
      print_loop(output, statement);
      break;
    case MVSL_JAVA_PART:
      print_part(output, statement->blocks[0]);
      break;
    }
  }
  output->depth--;
}

static void print_frame(Output *output) {
  Printer *printer = output->printer;
  MvslArena *arena = printer->method->arena;
  output->depth++;
  for (int type = 0; type < MVSL_JAVA_TYPES; type++) {
    if (!printer->slots[type])
      continue;
    const char *array = mvsl_format(arena, "%s[] frame%d", mvsl_java_type_name(type), type);
    PRINT_LINE(output, "%s = %s;", array, mvsl_java_new_array(arena, type, printer->slots[type]));
    printer->frame_parameters = mvsl_java_list(arena, printer->frame_parameters, array);
    printer->frame_arguments =
        mvsl_java_list(arena, printer->frame_arguments, mvsl_format(arena, "frame%d", type));
    output->room -= CACHING;
  }
  MVSL_EACH (local, printer->method->parameters) {
    if (!printer->usages[local].is_shared)
      continue;
    PRINT_LINE(output, "%s = %s;", slot_of(printer, local),
               printer->method->locals.items[local].name);
    output->room -= CACHING;
  }
  output->depth--;
}

void mvsl_java_finish(MvslArena *arena, MvslJavaMethod *method, MvslJavaCodes *codes, int index) {
  mvsl_java_simplify(method);
  mvsl_java_split(method);
  Printer printer = {arena,
                     method,
                     codes,
                     MVSL_NEW_ARRAY(method->arena, Usage, method->locals.count),
                     .frame_parameters = "",
                     .frame_arguments = ""};
  const char *parameters = "";
  MVSL_EACH (local, method->parameters) {
    MvslJavaLocal parameter = method->locals.items[local];
    note_use(&printer, local, &method->body);
    parameters = mvsl_java_list(
        method->arena, parameters,
        mvsl_format(method->arena, "%s %s", mvsl_java_type_name(parameter.type), parameter.name));
  }
  find_shared(&printer, method->body, &method->body);
  Output output = open_output(&printer, method->body);
  PRINT_LINE(&output, "static %s %s(%s) {", method->result_type, method->name, parameters);
  print_frame(&output);
  close_output(&output, method->body, method->name, index);
}
