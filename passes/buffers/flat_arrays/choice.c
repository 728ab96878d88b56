// Every array that can be flat starts so, and rounds take that back where a law or the cost
// forbids.
#include "passes/buffers/flat_arrays/choice.h"

#include "dialect/borrows.h"
#include "dialect/build.h"
#include "dialect/path.h"
#include "dialect/sizes.h"

// In words.
enum {
  LARGEST_UNSHARED = 6, // an element that took one word while it was shared may grow so much
  LARGEST_FRAME = 112,  // what a function that may recurse gains: a million frames still fit
  WORDS_PER_STEP = 8,   // of a copy, which LLVM vectorises and often removes
};

// What making a small buffer and freeing it costs, in steps.
enum { STEPS_PER_BUFFER = 40 };
enum { MOST_ROUNDS = 64 };

static MlirType new_part_type(MvslChoice *choice, const MvslFamily *whole, int part,
                              MlirType type) {
  return mvsl_new_type(
      choice, whole ? mvsl_family_of_part(choice->survey->families, whole, part) : NULL, type);
}

static MlirType new_array_type(MvslChoice *choice, const MvslFamily *family, MlirType type) {
  MlirType element = new_part_type(choice, family, 0, mvsl_inner_type(type));
  const MvslKin *kin = mvsl_kin_of(choice->survey, family);
  MlirType flat = kin && !kin->obstacle.text ? mvsl_flat_type(kin->count, element) : MVSL_NO_TYPE;
  return flat.ptr ? flat : mvsl_outer_type(MVSL_SHAPE_ARRAY, element);
}

static MlirType new_struct_type(MvslChoice *choice, const MvslFamily *family, MlirType type) {
  MvslArena arena = {0};
  MlirContext context = mlirTypeGetContext(type);
  int count = mvsl_field_count(type);
  MlirAttribute *names = MVSL_NEW_ARRAY(&arena, MlirAttribute, count);
  MlirType *fields = MVSL_NEW_ARRAY(&arena, MlirType, count);
  bool differs = false;
  for (int i = 0; i < count; i++) {
    fields[i] = new_part_type(choice, family, i, mvsl_field_type(type, i));
    differs |= !mlirTypeEqual(fields[i], mvsl_field_type(type, i));
  }
  for (int i = 0; differs && i < count; i++)
    names[i] = mlirStringAttrGet(context, mvsl_field_name(type, i));
  if (differs)
    type =
        mvsl_struct_type(mlirStringAttrGet(context, mvsl_struct_name(type)), count, names, fields);
  mvsl_arena_release(&arena);
  return type;
}

static MlirType new_closure_type(MvslChoice *choice, MlirType type) {
  MvslFamilies *families = choice->survey->families;
  MlirType signature = mvsl_inner_type(type);
  int count = (int)mlirFunctionTypeGetNumInputs(signature);
  MlirType *inputs = MVSL_NEW_ARRAY(choice->survey->arena, MlirType, count);
  for (int i = 0; i < count; i++)
    inputs[i] = mvsl_new_type(choice, mvsl_family_of_type(families, type, i),
                              mlirFunctionTypeGetInput(signature, i));
  MlirType result = mvsl_new_type(choice, mvsl_family_of_type(families, type, MVSL_CLOSURE_RESULT),
                                  mlirFunctionTypeGetResult(signature, 0));
  return mvsl_outer_type(MVSL_SHAPE_CLOSURE,
                         mlirFunctionTypeGet(mlirTypeGetContext(type), count, inputs, 1, &result));
}

MlirType mvsl_new_type(MvslChoice *choice, const MvslFamily *family, MlirType type) {
  MvslShape shape = mvsl_shape(type);
  if (shape == MVSL_SHAPE_PLACE)
    return mvsl_outer_type(shape, mvsl_new_type(choice, family, mvsl_inner_type(type)));
  if (shape == MVSL_SHAPE_ANY || mvsl_is_trivial(type))
    return type;
  family = shape == MVSL_SHAPE_CLOSURE ? NULL : family;
  MlirType known = {mvsl_map_get_pair(&choice->types, type.ptr, (uintptr_t)family)};
  if (known.ptr)
    return known;
  if (shape == MVSL_SHAPE_CLOSURE)
    known = new_closure_type(choice, type);
  else
    known = (shape == MVSL_SHAPE_ARRAY ? new_array_type : new_struct_type)(choice, family, type);
  *mvsl_map_slot_pair(choice->survey->arena, &choice->types, type.ptr, (uintptr_t)family) =
      (void *)known.ptr;
  return known;
}

