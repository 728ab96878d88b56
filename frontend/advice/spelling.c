// The distance between two names is the least number of characters to add, drop, replace or swap
// with a neighbour, whatever their case. A name is near if at most a third of it differs.
#include "frontend/advice/spelling.h"

#include <stdbool.h>
#include <string.h>
#include <utf8proc.h>

// The time is quadratic in the length, and is spent on every name in scope.
enum { LONGEST = 48 };

typedef struct Letters {
  int32_t codes[LONGEST];
  int count;
} Letters;

// Gives false for a name that is too long.
static bool split(const char *name, Letters *letters) {
  letters->count = 0;
  for (const char *end = name + strlen(name); name < end;) {
    if (letters->count == LONGEST)
      return false;
    MvslCharacter character = mvsl_character_at(name, end);
    letters->codes[letters->count++] = utf8proc_tolower(character.code);
    name += character.size;
  }
  return true;
}

static int least(int a, int b) { return a < b ? a : b; }

static int distance_between(const Letters *a, const Letters *b) {
  int costs[LONGEST + 1][LONGEST + 1]; // between the first i of `a` and the first j of `b`
  for (int i = 0; i <= a->count; i++) {
    for (int j = 0; j <= b->count; j++) {
      if (i == 0 || j == 0) {
        costs[i][j] = i + j;
        continue;
      }
      int replaced = costs[i - 1][j - 1] + (a->codes[i - 1] != b->codes[j - 1]);
      costs[i][j] = least(replaced, least(costs[i - 1][j], costs[i][j - 1]) + 1);
      bool is_swap = i > 1 && j > 1 && a->codes[i - 1] == b->codes[j - 2] &&
                     a->codes[i - 2] == b->codes[j - 1];
      if (is_swap)
        costs[i][j] = least(costs[i][j], costs[i - 2][j - 2] + 1);
    }
  }
  return costs[a->count][b->count];
}

void mvsl_consider(MvslGuess *guess, const char *candidate) {
  Letters written, meant;
  if (!split(guess->written, &written) || !split(candidate, &meant))
    return;
  int distance = distance_between(&written, &meant);
  bool is_near = 3 * distance <= written.count || 3 * distance <= meant.count;
  if (is_near && (!guess->nearest || distance < guess->distance))
    *guess = (MvslGuess){guess->written, candidate, distance};
}

const char *mvsl_did_you_mean(MvslUnit *unit, MvslGuess guess) {
  return guess.nearest ? mvsl_format(&unit->scratch, "did you mean '%s'?", guess.nearest) : NULL;
}
