// Interns types, resolves written ones, checks struct declarations and spells types for messages.
#include "frontend/types.h"

#include "frontend/advice/spelling.h"
#include "frontend/advice/words.h"
#include "frontend/nesting.h"
#include "support/diagnostics.h"

#include <string.h>

enum { KIND_COUNT = MVSL_TYPE_FUNCTION + 1 };

// Every type is the start of one of these, which holds what only the checker needs.
typedef struct Record {
  MvslType type;
  int depths[KIND_COUNT]; // for each kind, the most types of that kind nested in one another
  const MvslType *array;  // of this type, once it is made
  MvslPosition position;  // of a struct's name
  MvslMap fields;         // of a struct, by name; ends with the frontend
} Record;

static Record *record_of(const MvslType *type) { return (Record *)type; }

static MvslType *new_type(MvslTypeTable *table, MvslTypeKind kind) {
  Record *record = MVSL_NEW(table->unit->arena, Record);
  record->type.kind = kind;
  record->depths[kind] = 1;
  return &record->type;
}

// Counts `part` towards the depths of `whole`.
static void nest(MvslTypeTable *table, MvslType *whole, const MvslType *part,
                 MvslPosition position) {
  for (int kind = 0; kind < KIND_COUNT; kind++) {
    int depth = record_of(part)->depths[kind] + (kind == (int)whole->kind);
    if (depth > MVSL_MAX_NESTING)
      mvsl_reject(table->unit, position, "types nest deeper than the limit of %d",
                  MVSL_MAX_NESTING);
    if (depth > record_of(whole)->depths[kind])
      record_of(whole)->depths[kind] = depth;
  }
}

static const MvslType *find_named(const MvslTypeTable *table, const char *name) {
  return mvsl_map_get_text(&table->by_name, name, strlen(name));
}

static MvslType *add_named(MvslTypeTable *table, const char *name, MvslType *type) {
  *mvsl_map_slot_text(&table->unit->scratch, &table->by_name, name, strlen(name)) = type;
  MVSL_PUSH(&table->unit->scratch, table->names, name);
  return type;
}

MvslTypeTable mvsl_type_table(MvslUnit *unit) {
  MvslTypeTable table = {.unit = unit};
  table.integer = add_named(&table, "Int", new_type(&table, MVSL_TYPE_INT));
  table.real = add_named(&table, "Float", new_type(&table, MVSL_TYPE_FLOAT));
  table.any = add_named(&table, "Any", new_type(&table, MVSL_TYPE_ANY));
  return table;
}

const MvslType *mvsl_array_of(MvslTypeTable *table, const MvslType *element,
                              MvslPosition position) {
  if (!record_of(element)->array) {
    MvslType *array = new_type(table, MVSL_TYPE_ARRAY);
    array->element = element;
    nest(table, array, element, position);
    record_of(element)->array = array;
  }
  return record_of(element)->array;
}

// The key is the addresses of the parts. They are even, which leaves a bit for `inout`.
static void **function_slot(MvslTypeTable *table, const MvslMember *parameters, int count,
                            const MvslType *result) {
  MvslArena *scratch = &table->unit->scratch;
  uintptr_t *key = MVSL_NEW_ARRAY(scratch, uintptr_t, count + 1);
  for (int i = 0; i < count; i++)
    key[i] = (uintptr_t)parameters[i].type | parameters[i].is_mutable;
  key[count] = (uintptr_t)result;
  return mvsl_map_slot_text(scratch, &table->functions, key, (size_t)(count + 1) * sizeof *key);
}

const MvslType *mvsl_function_of(MvslTypeTable *table, const MvslMember *parameters, int count,
                                 const MvslType *result, MvslPosition position) {
  void **slot = function_slot(table, parameters, count, result);
  if (*slot)
    return *slot;

  MvslType *function = new_type(table, MVSL_TYPE_FUNCTION);
  function->result = result;
  nest(table, function, result, position);
  for (int i = 0; i < count; i++) {
    MvslMember parameter = {.type = parameters[i].type, .is_mutable = parameters[i].is_mutable};
    nest(table, function, parameter.type, position);
    MVSL_PUSH(table->unit->arena, function->members, parameter);
  }
  *slot = function;
  return function;
}

static const char *advise_on_unknown(MvslTypeTable *table, const char *name) {
  MvslGuess guess = {.written = name};
  MVSL_EACH (candidate, table->names)
    mvsl_consider(&guess, candidate);
  const char *advice = mvsl_type_advice(table->unit, name);
  return advice ? advice : mvsl_did_you_mean(table->unit, guess);
}

