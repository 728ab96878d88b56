// Finds and names programs. The suite is the .mvs files of ../share/mvsl/benchmarks, seen from the
// executable's folder: a build tree has a link there, so it looks like an installation.
#include "benchmarks/harness/programs.h"

#include "driver/files.h"
#include "driver/input.h"
#include "driver/messages.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const char *file_name(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}

static const char *extension(const char *path) {
  const char *dot = strrchr(file_name(path), '.');
  return dot ? dot : path + strlen(path);
}

static const char *stem(MvslArena *arena, const char *path) {
  return mvsl_arena_text(arena, file_name(path), (size_t)(extension(path) - file_name(path)));
}

bool mvsl_program_is_ir(const MvslBenchProgram *program) {
  return strcmp(extension(program->path), ".mlir") == 0;
}

static MvslStatus cannot_read(const char *path, const char *reason) {
  mvsl_fail("cannot read '%s': %s", path, reason);
  return MVSL_EXIT_ERROR;
}

static MvslStatus add_file(MvslArena *arena, MvslPrograms *programs, const char *path) {
  struct stat file;
  if (stat(path, &file) != 0)
    return cannot_read(path, strerror(errno));
  if (!S_ISREG(file.st_mode))
    return cannot_read(path, "it is read for each build, so it must be a regular file");

  MVSL_EACH (earlier, *programs)
    if (strcmp(earlier->path, path) == 0)
      return MVSL_EXIT_OK;
  MvslBenchProgram *program = MVSL_NEW(arena, MvslBenchProgram);
  program->path = path;
  MVSL_PUSH(arena, *programs, program);
  return MVSL_EXIT_OK;
}

static const char *from_bin(MvslArena *arena, const char *relative) {
  char path[PATH_MAX];
  if (!realpath("/proc/self/exe", path))
    return relative;
  int folder_length = (int)(file_name(path) - path);
  const char *folder = mvsl_format(arena, "%.*s%s", folder_length, path, relative);
  return realpath(folder, path) ? mvsl_format(arena, "%s", path) : folder;
}

static const char *suite_folder(MvslArena *arena) { return from_bin(arena, MVSL_SUITE_FROM_BIN); }

const char *mvsl_twins_folder(MvslArena *arena) { return from_bin(arena, MVSL_TWINS_FROM_BIN); }

const char *mvsl_program_twin(MvslArena *arena, const MvslBenchProgram *program,
                              const char *suffix) {
  const char *path = program->path;
  const char *twin = mvsl_format(arena, "%.*s.%s", (int)(extension(path) - path), path, suffix);
  if (mvsl_is_same_file(path, mvsl_format(arena, "%s/%s", suite_folder(arena), file_name(path))))
    twin = mvsl_format(arena, "%s/%s", mvsl_twins_folder(arena), file_name(twin));
  char absolute[PATH_MAX];
  return realpath(twin, absolute) ? mvsl_format(arena, "%s", absolute) : NULL;
}

static int is_source(const struct dirent *entry) {
  return entry->d_name[0] != '.' && strcmp(extension(entry->d_name), ".mvs") == 0;
}

MvslStatus mvsl_programs_add_suite(MvslArena *arena, MvslPrograms *programs) {
  const char *folder = suite_folder(arena);
  struct dirent **entries = NULL;
  int count = scandir(folder, &entries, is_source, alphasort);
  if (count < 0)
    return cannot_read(folder, strerror(errno));

  MvslStatus status = count > 0 ? MVSL_EXIT_OK : cannot_read(folder, "it holds no programs");
  for (int i = 0; i < count; i++) {
    if (status == MVSL_EXIT_OK)
      status = add_file(arena, programs, mvsl_format(arena, "%s/%s", folder, entries[i]->d_name));
    free(entries[i]);
  }
  free((void *)entries);
  return status;
}

static MvslStatus add_from_suite(MvslArena *arena, MvslPrograms *programs, const char *name) {
  MvslPrograms suite = {0};
  MvslStatus status = mvsl_programs_add_suite(arena, &suite);
  if (status != MVSL_EXIT_OK)
    return status;
  MvslWords names = {0};
  MVSL_EACH (program, suite) {
    MVSL_PUSH(arena, names, stem(arena, program->path));
    if (strcmp(MVSL_LAST(names), name) == 0)
      return add_file(arena, programs, program->path);
  }
  mvsl_fail("found '%s', expected a .mvs or .mlir file, or %s", name,
            mvsl_alternatives(arena, names));
  return MVSL_EXIT_USAGE;
}

MvslStatus mvsl_programs_add(MvslArena *arena, MvslPrograms *programs, const char *file_or_name) {
  bool is_file = strpbrk(file_or_name, "./") != NULL;
  return (is_file ? add_file : add_from_suite)(arena, programs, file_or_name);
}

static const char *distinct_name(MvslArena *arena, const MvslPrograms *programs, const char *path) {
  const char *own_stem = stem(arena, path);
  const char *name = own_stem;
  MVSL_EACH (other, *programs) {
    if (other->path == path)
      continue;
    if (strcmp(file_name(other->path), file_name(path)) == 0)
      return path;
    if (strcmp(stem(arena, other->path), own_stem) == 0)
      name = file_name(path);
  }
  return name;
}

void mvsl_programs_name(MvslArena *arena, const MvslPrograms *programs) {
  MVSL_EACH (program, *programs)
    program->name = distinct_name(arena, programs, program->path);
}

static const char *expected_output(MvslArena *arena, const MvslSource *source) {
  static const char keyword[] = "expect:";
  char *output = MVSL_NEW_ARRAY(arena, char, source->size + 1);
  char *end = output;
  for (const char *at = strstr(source->text, "//"); at; at = strstr(at, "//")) {
    at += 2 + strspn(at + 2, " \t");
    if (strncmp(at, keyword, strlen(keyword)) != 0)
      continue;
    at += strlen(keyword);
    at += strspn(at, " \t");
    size_t length = strcspn(at, "\r\n");
    while (length > 0 && strchr(" \t", at[length - 1]))
      length--;
    end = mempcpy(end, at, length);
    *end++ = '\n';
    at += length;
  }
  return end == output ? NULL : output;
}

bool mvsl_program_read_expected(MvslArena *arena, MvslBenchProgram *program) {
  MvslInput input;
  if (!mvsl_input_read(arena, program->path, &input))
    return false;
  if (!input.is_bytecode)
    program->output = expected_output(arena, &input.source);
  program->output_origin = "its `// expect:` lines";
  return true;
}
