// The sources in runtime/java/ as data, so that the compiler needs no files beside it.
#ifndef MVSL_RUNTIME_JAVA_H
#define MVSL_RUNTIME_JAVA_H

#include "runtime/embedded.h"

#include <stdbool.h>

// What every program for the JVM links: one of the two classes Storage, and the rest. They import
// nothing, so that they can follow the program in its file.
MvslBytes mvsl_runtime_java_storage(bool has_boxes);
MvslBytes mvsl_runtime_java(void);

// Server.java, which is no part of any program.
MvslBytes mvsl_runtime_java_server(void);

#endif
