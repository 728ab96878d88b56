// Whole files. An output is complete in memory before its file is touched, and then goes to a
// temporary file in the same folder, which one rename puts in its place.
#include "driver/files.h"

#include "driver/messages.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_standard_stream(const char *path) { return strcmp(path, "-") == 0; }

// Gives 0 or an errno, as do the other static functions that give an int.
static int read_all(MvslArena *arena, int file, size_t limit, MvslBytes *bytes) {
  size_t size = 0, capacity = 1 << 16;
  char *data = mvsl_checked(malloc(capacity));
  int error = 0;
  for (ssize_t count; !error && (count = read(file, data + size, capacity - size)) != 0;) {
    if (count < 0)
      error = errno == EINTR ? 0 : errno;
    else if ((size += (size_t)count) > limit)
      error = EFBIG;
    else if (size == capacity)
      data = mvsl_checked(realloc(data, capacity *= 2));
  }
  if (!error)
    *bytes = (MvslBytes){mvsl_arena_text(arena, data, size), size};
  free(data);
  return error;
}

bool mvsl_read_file(MvslArena *arena, const char *path, size_t limit, MvslBytes *bytes) {
  int file = is_standard_stream(path) ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
  if (file < 0)
    return false;
  int error = read_all(arena, file, limit, bytes);
  close(file);
  errno = error;
  return !error;
}

bool mvsl_is_same_file(const char *input, const char *output) {
  struct stat in, out;
  if (is_standard_stream(output) || stat(output, &out) != 0 || !S_ISREG(out.st_mode))
    return false;
  if ((is_standard_stream(input) ? fstat(STDIN_FILENO, &in) : stat(input, &in)) != 0)
    return false;
  return in.st_dev == out.st_dev && in.st_ino == out.st_ino;
}

// With its final slash.
static const char *folder_of(MvslArena *arena, const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? mvsl_arena_text(arena, path, (size_t)(slash - path) + 1) : "./";
}

static int why_unwritable(MvslArena *arena, const char *path) {
  struct stat status;
  if (stat(path, &status) == 0)
    return S_ISDIR(status.st_mode) ? EISDIR : access(path, W_OK) == 0 ? 0 : errno;
  if (errno != ENOENT)
    return errno;
  return access(folder_of(arena, path), W_OK | X_OK) == 0 ? 0 : errno;
}

static bool report_write(const char *path, int error) {
  if (!error)
    return true;
  if (is_standard_stream(path))
    return mvsl_fail("cannot write to standard output: %s", strerror(error));
  return mvsl_fail("cannot write '%s': %s", path, strerror(error));
}

bool mvsl_check_output(const char *path) {
  MvslArena arena = {0};
  int error = is_standard_stream(path) ? 0 : why_unwritable(&arena, path);
  mvsl_arena_release(&arena);
  return report_write(path, error);
}

static int write_all(int file, MvslBytes bytes) {
  for (size_t done = 0; done < bytes.size;) {
    ssize_t count = write(file, bytes.data + done, bytes.size - done);
    if (count >= 0)
      done += (size_t)count;
    else if (errno != EINTR)
      return errno;
  }
  return 0;
}

// Some file systems report a full disk only when the file is closed.
static int write_and_close(int file, MvslBytes bytes) {
  int error = write_all(file, bytes);
  return close(file) != 0 && !error ? errno : error;
}

static mode_t new_file_mode(bool executable) { return executable ? 0777 : 0666; }

static int write_in_place(const char *path, MvslBytes bytes, bool executable) {
  int file = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, new_file_mode(executable));
  if (file < 0)
    return errno;
  // Behind a symbolic link may be a regular file. Whoever can read it can then run it.
  struct stat status;
  if (executable && fstat(file, &status) == 0 && S_ISREG(status.st_mode))
    fchmod(file, status.st_mode | (status.st_mode & 0444) >> 2);
  return write_and_close(file, bytes);
}

static int write_and_rename(MvslArena *arena, const char *path, MvslBytes bytes, mode_t mode) {
  // Unlike mkstemp, open lets the umask decide who may read the result.
  const char *temporary;
  int file, attempt = 0;
  do {
    temporary = mvsl_format(arena, "%s.mvsl-%d-%d", folder_of(arena, path), getpid(), attempt++);
    file = open(temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
  } while (file < 0 && errno == EEXIST);
  if (file < 0)
    return errno;

  int error = write_and_close(file, bytes);
  if (!error && rename(temporary, path) != 0)
    error = errno;
  if (error)
    unlink(temporary);
  return error;
}

static int write_file(MvslArena *arena, const char *path, MvslBytes bytes, bool executable) {
  // A rename would replace even a file that is read-only.
  int error = why_unwritable(arena, path);
  if (error)
    return error;
  struct stat status;
  bool exists = lstat(path, &status) == 0;
  if (exists && !S_ISREG(status.st_mode))
    return write_in_place(path, bytes, executable);
  mode_t mode = exists && !executable ? status.st_mode & 0666 : new_file_mode(executable);
  return write_and_rename(arena, path, bytes, mode);
}

bool mvsl_write_output(const char *path, MvslBytes bytes, bool executable) {
  if (is_standard_stream(path))
    return report_write(path, fflush(stdout) != 0 ? errno : write_all(STDOUT_FILENO, bytes));
  MvslArena arena = {0};
  int error = write_file(&arena, path, bytes, executable);
  mvsl_arena_release(&arena);
  return report_write(path, error);
}
