// The twin of undo.mvs. Every snapshot is a whole table of lines, and shares the lines that
// no edit has changed. History is a stack and an edit replaces one line, so a snapshot owns just
// the line that the next edit replaced, and nothing needs a reference count.
#include "twin.h"

// Saving empties the history, which bounds its depth.
enum { COLUMNS = 48, SAVE_EVERY = 25 };

typedef struct {
  int64_t letters[COLUMNS];
} Line;

// Versions 0 to depth - 1 are the history, and version `depth` is the document.
typedef struct {
  int64_t lines, depth;
  Line **tables;
  int64_t cursors[SAVE_EVERY];
  // From index `depth` on, the lines that no version uses.
  Line *spare[SAVE_EVERY];
} Editor;

static Line **table(const Editor *editor, int64_t version) {
  return editor->tables + version * editor->lines;
}

static void edit(Editor *editor, int64_t down, int64_t column, int64_t letter) {
  int64_t old = editor->depth++;
  Line **lines = table(editor, old + 1);
  memcpy(lines, table(editor, old), editor->lines * sizeof *lines);
  int64_t cursor = (editor->cursors[old] + down) % editor->lines;
  editor->cursors[old + 1] = cursor;
  Line *line = editor->spare[old];
  *line = *lines[cursor];
  lines[cursor] = line;
  for (int64_t i = 0; i < 8; i++)
    line->letters[column + i] = letter + i;
}

static bool undo(Editor *editor) {
  if (editor->depth == 0)
    return false;
  editor->depth--;
  return true;
}

static void save(Editor *editor) {
  for (int64_t version = 0; version < editor->depth; version++)
    editor->spare[version] = table(editor, version)[editor->cursors[version + 1]];
  memmove(editor->tables, table(editor, editor->depth), editor->lines * sizeof(Line *));
  editor->cursors[0] = editor->cursors[editor->depth];
  editor->depth = 0;
}

int mvsl_peer_main(int argc, char **argv) {
  int64_t lines = input(argc, argv, 0, 32), commands = input(argc, argv, 1, 120000);
  Line *pool = allocate(lines + SAVE_EVERY, sizeof *pool);
  Editor editor = {.lines = lines, .tables = allocate(lines * SAVE_EVERY, sizeof(Line *))};
  for (int64_t i = 0; i < lines; i++) {
    editor.tables[i] = &pool[SAVE_EVERY + i];
    for (int j = 0; j < COLUMNS; j++)
      editor.tables[i]->letters[j] = ' ';
  }
  for (int i = 0; i < SAVE_EVERY; i++)
    editor.spare[i] = &pool[i];

  uint64_t seed = 1;
  int64_t undone = 0;
  while (commands-- > 0) {
    if (commands % SAVE_EVERY == 0) {
      save(&editor);
    } else if (next_random(&seed) % 4 == 0) {
      undone += undo(&editor);
    } else {
      int64_t down = next_random(&seed) % 5;
      int64_t column = next_random(&seed) % 41;
      edit(&editor, down, column, 'a' + next_random(&seed) % 19);
    }
  }

  uint64_t hash = editor.cursors[editor.depth];
  for (int64_t i = 0; i < lines; i++)
    hash = digest(hash, table(&editor, editor.depth)[i]->letters, COLUMNS);
  print_ints((int64_t[]){undone, (int64_t)hash}, 2);
  free(editor.tables);
  free(pool);
  return 0;
}
