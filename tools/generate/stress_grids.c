// The statements of stress programs that work on grids: stencils whose indices are clamped, wrap
// round or are guarded, and rows that are overwritten in full or nearly so. Merges, sieves and tree
// recursions are here too, as the passes for them also go by how an index advances, and so are
// maps, filters and concatenations. stress_templates.c explains the holes.
#include "tools/generate/stress.h"

// Lines that declare `g`, a grid of `h` rows of at least `w` Ints. One row may be longer.
#define GRID                                                                                       \
  "let $w = ${12|17|32|opaque(9)|opaque(16)|opaque(35)|opaque(1)|input(0, 21)} in\n"               \
  "let $h = ${3|4|opaque(1)|opaque(5)} in\n"                                                       \
  "var $g = repeat(repeat(${0|3}, $w), $h) in\n"                                                   \
  "$(loop i) < $w * $h {\n"                                                                        \
  "  $g[$i / $w][imod($i, $w)] = imod($i * ${37|11|$i}, 41) in\n"                                  \
  "} in\n"                                                                                         \
  "_ = ${0|0|append(&$g[$h - 1], 5)|append(&$g[0], 6)} in\n"

// Lines that declare `c`, which brings any index near a range into it.
#define BORDER_RULE                                                                                \
  "fun $c($k: Int, $n: Int) -> Int {\n"                                                            \
  "  ${if $k < 0 ? 0 ! if $k >= $n ? $n - 1 ! $k|if $k <= 0 ? 0 ! if $n > $k ? $k ! $n - 1|"       \
  "if 0 > $k ? imod($k + 4 * $n, $n) ! if $k > $n - 1 ? imod($k, $n) ! $k|"                        \
  "imod($k + 4 * $n, $n)|imod(imod($k, $n) + $n, $n)|iand($k, $n - 1)|"                            \
  "var $l = $k in _ = if $l < 0 ? ($l = 0 in 0) ! 0 in _ = if $l >= $n ? ($l = 0 in 0) ! 0 in $l|" \
  "if iand($k >= 0, $k < $n) ? $k ! 0|if ior($k < 1, $k + 1 >= $n) ? 0 ! $k}\n"                    \
  "} in\n"

// A line that declares `o`, a grid like `g` whose rows are shared.
#define OUTPUT "var $o = ${repeat(repeat(7, $w), $h)|repeat(repeat(7, $w + 1), $h)|$g} in\n"

// Lines that open loops over `y` and `x`, and lines that close them and print both grids.
#define EACH_CELL                                                                                  \
  "$(loop y) < $h {\n"                                                                             \
  "  var $x = ${0|0|0|1|2} in\n"                                                                   \
  "  while ${$x < $w|$x < $w|$x <= $w - 1|$x < $w - 1|$x < $w - 2|$w > $x} {\n"
#define END_OF_CELLS                                                                               \
  "    $x = $x + 1 in 0\n"                                                                         \
  "  } in\n"                                                                                       \
  "} in\n"                                                                                         \
  "_ = print([$o, $g]) in"

#define OFFSET "${ - 2| - 1| - 1|| + 1| + 1| + 3}"
#define NEAR_CELL "$g[$c($y" OFFSET ", $h)][$c($x" OFFSET ", $w)]"

// Lines that declare `a`, an array of `n` Ints that nothing else holds.
#define SEQUENCE                                                                                   \
  "let $n = ${opaque(0)|opaque(1)|opaque(7)|opaque(19)|input(0, 40)|3} in\n"                       \
  "var $a = repeat(2, $n) in\n"                                                                    \
  "$(loop i) < $n {\n"                                                                             \
  "  $a[imod($i * 11, $n)] = imod($i * ${37|$i}, 23) - 6 in\n"                                     \
  "} in\n"

// Lines that may declare `k`, another holder of `a`, and a line that prints it and `o`.
#define MAYBE_KEPT "let $k = ${[$n]|[$n]|[$n]|[$n]|[$n]|[$n]|$a} in\n"
#define RESULTS "_ = print(opaque([$o, $k])) in"

