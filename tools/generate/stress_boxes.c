// The statements of stress programs in which boxes are reused, closures are built from closures,
// and arrays grow from `[]`. Each has near misses: a box that is shared, a closure that is
// compared, an array that escapes. stress_templates.c explains the holes, and stress.h the rules
// that each row must keep.
#include "tools/generate/stress.h"

// A condition that the compiler cannot know.
#define CONDITION "${opaque(0)|opaque(1)|input(0, 1)}"

#define PERHAPS_NOINLINE(name)                                                                     \
  "fun noinline_$" name "($v: Any, $w: Int, $x: [Int], $y: Any) -> Any { "                         \
  "${||if $w == 3 ? $v ! }Node($v, $w, $x, $y) as Any } in\n"                                      \
  "fun $" name "($v: Any, $w: Int, $x: [Int], $y: Any) -> Any { "                                  \
  "${noinline_$" name "($v, $w, $x, $y)|Node($v, $w, $x, $y) as Any} } in\n"

// Lines that declare the empty tree `e`, a maker of nodes `m`, and an insertion `f`.
#define TREES                                                                                      \
  "fun $e() -> Any { ${0|Leaf()|Leaf()|[1, 2]|0.5|Point(1, 2, 3)} as Any } in\n" PERHAPS_NOINLINE( \
      "m") "fun $f($a: Any, $k: Int) -> Any { if $a == $e() ? $m($e(), $k, [$k, 1], $e()) ! "      \
           "(let $n = $a as Node in if $k == $n.key ? ${$a|$m($n.right, $k, $n.items, $n.left)|"   \
           "(var $b = $n in $b.items[0] = $k + 1 in $b as Any)|$m($n.left, $k + 1, [7, 7], "       \
           "$n.right)} ! "                                                                         \
           "if $k < $n.key ? $m($f($n.left, $k), $n.key, $n.items, "                               \
           "${$n.right|$n.right|$e()|$n.left}) ! "                                                 \
           "${Node($n.left, $n.key, $n.items, $f($n.right, $k)) as Any|"                           \
           "$m($f($n.left, $k), $k, $n.items, $f($n.right, $k))}) } in\n"                          \
           "var $t = $f($f($f($f($e(), 5), 2), ${7|1}), ${4|3|opaque(2)}) in\n"

// Lines that declare `a`, which makes a closure of a number, and two ways to join closures.
#define COMBINATORS                                                                                \
  "fun $a($n: Int) -> ([Int]) -> [Int] { ($x: [Int]) -> [Int] { "                                  \
  "var $y = $x in $y[0] = $y[1] + $n in $y } } in\n"                                               \
  "fun $b($f: ([Int]) -> [Int], $g: ([Int]) -> [Int]) -> ([Int]) -> [Int] { "                      \
  "${|||_ = print(8) in }($x: [Int]) -> [Int] { $g($f($x)) } } in\n"                               \
  "fun noinline_$c($f: ([Int]) -> [Int], $z: [Int]) -> ([Int]) -> [Int] { "                        \
  "($x: [Int]) -> [Int] { if iand($x[0], 1) ? $f($x) ! ${$z|$f($z)|$x} } } in\n"                   \
  "let $d = ${$a(1)|$a(opaque(1))|$b($a(1), $a(2))|opaque($a(3))} in\n"

