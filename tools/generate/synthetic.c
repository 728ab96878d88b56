// The synthetic profile: benchmarks over nested structs and arrays of Floats.
//
// Each function takes aggregates by value and makes a few accesses to them: to one Float, to all
// those along a path, or through a call. An access either reads into `sum` or, with the chance
// `writes`, changes a local copy of the parameter. The function gives the mean of what it read, or
// its first parameter with that mean stored in it. One Float of each change is read back, so that
// no compiler may drop the change.
//
// Every stored Float lies between -1 and 1, and every formula adds a constant, so that nothing
// overflows or fades into the slow subnormal range. `x` and the index `k` differ from round to
// round.
#include "tools/generate/shapes.h"

enum {
  SHORTEST_ARRAY = 4,
  MOST_SCALARS = 4000, // in one value
  DEEPEST_CALL = 3,
  MOST_PARAMETERS = 2,
  MOST_FUNCTION_WORK = 20000, // once past this, a function makes no more calls
  TOTAL_WORK = 4500000,       // in accesses to a Float
  SCALARS_PER_WORK = 4        // a copy moves about this many in the time of one access
};

typedef struct Function {
  const char *name;
  const MvslDraftShape *parameters[MOST_PARAMETERS];
  int count;
  bool updates; // gives its first parameter, rather than a Float
  int level;    // calls only functions of a higher level
  int64_t work;
} Function;

typedef struct Place {
  const char *text;
  const char *sample; // the same with `k` for each loop's counter, good after the loops
  const MvslDraftShape *shape;
} Place;

// A function being written.
typedef struct Body {
  Function function;
  Place roots[MOST_PARAMETERS]; // the parameters, or their copies once they have been changed
  bool is_copied[MOST_PARAMETERS];
  MvslDraftLines samples;
  MVSL_VECTOR(const char *) counters; // of the open loops
  int64_t iterations;
  int64_t terms; // in `sum`, each between -1 and 1
} Body;

typedef struct Synthetic {
  MvslDraft *draft;
  MvslArena *arena;
  MVSL_VECTOR(const MvslDraftShape *) structs;
  MvslMap makers; // from a shape to the name of the function that builds one
  MVSL_VECTOR(Function) functions;
  MvslDraftLines finished; // the functions' lines, callees first
  int lines_left;
} Synthetic;

static const MvslDraftShape *draw_field(Synthetic *synthetic, const MvslDraftShape *shape,
                                        int arrays) {
  static const int lengths[] = {SHORTEST_ARRAY, 5, 6, 8, 12, 16, 24, 32, 64};
  for (; arrays > 0; arrays--) {
    int length = MVSL_DRAW_FROM(synthetic->draft, lengths);
    if (shape->scalars * length > MOST_SCALARS / 4)
      length = SHORTEST_ARRAY;
    if (shape->scalars * length <= MOST_SCALARS / 4)
      shape = mvsl_draft_array(synthetic->draft, shape, length);
  }
  return shape;
}

// Each struct holds the one before it, and all but perhaps the first hold an array.
static void declare_struct(Synthetic *synthetic) {
  MvslDraft *draft = synthetic->draft;
  const MvslDraftShape *number = mvsl_draft_scalar(draft, MVSL_DRAFT_FLOAT);
  MvslDraftShapeParts fields = {0};
  if (synthetic->structs.count) {
    const MvslDraftShape *previous = MVSL_LAST(synthetic->structs);
    int arrays = mvsl_draw(draft, previous->depth == 0, 1);
    mvsl_draft_add_part(draft, &fields, draw_field(synthetic, previous, arrays), true);
  }
  for (int count = mvsl_draw(draft, 2, 3); fields.count < count;) {
    static const int arrays[] = {0, 0, 1, 1, 2};
    mvsl_draft_add_part(draft, &fields,
                        draw_field(synthetic, number, MVSL_DRAW_FROM(draft, arrays)), true);
  }
  MVSL_PUSH(synthetic->arena, synthetic->structs, mvsl_draft_struct(draft, fields));
}

static const char *make(Synthetic *synthetic, const MvslDraftShape *shape, const char *seed);

static const char *declare_maker(Synthetic *synthetic, const MvslDraftShape *shape) {
  MvslDraft *draft = synthetic->draft;
  const char *element = make(synthetic, shape->inner, "y");
  const char *name = mvsl_draft_name(draft, "make");
  mvsl_draft_line(draft, "fun %s(x: Float) -> %s {", name, shape->text);
  mvsl_draft_line(draft, "  var all: %s = [] in", shape->text);
  mvsl_draft_line(draft, "  while count(all) < opaque(%d) {", shape->length);
  mvsl_draft_line(draft, "    let y = x * 0.5 + 0.5 / float(count(all) + 1) in");
  mvsl_draft_line(draft, "    append(&all, %s)", element);
  mvsl_draft_line(draft, "  } in");
  mvsl_draft_line(draft, "  all");
  mvsl_draft_line(draft, "} in");
  return name;
}

