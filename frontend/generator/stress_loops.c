// The statements of stress programs that are long or regular enough for loops to be reserved for,
// versioned, unrolled and vectorised, and for buffers to be aligned and to outgrow the pool.
// stress_templates.c explains the holes. Long and short arrays stay under names of their own.
#include "frontend/generator/stress.h"

// Lines that declare `x`, an array of at least 40 Ints from 0 to 40.
#define LONG_ARRAY(x)                                                                              \
  "var $" x ": [Int] = ${[]|[]|[7, 3]} in\n"                                                       \
  "while count($" x ") < ${40|43|opaque(41)|opaque(64)|input(0, 47)} {\n"                          \
  "  append(&$" x ", imod(count($" x ") * ${37|11|5} + ${0|9}, 41))\n"                             \
  "} in\n"

// Lines that declare `r`, an array of Ints to append to, and `w`, which may share its buffer.
#define GROWING_ARRAY                                                                              \
  "var $r: [Int] = ${[]|[]|[1, 2]|opaque([3])|repeat(4, ${30|31|opaque(250)})} in\n"               \
  "let $w = ${$r|0|0} in\n"

// A limit on either side of the sizes at which buffers are aligned, and leave the pool.
#define TURNS "${0|1|7|33|70|260|opaque(0)|opaque(-3)|opaque(32)|opaque(300)|input(0, 40)}"

