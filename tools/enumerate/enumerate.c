// A depth-first search over lists of steps. It leaves a program out only if that is another one
// with X and Y exchanged, has a part that nothing uses, or has several statements and no write.
#include "tools/enumerate/enumerate.h"

// With more, a module's time is no longer spent on starting LLVM, and only narrowing gets slower.
enum { BATCH = 128 };

enum { MOST_LOOPS = 2, MOST_BLOCKS = 1 + (MVSL_LARGEST_ENUMERATED_SIZE / MVSL_SETTING_SIZE) };

typedef struct Block {
  const MvslForm *form; // that opened it; null for the program's own
  bool is_empty, awaits_second;
  MvslUse y_role;
  int loops;            // around it
  bool has_counter;     // of one of them, which a callee does not see
  bool knows_condition; // so that a branch would always go the same way
  bool is_in_callee;
  bool has_c, may_read_c, binds_c;
} Block;

// A program so far. Each level of the search has its own.
typedef struct Draft {
  MvslSmallProgram program;
  int size_left, depth, statement_count;
  bool has_write;
  Block blocks[MOST_BLOCKS];
  bool uses[2];        // the program's own X and Y
  bool owes_y, owes_c; // a use of a callee's `y`, and of a constant that is otherwise unseen
  bool spells_ending; // the last step is the only use of `c`, and one that an ending makes for free
} Draft;

typedef struct Search {
  MvslArena *arena;
  const MvslLayout *layout;
  bool is_symmetric;
  MVSL_VECTOR(MvslSmallProgram) found;
} Search;

static void extend(Search *search, const Draft *draft);

static bool may_stand(const Block *block, MvslUse role, MvslOperand operand) {
  switch (operand) {
  case MVSL_OPERAND_X:
    break;
  case MVSL_OPERAND_Y:
    return role != MVSL_USE_NONE && role <= block->y_role;
  case MVSL_OPERAND_C:
    return role == MVSL_USE_READ && block->may_read_c;
  }
  return true;
}

static bool may_start(const Block *block, const MvslForm *form) {
  switch (form->kind) {
  case MVSL_FORM_END:
    break;
  case MVSL_FORM_SIMPLE:
    return !form->needs_loop || block->has_counter;
  case MVSL_FORM_BINDING:
    return !block->has_c;
  case MVSL_FORM_BRANCH:
    return !block->knows_condition;
  case MVSL_FORM_LOOP:
    return block->loops < MOST_LOOPS;
  case MVSL_FORM_CALLEE:
    return !block->is_in_callee;
  }
  return false;
}

static bool has_fit_operands(const Search *search, const Draft *draft, MvslSmallStep step) {
  const MvslForm *form = &mvsl_forms[step.form];
  const Block *block = &draft->blocks[draft->depth];
  MvslOperand first = step.operands[0], second = step.operands[1];
  bool is_mirrored =
      search->is_symmetric && !draft->uses[0] && !block->is_in_callee && first == MVSL_OPERAND_Y;
  if (is_mirrored || !may_stand(block, form->roles[0], first) ||
      !may_stand(block, form->roles[1], second))
    return false;
  if (form->roles[1] == MVSL_USE_NONE)
    return true;
  if (first == second)
    return form->may_repeat_operand;
  return !(form->is_commutative && first > second) &&
         !(form->needs_disjoint && search->layout->may_coincide);
}

static void add_step(Draft *draft, MvslSmallStep step) {
  draft->program.steps[draft->program.step_count++] = step;
  Block *block = &draft->blocks[draft->depth];
  block->is_empty = false;
  draft->spells_ending = draft->owes_c && step.operands[0] == MVSL_OPERAND_C &&
                         (step.form == MVSL_READ_FORM || step.form == MVSL_PRINT_FORM);
  for (int i = 0; i < 2 && mvsl_forms[step.form].roles[i] != MVSL_USE_NONE; i++) {
    if (step.operands[i] == MVSL_OPERAND_C)
      draft->owes_c = false;
    else if (!block->is_in_callee)
      draft->uses[step.operands[i]] = true;
    else if (step.operands[i] == MVSL_OPERAND_Y)
      draft->owes_y = false;
  }
}

static void enter_block(Draft *draft, const MvslForm *form) {
  Block block = draft->blocks[draft->depth];
  block.form = form;
  block.is_empty = true;
  block.awaits_second = form->middle != NULL;
  block.binds_c = false;
  block.knows_condition |= form->kind == MVSL_FORM_BRANCH;
  if (form->kind == MVSL_FORM_LOOP) {
    block.loops++;
    block.has_counter = true;
    block.knows_condition = false;
  } else if (form->kind == MVSL_FORM_CALLEE) {
    block.is_in_callee = true;
    block.has_counter = block.may_read_c = false;
    block.y_role = form->y_role;
    draft->owes_y = form->needs_y;
  }
  draft->blocks[++draft->depth] = block;
}

