// How values lie in memory, and what LLVM is told about which memory can alias.
//
//   Int, Float   one word
//   array        a pointer to an MvslBuffer
//   struct       its fields in order
//   closure      code, environment, witness
//   Any          witness, payload: a number, an array, or a buffer that holds anything else
#ifndef MVSL_LOWERING_TO_LLVM_LAYOUT_H
#define MVSL_LOWERING_TO_LLVM_LAYOUT_H

#include "dialect/sizes.h"
#include "support/map.h"

#include <llvm-c/Core.h>

enum {
  MVSL_MOST_WORDS_LISTED = 16, // larger values are copied with memcpy
  MVSL_MOST_WORDS_SPLIT = 128, // larger values are copied by a call, which keeps them in memory
};

enum { MVSL_CLOSURE_CODE, MVSL_CLOSURE_ENVIRONMENT, MVSL_CLOSURE_WITNESS };
enum { MVSL_ANY_WITNESS, MVSL_ANY_PAYLOAD };

// The table that says what a closure's environment or an Any's payload is. Its address is the
// identity of the closure's literal, or of the Any's type.
typedef enum MvslWitnessEntry {
  MVSL_WITNESS_DUPLICATE, // buffer -> buffer; null if there is no buffer
  MVSL_WITNESS_DISPOSE,   // destroys a buffer's elements and frees it; null likewise
  MVSL_WITNESS_EQUAL,     // takes the addresses of two payloads
  MVSL_WITNESS_PRINT,     // takes the address of one
  MVSL_WITNESS_NAME,
  MVSL_WITNESS_ENTRIES,
} MvslWitnessEntry;

// What is synthesised for a type, when first needed.
typedef enum MvslRoutine {
  MVSL_ROUTINE_COPY,
  MVSL_ROUTINE_DESTROY,
  MVSL_ROUTINE_EMPTY,
  MVSL_ROUTINE_EQUAL,
  MVSL_ROUTINE_PRINT,
  // For a buffer that has elements of the type.
  MVSL_ROUTINE_DUPLICATE,
  MVSL_ROUTINE_DUPLICATE_BOX,
  MVSL_ROUTINE_DISPOSE,
  MVSL_ROUTINE_UNSHARE,
  MVSL_ROUTINE_UNSHARE_WITH_ROOM,
  MVSL_ROUTINE_UNSHARE_BOX,

  // For a witness.
  MVSL_ROUTINE_EQUAL_PAYLOAD,
  MVSL_ROUTINE_EQUAL_BOX,
  MVSL_ROUTINE_PRINT_PAYLOAD,
  MVSL_ROUTINES,
} MvslRoutine;

typedef struct MvslLayout MvslLayout;

typedef struct MvslWord {
  LLVMTypeRef type;
  LLVMValueRef tag;
  bool is_buffer;
} MvslWord;

typedef struct MvslField {
  MvslLayout *layout;
  int64_t offset;
  LLVMValueRef tag;
} MvslField;

// A tag is LLVM's type-based alias information. An element of an `[Int]`, the field `x` of a `P`
// and the count of a `[Float]` have different tags, and so never alias. A variable or an `inout`
// has the tag of its type, which aliases every element and field of that type.
struct MvslLayout {
  MlirType type;
  MvslShape shape;
  bool is_trivial;
  int64_t size;
  LLVMTypeRef scalar;  // null if values are handled by address
  MvslLayout *element; // of an array
  int depth;           // of arrays inside arrays
  int field_count;
  MvslField *fields;
  int word_count;
  MvslWord *words; // null if there are more than MVSL_MOST_WORDS_LISTED
  LLVMMetadataRef alias_class;
  LLVMValueRef tag;
  LLVMValueRef element_tag, count_tag; // in a buffer that has elements of this type
  LLVMValueRef routines[MVSL_ROUTINES];
};

typedef struct MvslLayouts {
  MvslArena *arena;
  LLVMContextRef context;
  MvslMap by_type;
  LLVMMetadataRef any_memory, data;
  LLVMValueRef data_tag;     // aliases every value, and no header
  LLVMValueRef crossing_tag; // of what one part of a function hands to another
  MvslMap narrowed_tags;
  int class_count;
  MlirType too_large; // the first type over MVSL_LARGEST_VALUE, if any
} MvslLayouts;

MvslLayouts mvsl_new_layouts(MvslArena *arena, LLVMContextRef context);

// The tag for memory of that tag in the buffers of one family. It aliases `tag`, but not what that
// gives for another family.
LLVMValueRef mvsl_narrow_tag(MvslLayouts *layouts, LLVMValueRef tag, const void *family);

// Of a value type, of what a place holds, or of i1.
MvslLayout *mvsl_layout(MvslLayouts *layouts, MlirType type);

#endif
