// The source file. A class may have 65,535 constants and a method 64 KB of bytecode, so the methods
// and the constant objects are spread over as many classes as they need.
#include "lowering/to_java/lowering.h"
#include "runtime/java.h"

#include <stdlib.h>
#include <string.h>

// No byte of bytecode needs more than one constant. A char may take two bytes of a string's 65,535.
enum { LARGEST_CLASS = 48000, LONGEST_STRING = 30000, WIDEST_LINE = 90 };

typedef struct Source {
  MvslJavaText text;
  const MvslJavaTarget *target;
  int *classes; // by method
} Source;

static void assign_classes(Source *source) {
  enum { HEADING = 16 };
  int current = 0, size = 0;
  MVSL_EACH (method, source->target->methods) {
    if (size + method.size > LARGEST_CLASS) {
      current++;
      size = 0;
    }
    size += method.size + HEADING;
    source->classes[method_at] = current;
  }
}

// Names the methods that it calls. `within` is the class of methods that it stands in, or -1.
static void write_code(Source *source, const char *code, int within) {
  for (const char *mark; (mark = strchr(code, '@'));) {
    mvsl_java_write_bytes(&source->text, code, (size_t)(mark - code));
    long index = strtol(mark + 1, (char **)&code, 10);
    if (source->classes[index] != within)
      mvsl_java_write(&source->text, "Functions%d.", source->classes[index]);
    mvsl_java_write(&source->text, "%s", source->target->methods.items[index].name);
  }
  mvsl_java_write_bytes(&source->text, code, strlen(code));
}

static void write_texts(MvslJavaText *text, MvslJavaText table) {
  mvsl_java_write(text, "  static {\n    Texts.open(\n        \"");
  for (size_t i = 0; i < table.size; i++) {
    unsigned char byte = (unsigned char)table.data[i];
    if (i && i % LONGEST_STRING == 0)
      mvsl_java_write(text, "\",\n        \"");
    else if (i && i % WIDEST_LINE == 0)
      mvsl_java_write(text, "\"\n        + \"");
    if (byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\')
      mvsl_java_write_bytes(text, &table.data[i], 1);
    else
      mvsl_java_write(text, "\\%03o", byte);
  }
  mvsl_java_write(text, "\");\n  }\n");
}

static void write_program(Source *source, int entry, int stats_path) {
  mvsl_java_write(&source->text,
                  "/** A program that mvsl compiled. It may run any number of times, on one thread "
                  "at a time. */\n"
                  "public final class Program implements Runnable {\n"
                  "  /** What a thread needs for the recursion that the language allows. */\n"
                  "  public static final long STACK_BYTES = Run.STACK_BYTES;\n\n"
                  "  /** Runs the program on the calling thread, and gives its exit status. */\n"
                  "  public static int run(long[] arguments, java.io.OutputStream output, "
                  "java.io.OutputStream errors) {\n"
                  "    return Run.execute(new Program(), arguments, output, errors);\n  }\n\n"
                  "  /** Those of the last run, in the order of --stats. Without that option they "
                  "are zero. */\n"
                  "  public static long[] counters() { return Counters.values(); }\n\n"
                  "  /** Likewise, those that passes have added. */\n"
                  "  public static java.util.Map<String, Long> addedCounters() { "
                  "return Counters.added(); }\n\n"
                  "  public static void main(String[] words) throws InterruptedException {\n"
                  "    System.exit(Run.command(new Program(), words, %d));\n  }\n\n",
                  stats_path);
  mvsl_java_write(&source->text, "  public void run() { Functions%d.%s(); }\n\n",
                  source->classes[entry], source->target->methods.items[entry].name);
  write_texts(&source->text, source->target->texts);
  mvsl_java_write(&source->text, "}\n");
}

static void write_functions(Source *source) {
  MVSL_EACH (method, source->target->methods) {
    int within = source->classes[method_at];
    if (!method_at || within != source->classes[method_at - 1])
      mvsl_java_write(&source->text, "%s\nfinal class Functions%d {", method_at ? "}\n" : "",
                      within);
    mvsl_java_write(&source->text, "\n");
    write_code(source, method.text, within);
  }
  mvsl_java_write(&source->text, "}\n");
}

static void write_closures(Source *source) {
  mvsl_java_write(&source->text, "\nclass Code {\n");
  MVSL_EACH (heading, source->target->calls)
    mvsl_java_write(&source->text, "  %s { throw Stop.placeholder(); }\n", heading);
  mvsl_java_write(&source->text, "}\n");
  MVSL_EACH (subclass, source->target->classes) {
    mvsl_java_write(&source->text, "\n");
    write_code(source, subclass, -1);
  }
}

static void write_constants(Source *source) {
  MVSL_EACH (constant, source->target->constants) {
    int place = constant_at % MVSL_JAVA_CONSTANTS_PER_CLASS;
    if (!place)
      mvsl_java_write(&source->text, "\nfinal class Constants%d {\n",
                      constant_at / MVSL_JAVA_CONSTANTS_PER_CLASS);
    mvsl_java_write(&source->text, "  static final %s;\n", constant);
    if (place + 1 == MVSL_JAVA_CONSTANTS_PER_CLASS ||
        constant_at + 1 == source->target->constants.count)
      mvsl_java_write(&source->text, "}\n");
  }
}

static void write_transfers(MvslArena *arena, Source *source) {
  mvsl_java_write(&source->text, "\nfinal class Transfer {\n");
  for (int type = 0; type < MVSL_JAVA_TYPES; type++) {
    int count = source->target->transfers[type];
    const char *name = mvsl_java_type_name(type);
    for (int slot = 0; slot < count && slot < MVSL_JAVA_TRANSFER_FIELDS; slot++)
      mvsl_java_write(&source->text, "  static %s t%d_%d;\n", name, type, slot);
    if (count > MVSL_JAVA_TRANSFER_FIELDS)
      mvsl_java_write(&source->text, "  static final %s[] t%d = %s;\n", name, type,
                      mvsl_java_new_array(arena, type, count - MVSL_JAVA_TRANSFER_FIELDS));
  }
  mvsl_java_write(&source->text, "}\n");
}

const char *mvsl_java_program_source(MvslArena *arena, MvslJavaTarget *target, int entry) {
  const char *path = target->options->stats_path;
  Source source = {.target = target,
                   .classes = MVSL_NEW_ARRAY(&target->arena, int, target->methods.count)};
  assign_classes(&source);
  write_program(&source, entry, path ? mvsl_java_text(target, path, strlen(path)) : -1);
  write_functions(&source);
  write_closures(&source);
  write_constants(&source);
  write_transfers(&target->arena, &source);
  return mvsl_java_take(arena, &source.text);
}

const char *mvsl_java_runtime_source(MvslArena *arena, const MvslJavaTarget *target) {
  const MvslJavaOptions *options = target->options;
  MvslJavaText text = {0};
  mvsl_java_write(&text,
                  "\n// The runtime.\n\nfinal class Settings {\n"
                  "  static final boolean COW = %s, COUNTED = %s, MEMOIZED = %s;\n}\n\n",
                  options->is_cow ? "true" : "false", options->counters ? "true" : "false",
                  target->tables.count ? "true" : "false");
  MvslBytes storage = mvsl_runtime_java_storage(options->inout == MVSL_INOUT_BOXES);
  MvslBytes rest = mvsl_runtime_java();
  mvsl_java_write_bytes(&text, storage.data, storage.size);
  mvsl_java_write_bytes(&text, rest.data, rest.size);
  return mvsl_java_take(arena, &text);
}