static void try_step(Search *search, const Draft *draft, MvslSmallStep step) {
  const MvslForm *form = &mvsl_forms[step.form];
  Draft next = *draft;
  next.size_left -= form->closing ? MVSL_SETTING_SIZE * (1 + step.may_inline) : MVSL_STATEMENT_SIZE;
  next.size_left -= form->builds_array ? MVSL_SETTING_SIZE : 0;
  if (next.size_left < (form->closing ? MVSL_STATEMENT_SIZE : 0) ||
      (form->builds_array && search->layout->place_type == MVSL_SMALL_STRUCT))
    return;
  add_step(&next, step);
  next.statement_count += !form->closing;
  next.has_write |= form->roles[0] == MVSL_USE_WRITTEN && (!form->closing || form->assigns);
  if (form->closing) {
    enter_block(&next, form);
  } else if (form->kind == MVSL_FORM_BINDING) {
    Block *block = &next.blocks[next.depth];
    block->has_c = block->binds_c = true;
    block->may_read_c = next.owes_c = step.ending == MVSL_UNSEEN;
  }
  extend(search, &next);
}

static void try_variants(Search *search, const Draft *draft, MvslSmallStep step) {
  MvslFormKind kind = mvsl_forms[step.form].kind;
  try_step(search, draft, step);
  while (kind == MVSL_FORM_BINDING && step.ending++ < MVSL_SEEN_BY_PRINT)
    try_step(search, draft, step);
  step.may_inline = true;
  if (kind == MVSL_FORM_CALLEE)
    try_step(search, draft, step);
}

static void keep_if_whole(Search *search, const Draft *draft) {
  // With one place of an asymmetric layout, a program would be one of another layout.
  bool needs_layout = search->layout->is_symmetric || (draft->uses[0] && draft->uses[1]);
  if (draft->size_left == 0 && needs_layout && (draft->has_write || draft->statement_count == 1))
    MVSL_PUSH(search->arena, search->found, draft->program);
}

static void try_end(Search *search, const Draft *draft) {
  const Block *block = &draft->blocks[draft->depth];
  bool is_callee = block->form && block->form->kind == MVSL_FORM_CALLEE;
  if (block->is_empty || (block->binds_c && (draft->owes_c || draft->spells_ending)) ||
      (is_callee && draft->owes_y))
    return;
  Draft next = *draft;
  add_step(&next, (MvslSmallStep){.form = MVSL_END_FORM});
  if (!block->form) {
    keep_if_whole(search, &next);
    return;
  }
  next.depth--;
  if (block->awaits_second) {
    enter_block(&next, block->form);
    next.blocks[next.depth].awaits_second = false;
  }
  extend(search, &next);
}

static void extend(Search *search, const Draft *draft) {
  try_end(search, draft);
  for (int form = 0; form < mvsl_form_count && draft->size_left >= MVSL_STATEMENT_SIZE; form++) {
    if (!may_start(&draft->blocks[draft->depth], &mvsl_forms[form]))
      continue;
    for (int first = 0; first <= MVSL_OPERAND_C; first++)
      for (int second = 0; second <= MVSL_OPERAND_C; second++) {
        MvslSmallStep step = {.form = (uint8_t)form, .operands = {(uint8_t)first, (uint8_t)second}};
        if (has_fit_operands(search, draft, step))
          try_variants(search, draft, step);
      }
  }
}

static void add_batches(MvslArena *arena, MvslEnumeration *enumeration, MvslSmallProgram empty) {
  const MvslLayout *layout = &mvsl_layouts[empty.layout];
  const MvslStorage *storage = &mvsl_storages[empty.storage];
  bool has_b = layout->variable_types[1] != MVSL_SMALL_NONE;
  bool has_like_variables = storage->origins[0] == storage->origins[1];
  if (!has_b && !has_like_variables)
    return;
  Search search = {arena, layout, .is_symmetric = layout->is_symmetric && has_like_variables};
  extend(&search, &(Draft){empty, .size_left = empty.size - layout->size - storage->size,
                           .blocks = {{.is_empty = true, .y_role = MVSL_USE_WRITTEN}}});
  for (int first = 0; first < search.found.count; first += BATCH) {
    int left = search.found.count - first;
    MVSL_PUSH(arena, enumeration->batches,
              (MvslBatch){search.found.items + first, left < BATCH ? left : BATCH});
  }
  enumeration->program_count += search.found.count;
}

MvslEnumeration mvsl_enumerate(MvslArena *arena, int size) {
  MvslEnumeration enumeration = {.size = size};
  for (int each = MVSL_LEAST_ENUMERATED_SIZE; each <= size; each++)
    for (int layout = 0; layout < mvsl_layout_count; layout++)
      for (int storage = 0; storage < mvsl_storage_count; storage++)
        add_batches(arena, &enumeration,
                    (MvslSmallProgram){(uint8_t)layout, (uint8_t)storage, .size = (uint8_t)each});
  return enumeration;
}
