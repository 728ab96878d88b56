// The peers: the same program in another language, and the command that compiles it into a shared
// library which defines `int mvsl_peer_main(int argc, char **argv)`. The Java twin becomes a
// jar instead, in build.c.
#ifndef MVSL_BENCHMARKS_HARNESS_PEERS_H
#define MVSL_BENCHMARKS_HARNESS_PEERS_H

#include "benchmarks/harness/cache.h"
#include "benchmarks/harness/programs.h"
#include "driver/messages.h"

typedef enum MvslLanguage {
  MVSL_LANGUAGE_C,
  MVSL_LANGUAGE_CPP,
  MVSL_LANGUAGE_SWIFT,
  MVSL_LANGUAGE_JAVA
} MvslLanguage;

typedef struct MvslPeer {
  const char *name;
  MvslLanguage language;
  const char *level; // the compiler's flag, if it has one
} MvslPeer;

// What a peer takes over from the strategies that it is compared with.
typedef struct MvslPeerSettings {
  const char *cpu;
  bool mimalloc; // only for the twin
} MvslPeerSettings;

typedef struct MvslPeerSource {
  const MvslPeer *peer;
  const char *compiler;
  const char *twin; // the path of a C or Java file, or else
  MvslBytes text;   // the export; null if the program has an error
} MvslPeerSource;

// Gives null after saying which there are.
const MvslPeer *mvsl_peer_named(MvslArena *arena, const char *name);

// Prints a line for each peer: its name, and then its compiler's version and flags.
void mvsl_peers_list(void);

// Whether it is the twin in C.
bool mvsl_peer_is_twin(const MvslPeer *peer);

// Adds what tells one JDK from another, whether or not a peer uses it.
void mvsl_jdk_add_to_key(MvslArena *arena, MvslKey *key);

// Finds the compiler and the source. Gives what is lacking for that, or null.
const char *mvsl_peer_find(MvslArena *arena, const MvslPeer *peer, const MvslBenchProgram *program,
                           MvslPeerSource *source);

// These give false after saying why. Only the twin has a `counted` build.
bool mvsl_peer_add_to_key(MvslArena *arena, const MvslPeerSource *source, MvslPeerSettings settings,
                          bool counted, MvslKey *key);
bool mvsl_peer_compile(MvslArena *arena, const MvslPeerSource *source, MvslPeerSettings settings,
                       bool counted, MvslBytes *library);

#endif
