// Programs for the JVM: as Java, as a jar, and run. The JDK's commands are looked for on PATH. A
// function that gives false has said why.
#ifndef MVSL_DRIVER_JVM_H
#define MVSL_DRIVER_JVM_H

#include "driver/pipeline.h"

// Takes a pipeline through its late passes and lowers it, with the settings in `pipeline->code`.
bool mvsl_jvm_lower(MvslPipeline *pipeline, MvslJava *java);

// The same as the one file Program.java, and as a jar that `java -jar` runs. docs/jvm.md says how
// Java code calls it. Both are in the pipeline's arena.
bool mvsl_jvm_source(MvslPipeline *pipeline, MvslBytes *source);
bool mvsl_jvm_jar(MvslPipeline *pipeline, MvslBytes *jar);

// One source file, for a jar that starts at the class of its name.
typedef struct MvslJavaFile {
  const char *name; // without `.java`
  MvslBytes text;
  const char *module; // of the JDK, which holds or requires all that it uses
} MvslJavaFile;

bool mvsl_jvm_pack(MvslArena *arena, MvslJavaFile file, MvslBytes *jar);

// Runs the program in a JVM with this process's standard streams, and gives its exit status. If it
// has counters and got to set them, `*has_counters` is set.
MvslStatus mvsl_jvm_run(MvslPipeline *pipeline, MvslWords arguments, MvslCounters *counters,
                        bool *has_counters);

// What to install if the JDK is not there, and otherwise null. The second says it.
const char *mvsl_jvm_lack(MvslArena *arena);
bool mvsl_jvm_is_installed(void);

// `java` and the flags with which programs are run.
MvslWords mvsl_jvm_command(MvslArena *arena);

// Replaces this process with a command of the JDK. Only comes back, with a status, if it cannot.
int mvsl_jvm_exec(MvslArena *arena, MvslWords command);

#endif
