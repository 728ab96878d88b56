#include "frontend/advice/words.h"

#include "support/vector.h"

#include <string.h>

typedef struct Entry {
  const char *words; // separated by spaces
  const char *text;
} Entry;

static const Entry KEYWORDS[] = {
    {"return", "a function's result is its last expression, as in '{ let y = x * x in y + 1 }', "
               "and 'if c ? a ! b' chooses between two"},
    {"for foreach", "write 'var i = 0 in while i < n { ... in i = i + 1 in 0 } in'"},
    {"do loop", "a loop is 'while c { ... } in'"},
    {"break continue goto",
     "a loop ends only by its condition, as in 'while done == 0 { ... } in'"},
    {"else then guard", "write 'if c ? a ! b'"},
    {"elif elsif elseif switch match case", "write 'if c ? a ! if d ? b ! e'"},
    {"and", "write '(if a ? b ! 0)'"},
    {"or", "write '(if a ? 1 ! b)'"},
    {"not", "write 'x == 0'"},
    {"mod", "write 'imod(a, b)'"},
    {"xor", "write 'ixor(a, b)'"},
    {"def fn function void", "write 'fun f(x: Int) -> Int { ... } in'"},
    {"lambda", "write '(x: Int) -> Int { ... }'"},
    {"const auto static", "write 'let x = 1 in' for a constant and 'var x = 1 in' for a variable"},
    {"class typedef", "write 'struct P { var x: Int } in'"},
    {"impl extension mutating", "in place of a method write 'fun f(p: inout P) -> Int { ... } in'"},
    {"new", "write 'P(1, 2)' for a struct and 'repeat(x, n)' for an array"},
    {"import use using", "a program is one file, and the built-ins need no import"},
    {"pass", "write '0' where there is nothing to do"},
};

static const Entry VALUES[] = {
    {"true false True False TRUE FALSE", "a condition is an Int: write 1 for true and 0 for false"},
    {"nil null NULL nullptr None Some", "MVSL has no optional values; an empty array can stand in"},
    {"len length size sizeof", "write 'count(a)'"},
    {"Float Double double f32 f64", "convert an Int with 'float(x)', and write an empty array as "
                                    "'[] as [Float]'"},
    {"Int Int32 Int64 UInt long i32 i64 usize trunc",
     "convert a Float with 'int(x)', and write an empty array as '[] as [Int]'"},
    {"Any", "write 'x as Any'"},
    {"Bool bool", "write 'x != 0'"},
    {"printf println puts cout", "write '_ = print(x) in'"},
    {"push push_back", "write '_ = append(&a, x) in'"},
    {"Array Vec vec list malloc calloc", "write '[1, 2]', 'repeat(x, n)' or '[] as [Int]'"},
    {"range stride", "count with 'var i = 0 in while i < n { ... in i = i + 1 in 0 } in'"},
    {"abs fabs", "write '(if x < 0 ? -x ! x)', with 0.0 for a Float"},
    {"min fmin", "write '(if a < b ? a ! b)'"},
    {"max fmax", "write '(if a > b ? a ! b)'"},
    {"math Math std", "a built-in goes by its bare name, as in 'sqrt(x)'"},
};

static const Entry TYPES[] = {
    {"int long short unsigned char size_t int32_t int64_t uint32_t uint64_t Integer Int32 Int64 "
     "UInt "
     "UInt32 UInt64 i8 i16 i32 i64 isize u8 u16 u32 u64 usize Bool bool boolean Void void None",
     "Int"},
    {"float double Double Float32 Float64 f32 f64", "Float"},
    {"Array Vec vector List list", "[T]"},
    {"any object AnyObject", "Any"},
};

// The owner goes in place of each `@`.
static const Entry MEMBERS[] = {
    {"count len length size", "count(@)"},
    {"append push push_back add", "_ = append(&@, x) in"},
    {"pop popLast removeLast pop_back", "pop(&@)"},
    {"isEmpty is_empty empty", "count(@) == 0"},
    {"first front", "@[0]"},
    {"last back", "@[count(@) - 1]"},
    {"copy clone to_vec", "var copy = @ in"},
    {"sqrt squareRoot", "sqrt(@)"},
};

static const char *look_up(const Entry *entries, int count, const char *word) {
  size_t size = strlen(word);
  for (int i = 0; i < count; i++) {
    for (const char *at = entries[i].words; *at; at += *at == ' ') {
      size_t length = strcspn(at, " ");
      if (length == size && !memcmp(at, word, size))
        return entries[i].text;
      at += length;
    }
  }
  return NULL;
}

const char *mvsl_keyword_advice(const char *word) {
  return look_up(KEYWORDS, MVSL_COUNT(KEYWORDS), word);
}

const char *mvsl_value_advice(const char *word) {
  return look_up(VALUES, MVSL_COUNT(VALUES), word);
}

const char *mvsl_type_for(const char *word) { return look_up(TYPES, MVSL_COUNT(TYPES), word); }

const char *mvsl_type_advice(MvslUnit *unit, const char *word) {
  const char *type = mvsl_type_for(word);
  return type ? mvsl_format(&unit->scratch, "write '%s'", type) : NULL;
}

const char *mvsl_member_advice(MvslUnit *unit, const char *word, const char *owner) {
  const char *rest = look_up(MEMBERS, MVSL_COUNT(MEMBERS), word);
  if (!rest)
    return NULL;
  const char *advice = "write '";
  for (const char *hole; (hole = strchr(rest, '@')); rest = hole + 1)
    advice = mvsl_format(&unit->scratch, "%s%.*s%s", advice, (int)(hole - rest), rest, owner);
  return mvsl_format(&unit->scratch, "%s%s'", advice, rest);
}
