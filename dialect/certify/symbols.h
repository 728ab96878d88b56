// Symbols for the indices of a function. Two values with one symbol are equal, as long as no loop
// that begins at the symbol's `since` or earlier has gone round between them.
#ifndef MVSL_DIALECT_CERTIFY_SYMBOLS_H
#define MVSL_DIALECT_CERTIFY_SYMBOLS_H

#include "dialect/body.h"
#include "dialect/certify/knowledge.h"

typedef struct MvslSymbols {
  MvslArena *arena;
  MvslMap of_value, of_expression;
  int64_t count;
} MvslSymbols;

void mvsl_find_symbols(MvslSymbols *symbols, MvslBody *body);

// A constant or a symbol.
MvslKey mvsl_key_of(const MvslSymbols *symbols, MlirValue index);

#endif
