// What MVSL writes in place of the words of Swift, C, Python and Rust. None of them is reserved, so
// ask only about a word that the program has not declared. Each gives null for any other word.
#ifndef MVSL_FRONTEND_ADVICE_WORDS_H
#define MVSL_FRONTEND_ADVICE_WORDS_H

#include "frontend/unit.h"

// Such as `return` and `for`. The advice completes "MVSL has no 'WORD'; ".
const char *mvsl_keyword_advice(const char *word);

// Such as `true`, `len` and `Float`, where a value or a function should be.
const char *mvsl_value_advice(const char *word);

// The type of MVSL that stands for one such as `double` or `bool`, as it is written.
const char *mvsl_type_for(const char *word);
const char *mvsl_type_advice(MvslUnit *unit, const char *word);

// For a field or method such as `count` of the array or number that is written `owner`.
const char *mvsl_member_advice(MvslUnit *unit, const char *word, const char *owner);

#endif