// `names` says which names would have been right.
static const MvslType *resolve(MvslTypeTable *table, const MvslTypeSyntax *syntax,
                               const char *names) {
  if (syntax->element)
    return mvsl_array_of(table, resolve(table, syntax->element, names), syntax->position);

  if (syntax->result) {
    MVSL_VECTOR(MvslMember) parameters = {0};
    MVSL_EACH (written, syntax->parameters) {
      MvslMember parameter = {.type = resolve(table, written.type, names),
                              .is_mutable = written.is_mutable};
      MVSL_PUSH(&table->unit->scratch, parameters, parameter);
    }
    return mvsl_function_of(table, parameters.items, parameters.count,
                            resolve(table, syntax->result, names), syntax->position);
  }

  const MvslType *type = find_named(table, syntax->name);
  if (!type)
    mvsl_reject(table->unit, syntax->position, "expected %s, found the unknown type '%s'%s", names,
                mvsl_shown_name(table->unit, syntax->name),
                mvsl_advised(table->unit, advise_on_unknown(table, syntax->name)));
  return type;
}

const MvslType *mvsl_resolve_type(MvslTypeTable *table, const MvslTypeSyntax *syntax) {
  return resolve(table, syntax, "Int, Float, Any or a struct");
}

static _Noreturn void reject_duplicate(MvslUnit *unit, const char *what, const char *name,
                                       MvslPosition position, MvslPosition first) {
  mvsl_begin_rejection(unit, position, "the %s '%s' is declared twice", what,
                       mvsl_shown_name(unit, name));
  mvsl_reject_with_note(unit, first, "the first declaration is here");
}

static void add_field(MvslTypeTable *table, MvslType *type, MvslMemberSyntax written) {
  MvslUnit *unit = table->unit;
  const MvslMember *first = mvsl_find_field(type, written.name);
  if (first)
    reject_duplicate(unit, "field", written.name, written.position, first->position);

  MvslMember *field = &type->members.items[type->members.count++];
  *field = (MvslMember){written.name,
                        resolve(table, written.type, "Int, Float, Any or an earlier struct"),
                        written.is_mutable, written.position};
  nest(table, type, field->type, written.type->position);
  *mvsl_map_slot_text(&unit->scratch, &record_of(type)->fields, field->name, strlen(field->name)) =
      field;
}

const MvslType *mvsl_declare_struct(MvslTypeTable *table, const MvslStructSyntax *syntax) {
  const MvslType *first = find_named(table, syntax->name);
  if (first && first->kind != MVSL_TYPE_STRUCT)
    mvsl_reject(table->unit, syntax->position,
                "expected a new name for the struct, found the built-in type '%s'", syntax->name);
  if (first)
    reject_duplicate(table->unit, "struct", syntax->name, syntax->position,
                     record_of(first)->position);

  MvslType *type = new_type(table, MVSL_TYPE_STRUCT);
  type->name = syntax->name;
  record_of(type)->position = syntax->position;
  // The map of fields points into the members, so they must not move.
  type->members.capacity = syntax->fields.count;
  type->members.items = MVSL_NEW_ARRAY(table->unit->arena, MvslMember, syntax->fields.count);
  MVSL_EACH (field, syntax->fields)
    add_field(table, type, field);
  return add_named(table, syntax->name, type);
}

const MvslType *mvsl_find_struct(const MvslTypeTable *table, const char *name) {
  const MvslType *type = find_named(table, name);
  return type && type->kind == MVSL_TYPE_STRUCT ? type : NULL;
}

const MvslMember *mvsl_find_field(const MvslType *type, const char *name) {
  return mvsl_map_get_text(&record_of(type)->fields, name, strlen(name));
}

// One byte longer than what is shown whole, so that a full one is known to be cut.
typedef struct Spelling {
  char text[MVSL_ABBREVIATION_SIZE + 1];
  size_t size;
} Spelling;

static void put(Spelling *spelling, const char *text) {
  while (*text && spelling->size < sizeof spelling->text)
    spelling->text[spelling->size++] = *text++;
}

static void spell(Spelling *spelling, const MvslType *type);

static void spell_function(Spelling *spelling, const MvslType *type) {
  put(spelling, "(");
  for (int i = 0; i < type->members.count; i++) {
    put(spelling, i ? ", " : "");
    put(spelling, type->members.items[i].is_mutable ? "inout " : "");
    spell(spelling, type->members.items[i].type);
  }
  put(spelling, ") -> ");
  spell(spelling, type->result);
}

static void spell(Spelling *spelling, const MvslType *type) {
  switch (type->kind) {
  case MVSL_TYPE_INT:
    put(spelling, "Int");
    break;
  case MVSL_TYPE_FLOAT:
    put(spelling, "Float");
    break;
  case MVSL_TYPE_ANY:
    put(spelling, "Any");
    break;
  case MVSL_TYPE_STRUCT:
    put(spelling, type->name);
    break;
  case MVSL_TYPE_ARRAY:
    put(spelling, "[");
    spell(spelling, type->element);
    put(spelling, "]");
    break;
  case MVSL_TYPE_FUNCTION:
    spell_function(spelling, type);
    break;
  }
}

const char *mvsl_shown_type(MvslUnit *unit, const MvslType *type) {
  Spelling spelling = {0};
  spell(&spelling, type);
  return mvsl_abbreviate(&unit->scratch, spelling.text, spelling.size);
}
