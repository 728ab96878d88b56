// Checks each line of standard input that starts with "> " as a program, in which `\n` stands for a
// line's end. Prints the first line of its error, or "valid".
#include "frontend/frontend.h"

#include <stdlib.h>
#include <string.h>

static void check(char *program) {
  for (char *at = program; (at = strstr(at, "\\n")); at += 2) {
    at[0] = ' ';
    at[1] = '\n';
  }
  char *said = NULL;
  size_t size = 0;
  FILE *errors = mvsl_checked(open_memstream(&said, &size));
  MvslArena arena = {0};
  const MvslSource *source = mvsl_source_from_bytes(&arena, "", program, strlen(program), errors);
  if (source && mvsl_parse_and_check(&arena, source, errors))
    fputs("valid", errors);
  fclose(errors);
  printf("%.*s\n", (int)strcspn(said, "\n"), said);
  free(said);
  mvsl_arena_release(&arena);
}

int main(void) {
  char *line = NULL;
  size_t capacity = 0;
  while (getline(&line, &capacity, stdin) >= 0)
    if (strncmp(line, "> ", 2) == 0)
      check(line + 2);
  free(line);
  return 0;
}