// An expression for an input whose Floats differ, and whose arrays share nothing.
static const char *make(Synthetic *synthetic, const MvslDraftShape *shape, const char *seed) {
  if (shape->kind == MVSL_DRAFT_FLOAT)
    return seed;
  if (shape->kind == MVSL_DRAFT_STRUCT) {
    const char *fields = "";
    MVSL_EACH (field, shape->parts) {
      const char *scaled = mvsl_format(synthetic->arena, "%s * 0.%d", seed, 9 - field_at);
      fields = mvsl_draft_list(synthetic->draft, fields, make(synthetic, field.shape, scaled));
    }
    return mvsl_format(synthetic->arena, "%s(%s)", shape->text, fields);
  }
  const char *maker = mvsl_map_get(&synthetic->makers, shape);
  if (!maker) {
    maker = declare_maker(synthetic, shape);
    mvsl_map_put(synthetic->arena, &synthetic->makers, shape, maker);
  }
  return mvsl_format(synthetic->arena, "%s(%s)", maker, seed);
}

static const char *open_loop(Synthetic *synthetic, Body *body, Place array) {
  const char *counter = mvsl_draft_name(synthetic->draft, "i");
  mvsl_draft_line(synthetic->draft, "var %s = 0 in", counter);
  mvsl_draft_line(synthetic->draft, "while %s < count(%s) {", counter, array.text);
  synthetic->draft->indent++;
  MVSL_PUSH(synthetic->arena, body->counters, counter);
  body->iterations *= array.shape->length;
  return counter;
}

static void close_loops(Synthetic *synthetic, Body *body) {
  while (body->counters.count) {
    const char *counter = MVSL_POP(body->counters);
    mvsl_draft_line(synthetic->draft, "%s = %s + 1 in 0", counter, counter);
    synthetic->draft->indent--;
    mvsl_draft_line(synthetic->draft, "} in");
  }
  body->iterations = 1;
}

// Goes to a field, to one element, or with `traverses` perhaps to each element in a new loop.
static Place take_step(Synthetic *synthetic, Body *body, Place place, bool traverses) {
  MvslDraft *draft = synthetic->draft;
  const char *step, *sample;
  if (place.shape->kind == MVSL_DRAFT_STRUCT) {
    int field = mvsl_draw(draft, 0, place.shape->parts.count - 1);
    step = sample = mvsl_format(draft->arena, ".%c", 'a' + field);
    place.shape = place.shape->parts.items[field].shape;
  } else {
    step = sample = "[k]";
    if (traverses && mvsl_draw_percent(draft, 75))
      step = mvsl_format(draft->arena, "[%s]", open_loop(synthetic, body, place));
    else if (mvsl_draw_percent(draft, 50))
      step = sample =
          mvsl_format(draft->arena, "[%d]", mvsl_draw(draft, 0, place.shape->length - 1));
    place.shape = place.shape->inner;
  }
  place.text = mvsl_format(draft->arena, "%s%s", place.text, step);
  place.sample = mvsl_format(draft->arena, "%s%s", place.sample, sample);
  return place;
}

static Place go_to_float(Synthetic *synthetic, Body *body, Place place, bool traverses) {
  while (place.shape->kind != MVSL_DRAFT_FLOAT)
    place = take_step(synthetic, body, place, traverses);
  return place;
}

static Place go_to_aggregate(Synthetic *synthetic, Body *body, Place place, bool traverses) {
  while (mvsl_draw_percent(synthetic->draft, 60)) {
    // No loop is opened for the sake of a Float, where the walk does not go.
    bool holds_floats =
        place.shape->kind == MVSL_DRAFT_ARRAY && place.shape->inner->kind == MVSL_DRAFT_FLOAT;
    Place part = take_step(synthetic, body, place, traverses && !holds_floats);
    if (part.shape->kind == MVSL_DRAFT_FLOAT)
      break;
    place = part;
  }
  return place;
}

static Place draw_root(Synthetic *synthetic, const Body *body) {
  return body->roots[mvsl_draw(synthetic->draft, 0, body->function.count - 1)];
}

static const char *formula(Synthetic *synthetic, Body *body, const char *value) {
  const char *other = "x";
  if (mvsl_draw_percent(synthetic->draft, 40))
    other = go_to_float(synthetic, body, draw_root(synthetic, body), false).text;
  int constant = mvsl_draw(synthetic->draft, 11, 25);
  int choice = mvsl_draw(synthetic->draft, 0, 2);
  if (choice == 0)
    return mvsl_format(synthetic->arena, "%s * 0.5 + %s * 0.25 + 0.%d", value, other, constant);
  if (choice == 1)
    return mvsl_format(synthetic->arena, "%s * %s * 0.75 + 0.%d", value, other, constant);
  return mvsl_format(synthetic->arena, "(%s - %s) * 0.375 + 0.%d", value, other, constant);
}

