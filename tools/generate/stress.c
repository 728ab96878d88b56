// The outline of a stress program: a few types, some variables, statements, a look at what is left,
// and now and then a run-time error. stress.h explains the method.
#include "tools/generate/stress.h"

#include <string.h>

enum { DEEPEST_NESTING = 3, TRAP_PERCENT = 30, LONG_LOOP_PERCENT = 20, LONG_LOOP_COST = 100 };
enum { COPY_PERCENT = 40, BOX_PERCENT = 15, MOST_EXTRA_LINES = 20 };
enum { ARRAY_PERCENT = 35, ARRAY_COST = 40, ARRAY_TRAP_PERCENT = 35, HIDING_PERCENT = 75 };

static void add_shape(Stress *stress, const MvslDraftShape *shape) {
  MVSL_PUSH(stress->arena, stress->shapes, shape);
}

const MvslDraftShape *mvsl_stress_shape(Stress *stress) {
  return stress->shapes.items[mvsl_draw(stress->draft, 0, stress->shapes.count - 1)];
}

static const MvslDraftShape *shallow_shape(Stress *stress) {
  const MvslDraftShape *shape = mvsl_stress_shape(stress);
  return shape->depth < 3 ? shape : stress->shapes.items[0];
}

static const MvslDraftShape *scalar_shape(Stress *stress) {
  bool is_float = mvsl_draw_percent(stress->draft, 20);
  return mvsl_draft_scalar(stress->draft, is_float ? MVSL_DRAFT_FLOAT : MVSL_DRAFT_INT);
}

static const MvslDraftShape *array_of(Stress *stress, const MvslDraftShape *element) {
  return mvsl_draft_array(stress->draft, element, STRESS_LENGTH);
}

static const MvslDraftShape *struct_shape(Stress *stress, MvslDraftShapeParts fields, int scalars) {
  for (int i = 0; i < scalars; i++) {
    const MvslDraftShape *scalar = scalar_shape(stress);
    mvsl_draft_add_part(stress->draft, &fields, scalar, mvsl_draw_percent(stress->draft, 80));
  }
  return mvsl_draft_struct(stress->draft, fields);
}

static const MvslDraftShape *nested_struct_shape(Stress *stress) {
  MvslDraftShapeParts fields = {0};
  mvsl_draft_add_part(stress->draft, &fields, shallow_shape(stress), true);
  const MvslDraftShape *second = shallow_shape(stress);
  mvsl_draft_add_part(stress->draft, &fields, second, mvsl_draw_percent(stress->draft, 80));
  return struct_shape(stress, fields, mvsl_draw(stress->draft, 0, 1));
}

// Too large for registers.
static const MvslDraftShape *large_struct_shape(Stress *stress) {
  MvslDraftShapeParts fields = {0};
  if (mvsl_draw_percent(stress->draft, 60))
    mvsl_draft_add_part(stress->draft, &fields, stress->shapes.items[0], true);
  return struct_shape(stress, fields, mvsl_draw(stress->draft, 8, 12));
}

static const MvslDraftShape *empty_struct_shape(Stress *stress) {
  const MvslDraftShape *empty = struct_shape(stress, (MvslDraftShapeParts){0}, 0);
  return mvsl_draw_percent(stress->draft, 60) ? array_of(stress, empty) : empty;
}

static const MvslDraftShape *function_shape(Stress *stress) {
  const MvslDraftShape *shape = shallow_shape(stress);
  MvslDraftShapeParts parameters = {0};
  if (mvsl_draw_percent(stress->draft, 70))
    mvsl_draft_add_part(stress->draft, &parameters, shape, mvsl_draw_percent(stress->draft, 30));
  return mvsl_draft_function(stress->draft, parameters, shape);
}

static const MvslDraftShape *any_shape(Stress *stress) {
  const MvslDraftShape *held =
      mvsl_draw_percent(stress->draft, 20) ? scalar_shape(stress) : shallow_shape(stress);
  return held->kind == MVSL_DRAFT_ANY ? held : mvsl_draft_any(stress->draft, held);
}

static const MvslDraftShape *deeper_array_shape(Stress *stress) {
  return array_of(stress, shallow_shape(stress));
}

