// The statements of stress programs that are long or regular enough for loops to be reserved for,
// versioned, unrolled and vectorised, for buffers to be aligned and to outgrow the pool, and for
// the peak of memory to show.
// stress_templates.c explains the holes. Long and short arrays stay under names of their own.
#include "tools/generate/stress.h"

// Lines that declare `x`, an array of at least 40 Ints from 0 to 40.
#define LONG_ARRAY(x)                                                                              \
  "var $" x ": [Int] = ${[]|[]|[7, 3]} in\n"                                                       \
  "while count($" x ") < ${40|opaque(43)|opaque(41)|opaque(64)|input(0, 47)} {\n"                  \
  "  append(&$" x ", imod(count($" x ") * ${37|11|5} + ${0|9}, 41))\n"                             \
  "} in\n"

// Lines that declare `r`, an array of Ints to append to, and `w`, which may share its buffer.
#define GROWING_ARRAY                                                                              \
  "var $r: [Int] = ${[]|[]|[1, 2]|opaque([3])|repeat(4, ${30|31|opaque(250)})} in\n"               \
  "let $w = ${$r|0|0} in\n"

// A limit on either side of the sizes at which buffers are aligned, and leave the pool.
#define ITERATIONS "${0|1|7|33|70|260|opaque(0)|opaque(-3)|opaque(32)|opaque(300)|input(0, 40)}"

// Lines that end a loop with `a` and `b` trading buffers. What LLVM is told of the two in one
// iteration must hold in the next too.
#define TRADE                                                                                      \
  "  ${let $c = $a in $a = $b in $b = $c in|let $c = $b in $b = $a in $a = $c in}\n"               \
  "} in\n"

// Lines that open a function that recurses 24 deep, whose scratch arrays have `n` elements, and a
// line that calls it. A pass that keeps one of them in every frame breaks the law on memory.
#define DEEP_RECURSION "fun $f($d: Int, $n: Int) -> Int {\n"
#define DEEP_CALL "} in\n_ = print($f(24, ${1000|opaque(1200)|input(0, 900)})) in"

static const StressTemplate loops[] = {
    // Buffers that trade places.
    {5, NULL, "",
     "var $a = ${[1, 1, 1]|repeat(3, 3)} in\n"
     "var $b = ${[2, 2, 2]|[5, 6, 7]} in\n"
     "let $k = input(0, ${0|0|0|1}) in\n"
     "$(loop t) < input(1, ${3|4|5}) {\n"
     "  var $i = 1 in\n"
     "  while $i < ${2|2|3} {\n"
     "    ${$b[$k] = $a[0] + $b[0]|$b[$k] = $a[0] * 3 - $b[0]|$b[0] = $a[$k] + $b[1]} in\n"
     "    $i = $i * 2 in 0\n"
     "  } in\n" TRADE "_ = print([$a[0], $b[0]]) in"},
    {5, NULL, "",
     "fun $f($v: inout Point, $w: inout Int) -> Int {\n"
     "  $w = ${$v.x + $v.y + $v.z|$v.x + $v.y + $v.z|$v.x * 2 + $v.y|$v.x + $w} in 0\n"
     "} in\n"
     "var $a = [Point(1, 2, 3)] in\n"
     "var $b = [Point(4, 5, 6)] in\n"
     "let $k = input(0, 0) in\n"
     "$(loop t) < input(1, ${3|4|5}) {\n"
     "  ${$b[0].x = $a[0].y + $b[$k].y in|$b[0].x = $a[0].y - $b[$k].z in|}\n"
     "  _ = $f(&$a[0], &$b[$k].x) in\n" TRADE "_ = print([$a, $b]) in"},

    // Large scratch arrays beside a recursion, or beside small arrays that are kept.
    {1, NULL, "",
     DEEP_RECURSION "  var $s = 0 in\n"
                    "  $(loop i) < ($d > 0) {\n"
                    "    $s = $s + (let $r = repeat($d, $n) in $r[$i]) in\n"
                    "    $s = $s + ${$f|$f|opaque($f)}($d - 1, $n) in\n"
                    "  } in\n"
                    "  $s\n" DEEP_CALL},
    {1, NULL, "",
     "fun $g($m: Int) -> [[Int]] { [[$m], repeat(1, $m)] } in\n" DEEP_RECURSION
     "  let $r = ${$g($n)|opaque($g($n))}[0] in\n"
     "  if $d == 0 ? 0 ! $f($d - 1, $n) + $r[0]\n" DEEP_CALL},
    {1, NULL, "",
     DEEP_RECURSION "  var $r: [Int] = [] in\n"
                    "  $(loop i) < $n / 2 {\n"
                    "    _ = append(&$r, if $i + ($d == 0) ? $i ! $f($d - 1, $n)) in\n"
                    "  } in\n"
                    "  count($r) + $r[0]\n" DEEP_CALL},
    {1, NULL, "",
     "fun $g($a: [Int], $d: Int) -> Int {\n"
     "  var $b = $a in\n"
     "  $(loop i) < ($d > 0) {\n"
     "    let $x = $g($a, $d - 1) in\n"
     "    $b[$i] = $x + 1 in\n"
     "  } in\n"
     "  $b[0]\n"
     "} in\n"
     "_ = print($g(repeat(0, opaque(1000)), 24)) in"},
    {1, NULL, "",
     "var $m: [[Int]] = [] in\n"
     "$(loop i) < 24 {\n"
     "  let $x = opaque(repeat($i, opaque(1000)))[$i] in\n"
     "  var $r: [Int] = ${[]|repeat(0, opaque(0))} in\n"
     "  _ = append(&$r, $x) in\n"
     "  _ = append(&$m, $r) in\n"
     "} in\n"
     "_ = print($m) in"},

    // Counted loops that append.
    {4, NULL, "",
     GROWING_ARRAY "let $n = " ITERATIONS " in\n"
                   "var $i = ${0|0|-2|opaque(5)} in\n"
                   "while ${$i < $n|$i <= $n|$n > $i} {\n"
                   "  _ = append(&$r, ${$i|$i * $i|count($r)}) in\n"
                   "  ${||_ = append(&$r, $r[count($r) - 1] + 1) in|$r[0] = $i in}\n"
                   "  $i = $i + ${1|1|2|7} in 0\n"
                   "} in\n"
                   "_ = print($r) + print($w) + print($i) in"},
    {2, NULL, "",
     GROWING_ARRAY "var $i = " ITERATIONS " in\n"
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
