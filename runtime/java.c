#include "runtime/java.h"

// The build passes the folder.
#define SOURCE(class) ".byte 10\n.incbin \"" MVSL_JAVA_FOLDER "/" #class ".java\"\n"
#define EMBED(name, sources)                                                                       \
  __asm__(".pushsection .rodata\n" #name ":\n" sources #name "_end:\n.popsection");                \
  __attribute__((visibility("hidden"))) extern const char(name)[], name##_end[]
#define BYTES(name) ((MvslBytes){name, (size_t)(name##_end - (name))})

EMBED(mvsl_flat_java, SOURCE(FlatStorage));
EMBED(mvsl_boxed_java, SOURCE(BoxedStorage));
EMBED(mvsl_common_java,
      SOURCE(Shape) SOURCE(Buffer) SOURCE(Table) SOURCE(Builtins) SOURCE(Texts) SOURCE(Cursor)
          SOURCE(Output) SOURCE(Stop) SOURCE(Counters) SOURCE(Run));
EMBED(mvsl_server_java, SOURCE(Server));

MvslBytes mvsl_runtime_java_storage(bool has_boxes) {
  return has_boxes ? BYTES(mvsl_boxed_java) : BYTES(mvsl_flat_java);
}

MvslBytes mvsl_runtime_java(void) { return BYTES(mvsl_common_java); }

MvslBytes mvsl_runtime_java_server(void) { return BYTES(mvsl_server_java); }