static void copy_root(Synthetic *synthetic, Body *body, int root) {
  if (body->is_copied[root])
    return;
  Place *place = &body->roots[root];
  const char *copy = mvsl_draft_name(synthetic->draft, "v");
  mvsl_draft_line(synthetic->draft, "var %s = %s in", copy, place->text);
  place->text = place->sample = copy;
  body->is_copied[root] = true;
  body->function.work += place->shape->scalars / SCALARS_PER_WORK;
}

static Function write_function(Synthetic *synthetic, Function function);

static bool can_stand_for(Function old, Function wanted) {
  if (old.count != wanted.count || old.updates != wanted.updates || old.level < wanted.level)
    return false;
  for (int i = 0; i < old.count; i++)
    if (old.parameters[i] != wanted.parameters[i])
      return false;
  return true;
}

// Sharing callees makes the calls a graph and not a tree.
static Function find_callee(Synthetic *synthetic, Function wanted) {
  MVSL_EACH_REVERSED (old, synthetic->functions)
    if (can_stand_for(old, wanted) && mvsl_draw_percent(synthetic->draft, 50))
      return old;
  return write_function(synthetic, wanted);
}

static const char *call(Synthetic *synthetic, Body *body, Place first, bool updates) {
  Function wanted = {.parameters = {first.shape, first.shape},
                     .count = 1,
                     .updates = updates,
                     .level = body->function.level + 1};
  const char *arguments = first.text;
  // A second argument in a loop would make the work quadratic.
  if (body->iterations == 1 && mvsl_draw_percent(synthetic->draft, 40)) {
    Place second = go_to_aggregate(synthetic, body, draw_root(synthetic, body), false);
    wanted.parameters[wanted.count++] = second.shape;
    arguments = mvsl_draft_list(synthetic->draft, arguments, second.text);
  }
  Function callee = find_callee(synthetic, wanted);
  body->function.work += body->iterations * callee.work;
  return mvsl_format(synthetic->arena, "%s(%s, x, k)", callee.name, arguments);
}

static void write_access(Synthetic *synthetic, Body *body) {
  MvslDraft *draft = synthetic->draft;
  bool writes = mvsl_draw_write(draft);
  // Changes to the result come first, as they do in real updates.
  int root = writes && body->function.updates ? 0 : mvsl_draw(draft, 0, body->function.count - 1);
  if (writes)
    copy_root(synthetic, body, root);

  bool calls = body->function.level < DEEPEST_CALL && body->function.work < MOST_FUNCTION_WORK &&
               synthetic->lines_left > 0 &&
               mvsl_draw_percent(draft, 50 - 10 * body->function.level);
  Place place = calls ? go_to_aggregate(synthetic, body, body->roots[root], true)
                      : go_to_float(synthetic, body, body->roots[root], true);
  const char *value =
      calls ? call(synthetic, body, place, writes) : formula(synthetic, body, place.text);
  if (writes) {
    mvsl_draft_line(draft, "%s = %s in", place.text, value);
    MVSL_PUSH(draft->arena, body->samples, go_to_float(synthetic, body, place, false).sample);
  } else {
    mvsl_draft_line(draft, "sum = sum + %s%s%s in", calls ? "" : "(", value, calls ? "" : ")");
    body->terms += body->iterations;
  }
  body->function.work += body->iterations;
  close_loops(synthetic, body);
}

static void write_result(Synthetic *synthetic, Body *body) {
  const char *total = "sum";
  MVSL_EACH (sample, body->samples)
    total = mvsl_format(synthetic->arena, "%s + %s", total, sample);
  const char *mean =
      mvsl_format(synthetic->arena, body->samples.count ? "(%s) / %lld.0" : "%s / %lld.0", total,
                  (long long)body->terms + body->samples.count);
  if (!body->function.updates) {
    mvsl_draft_line(synthetic->draft, "%s", mean);
    return;
  }
  copy_root(synthetic, body, 0);
  Place place = go_to_float(synthetic, body, body->roots[0], false);
  mvsl_draft_line(synthetic->draft, "%s = %s in", place.text, mean);
  mvsl_draft_line(synthetic->draft, "%s", body->roots[0].text);
}

