// libFuzzer's entry. Any bytes must be either accepted in silence or rejected with a message.
#include "tests/fuzz/target.h"

#include <stdlib.h>
#include <string.h>

void mvsl_fuzz_require(bool holds, const char *property) {
  if (holds)
    return;
  fprintf(stderr, "expected that %s\n", property);
  abort();
}

static bool accepts(MvslUnit *unit) {
  if (setjmp(unit->on_error))
    return false;
  mvsl_fuzz_stage(unit);
  return true;
}

// NOLINTNEXTLINE(misc-use-internal-linkage): libFuzzer has no header for C.
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
  char *message = NULL;
  size_t message_size = 0;
  MvslArena arena = {0};
  MvslUnit unit = {.errors = mvsl_checked(open_memstream(&message, &message_size)),
                   .arena = &arena};
  unit.source = mvsl_source_from_bytes(&arena, "input", (const char *)bytes, size, unit.errors);
  bool is_accepted = unit.source && accepts(&unit);
  fclose(unit.errors);

  if (is_accepted) {
    mvsl_fuzz_require(message_size == 0, "an accepted source gets no message");
  } else {
    mvsl_fuzz_require(strstr(message, ": error: "), "a rejected source gets an error");
    mvsl_fuzz_require(strlen(message) == message_size && !strchr(message, '\x1B'),
                      "a message holds no NUL or escape for the terminal");
  }
  free(message);
  mvsl_arena_release(&unit.scratch);
  mvsl_arena_release(&arena);
  return 0;
}
