// Compiled code kept in a folder, under a hash of all that went into it. Any number of processes
// may share the folder.
#ifndef MVSL_BENCHMARKS_HARNESS_CACHE_H
#define MVSL_BENCHMARKS_HARNESS_CACHE_H

#include "runtime/embedded.h"
#include "support/arena.h"

#include <llvm-c/blake3.h>
#include <stdbool.h>

typedef struct MvslArtifact {
  MvslBytes code; // an object file, a shared library or a jar
  double compile_seconds;
  MvslBytes statistics; // as pass_statistics.h writes them
} MvslArtifact;

typedef llvm_blake3_hasher MvslKey;

// Creates the folder if need be, and gives its absolute path, or null after saying why.
const char *mvsl_cache_open(MvslArena *arena, const char *folder);

// A key starts with the host's processor, since that is what `native` means.
void mvsl_key_begin(MvslKey *key);
void mvsl_key_add(MvslKey *key, MvslBytes bytes);
void mvsl_key_add_text(MvslKey *key, const char *text);

// Adds the content of a regular file, or nothing if there is none.
void mvsl_key_add_file(MvslKey *key, const char *path);

// Adds a file's size and time of change: for installed tools, which are too large to read.
void mvsl_key_add_stamp(MvslKey *key, const char *path);

// The key in hexadecimal.
const char *mvsl_key_text(MvslArena *arena, const MvslKey *key);

// The path of the key's entry, whether or not it exists.
const char *mvsl_cache_entry(MvslArena *arena, const char *folder, const MvslKey *key);

// Gives false if the entry is missing or damaged.
bool mvsl_cache_read(MvslArena *arena, const char *entry, MvslArtifact *artifact);

// Gives false after saying why. The file can be loaded as it stands.
bool mvsl_cache_write(MvslArena *arena, const char *entry, MvslArtifact artifact);

#endif
