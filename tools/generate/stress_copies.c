// The statements of stress programs in which a copy can go only after code is reordered, or an
// element is followed along an index. Each has near misses, in which the copy must stay.
// stress_templates.c explains the holes, and stress.h the rules that each row must keep.
#include "tools/generate/stress.h"

// A condition that the compiler cannot know.
#define CONDITION "${opaque(0)|opaque(1)|input(0, 1)|iand(opaque($(value Int)), 1)}"

// 0 or 1, likewise.
#define INDEX "${opaque(0)|opaque(1)|$(index)}"

// A line that declares `s`, which gives an array with one element replaced. As it has no block,
// other holes do not know of it, and so cannot call it with an index that is out of range.
#define SET                                                                                        \
  "$(fun s)($z: $(type [T]), $n: Int, $e: $(type T)) -> $(type [T]) { var $y = $z in "             \
  "${|||||_ = print($z[$n]) in }$y[$n] = $e in ${|||||_ = print($z[0]) in }$y } in\n"

#define ARRAY_AND_MAP "$(place p [T])$(function f (T)->T)"

static const StressTemplate copies[] = {
    // The old value is read after the new one is made. The traps have such reads that fail.
    {4, NULL, "$(place p [Int])",
     "let $k = ${opaque(0)|opaque(1)|opaque(99)|opaque(-1)} in\n"
     "let $o = $p in\n"
     "$(change p)\n"
     "_ = print(${count($o)|$o[1]|$o[iand($k, 1)]|$o[iand($p[0], 1)]|"
     "if iand($k, -2) ? count($o) ! $o[$k]}) in${|||| _ = print($o) in}"},
    {3, NULL, "$(place p [T])",
     SET "let $t = $s($p, 1, $(pure T)) in\n"
         "${|||$(change p)}\n"
         "_ = print(count($p)${|| + ($p == $t)}) in\n"
         "$p = $t in"},
    {3, NULL, "$(place p [Int])",
     "var $k = " INDEX " in\n"
     "$(var t [Int]) = $p in\n"
     "$(change t)\n"
     "${||$k = 1 - $k in|$p[$k] = 77 in}\n"
     "_ = print($p[$k]) in\n"
     "$p = $t in"},

    // An element is changed and stored back on one arm.
    {5, NULL, "$(place p [T])",
     "var $k = " INDEX " in\n"
     "$(var t T) = $p[$k] in\n"
     "${|||$k = 1 - $k in|$(change p)}\n"
     "_ = if " CONDITION " ? ($(change t) $p[${$k|$k|1 - $k}] = $t in 0) ! "
     "${0|0|print($t)} in${$(forget t)|$(forget t)|}"},

    // One branch decides another, unless the condition is written in between.
    {9, NULL, "$(place p T)$(place q T)",
     "var $c = " CONDITION " in\n"
     "$(var t T) = if $c ? $p ! $q in\n"
     "$(change t)\n"
     "${|||$c = 1 - $c in|$c = opaque(1) in}\n"
     "_ = if ${$c|$c|$c == 0} ? ($p = $t in 0) ! ($q = $t in 0) in$(forget t)"},
    {6, NULL, "$(place p [Int])",
     "var $r = if " CONDITION " ? (\n"
     "  $(var b [Int]) = $p in $(change b)\n"
     "  Maybe(${1|1|0}, $b)\n"
     ") ! Maybe(0, [4, 5]) in\n"
     "${|||$r.some = 1 - $r.some in}\n"
     "$p = if $r.some ? $r.value ! $p in"},
    {4, NULL, "$(place p T)",
     "var $r = if " CONDITION " ? (\n"
     "  $(var b T) = $p in $(change b)\n"
     "  $b as Any\n"
     ") ! (0 as Any) in\n"
     "${|||$r = 0 as Any in}\n"
     "$p = if $r == (0 as Any) ? $p ! ($r as $(type T)) in"},

    // An element goes through a function and back, to the same index or another.
    {5, NULL, ARRAY_AND_MAP,
     SET "let $k = " INDEX " in\n"
         "$p = $s($p, $k, $f($p[${$k|$k|$k|1 - $k|opaque($k)}])) in"},
    {2, NULL, ARRAY_AND_MAP,
     SET "let $k = " INDEX " in\n"
         "$p = $s($s($p, $k, $p[${1 - $k|opaque(1)}]), ${1 - $k|1}, $f($p[$k])) in"},
    {3, NULL, ARRAY_AND_MAP,
     "fun noinline_$g($x: inout Int) -> Int { $x = ${1 - $x|$x} in 0 } in\n"
     "var $k = " INDEX " in\n"
     "let $t = $f($p[$k]) in\n"
     "_ = noinline_$g(&$k) in\n"
     "$p[$k] = $t in"},

    // Mapping and shifting along an index that runs.
    {2, NULL, ARRAY_AND_MAP,
     SET "$(loop i) < count($p) {\n"
         "  $p = $s($p, $i, $f($p[${$i|$i|$i / 2}])) in\n"
         "} in"},
    {3, NULL, ARRAY_AND_MAP,
     "var $t: $(type [T]) = [] in\n"
     "$(loop i) < count($p) {\n"
     "  _ = append(&$t, $f($p[${$i|$i|$i|$i / 2|count($p) - 1 - $i}])) in\n"
     "} in\n"
     "${|||_ = print($p[0]) in }$p = $t in"},
    {3, NULL, "$(place p [T])",
     "var $j = count($p) - 1 in\n"
     "let $t = $p[$j] in\n"
     "while $j > ${0|opaque(0)|opaque(1)} { $p[$j] = $p[$j - 1] in $j = $j - ${1|1|$j} in 0 } in\n"
     "${$p[$j] = $t|$p[$j] = $t|$p[0] = $t|_ = print($t)} in"},
    {3, NULL, ARRAY_AND_MAP,
     SET "fun $w($a: $(type [T]), $i: Int) -> $(type [T]) {\n"
         "  if $i + 1 >= count($a) ? ${$a|$s($a, $i, $a[0])} ! "
         "$w($s($a, $i, ${$f($a[$i])|$a[$i + 1]|$f($a[$i + 1])}), $i + 1)\n"
         "} in\n"
         "$p = $w($p, 0) in"},

    // An argument is a part of an inout of the same call.
    {2, NULL, "$(place p [T])$(function f (T,&[T])->Int)", "_ = $f($p[" INDEX "], &$p) in"},

    // A payload leaves a box that is unique or shared.
    {4, NULL, "$(place p T)$(function f (T)->T)",
     "var $a = ${$p as Any|opaque($p as Any)} in\n"
     "let $o = ${0|0|$a} in\n"
     "$a = $f($a as $(type T)) as Any in\n"
     "$p = $a as $(type T) in _ = print(${$o|$o|$a}) in"},
    {2, NULL, "$(place p T)$(function f (T)->T)",
     "var $a = ${[$p as Any, $(operand T) as Any]|repeat($p as Any, 2)} in\n"
     "let $k = " INDEX " in\n"
     "$a[$k] = $f($a[${$k|$k|1 - $k}] as $(type T)) as Any in _ = print($a) in"},

    // A struct is copied and then refilled, or its numbers are read back.
    {3, NULL, "$(place p Pair)$(function f (T)->T)",
     "var $t = $p in\n"
     "$t.a = $f(${$p.a|$p.a|$p.b}) in\n"
     "${$t.b = $f($p.b) in|$t.b = $p.a in|_ = print($p.a) in|}\n"
     "$p = $t in"},
    {2, NULL, "$(place p [[Int]])",
     "let $k = " INDEX " in\n"
     "${let $r = Maybe($k, $p[0]) in|var $r = Maybe($k, $p[0]) in $r.some = 1 - $k in}\n"
     "$p[$r.some] = [$p[$k][1], $r.some] in _ = print($r) in"},

    // A variable is assigned again, from sources that stay as they are or do not.
    {8, NULL, "$(place p [T])",
     "var $t = $p[0] in\n"
     "$(loop i) < ${2|3|$(value Small)} {\n"
     "  ${||$(change p)|$(maybe)}\n"
     "  _ = print($t) in $t = ${$p[imod($i, 2)]|$p[1]|if iand($i, 1) ? $t ! $p[1]} in\n"
     "} in\n"
     "_ = print([$t == $p[0], count($p)]) in"},
    {5, NULL, "$(place p T)$(source q T)",
     "let $t = if " CONDITION " ? $p ! $q in\n"
     "${||$(change p)}\n"
     "_ = print($t) + print($p) + print($q) in"},

    // Tables of functions.
    {14, NULL, "$(place p T)",
     "let $f = ($a: $(type T)) -> $(type T) {\n"
     "  $(var b T) = $a in\n"
     "  $(change b) ${$b|$b|$b|_ = print($a) in $b}\n"
     "} in\n"
     "let $h = opaque([$f, ${$f|($x: $(type T)) -> $(type T) { $x }}]) in\n"
     "${$p|$p|$p|$(var v T)} = $h[" INDEX "]($p) in"},
};

const StressTable mvsl_stress_copies = {copies, MVSL_COUNT(copies)};