static const StressTemplate boxes[] = {
    {6, NULL, "",
     TREES "${|let $o = $t in $t = $f($t, 6) in _ = print($o) in}\n"
           "$t = $f($t, ${1|2|5|8}) in\n"
           "_ = print($t) in"},
    // A search takes a copy of the tree apart, while the tree stays or changes.
    {4, NULL, "",
     TREES "fun $s($a: Any, $k: Int) -> [Int] { if $a == $e() ? [0, 0] ! (let $n = $a as Node in "
           "if $k == $n.key ? ${[1, $n.items[0]]|[1, 1]|$n.items} ! "
           "$s(if $k < $n.key ? $n.left ! $n.right, $k)) } in\n"
           "var $c = $t in\n"
           "while $c != $e() { let $u = $c as Node in ${||$t = $f($t, 3) in }"
           "_ = print($u.items) in $c = $u.left in 0 } in\n"
           "_ = print([$s($t, 4), $s($t, 2), $s($t, 9)]) in\n"
           "_ = print($t) in"},
    // Rotations take two boxes apart, of which either may be shared.
    {6, NULL, "",
     TREES "fun noinline_$r($a: Any) -> Any { if $a == $e() ? $a ! (let $n = $a as Node in "
           "if $n.left == $e() ? ${$a|$n.right|$m($n.right, 0, $n.items, $e())} ! "
           "(let $l = $n.left as Node in ${|_ = print($l.key) in |_ = print($n) in }"
           "$m($l.left, $l.key, ${$l|$n}.items, $m($l.right, $n.key, $n.items, $n.right)))) } in\n"
           "let $o = ${$e()|$t|if $t == $e() ? $t ! ($t as Node).left} in\n"
           "$t = noinline_$r(${$t|noinline_$r($t)}) in\n"
           "_ = print([$t, $o]) in"},
    // A box dies in one arm, or in a loop, or with a part that is still in use.
    {6, NULL, "$(place p [Int])",
     "var $t = Maybe(1, $p) as Any in\n"
     "let $o = ${$t|0 as Any} in\n"
     "$(loop i) < 3 {\n"
     "  let $k = ($t as Maybe).some in\n"
     "  $(var b [Int]) = if " CONDITION " ? ($t as Maybe).value ! ${$p|($t as Maybe).value} in\n"
     "  ${$t = 1 as Any in|$t = Leaf() as Any in||}\n"
     "  $(change b)\n"
     "  $t = ${|if " CONDITION " ? (Maybe(9, $p) as Any) ! }(Maybe(${$k|$k + 1}, $b) as Any) in\n"
     "} in\n"
     "_ = print([$t, $o]) in"},

    {6, NULL, "$(place p [Int])",
     COMBINATORS "let $h = $b(noinline_$c($d, ${[3, 4]|$p}), $b(${$d|$a(5)}, $a(2))) in\n"
                 "$p = $h($p) in\n"
                 "${||_ = print($h == $b(noinline_$c($d, [3, 4]), $b($d, $a(2)))) in|"
                 "_ = print([$d == $a(1), $a(2) == $a(opaque(2))]) in}"},
    // Captures that are no constants, some of them one value.
    {5, NULL, "$(place p [Int])",
     COMBINATORS "let $h = noinline_$c($a(opaque(2)), $p) in\n"
                 "$(change p)\n"
                 "let $i = noinline_$c(${$h|$d|$a($p[1])}, $p) in\n"
                 "fun $r($s: [Int]) -> [Int] { if count($s) > 3 ? $s ! $b($b(${$h|$i}, $i), "
                 "($u: [Int]) -> [Int] { $r([$u[0], $u[1], $s[0], $s[1]]) })($s) } in\n"
                 "_ = print([$r([1, 2]), $r([2, 2]), $b($h, ${$h|$i})($p)]) in"},
    // A grammar that names itself, and a continuation that grows.
    {5, NULL, "$(place p [Int])",
     COMBINATORS
     "fun $r($s: [Int]) -> [Int] { if iand($s[1], 3) == 0 ? $s ! "
     "(var $u = $s in $u[1] = $u[1] + 1 in $b($b($d, $a(4)), $r)($u)) } in\n"
     "fun $k($n: Int, $f: ([Int]) -> [Int]) -> [Int] { "
     "if $n == 0 ? $f([1, 2]) ! ${$k($n - 1, $b($f, $a($n)))|$f($k($n - 1, $b($f, $a(1))))} } in\n"
     "$p = $r($p) in\n"
     "_ = print($k(3, $d)) in"},

    // Loops that only have a bound, into an array that stays in the frame or leaves it.
    {8, NULL, "$(place p [T])",
     "fun noinline_$f($a: $(type [T]), $m: Int, $n: Int) -> $(type [T]) { "
     "var $r: $(type [T]) = [] in ${||let $c = $r in }var $i = 0 in "
     "while ${$i < $n|$m + $i < $n|$i - $m <= $n|iand($i < $n, count($r) < 70)|"
     "if $i < $n ? $i != 9 ! 0} { "
     "_ = ${|if iand($i, 1) ? 0 ! |if $i != 5 ? 0 ! }append(&$r, $a[iand($i, 1)]) in "
     "$i = $i + ${1|1|3} in 0 } in "
     "${$r|$r|_ = print(count($r)) in $a|if count($r) ? [pop(&$r), $a[0]] ! $a} } in\n"
     "_ = print(count(noinline_$f($p, ${0|2|-3}, ${0|4|20|90}))) in\n"
     "_ = print(noinline_$f($p, 1, ${-1|3|7})) in"},
    {4, NULL, "$(place p [Int])",
     "fun noinline_$g($r: inout [Int], $n: Int) -> Int { "
     "let $m = count($r) in while count($r) - $m < $n { append(&$r, $n) } in $m } in\n"
     "fun $f($n: Int, $a: [Int]) -> Int { var $r: [Int] = [] in "
     "_ = noinline_$g(&$r, ${1|15|16|17|65}) in _ = append(&$r, $a[1]) in "
     "(if $n ? $f($n - 1, ${$a|$r}) ! 0) + $r[count($r) - 1] + ($r == $a) } in\n"
     "_ = print($f(2, $p)) in"},
};

const StressTable mvsl_stress_boxes = {boxes, MVSL_COUNT(boxes)};