MlirType mvsl_new_root_type(MvslChoice *choice, const MvslInstance *instance,
                            const MvslRoot *root) {
  return root->path->is_trivial ? root->path->type
                                : mvsl_new_type(choice,
                                                mvsl_family_in_run(choice->survey->families,
                                                                   instance->index, root->path),
                                                root->path->type);
}

MlirType mvsl_new_held_type(MvslChoice *choice, MlirType type) {
  return mvsl_new_type(choice, mvsl_family_of_type(choice->survey->families, type, MVSL_HELD),
                       type);
}

static MlirType type_of(MvslChoice *choice, const MvslKin *kin) {
  return mvsl_new_type(choice, kin->family, kin->type);
}

static void take_back(MvslChoice *choice, MvslKin *kin, const char *text, const MvslNode *cause) {
  mvsl_obstruct(kin, text, cause);
  choice->is_settled = false;
}

// A constant literal that is never written would be static, and cost nothing.
static int64_t steps_saved(const MvslKin *kin) {
  int64_t buffers = kin->makings + (kin->writings ? kin->constant_makings : 0) +
                    (kin->is_copied ? kin->writings : 0);
  bool has_rows = kin->parts.count && mvsl_shape(kin->parts.items[0]->type) == MVSL_SHAPE_ARRAY;
  return (STEPS_PER_BUFFER * buffers) + (has_rows ? steps_saved(kin->parts.items[0]) : 0);
}

static void weigh(MvslChoice *choice, MvslKin *kin) {
  int64_t words = mvsl_words_of(type_of(choice, kin));
  int64_t beyond = words - MVSL_MOST_WORDS_IN_REGISTERS;
  if (words > MVSL_LARGEST_FLAT)
    take_back(choice, kin, "it has more than 96 words", NULL);
  else if (beyond * (kin->handings + kin->constant_makings) > WORDS_PER_STEP * steps_saved(kin))
    take_back(choice, kin, "it is handed on too often, and made too seldom, for its size", NULL);
}

// The largest array that lies flat in the values of a kin. Null if there is none.
static MvslKin *largest_flat(MvslChoice *choice, MvslKin *kin, int *fuel) {
  if (mvsl_is_flat(type_of(choice, kin)))
    return kin;
  MvslKin *largest = NULL;
  bool has_flat =
      mvsl_shape(kin->type) == MVSL_SHAPE_STRUCT && !mlirTypeEqual(type_of(choice, kin), kin->type);
  for (int i = 0; has_flat && i < kin->parts.count && (!largest || --*fuel > 0); i++) {
    MvslKin *part = largest_flat(choice, kin->parts.items[i], fuel);
    if (part && (!largest ||
                 mvsl_words_of(type_of(choice, part)) > mvsl_words_of(type_of(choice, largest))))
      largest = part;
  }
  return largest;
}

static MvslKin *find_largest(MvslChoice *choice, MvslKin *kin) {
  enum { MOST_PARTS = 256 };
  return largest_flat(choice, kin, &(int){MOST_PARTS});
}

static int64_t words_gained(MvslChoice *choice, const MvslKin *kin) {
  return mvsl_words_of(type_of(choice, kin)) - mvsl_words_of(kin->type);
}

static const MvslNode *find_duplicator(MvslChoice *choice, const MvslKin *kin) {
  for (int i = 0; kin->is_copied && i < kin->checks.count; i++) {
    MvslFact *fact = mvsl_ask_check(choice->uniqueness, kin->checks.items[i]);
    mvsl_solve(choice->uniqueness);
    if (!fact || mvsl_needs(fact))
      return kin->checks.items[i];
  }
  return NULL;
}

