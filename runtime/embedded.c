#include "runtime/embedded.h"

// The build passes the paths of the files.
#define EMBED(name, path)                                                                          \
  __asm__(".pushsection .rodata\n.balign 16\n" #name ":\n.incbin \"" path "\"\n" #name             \
          "_end:\n.popsection");                                                                   \
  __attribute__((visibility("hidden"))) extern const char(name)[], name##_end[]

EMBED(mvsl_bitcode, MVSL_BITCODE_PATH);
EMBED(mvsl_replaceable_code, MVSL_REPLACEABLE_PATH);
EMBED(mvsl_header, MVSL_HEADER_PATH);
EMBED(mvsl_object, MVSL_OBJECT_PATH);

MvslBytes mvsl_runtime_bitcode(void) {
  return (MvslBytes){mvsl_bitcode, (size_t)(mvsl_bitcode_end - mvsl_bitcode)};
}

MvslBytes mvsl_runtime_replaceable_bitcode(void) {
  return (MvslBytes){mvsl_replaceable_code,
                     (size_t)(mvsl_replaceable_code_end - mvsl_replaceable_code)};
}

MvslBytes mvsl_runtime_header(void) {
  return (MvslBytes){mvsl_header, (size_t)(mvsl_header_end - mvsl_header)};
}

MvslBytes mvsl_runtime_object(void) {
  return (MvslBytes){mvsl_object, (size_t)(mvsl_object_end - mvsl_object)};
}