static const StressTemplate loops[] = {
    // Counted loops that append.
    {4, NULL, "",
     GROWING_ARRAY "let $n = " TURNS " in\n"
                   "var $i = ${0|0|-2|opaque(5)} in\n"
                   "while ${$i < $n|$i <= $n|$n > $i} {\n"
                   "  _ = append(&$r, ${$i|$i * $i|count($r)}) in\n"
                   "  ${||_ = append(&$r, $r[count($r) - 1] + 1) in|$r[0] = $i in}\n"
                   "  $i = $i + ${1|1|2|7} in 0\n"
                   "} in\n"
                   "_ = print($r) + print($w) + print($i) in"},
    {2, NULL, "",
     GROWING_ARRAY "var $i = " TURNS " in\n"
                   "while $i ${>|>=} ${0|1|-4} {\n"
                   "  $i = $i - ${1|1|3} in\n"
                   "  append(&$r, $i)${| + append(&$r, 0)}\n"
                   "} in\n"
                   "_ = print($r) + print($w) in"},
    {1, NULL, "",
     GROWING_ARRAY
     "let $n = ${9223372036854775800|opaque(-9223372036854775805)|opaque(2305843009213693952)} in\n"
     "var $i = $n - ${0|1|2|3} in\n"
     "while $i ${<|<=} $n { _ = append(&$r, $i) in $i = $i + ${1|3} in 0 } in\n"
     "_ = print($r) + print($w) in"},
    {3, NULL, "$(source q T)",
     "var $r: $(type [T]) = ${[]|[$q]} in\n"
     "let $w = ${$r|0} in\n"
     "while count($r) ${<|<=} ${2|12|opaque(35)|90} { append(&$r, $q) } in\n"
     "$(var v T) = pop(&$r) in\n"
     "$(change v)\n"
     "_ = print($r[count($r) - 1]) + print(count($r)) + print($w) in"},
    {2, NULL, "$(place p [T])",
     "let $n = count($p) in\n"
     "let $e = $(pure T) in\n"
     "$(loop i) < ${3|40|opaque(0)|opaque(9)} {\n"
     "  _ = append(&$p, ${$e|$p[$i]}) in\n"
     "} in\n"
     "while count($p) > $n { $p[1] = pop(&$p) in 0 } in"},
    {2, NULL, "",
     GROWING_ARRAY "var $s: [Int] = ${[]|$r} in\n"
                   "$(loop k) < $(value Small) {\n"
                   "  $(loop i) < ${3|$k * 20|35} {\n"
                   "    _ = append(&$r, $i + count($s)) in\n"
                   "    ${|_ = append(&$s, count($r)) in|_ = append(&$s, pop(&$r)) in}\n"
                   "  } in\n"
                   "  ${let $t = $r in $r = $s in $s = $t in|$s = $r in|$r = [] in|$(maybe)}\n"
                   "} in\n"
                   "_ = print([$r, $s]) + print($w) in"},

    // An array that a loop overwrites, wholly or nearly.
    {3, NULL, "",
     "let $n = ${1|7|opaque(33)|input(0, 40)} in\n"
     "var $r = repeat(${5|opaque(9)}, ${$n|$n|$n + 1}) in\n"
     "let $w = ${0|0|0|$r|$r[0]} in\n"
     "var $i = ${0|0|0|1} in\n"
     "while $i < ${$n|count($r)} {\n"
     "  $r[${$i|$i|$i|$i / 2}] = ${$i * 3|$i * 3|count($r)|$r[$i] + 1|$r[$n - 1]} in\n"
     "  $i = $i + ${1|1|1|2} in 0\n"
     "} in\n"
     "_ = print($r) + print($w) in"},

    // Appends in both arms.
    {3, NULL, "",
     LONG_ARRAY("a") GROWING_ARRAY
     "var $i = 0 in\n"
     "var $j = ${0|20} in\n"
     "while ${if $i < count($a) ? $j < 40 ! 0|iand($i < count($a), $j < 40)} {\n"
     "  if $a[$i] <= $a[39 - $j] ? (_ = append(&$r, $a[$i]) in $i = $i + 1 in 0)\n"
     "  ! (_ = append(&${$r|$r|$a}, $j) in $j = $j + 1 in ${0|0|print(count($r))})\n"
     "} in\n"
     "_ = print($r) + print($w) in"},

    // Tiny inner loops with offset indices.
    {3, NULL, "",
     LONG_ARRAY("a") "var $b = ${$a|repeat(0, count($a))} in\n"
                     "var $x = 2 in\n"
                     "while $x < ${count($a) - 2|38|2} {\n"
                     "  var $d = ${-2|-1|0|2} in\n"
                     "  while $d ${<|<=} ${1|2} {\n"
                     "    $b[$x] = $b[$x] + ${$a|$a|$b}[$x ${+|-} $d] * ${$d|[$x, 3][$d > 0]} in\n"
                     "    $d = $d + ${1|1|2} in 0\n"
                     "  } in\n"
                     "  $x = $x + ${1|1|$d * $d + 1} in 0\n"
                     "} in\n"
                     "_ = print([$a, $b]) in"},

    // Tests with conjunctions.
    {2, NULL, "",
     LONG_ARRAY("a") "let $w = ${$a|0} in\n"
                     "let $x = ${-1|3|opaque(20)|99} in\n"
                     "var $j = ${0|39|count($a) - 1} in\n"
                     "while ${if $j > 0 ? $a[$j - 1] > $x ! 0|($j >= 1) * ($a[$j] != $x)} {\n"
                     "  $a[$j] = $a[$j - 1] in\n"
                     "  $j = $j - 1 in 0\n"
                     "} in\n"
                     "_ = print($a) + print($w) + print($j) in"},
    {3, NULL, "",
     LONG_ARRAY("a") "let $w = [[5, 6], [7, 8]] in\n"
                     "var $c = ${$w|opaque($w)|[$a, $a]} in\n"
                     "let $g = opaque(${0|1}) in\n"
                     "let $y = $a[$g] > 9 in\n"
                     "var $i = 0 in\n"
                     "while ${iand($i < 40, $g)|if $i < count($a) ? $a[$i] != 9 ! 0|$i < 40} {\n"
                     "  $c[${$y|$g|1}][0] = $c[${$y|$g|1}][0] + $a[$i] in\n"
                     "  $i = $i + 1 in 0\n"
                     "} in\n"
                     "_ = print([$c, $w]) in"},

    // Elements that are updated under a condition.
    {3, NULL, "",
     LONG_ARRAY("a") "var $b = ${$a|repeat(20, count($a))|repeat(-1, 64)} in\n"
                     "let $w = ${$b|0} in\n"
                     "$(loop i) < ${count($a)|40} {\n"
                     "  let $x = $a[${$i|$i|count($a) - 1 - $i}] in\n"
                     "  _ = if $x ${<|>} $b[$i] ? ($b[$i] = $x${| + 1} in 0) ! 0 in\n"
                     "} in\n"
                     "_ = print($b) + print($w) in"},

    // A callee, small enough to inline, that writes a row.
    {3, NULL, "",
     LONG_ARRAY("a") "fun $f($r: inout [Int], $k: Int, $e: Int) -> Int {\n"
                     "  ${$r[$k] = $r[$k] + $e in 0|$r[0] = $e in 0|append(&$r, $e)}\n"
                     "} in\n"
                     "var $m = ${repeat($a, 2)|[$a, repeat(1, 40)]} in\n"
                     "var $y = $(index) in\n"
                     "let $w = ${$m|$m[$y]|0} in\n"
                     "$(loop i) < ${40|opaque(40)|opaque(0)} {\n"
                     "  _ = $f(&$m[${$y|$y|1 - $y}], $i, ${$a[$i]|$m[0][$i]}) in\n"
                     "  ${|||$y = 1 - $y in|_ = if $i == 9 ? ($m[0] = $m[1] in 0) ! 0 in}\n"
                     "} in\n"
                     "_ = print($m) + print($w) in"},
};

const StressTable mvsl_stress_loops = {loops, MVSL_COUNT(loops)};
