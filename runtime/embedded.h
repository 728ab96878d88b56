// The runtime as data, so that the compiler needs no files beside it.
#ifndef MVSL_RUNTIME_EMBEDDED_H
#define MVSL_RUNTIME_EMBEDDED_H

#include <stddef.h>

typedef struct MvslBytes {
  const char *data;
  size_t size;
} MvslBytes;

// The fast paths as LLVM bitcode, which the lowering links into each program.
MvslBytes mvsl_runtime_bitcode(void);

// The same with calls into a file of --runtime, and the text of that file's <mvsl/runtime.h>.
MvslBytes mvsl_runtime_replaceable_bitcode(void);
MvslBytes mvsl_runtime_header(void);

// The rest as one position-independent object file, for linking executables. It needs only libc
// and libm. In the JIT the same symbols come from libmvsl.
MvslBytes mvsl_runtime_object(void);

#endif
