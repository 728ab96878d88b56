// What a run of `mvsl verify` was asked to do.
#ifndef MVSL_TOOLS_VERIFY_SETTINGS_H
#define MVSL_TOOLS_VERIFY_SETTINGS_H

#include "driver/options.h"
#include "support/source.h"
#include "tools/enumerate/enumerate.h"
#include "tools/generate/generate.h"
#include "tools/verify/jvm_server.h"

typedef struct MvslMutant {
  const char *title;
  MvslSource source;
} MvslMutant;

typedef struct MvslVerifySettings {
  const MvslOptions *options;      // its operands are the files; with none, programs are generated
  MvslGeneratorOptions generator;  // with the first seed
  MvslEnumeration enumeration;     // of size 0 without --enumerate
  uint64_t program_count;          // a batch of the enumeration counts as one
  MVSL_VECTOR(MvslMutant) mutants; // they count as programs, after the files
  int jobs, subsets;
  int sample; // how many of the optional configurations to try; INT_MAX for all
  double timeout, shrink_seconds;
  MlirContext context;   // loaded once, for every worker to inherit
  MvslJvmServer *server; // that of the current job; may be null
} MvslVerifySettings;

#endif