static void choose_shapes(Stress *stress) {
  static const MvslDraftShape *(*const makers[])(Stress *) = {
      deeper_array_shape,  deeper_array_shape, deeper_array_shape, nested_struct_shape,
      nested_struct_shape, large_struct_shape, empty_struct_shape, function_shape,
      any_shape,           any_shape};
  const MvslDraftShape *row = array_of(stress, scalar_shape(stress));
  add_shape(stress, row);
  add_shape(stress, array_of(stress, row));

  MvslDraftShapeParts fields = {0};
  const MvslDraftShape *twin = mvsl_draw_percent(stress->draft, 75) ? row : array_of(stress, row);
  mvsl_draft_add_part(stress->draft, &fields, twin, true);
  mvsl_draft_add_part(stress->draft, &fields, twin, true);
  stress->pair = struct_shape(stress, fields, mvsl_draw(stress->draft, 0, 1));
  add_shape(stress, stress->pair);

  for (int left = mvsl_draw(stress->draft, 1, 3); left > 0; left--)
    add_shape(stress, MVSL_DRAW_FROM(stress->draft, makers)(stress));
}

// Arrays that are compared are laid out alike, and a comparison is in the way of no other pass. It
// joins the line of the declaration, so that it takes the room of no statement.
static void hide_counts(Stress *stress, StressName variable) {
  const char *other = mvsl_stress_constant(stress, variable.shape);
  const char **line = &MVSL_LAST(stress->draft->lines);
  *line = mvsl_format(stress->arena, "%.*s _ = %s == opaque(%s) in\n", (int)strlen(*line) - 1,
                      *line, variable.text, other);
}

StressName mvsl_stress_new_variable(Stress *stress, const MvslDraftShape *shape) {
  StressBindings bindings = {.t = shape};
  mvsl_stress_write(stress, "$(var v T) = ${$(literal T)|$(literal T)|$(constant T)|$(value T)} in",
                    &bindings);
  if (stress->hides_counts && shape->depth && !shape->holds_function)
    hide_counts(stress, bindings.names['v' - 'a']);
  return bindings.names['v' - 'a'];
}

// Prefers a `fun` that exists, so that it meets unique and shared arguments from several callers.
StressName mvsl_stress_function(Stress *stress, const char *signature, const MvslDraftShape *shape,
                                const MvslDraftShape *t) {
  for (int i = stress->scope.count - 1; i >= 0; i--) {
    StressName name = stress->scope.names[i];
    if (name.is_fun && name.shape == shape && mvsl_stress_affords(stress, name.cost) &&
        mvsl_draw_percent(stress->draft, 85))
      return name;
  }
  StressBindings bindings = {.t = t};
  bindings.names['f' - 'a'].shape = shape;
  mvsl_stress_write(stress, mvsl_stress_draw(stress, mvsl_stress_functions, signature)->text,
                    &bindings);
  return bindings.names['f' - 'a'];
}

enum { GRID_PERCENT = 25 }; // of the long loops

static const StressTemplate *draw_statement(Stress *stress, bool writes) {
  bool is_cramped = stress->scope.nesting >= DEEPEST_NESTING || !mvsl_stress_affords(stress, 8) ||
                    stress->draft->lines.count + 4 * stress->scope.nesting >= stress->last_line;
  bool is_brief = is_cramped || mvsl_draw_percent(stress->draft, 30 * stress->scope.nesting);
  // They take the place of reads, which test less than writes do.
  bool has_room = stress->last_line < stress->draft->options.size + MOST_EXTRA_LINES;
  if (!writes && !is_brief && stress->draft->options.writes > 0 &&
      mvsl_stress_affords(stress, ARRAY_COST) &&
      mvsl_draw_percent(stress->draft, has_room ? ARRAY_PERCENT : ARRAY_PERCENT / 8)) {
    stress->cost += stress->scope.iterations * ARRAY_COST;
    return mvsl_stress_draw(stress, mvsl_stress_arrays, NULL);
  }
  if (writes && !is_brief && mvsl_stress_affords(stress, LONG_LOOP_COST) &&
      mvsl_draw_percent(stress->draft, LONG_LOOP_PERCENT)) {
    stress->cost += stress->scope.iterations * LONG_LOOP_COST;
    bool is_grid = mvsl_draw_percent(stress->draft, GRID_PERCENT);
    return mvsl_stress_draw(stress, is_grid ? mvsl_stress_grids : mvsl_stress_loops, NULL);
  }
  if (writes && !is_brief && mvsl_stress_affords(stress, LONG_LOOP_COST) &&
      mvsl_draw_percent(stress->draft, BOX_PERCENT)) {
    stress->cost += stress->scope.iterations * LONG_LOOP_COST;
    return mvsl_stress_draw(stress, mvsl_stress_boxes, NULL);
  }
  if (writes && !is_brief && mvsl_draw_percent(stress->draft, COPY_PERCENT))
    return mvsl_stress_draw(stress, mvsl_stress_copies, NULL);
  for (;;) {
    const StressTemplate *row =
        mvsl_stress_draw(stress, writes ? mvsl_stress_writes : mvsl_stress_reads, NULL);
    if (!is_brief || (!strchr(row->text, '\n') && !strstr(row->needs, "function")))
      return row;
  }
}

