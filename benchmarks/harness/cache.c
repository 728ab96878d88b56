// An entry is one file: the code, and then its statistics and a trailer, which a loader of ELF
// ignores. It appears by a rename, so there are no locks: two processes that miss at once both
// compile, and the later entry stays.
#include "benchmarks/harness/cache.h"

#include "driver/files.h"
#include "driver/messages.h"

#include <errno.h>
#include <limits.h>
#include <llvm-c/Core.h>
#include <llvm-c/TargetMachine.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { DIGEST_SIZE = 16 };

typedef struct Trailer {
  double compile_seconds;
  size_t statistics_size;
  uint8_t checksum[DIGEST_SIZE];
} Trailer;

const char *mvsl_cache_open(MvslArena *arena, const char *folder) {
  // With the slash, realpath refuses what is no folder.
  char *path = mvsl_format(arena, "%s/", folder);
  int error = 0;
  for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
    *slash = '\0';
    if (mkdir(path, 0777) != 0 && errno != EEXIST && !error)
      error = errno;
    *slash = '/';
  }
  char absolute[PATH_MAX];
  if (realpath(path, absolute))
    return mvsl_format(arena, "%s", absolute);
  mvsl_fail("cannot use '%s' as a cache: %s", folder, strerror(error ? error : errno));
  return NULL;
}

// The size goes first, so that no two lists of parts hash alike.
void mvsl_key_add(MvslKey *key, MvslBytes bytes) {
  llvm_blake3_hasher_update(key, &bytes.size, sizeof bytes.size);
  llvm_blake3_hasher_update(key, bytes.data, bytes.size);
}

void mvsl_key_add_text(MvslKey *key, const char *text) {
  mvsl_key_add(key, (MvslBytes){text, strlen(text)});
}

void mvsl_key_begin(MvslKey *key) {
  llvm_blake3_hasher_init(key);
  char *name = LLVMGetHostCPUName(), *features = LLVMGetHostCPUFeatures();
  mvsl_key_add_text(key, name);
  mvsl_key_add_text(key, features);
  LLVMDisposeMessage(name);
  LLVMDisposeMessage(features);
}

void mvsl_key_add_file(MvslKey *key, const char *path) {
  MvslArena arena = {0};
  MvslBytes content;
  struct stat file;
  if (stat(path, &file) == 0 && S_ISREG(file.st_mode) &&
      mvsl_read_file(&arena, path, SIZE_MAX, &content))
    mvsl_key_add(key, content);
  mvsl_arena_release(&arena);
}

void mvsl_key_add_stamp(MvslKey *key, const char *path) {
  struct stat file;
  if (stat(path, &file) != 0)
    return;
  const int64_t stamp[] = {file.st_size, file.st_mtim.tv_sec, file.st_mtim.tv_nsec};
  mvsl_key_add(key, (MvslBytes){(const char *)stamp, sizeof stamp});
}

const char *mvsl_key_text(MvslArena *arena, const MvslKey *key) {
  uint8_t digest[DIGEST_SIZE];
  llvm_blake3_hasher_finalize(key, digest, sizeof digest);
  char name[2 * DIGEST_SIZE + 1];
  for (int i = 0; i < DIGEST_SIZE; i++)
    snprintf(name + 2 * i, 3, "%02x", digest[i]);
  return mvsl_format(arena, "%s", name);
}

const char *mvsl_cache_entry(MvslArena *arena, const char *folder, const MvslKey *key) {
  return mvsl_format(arena, "%s/%s", folder, mvsl_key_text(arena, key));
}

static Trailer trailer_of(MvslArtifact artifact) {
  Trailer trailer = {.compile_seconds = artifact.compile_seconds,
                     .statistics_size = artifact.statistics.size};
  llvm_blake3_hasher hasher;
  llvm_blake3_hasher_init(&hasher);
  mvsl_key_add(&hasher, artifact.code);
  mvsl_key_add(&hasher, artifact.statistics);
  llvm_blake3_hasher_update(&hasher, &trailer.compile_seconds, sizeof trailer.compile_seconds);
  llvm_blake3_hasher_finalize(&hasher, trailer.checksum, sizeof trailer.checksum);
  return trailer;
}

bool mvsl_cache_read(MvslArena *arena, const char *entry, MvslArtifact *artifact) {
  MvslBytes file;
  Trailer found;
  if (!mvsl_read_file(arena, entry, SIZE_MAX, &file) || file.size < sizeof found)
    return false;
  file.size -= sizeof found;
  memcpy(&found, file.data + file.size, sizeof found);
  if (found.statistics_size > file.size)
    return false;
  file.size -= found.statistics_size;
  *artifact =
      (MvslArtifact){file, found.compile_seconds, {file.data + file.size, found.statistics_size}};
  Trailer expected = trailer_of(*artifact);
  return memcmp(found.checksum, expected.checksum, DIGEST_SIZE) == 0;
}

bool mvsl_cache_write(MvslArena *arena, const char *entry, MvslArtifact artifact) {
  Trailer trailer = trailer_of(artifact);
  size_t size = artifact.code.size + artifact.statistics.size + sizeof trailer;
  char *file = mvsl_arena_allocate(arena, size);
  char *end = mempcpy(file, artifact.code.data, artifact.code.size);
  end = mempcpy(end, artifact.statistics.data, artifact.statistics.size);
  memcpy(end, &trailer, sizeof trailer);
  return mvsl_write_output(entry, (MvslBytes){file, size}, false);
}
