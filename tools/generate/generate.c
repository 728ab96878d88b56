// The generator's entry. It runs a profile (stress.c or synthetic.c) in an arena of its own, and
// keeps only the text.
#include "tools/generate/draft.h"

#include <string.h>

static MvslGeneratorOptions within_range(MvslGeneratorOptions options) {
  if (options.size < 1)
    options.size = 1;
  if (options.size > MVSL_GENERATOR_LARGEST_SIZE)
    options.size = MVSL_GENERATOR_LARGEST_SIZE;
  return options;
}

static const char *join(MvslArena *arena, MvslDraftLines lines) {
  size_t size = 1;
  MVSL_EACH (line, lines)
    size += strlen(line);
  char *text = mvsl_arena_allocate(arena, size);
  char *end = text;
  MVSL_EACH (line, lines)
    end = stpcpy(end, line);
  return text;
}

const char *mvsl_generate(MvslArena *arena, MvslGeneratorOptions options) {
  MvslArena scratch = {0};
  MvslDraft draft = {.arena = &scratch, .options = within_range(options), .random = options.seed};
  switch (options.profile) {
  case MVSL_PROFILE_STRESS:
    mvsl_draft_stress(&draft);
    break;
  case MVSL_PROFILE_SYNTHETIC:
    mvsl_draft_synthetic(&draft);
    break;
  }
  const char *text = join(arena, draft.lines);
  mvsl_arena_release(&scratch);
  return text;
}
