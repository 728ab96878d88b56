#include "tools/mutate/mutate.h"

#include "frontend/frontend.h"
#include "tools/mutate/edits.h"
#include "tools/verify/fingerprint.h"

#include <string.h>

enum { MOST_EDITS = 3, MOST_TRIES = 32 };

static const MvslProgram *check(MvslArena *arena, const char *text, size_t size, FILE *errors) {
  return mvsl_parse_and_check(arena, &(MvslSource){"mutant", text, size}, errors);
}

const char *mvsl_mutate(MvslArena *arena, const MvslSource *example, uint64_t seed, int number) {
  FILE *ignored = mvsl_checked(fopencookie(NULL, "w", (cookie_io_functions_t){0}));
  MvslArena scratch = {0};
  MvslDraft draft = {.arena = &scratch, .random = mvsl_mix(mvsl_mix(0, seed), (uint64_t)number)};
  MvslSource current = *example;
  int edits_left = mvsl_draw(&draft, 1, MOST_EDITS);
  for (int tries = 0; edits_left && tries < MOST_TRIES; tries++) {
    const char *text =
        mvsl_edit_program(&draft, check(&scratch, current.text, current.size, ignored));
    if (text && check(&scratch, text, strlen(text), ignored)) {
      current.size = strlen(text);
      current.text = mvsl_arena_text(arena, text, current.size);
      edits_left--;
    }
    mvsl_arena_release(&scratch);
  }
  fclose(ignored);
  return current.text == example->text ? NULL : current.text;
}
