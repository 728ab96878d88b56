// Reads the input and decides what it is. The suffixes `.mvs` and `.mlir` settle that. Anything
// else, standard input included, is IR if it starts as IR does.
#include "driver/input.h"

#include "driver/files.h"
#include "driver/messages.h"
#include "support/encoding.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>

static bool starts_with(const char *text, const char *prefix) {
  return strncmp(text, prefix, strlen(prefix)) == 0;
}

static bool ends_with(const char *text, const char *suffix) {
  size_t length = strlen(text), suffix_length = strlen(suffix);
  return length >= suffix_length && strcmp(text + length - suffix_length, suffix) == 0;
}

// No valid source starts in any of these ways.
static bool looks_like_ir(const char *text) {
  while (isspace((unsigned char)*text) || starts_with(text, "//"))
    text += *text == '/' ? strcspn(text, "\r\n") : 1;
  return *text == '#' || *text == '"' || (*text == '!' && text[1] != '=') ||
         starts_with(text, "module ") || starts_with(text, "func.") ||
         starts_with(text, "builtin.") || starts_with(text, "mvsl.");
}

static bool check_source(MvslArena *arena, const MvslSource *source, MvslInput *input) {
  if (!source)
    return false;
  *input = (MvslInput){*source, mvsl_parse_and_check(arena, source, stderr), false};
  return input->program != NULL;
}

bool mvsl_input_read(MvslArena *arena, const char *path, MvslInput *input) {
  if (ends_with(path, ".mvs"))
    return check_source(arena, mvsl_source_read(arena, path, stderr), input);

  const char *name = mvsl_format(arena, "%s", strcmp(path, "-") == 0 ? "<stdin>" : path);
  MvslBytes bytes;
  if (!mvsl_read_file(arena, path, (size_t)MVSL_MAX_IR_MIB << 20, &bytes)) {
    if (errno == EFBIG)
      return mvsl_fail_in(
          name, "the file is larger than the limits of %d MiB for a source and %d MiB for IR",
          MVSL_MAX_SOURCE_MIB, MVSL_MAX_IR_MIB);
    return mvsl_fail_in(name, "cannot read the file: %s", strerror(errno));
  }

  MvslBytes saved = bytes;
  if (mvsl_has_byte_order_mark(bytes.data, bytes.size))
    bytes.data = mvsl_decode_text(arena, bytes.data, &bytes.size);
  bool is_bytecode = starts_with(bytes.data, "ML\xefR");
  if (!is_bytecode && !ends_with(path, ".mlir") && !looks_like_ir(bytes.data))
    return check_source(arena, mvsl_source_from_bytes(arena, name, saved.data, saved.size, stderr),
                        input);
  if (bytes.size == 0)
    return mvsl_fail_in(name, "the file is empty");
  if (!is_bytecode && strlen(bytes.data) != bytes.size)
    return mvsl_fail_in(name, "the file is binary; expected IR as text or as MLIR bytecode");
  *input = (MvslInput){.source = {name, bytes.data, bytes.size}, .is_bytecode = is_bytecode};
  return true;
}