static const StressTemplate grids[] = {
    // Stencils.
    {4, NULL, "",
     GRID BORDER_RULE OUTPUT EACH_CELL "    $o[$y][$x] = " NEAR_CELL " - 2 * " NEAR_CELL
                                       " + ${0|$g[$y][$c($w - $x, $w)]|(if " NEAR_CELL
                                       " > 20 ? $g[$y][$x] ! 1)} in\n" END_OF_CELLS},
    {3, NULL, "",
     GRID BORDER_RULE
     "fun $f($m: [[Int]], $a: Int, $b: Int) -> Int {\n"
     "  var $s = 0 in\n"
     "  $(loop d) < 3 {\n"
     "    $(loop e) < ${2|3} {\n"
     "      let $r = $m[$c($a + $d - 1, count($m))] in\n"
     "      $s = $s * 3 + $r[$c($b + $e - 1, count($r))] - $r[$c($b - $e, count($r))] in\n"
     "    } in\n"
     "  } in\n"
     "  $s\n"
     "} in\n" OUTPUT EACH_CELL "    $o[$y][$x] = $f($g, $y, $x) in\n" END_OF_CELLS
     "\n_ = print($f($o, 0, 0)) in"},
    {3, NULL, "",
     GRID OUTPUT EACH_CELL
     "    let $a = ${if $y == 0 ? 9 ! $g[$y - 1][$x]|if $y + 1 < $h ? $g[$y + 1][$x] ! 8} in\n"
     "    let $b = ${if $x == 0 ? $a ! $g[$y][$x - 1]|if $x > 1 ? $g[$y][$x - 2] ! 4|"
     "if iand($y > 0, $x != 0) ? $g[$y - 1][$x - 1] ! 2|if $x < $y ? $g[$y][$x + 0] ! 1} in\n"
     "    let $e = ${if $x == $w - 1 ? $a ! $g[$y][$x + 1]|if $x + 2 >= $w ? 0 ! $g[$y][$x + 2]|"
     "if iand($a, 1) ? $g[0][$x] ! 3} in\n"
     "    $o[$y][$x] = $a + 3 * $b + 5 * $e in\n" END_OF_CELLS},
    {2, NULL, "",
     GRID BORDER_RULE "var $o: [Int] = [] in\n"
                      "let $y = ${0|$h - 1} in\n"
                      "while count($o) < ${$w|count($g[$y])|2 * $w} {\n"
                      "  let $x = count($o) in\n"
                      "  append(&$o, " NEAR_CELL " * 50 + " NEAR_CELL ")\n"
                      "} in\n"
                      "_ = print($o) in"},
    // In place and downwards, so that each iteration may see what another has stored.
    {2, NULL, "",
     GRID BORDER_RULE "$(loop y) < $h {\n"
                      "  var $x = $w - 1 in\n"
                      "  while ${$x >= 0|$x > 0|1 < $x} {\n"
                      "    $g[$y][$x] = imod(" NEAR_CELL " + 3 * " NEAR_CELL ", 1000) in\n"
                      "    $x = $x - 1 in 0\n"
                      "  } in\n"
                      "} in\n"
                      "_ = print($g) in"},

    // Rows that are overwritten, some of them from what they held.
    {4, NULL, "",
     GRID OUTPUT "$(loop y) < $h {\n"
                 "  ${$o[$y][0] = $y in|_ = 0 in|_ = print($o[${0|$y}][$w - 1]) in}\n"
                 "  var $x = 1 in\n"
                 "  while ${$x < $w|$x <= $w - 1|$x < $w - 1|$x < count($o[$y])} {\n"
                 "    $o[$y][$x] = $x + ${$o[$y][$x - 1]|$o[$y][$x - 1]|$o[$y][$x]|$o[0][$x]|"
                 "$o[$y][$w - 1]|(if $y > 0 ? $o[$y - 1][$x] ! 0)|0} in\n" END_OF_CELLS},

    // Merges, which may drop an element or stop short.
    {2, NULL, "",
     GRID "let $a = opaque($g[0]) in\n"
          "let $b = ${opaque($g[$h - 1])|opaque($g[$h - 1])|$g[0]} in\n"
          "var $r: [Int] = ${[]|[]|[1]|$a} in\n"
          "var $j = ${0|0|3|100} in\n"
          "var $k = 0 in\n"
          "while ${iand($j < count($a), $k < count($b))|if $j < count($a) ? $k < count($b) ! 0} {\n"
          "  if $a[$j] <= $b[$k] ? (_ = append(&$r, $a[$j]) in $j = $j + ${1|1|2} in 0)\n"
          "  ! (_ = ${append(&$r, $b[$k])|append(&$r, $b[$k])|0} in $k = $k + 1 in 0)\n"
          "} in\n"
          "while $j < count($a) { _ = append(&$r, $a[$j]) in $j = $j + 1 in 0 } in\n"
          "while $k < count($b) { _ = append(&$r, $b[$k]) in $k = $k + 1 in 0 } in\n"
          "_ = print($r) in"},

    // Maps, whose input may be read elsewhere, too late or afterwards.
    {3, NULL, "",
     SEQUENCE MAYBE_KEPT
     "var $o: [Int] = ${[]|[]|[]|[]|[]|[]|[]|[1]} in\n"
     "var $x = ${0|0|0|0|0|0|0|1} in\n"
     "while ${$x < count($a)|$x < count($a)|$x < count($a)|count($a) > $x|count($a) > $x|"
     "$x < count($a) - 1|iand($x < count($a), $x < 5)} {\n"
     "  let $v = $a[$x] in\n"
     "  _ = append(&$o, 3 * $v + ${$x|count($o)|count($a)|print($v)|$a[$x]|$a[0]}) in\n"
     "  _ = ${0|0|0|0|0|0|print(count($o))|print($a[$x])} in\n"
     "  $x = $x + 1 in 0\n"
     "} in\n"
     "_ = ${0|0|0|0|0|0|0|print($a)} in\n" RESULTS},
    {2, NULL, "",
     SEQUENCE MAYBE_KEPT
     "var $o = repeat(9, ${count($a)|count($a)|count($a)|count($a)|count($a) + 1}) in\n"
     "$(loop x) < count($a) {\n"
     "  $o[$x] = $a[$x] * ${$x|3|-1|print($x)|$a[$x]|count($o)|$a[count($a) - 1 - $x]|$o[0]} in\n"
     "  _ = ${0|0|0|0|0|print($a[$x])} in\n"
     "} in\n" RESULTS},
    {1, NULL, "",
     SEQUENCE "let $m = repeat($a, ${opaque(0)|opaque(3)}) in\n"
              "var $o: [[Int]] = [] in\n"
              "$(loop x) < count($m) {\n"
              "  var $r = $m[${$x|$x|$x|0}] in\n"
              "  _ = ${append(&$r, $x)|0} in\n"
              "  _ = append(&$o, $r) in\n"
              "} in\n"
              "_ = print($o) in"},

    // Concatenations, of pieces that may look at themselves or at what they are added to.
    {3, NULL, "",
     SEQUENCE
     "fun $c($l: [Int], $r: [Int]) -> [Int] {\n"
     "  var $t = $l in\n"
     "  $(loop j) < count($r) {\n"
     "    _ = append(&$t, $r[$j]) in\n"
     "  } in\n"
     "  $t\n"
     "} in\n"
     "fun $f($d: Int, $s: [Int]) -> [Int] {\n"
     "  var $p: [Int] = ${[]|[]|[$d]|$s} in\n"
     "  _ = ${append(&$p, $d)|append(&$p, print($d))|0|append(&$p, count($p))|"
     "print(append(&$p, 1))} in\n"
     "  if $d <= 0 ? $p ! ${$c($p, $f($d - 1, $s))|$c($c($p, $f($d - 1, $s)), $f($d - 2, $s))|"
     "$c($p, $c($f($d - 2, $s), $f($d - 1, $s)))}\n"
     "} in\n" MAYBE_KEPT "var $o = $a in\n"
     "$(loop x) < 3 {\n"
     "  $o = $c($o, $f(${$x|$x|1}, ${[$x]|[]|$k|[count($o)]})) in\n"
     "} in\n" RESULTS},

    // Filters, whose arm may fail, or read what only the condition keeps in range.
    {3, NULL, "",
     SEQUENCE MAYBE_KEPT
     "var $o: [Int] = ${[]|[]|[4, 5]|$k} in\n"
     "$(loop x) < $n {\n"
     "  let $v = $a[$x] in\n"
     "  _ = ${if $v > 3 ? append(&$o, $v) ! 0|if iand($v, 1) ? 0 ! append(&$o, $a[$x] * $x)|"
     "if $a[$x] < 0 ? append(&$o, count($o)) ! 0|if $v ? append(&$o, 99 / $v) ! 0|"
     "if iand($v >= 0, $v < $n) ? append(&$o, $a[$v]) ! 0|if $v > 99 ? append(&$o, $x) ! 0} in\n"
     "} in\n" RESULTS},

    // Stores at a stride.
    {1, NULL, "",
     "var $a = repeat(1, ${40|opaque(70)}) in\n"
     "$(loop i) < 5 {\n"
     "  var $k = $i in\n"
     "  while $k < count($a) { $a[$k] = $a[$k] + $i in $k = $k + ($i + 1) in 0 } in\n"
     "} in\n"
     "_ = print($a) in"},

    // Tree recursions, with base cases that write, read what was written, or end a loop.
    {2, NULL, "",
     "fun $f($n: Int, $s: inout Int, $a: [Int]) -> Int {\n"
     "  ${$s = $s + 1 in|$s = $s + $n in|_ = 0 in}\n"
     "  if ${$n <= 0|$n < count($a) - 1|ior($n < 1, $s > 40)} ? ${1|$n|$s|($s = $s * 2 in 3)}\n"
     "  ! ${$f($n - 1, &$s, $a) * 3 + $f($n - 2, &$s, $a)|"
     "(_ = $f($n - 2, &$s, $a) in _ = $f($n - 1, &$s, $a) in $f($n - 3, &$s, $a))}\n"
     "} in\n"
     "var $t = [0, 0] in\n"
     "_ = print([$f(${5|opaque(6)|opaque(0)}, &$t[1], $t), $t[1]]) in"},
};

const StressTable mvsl_stress_grids = {grids, MVSL_COUNT(grids)};