// A write to a buffer that is wrongly thought unique shows only in a copy that is read afterwards.
static const char *keep_witness(Stress *stress, StressName place) {
  const char *witness = mvsl_draft_name(stress->draft, "w");
  const char *source = mvsl_draw_percent(stress->draft, 50) ? place.root : place.text;
  mvsl_draft_line(stress->draft, "let %s = %s in", witness, source);
  return witness;
}

static bool is_of(StressTable table, const StressTemplate *row) {
  for (int i = 0; i < table.count; i++)
    if (row == &table.rows[i])
      return true;
  return false;
}

// Helpers take many lines and test few passes, so a small program grows by what they take.
static void make_room(Stress *stress, int lines) {
  int most = stress->draft->options.size + MOST_EXTRA_LINES;
  stress->last_line = stress->last_line + lines < most ? stress->last_line + lines : most;
}

void mvsl_stress_statement(Stress *stress) {
  MvslDraft *draft = stress->draft;
  bool writes = mvsl_draw_write(draft);
  const StressTemplate *row = draw_statement(stress, writes);
  StressBindings bindings = {0};
  stress->scope.nesting++;
  stress->scope.fuel = mvsl_draw(draft, 1, 2);
  mvsl_stress_meet_needs(stress, row, &bindings);

  StressName target = bindings.names['p' - 'a'];
  bool is_watched = writes && target.text;
  const char *witness =
      is_watched && mvsl_draw_percent(draft, 25) ? keep_witness(stress, target) : NULL;
  int first_line = draft->lines.count;
  mvsl_stress_write(stress, row->text, &bindings);
  if (is_of(mvsl_stress_arrays, row))
    make_room(stress, draft->lines.count - first_line);
  if (witness)
    mvsl_draft_line(draft, "_ = print(%s) in", witness);
  stress->scope.nesting--;
  if (is_watched && mvsl_draw_percent(draft, stress->scope.nesting ? 15 : 50))
    mvsl_draft_line(draft, "_ = print(%s) in", target.root);
}

// Some variables go unread, so that their last writes are dead and their last uses can move.
static void print_survivors(Stress *stress) {
  for (int i = 0; i < stress->scope.count; i++) {
    StressName name = stress->scope.names[i];
    if (!name.is_fun && mvsl_draw_percent(stress->draft, 55))
      mvsl_draft_line(stress->draft, "_ = print(%s) in", name.text);
  }
}

static void write_trap(Stress *stress) {
  bool is_in_array = mvsl_draw_percent(stress->draft, ARRAY_TRAP_PERCENT);
  const StressTemplate *row =
      mvsl_stress_draw(stress, is_in_array ? mvsl_stress_array_traps : mvsl_stress_traps, NULL);
  StressBindings bindings = {0};
  mvsl_stress_meet_needs(stress, row, &bindings);
  mvsl_stress_write(stress, row->text, &bindings);
}

void mvsl_draft_stress(MvslDraft *draft) {
  Stress stress = {.draft = draft,
                   .arena = draft->arena,
                   .scope = {.iterations = 1, .fuel = 1},
                   .last_line = draft->options.size - 2};
  // For templates.
  mvsl_draft_line(draft, "struct Point { var x: Int; var y: Int; var z: Int } in");
  mvsl_draft_line(draft, "struct Maybe { var some: Int; var value: [Int] } in");
  mvsl_draft_line(draft, "struct Leaf {} in");
  mvsl_draft_line(
      draft, "struct Node { var left: Any; var key: Int; var items: [Int]; var right: Any } in");
  choose_shapes(&stress);
  stress.hides_counts = mvsl_draw_percent(draft, HIDING_PERCENT);
  mvsl_stress_new_variable(&stress, mvsl_stress_shape(&stress));
  mvsl_stress_new_variable(&stress, MVSL_LAST(stress.shapes));
  do {
    stress.cost = 0;
    mvsl_stress_statement(&stress);
  } while (draft->lines.count < stress.last_line);
  print_survivors(&stress);
  if (mvsl_draw_percent(draft, TRAP_PERCENT))
    write_trap(&stress);
  mvsl_draft_line(draft, "%s", mvsl_stress_value(&stress, mvsl_stress_shape(&stress)));
}
