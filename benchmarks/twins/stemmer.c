// The twin of stemmer.mvs. Words are spans of their line, lowered into one buffer.
#include "twin.h"

typedef struct {
  const int64_t *chars;
  int64_t length;
} Span;

static const Span endings[] = {{(const int64_t[]){105, 110, 103}, 3},
                               {(const int64_t[]){101, 100}, 2},
                               {(const int64_t[]){115}, 1}};

static int has_suffix(const int64_t *word, int64_t length, Span ending) {
  if (length <= ending.length)
    return 0;
  for (int64_t i = 0; i < ending.length; i++)
    if (word[length - ending.length + i] != ending.chars[i])
      return 0;
  return 1;
}

static int64_t stem_length(const int64_t *word, int64_t length) {
  for (int64_t i = 0; i < 3; i++)
    if (has_suffix(word, length, endings[i]))
      return length - endings[i].length;
  return length;
}

int mvsl_peer_main(int argc, char **argv) {
  static const int64_t letters[] = {32,  32,  32,  101, 101, 100, 115, 115,
                                    105, 110, 103, 97,  116, 111, 69,  84};
  int64_t lines = input(argc, argv, 0, 2000), passes = input(argc, argv, 1, 12), longest = 0;
  uint64_t seed = 61;
  Span *text = allocate(lines, sizeof *text);
  for (int64_t l = 0; l < lines; l++) {
    int64_t length = 40 + random_below(&seed, 40), *chars = allocate(length, sizeof *chars);
    for (int64_t i = 0; i < length; i++)
      chars[i] = letters[random_below(&seed, 16)];
    text[l] = (Span){chars, length};
    if (length > longest)
      longest = length;
  }
  int64_t *tally = allocate_zeroed(1024, sizeof *tally), *word = allocate(longest, sizeof *word);
  for (int64_t pass = 0; pass < passes; pass++)
    for (int64_t l = 0; l < lines; l++) {
      Span line = text[l];
      for (int64_t i = 0; i <= line.length; i++) {
        int64_t length = 0;
        for (; i < line.length && line.chars[i] != 32; i++) {
          int64_t c = line.chars[i];
          word[length++] = c >= 65 && c <= 90 ? c + 32 : c;
        }
        tally[(digest(0, word, stem_length(word, length)) + pass) & 1023]++;
      }
    }
  print_int((int64_t)digest(0, tally, 1024));
  for (int64_t l = 0; l < lines; l++)
    free((void *)text[l].chars);
  free(text);
  free(tally);
  free(word);
  return 0;
}
