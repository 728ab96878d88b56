// How large values are. docs/native-code.md has the layout.
#ifndef MVSL_DIALECT_SIZES_H
#define MVSL_DIALECT_SIZES_H

#include "dialect/types.h"

enum {
  MVSL_WORD_SIZE = 8,
  MVSL_HEADER_WORDS = 3, // of a buffer
  MVSL_CLOSURE_WORDS = 3,
  MVSL_ANY_WORDS = 2,
  MVSL_MOST_WORDS_IN_REGISTERS = 4, // larger values cross calls by pointer
  MVSL_LARGEST_VALUE = 1 << 28,     // in bytes
};

// The words of a value of the type, or of what a place holds, without its buffers. For a type over
// MVSL_LARGEST_VALUE it is only known to be more than that allows.
int64_t mvsl_words_of(MlirType type);

// The same for a struct with these fields. A struct type remembers it.
int64_t mvsl_words_of_fields(int count, const MlirType *fields);
int64_t mvsl_struct_words(MlirType type);

// The words of the buffer that an mvsl.array, repeat or closure makes, with its header. 0 if it
// makes none, or if its count is not a constant. The op must make an array or a closure.
int64_t mvsl_buffer_words(MlirOperation op);

// Whether mvsl.intern takes the type. A program has tables for only the first few of those.
enum { MVSL_LARGEST_INTERNED = 64, MVSL_MOST_TABLES = 16 }; // the words of an element, and types
bool mvsl_can_intern(MlirType type);

#endif
