// From the dialect to Java. docs/jvm.md describes the result.
#ifndef MVSL_LOWERING_TO_JAVA_H
#define MVSL_LOWERING_TO_JAVA_H

#include "support/arena.h"

#include <mlir-c/IR.h>
#include <stdbool.h>

typedef enum MvslInoutForm { MVSL_INOUT_COPY, MVSL_INOUT_KEYPATHS, MVSL_INOUT_BOXES } MvslInoutForm;

typedef struct MvslJavaOptions {
  MvslInoutForm inout;
  bool is_cow, unchecked, counters;
  const char *stats_path; // where `main` writes the counters; may be null
} MvslJavaOptions;

// One after the other, these are the file Program.java. The runtime names nothing of the program
// and depends only on the options, so it can also be compiled once for many programs.
typedef struct MvslJava {
  const char *program, *runtime;
} MvslJava;

// Lowers a verified module. Gives false after an MLIR diagnostic if it is no whole program.
bool mvsl_lower_to_java(MvslArena *arena, MlirModule module, const MvslJavaOptions *options,
                        MvslJava *java);

// The marks of a module that change what native code counts, and that mean nothing on the JVM.
#define MVSL_NATIVE_MARKS                                                                          \
  MVSL_REUSE_BOXES, MVSL_SKIP_EMPTY_BOXES, MVSL_STATIC_CLOSURES, MVSL_FRAME_BUFFERS,               \
      MVSL_ROOMY_STARTS

#endif