static void write_header(Synthetic *synthetic, Body *body) {
  static const char *const names[MOST_PARAMETERS] = {"p", "q"};
  Function *function = &body->function;
  const char *parameters = "";
  for (int i = 0; i < MOST_PARAMETERS; i++) {
    const MvslDraftShape *shape = function->parameters[i];
    body->roots[i] = (Place){names[i], names[i], shape};
    if (i >= function->count)
      continue;
    parameters = mvsl_format(synthetic->arena, "%s%s: %s, ", parameters, names[i], shape->text);
    function->work += 1 + shape->scalars / SCALARS_PER_WORK;
  }
  function->name = mvsl_draft_name(synthetic->draft, "f");
  mvsl_draft_line(synthetic->draft, "fun %s(%sx: Float, k: Int) -> %s {", function->name,
                  parameters, function->updates ? function->parameters[0]->text : "Float");
}

// The caller's unfinished lines wait aside, since a callee must be declared before it.
static Function write_function(Synthetic *synthetic, Function function) {
  enum { LINES_OF_A_FRAME = 5, LINES_OF_AN_ACCESS = 5 };
  MvslDraft *draft = synthetic->draft;
  MvslDraftLines caller = draft->lines;
  int caller_indent = draft->indent;
  draft->lines = (MvslDraftLines){0};
  draft->indent = 0;

  int accesses = mvsl_draw(draft, 2, 4);
  int expected_lines = LINES_OF_A_FRAME + accesses * LINES_OF_AN_ACCESS;
  synthetic->lines_left -= expected_lines;
  Body body = {.function = function, .iterations = 1, .terms = 1};
  write_header(synthetic, &body);
  draft->indent++;
  mvsl_draft_line(draft, "var sum = x in");
  for (int i = 0; i < accesses; i++)
    write_access(synthetic, &body);
  write_result(synthetic, &body);
  draft->indent--;
  mvsl_draft_line(draft, "} in");
  synthetic->lines_left += expected_lines - draft->lines.count;

  MVSL_EACH (line, draft->lines)
    MVSL_PUSH(draft->arena, synthetic->finished, line);
  MVSL_PUSH(draft->arena, synthetic->functions, body.function);
  draft->lines = caller;
  draft->indent = caller_indent;
  return body.function;
}

// Adds functions until the size is reached. Gives the calls of one round, and adds up their work.
static MvslDraftLines write_functions(Synthetic *synthetic, int64_t *work) {
  MvslDraftLines calls = {0};
  do {
    const MvslDraftShape *input = MVSL_LAST(synthetic->structs);
    int count = mvsl_draw(synthetic->draft, 1, MOST_PARAMETERS);
    Function root =
        write_function(synthetic, (Function){.parameters = {input, input}, .count = count});
    MVSL_PUSH(synthetic->arena, calls,
              mvsl_format(synthetic->arena, "%s(first, %sx, k)", root.name,
                          count == 2 ? "second, " : ""));
    *work += root.work;
  } while (synthetic->lines_left > 0);
  MVSL_EACH (line, synthetic->finished)
    MVSL_PUSH(synthetic->arena, synthetic->draft->lines, line);
  return calls;
}

static void write_rounds(MvslDraft *draft, MvslDraftLines calls, int64_t rounds) {
  mvsl_draft_line(draft, "let rounds = input(0, %lld) in", (long long)rounds);
  mvsl_draft_line(draft, "var checksum = 0.0 in");
  mvsl_draft_line(draft, "var round = 0 in");
  mvsl_draft_line(draft, "while round < rounds {");
  mvsl_draft_line(draft, "  let x = opaque(float(imod(round, 61) + 1) / 64.0) in");
  mvsl_draft_line(draft, "  let k = opaque(imod(round, %d)) in", SHORTEST_ARRAY);
  MVSL_EACH (call, calls)
    mvsl_draft_line(draft, "  checksum = checksum + %s in", call);
  mvsl_draft_line(draft, "  round = round + 1 in 0");
  mvsl_draft_line(draft, "} in");
  mvsl_draft_line(draft, "checksum");
}

void mvsl_draft_synthetic(MvslDraft *draft) {
  Synthetic synthetic = {.draft = draft, .arena = draft->arena, .lines_left = draft->options.size};
  int structs = mvsl_draw(draft, 2, 4);
  do
    declare_struct(&synthetic);
  while (synthetic.structs.count < structs);
  const char *first = make(&synthetic, MVSL_LAST(synthetic.structs), "0.75");
  const char *second = make(&synthetic, MVSL_LAST(synthetic.structs), "-0.5");

  int64_t work = 1;
  MvslDraftLines calls = write_functions(&synthetic, &work);
  mvsl_draft_line(draft, "let first = opaque(%s) in", first);
  mvsl_draft_line(draft, "let second = opaque(%s) in", second);
  write_rounds(draft, calls, 1 + TOTAL_WORK / work);
}