// Flat elements are not shared, and a duplicate of their array copies all of them.
static void guard_elements(MvslChoice *choice, const MvslKin *array) {
  MvslKin *element = array->parts.items[0];
  MvslKin *flat = words_gained(choice, element) > 0 ? find_largest(choice, element) : NULL;
  if (!flat)
    return;
  bool grows_much =
      mvsl_words_of(type_of(choice, element)) > LARGEST_UNSHARED * mvsl_words_of(element->type);
  const MvslNode *sharer = array->repeater ? array->repeater : array->sharer;
  const MvslNode *duplicator = find_duplicator(choice, array);
  if (duplicator)
    take_back(choice, flat, "it lies in an array that would copy more bytes if duplicated",
              duplicator);
  else if (grows_much && sharer)
    take_back(choice, flat, "elements share it, which takes less memory, from the op", sharer);
  else if (grows_much && flat->is_copied)
    take_back(choice, flat, "elements may share it, which takes less memory", NULL);
}

// Whether the source of a copy or a move may change while the result is in use.
static bool needs_snapshot(const MvslRoot *result) {
  enum { MOST_WRITES = 64 };
  const MvslNode *transfer = result->definition;
  MvslPath *source = transfer->accesses[0].path;
  MvslAccesses writes = mvsl_accesses_between(
      &source->root->writes, transfer->position + 1,
      result->accesses.count ? mvsl_reach(transfer, MVSL_LAST(result->accesses)->node) : 0);
  MVSL_EACH (write, writes) {
    bool only_ends = write->kind == MVSL_ACCESS_MOVE || write->kind == MVSL_ACCESS_DESTROY;
    if (write_at == MOST_WRITES ||
        (!(only_ends && mvsl_is_fixed(source)) && mvsl_may_overlap(write->path, source)))
      return true;
  }
  return false;
}

// Any other load is read in place, and a parameter lies in the frame of a caller.
static bool needs_slot(const MvslRoot *root) {
  return root->definition && !root->path->is_trivial &&
         (!mvsl_has_trait(root->definition->kind, MVSL_TRANSFERS) || needs_snapshot(root));
}

static void guard_frame(MvslChoice *choice, const MvslInstance *instance) {
  MvslSurvey *survey = choice->survey;
  MvslKin *largest = NULL;
  int64_t gained = 0;
  MVSL_EACH (root, instance->body->roots) {
    MvslKin *kin =
        needs_slot(root)
            ? mvsl_kin_of(survey, mvsl_family_in_run(survey->families, instance->index, root->path))
            : NULL;
    if (!kin || mvsl_words_of(type_of(choice, kin)) <= MVSL_MOST_WORDS_IN_REGISTERS)
      continue;
    gained += words_gained(choice, kin);
    if (!largest || words_gained(choice, kin) > words_gained(choice, largest))
      largest = kin;
  }
  if (largest && gained > LARGEST_FRAME)
    take_back(choice, find_largest(choice, largest),
              "it would make the frame of a recursive function too large", NULL);
}

static void run_round(MvslChoice *choice) {
  MvslSurvey *survey = choice->survey;
  MVSL_EACH (kin, survey->kins) {
    if (mvsl_is_flat(type_of(choice, kin)))
      weigh(choice, kin);
  }
  for (int i = 0; choice->is_settled && i < survey->instances.count; i++)
    if (mvsl_may_recurse(survey->graph, survey->instances.items[i]->body->function))
      guard_frame(choice, survey->instances.items[i]);
  bool are_sizes_settled = choice->is_settled;
  MVSL_EACH (kin, survey->kins) {
    if (are_sizes_settled && kin->parts.count &&
        mvsl_shape(type_of(choice, kin)) == MVSL_SHAPE_ARRAY)
      guard_elements(choice, kin);
  }
}

MvslChoice mvsl_choose_flat(MvslSurvey *survey) {
  MvslChoice choice = {.survey = survey, .uniqueness = mvsl_uniqueness(survey->arena, true)};
  for (int round = 0; !choice.is_settled; round++) {
    for (int i = 0; round == MOST_ROUNDS && i < survey->kins.count; i++)
      mvsl_obstruct(survey->kins.items[i], "the choice among so many arrays takes too long", NULL);
    choice.types = (MvslMap){0};
    choice.is_settled = true;
    run_round(&choice);
  }
  MVSL_EACH (kin, survey->kins) {
    if (kin->makers.count && !mvsl_is_flat(type_of(&choice, kin)))
      mvsl_obstruct(kin,
                    kin->count > MVSL_LARGEST_FLAT ? "it has more than 96 words"
                                                   : "its elements own memory",
                    NULL);
  }
  return choice;
}
