#include "tools/enumerate/grammar.h"

#include "support/vector.h"

#define ARRAY MVSL_SMALL_ARRAY
#define NESTED MVSL_SMALL_NESTED
#define STRUCT MVSL_SMALL_STRUCT

const MvslLayout mvsl_layouts[] = {
    {{"a", "b"}, ARRAY, {ARRAY, ARRAY}, 0, .is_symmetric = true},
    {{"a", "b"}, NESTED, {NESTED, NESTED}, MVSL_SETTING_SIZE, .is_symmetric = true},
    {{"a", "b"}, STRUCT, {STRUCT, STRUCT}, MVSL_SETTING_SIZE, .is_symmetric = true},
    {{"a.p", "a.q"}, ARRAY, {STRUCT}, MVSL_SETTING_SIZE, .is_symmetric = true},
    {{"a[g]", "a[h]"},
     ARRAY,
     {NESTED},
     MVSL_SETTING_SIZE,
     .is_symmetric = true,
     .may_coincide = true},
    {{"a[0]", "a[1]"}, ARRAY, {NESTED}, MVSL_SETTING_SIZE, .is_symmetric = true},
    {{"a.p", "b"}, ARRAY, {STRUCT, ARRAY}, MVSL_SETTING_SIZE, .is_symmetric = false},
    {{"a[g]", "b"}, ARRAY, {NESTED, ARRAY}, MVSL_SETTING_SIZE, .is_symmetric = false},
};

const MvslStorage mvsl_storages[] = {
    {{MVSL_FROM_INOUT, MVSL_FROM_INOUT}, {MVSL_UNSEEN, MVSL_UNSEEN}, 0},
    {{MVSL_FROM_LITERAL, MVSL_FROM_LITERAL}, {MVSL_SEEN_BY_PRINT, MVSL_SEEN_BY_PRINT}, 0},
    {{MVSL_FROM_INOUT, MVSL_FROM_VALUE}, {MVSL_UNSEEN, MVSL_UNSEEN}, MVSL_SETTING_SIZE},
    {{MVSL_FROM_REPEAT, MVSL_FROM_LITERAL}, {MVSL_SEEN_BY_ELEMENT, MVSL_UNSEEN}, MVSL_SETTING_SIZE},
};

#define READ MVSL_USE_READ
#define WRITTEN MVSL_USE_WRITTEN
#define PARAMETERS "s: inout Int, k: Int, n: Int, i: Int, j: Int)"
#define ARGUMENTS "&s, k, n, i, j) in"

// All that is read goes into `s`, which the program gives back, and `s` into all that is written.
const MvslForm mvsl_forms[] = {
    [MVSL_END_FORM] = {.kind = MVSL_FORM_END},
    [MVSL_READ_FORM] = {MVSL_FORM_SIMPLE, "s = 7 * s + $1$a[$j]$r + count($1$a) in",
                        .roles = {READ}},
    [MVSL_PRINT_FORM] = {MVSL_FORM_SIMPLE, "_ = print($1) in", .roles = {READ}},
    {MVSL_FORM_SIMPLE, "s = 7 * s + $1$a[$t]$r in", {READ}, .needs_loop = true},
    {MVSL_FORM_SIMPLE, "s = 7 * s + ($1 == $2) in", {READ, READ}, .is_commutative = true},
    {MVSL_FORM_SIMPLE, "$1$a[$i]$r = $v in", .roles = {WRITTEN}},
    {MVSL_FORM_SIMPLE, "$1$a[$t]$r = $v in", {WRITTEN}, .needs_loop = true},
    {MVSL_FORM_SIMPLE, "_ = append(&$1$a, $e) in", .roles = {WRITTEN}},
    {MVSL_FORM_SIMPLE, "s = 7 * s + pop(&$1$a)$r in", {WRITTEN}, .pops = true},
    {MVSL_FORM_SIMPLE, "$1 = $2 in", .roles = {WRITTEN, READ}},
    {MVSL_FORM_SIMPLE,
     "_ = (let old = $1 in $1 = $2 in $2 = old in 0) in",
     {WRITTEN, WRITTEN},
     .is_commutative = true},

    {MVSL_FORM_BINDING, "let c = $1 in", {READ}, .reading = "c"},
    {MVSL_FORM_BINDING, "let c = if $k ? $1 ! $2 in", {READ, READ}, .reading = "c"},
    {MVSL_FORM_BINDING, "let c = $1 as Any in", {READ}, .reading = "(c as $T)"},
    {MVSL_FORM_BINDING, "let c = () -> $T { $1 } in", {READ}, .reading = "c()"},
    {MVSL_FORM_BINDING,
     "let c = (var r: $T = [] in while count(r) < count($1) { "
     "append(&r, $1[count($1) - 1 - count(r)]) } in r) in",
     {READ},
     .reading = "c",
     .builds_array = true},

    {MVSL_FORM_BRANCH, "_ = if $k ? (", .closing = "0) ! 0 in"},
    {MVSL_FORM_BRANCH, "_ = if $k ? (", .middle = "0) ! (", .closing = "0) in"},
    {MVSL_FORM_LOOP, "var $t = 0 in while $t < $n {", .closing = "$t = $t + 1 in 0 } in"},

    {MVSL_FORM_CALLEE,
     "fun $f(x: inout $T, " PARAMETERS " -> Int {",
     {WRITTEN},
     .closing = "0 } in _ = $f(&$1, " ARGUMENTS},
    {MVSL_FORM_CALLEE,
     "fun $f(x: inout $T, y: inout $T, " PARAMETERS " -> Int {",
     {WRITTEN, WRITTEN},
     .closing = "0 } in _ = $f(&$1, &$2, " ARGUMENTS,
     .y_role = WRITTEN,
     .needs_y = true,
     .is_commutative = true,
     .needs_disjoint = true},
    {MVSL_FORM_CALLEE,
     "fun $f(x: inout $T, y: $T, " PARAMETERS " -> Int {",
     {WRITTEN, READ},
     .closing = "0 } in _ = $f(&$1, $2, " ARGUMENTS,
     .y_role = READ,
     .needs_y = true,
     .may_repeat_operand = true},
    {MVSL_FORM_CALLEE,
     "fun $f(y: $T, " PARAMETERS " -> $T { var x = y in",
     {WRITTEN, READ},
     .closing = "x } in $1 = $f($2, " ARGUMENTS,
     .assigns = true,
     .may_repeat_operand = true},
};

const int mvsl_layout_count = MVSL_COUNT(mvsl_layouts);
const int mvsl_storage_count = MVSL_COUNT(mvsl_storages);
const int mvsl_form_count = MVSL_COUNT(mvsl_forms);
