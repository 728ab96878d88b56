#include "lowering/to_llvm/layout.h"

#include <string.h>

static LLVMMetadataRef zero(LLVMContextRef context) {
  return LLVMValueAsMetadata(LLVMConstInt(LLVMInt64TypeInContext(context), 0, false));
}

static LLVMMetadataRef named_class(LLVMContextRef context, const char *name,
                                   LLVMMetadataRef parent) {
  LLVMMetadataRef parts[] = {LLVMMDStringInContext2(context, name, strlen(name)), parent,
                             zero(context)};
  return LLVMMDNodeInContext2(context, parts, parent ? 3 : 1);
}

// Classes are told apart by name, and types need not have distinct ones.
static LLVMMetadataRef new_class(MvslLayouts *layouts, const char *role, LLVMMetadataRef parent) {
  return named_class(layouts->context,
                     mvsl_format(layouts->arena, "mvsl %s %d", role, layouts->class_count++),
                     parent);
}

static LLVMValueRef tag_of(LLVMContextRef context, LLVMMetadataRef alias_class) {
  LLVMMetadataRef parts[] = {alias_class, alias_class, zero(context)};
  return LLVMMetadataAsValue(context, LLVMMDNodeInContext2(context, parts, 3));
}

static LLVMValueRef new_tag(MvslLayouts *layouts, const char *role, LLVMMetadataRef parent) {
  return tag_of(layouts->context, new_class(layouts, role, parent));
}

// The classes hang under clang's `char`, beside the integers that the runtime's bitcode accesses
// in a header. That is how LLVM knows that an element is never a count of references.
MvslLayouts mvsl_new_layouts(MvslArena *arena, LLVMContextRef context) {
  MvslLayouts layouts = {.arena = arena, .context = context};
  layouts.any_memory =
      named_class(context, "omnipotent char", named_class(context, "Simple C/C++ TBAA", NULL));
  layouts.data = named_class(context, "mvsl data", layouts.any_memory);
  layouts.data_tag = tag_of(context, layouts.data);
  layouts.crossing_tag = tag_of(context, named_class(context, "mvsl crossing", layouts.any_memory));
  return layouts;
}

LLVMValueRef mvsl_narrow_tag(MvslLayouts *layouts, LLVMValueRef tag, const void *family) {
  void **slot = mvsl_map_slot_pair(layouts->arena, &layouts->narrowed_tags, tag, (uintptr_t)family);
  if (!*slot) {
    LLVMValueRef parts[3];
    LLVMGetMDNodeOperands(tag, parts);
    *slot = new_tag(layouts, "family", LLVMValueAsMetadata(parts[0]));
  }
  return *slot;
}

static void set_words(MvslLayouts *layouts, MvslLayout *layout, LLVMTypeRef type) {
  int count = (int)mvsl_words_of(layout->type);
  layout->size = (int64_t)count * MVSL_WORD_SIZE;
  layout->word_count = count;
  layout->words = MVSL_NEW_ARRAY(layouts->arena, MvslWord, count);
  for (int i = 0; i < count; i++)
    layout->words[i] = (MvslWord){type, layout->tag, layout->shape == MVSL_SHAPE_ARRAY};
  layout->scalar = count == 1 ? type : NULL;
}

static void lay_out_struct(MvslLayouts *layouts, MvslLayout *layout) {
  layout->field_count = mvsl_field_count(layout->type);
  layout->fields = MVSL_NEW_ARRAY(layouts->arena, MvslField, layout->field_count);
  for (int i = 0; i < layout->field_count; i++) {
    MvslLayout *field = mvsl_layout(layouts, mvsl_field_type(layout->type, i));
    // An index may choose any field of a flat array, so they are not told apart.
    LLVMValueRef tag = i && mvsl_is_flat(layout->type)
                           ? layout->fields[0].tag
                           : new_tag(layouts, "field", field->alias_class);
    layout->fields[i] = (MvslField){field, layout->size, tag};
    layout->size += field->size;
    layout->depth = field->depth > layout->depth ? field->depth : layout->depth;
  }
  if (layout->size > MVSL_LARGEST_VALUE) {
    layouts->too_large = layouts->too_large.ptr ? layouts->too_large : layout->type;
    layout->size = MVSL_LARGEST_VALUE;
  }
  layout->word_count = (int)(layout->size / MVSL_WORD_SIZE);
  if (layout->word_count > MVSL_MOST_WORDS_LISTED)
    return;
  MvslWord *word = layout->words = MVSL_NEW_ARRAY(layouts->arena, MvslWord, layout->word_count);
  for (const MvslField *field = layout->fields; field < layout->fields + layout->field_count;
       field++)
    for (int i = 0; i < field->layout->word_count; i++)
      *word++ = field->layout->scalar ? (MvslWord){field->layout->scalar, field->tag,
                                                   field->layout->words[i].is_buffer}
                                      : field->layout->words[i];
}

MvslLayout *mvsl_layout(MvslLayouts *layouts, MlirType type) {
  if (mvsl_is_place_type(type))
    type = mvsl_inner_type(type);
  MvslLayout *layout = mvsl_map_get(&layouts->by_type, type.ptr);
  if (layout)
    return layout;
  layout = MVSL_NEW(layouts->arena, MvslLayout);
  mvsl_map_put(layouts->arena, &layouts->by_type, type.ptr, layout);
  layout->type = type;
  layout->shape = mvsl_shape(type);
  layout->is_trivial = mvsl_is_trivial(type);
  layout->alias_class = new_class(layouts, "value", layouts->data);
  layout->tag = tag_of(layouts->context, layout->alias_class);
  layout->element_tag = new_tag(layouts, "element", layout->alias_class);
  layout->count_tag = new_tag(layouts, "count", layouts->any_memory);
  LLVMTypeRef pointer = LLVMPointerTypeInContext(layouts->context, 0);
  switch (layout->shape) {
  case MVSL_SHAPE_INT:
    set_words(layouts, layout, LLVMInt64TypeInContext(layouts->context));
    break;
  case MVSL_SHAPE_FLOAT:
    set_words(layouts, layout, LLVMDoubleTypeInContext(layouts->context));
    break;
  case MVSL_SHAPE_BIT:
    set_words(layouts, layout, LLVMInt1TypeInContext(layouts->context));
    break;
  case MVSL_SHAPE_ARRAY:
    set_words(layouts, layout, pointer);
    layout->element = mvsl_layout(layouts, mvsl_inner_type(type));
    layout->depth = layout->element->depth + 1;
    break;
  case MVSL_SHAPE_CLOSURE:
  case MVSL_SHAPE_ANY:
    set_words(layouts, layout, pointer);
    break;
  case MVSL_SHAPE_STRUCT:
    lay_out_struct(layouts, layout);
    break;
  case MVSL_SHAPE_PLACE:
  case MVSL_SHAPE_FOREIGN:
    break;
  }
  return layout;
}
