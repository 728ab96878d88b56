// The statements of stress programs in which an array need not exist: slices, the stages of a
// pipeline, and small vectors of one count. Each has near misses, in which it must.
// stress_templates.c explains the holes. Arrays that may be short stay under names of their own,
// and so do the helpers, which are one line each. Names without a number are no holes' own.
#include "tools/generate/stress.h"

#define CONDITION "${opaque(0)|opaque(1)|input(0, 1)}"

// 0 or 1, which the compiler seldom knows.
#define INDEX "${opaque(0)|opaque(1)|input(0, 1)|$(index)}"

// A line that declares `a`, an array of 6 to 9 Ints from 0 to 5.
#define NUMBERS                                                                                    \
  "var $a = ${opaque([3, 1, 4, 1, 5, 0, 2])|opaque([5, 0, 2, 2, 4, 3])|[2, 4, 1, 0, 5, 3, 1, 4]|"  \
  "(var r = repeat(2, input(0, 9)) in r[1] = 5 in r[4] = 0 in r)} in\n"

// A line that declares `s`, which gives the elements of an array from `lo` up to `hi`, all or some
// of them, in some order. Inside it `a[k]` is in range for `lo <= k < hi`.
#define SLICE(T)                                                                                   \
  "fun $s(a: $(type [" T "]), lo: Int, hi: Int) -> $(type [" T "]) { "                             \
  "var r: $(type [" T "]) = [] in ${"                                                              \
  "var i = lo in while ${i < hi|i <= hi - 1|hi > i|iand(i < hi, i < count(a))} { "                 \
  "_ = append(&r, a[${i|i|i|lo + hi - 1 - i|lo}]) in i = i + ${1|1|1|2|3} in 0 }|"                 \
  "var i = hi in while i > lo { i = i - 1 in append(&r, a[i]) }|"                                  \
  "var i = hi - 1 in while i >= lo { _ = append(&r, a[i]) in i = i - ${1|2} in 0 }|"               \
  "while lo + count(r) < hi { append(&r, a[lo + count(r)]) }|"                                     \
  "var i = 0 in let k = opaque(2) in "                                                             \
  "while i < (hi - lo) / 2 { _ = append(&r, a[lo + k * i]) in i = i + 1 in 0 }"                    \
  "} in r } in\n"

// What a stage makes of the element `x` at the index `i`. None fails.
#define MAPPED                                                                                     \
  "${x + 1|x * 3 - i|x + i|imod(x, 4)|60 / ior(x, 1)|a[imod(iand(x, 7), count(a))]|"               \
  "if x > 2 ? x ! i|x + print(x)}"

// Lines that declare the stages `m`, `f` and `z`, and the fold `t`.
#define MAP                                                                                        \
  "fun $m(a: [Int]) -> [Int] { ${"                                                                 \
  "var r: [Int] = [] in var i = 0 in while i ${<|<|!=} count(a) { let x = a[i] in "                \
  "_ = append(&r, " MAPPED ") in i = i + 1 in 0 } in r|"                                           \
  "var r = repeat(7, count(a)) in var i = 0 in while i < count(${a|r}) { let x = a[i] in "         \
  "r[i] = " MAPPED " in i = i + ${1|1|1|2} in 0 } in r|"                                           \
  "fun go(a: [Int], i: Int, done: [Int]) -> [Int] { if i ${==|>=} count(a) ? done ! "              \
  "(let x = a[i] in var r = done in _ = append(&r, " MAPPED ") in go(a, i + 1, r)) } in "          \
  "go(a, 0, [])} } in\n"
#define FILTER                                                                                     \
  "fun $f(a: [Int]) -> [Int] { var r: [Int] = [] in var i = 0 in while i < count(a) { "            \
  "_ = if ${iand(a[i], 1)|a[i] > 2|a[i] > 99|count(r) < 3|print(i) + i} ? append(&r, a[i]) ! "     \
  "${0|0|0|append(&r, -i) + append(&r, count(r))} in i = i + 1 in 0 } in r } in\n"
#define ZIP                                                                                        \
  "fun $z(a: [Int], b: [Int]) -> [Int] { var r: [Int] = [] in var i = 0 in "                       \
  "while ${iand(i < count(a), i < count(b))|if i < count(a) ? i < count(b) ! 0} { "                \
  "_ = append(&r, a[i] * 2 - b[i]) in i = i + 1 in 0 } in r } in\n"
#define FOLD                                                                                       \
  "fun $t(a: [Int]) -> Int { ${"                                                                   \
  "var s = 0 in var i = ${0|0|0|1} in while i < count(a) { "                                       \
  "s = s * 3 + ${a[i]|a[i]|a[i] * i|print(a[i])|a[count(a) - 1 - i]|a[i / 2]|count(a)} in "        \
  "i = i + 1 in 0 } in s + i|"                                                                     \
  "fun go(a: [Int], i: Int, s: Int) -> Int { if i == count(a) ? s ! "                              \
  "go(a, i + 1, s * 3 + a[i]${|| + print(s)}) } in go(a, 0, 0)} } in\n"

// Lines that declare `d`, which adds two vectors of any count, and `e`, which changes an Int.
#define ADD                                                                                        \
  "$(fun d)(a: [Int], b: [Int]) -> [Int] { ${"                                                     \
  "var r: [Int] = [] in while count(r) < count(a) { append(&r, a[count(r)] + b[count(r)]) }|"      \
  "var r = a in var i = 0 in while i < count(r) { r[i] = r[i] * 2 + b[i] in i = i + 1 in 0 }|"     \
  "var r = [a[0] - b[0]] in var i = 1 in while i != count(a) { "                                   \
  "_ = if b[i] > 3 ? append(&r, r[i - 1]) ! append(&r, count(r)) in i = i + 1 in 0 }"              \
  "} in r } in\n"
#define BUMP "$(fun e)(x: inout Int, y: Int) -> Int { x = x * 2 + y in x } in\n"

// A vector in registers, and one that is too large for them.
#define SHORT "[" INDEX ", 5, $(literal Int)]"
#define LONG "[" INDEX ", 2, 3, 4, 5, 6, 7, 8, 9, $(literal Int)]"

static const StressTemplate arrays[] = {
    // A slice is read while its source stays, changes, or ends.
    {5, NULL, "$(place p [T])",
     SLICE("T") "let $v = $s(${$p|$p|$p|$(pure [T])}, " INDEX
                ", ${2|2|opaque(2)|opaque(0)|-1}) in\n"
                "${||||$(change p)|$(maybe)}\n"
                "$(loop i) < count($v) {\n"
                "  _ = print($v[$i]) in${||||| $(change p)}\n"
                "} in _ = print(${count($v)|$v == $p|$v == $v|$v == $s($p, 0, 2)|$v}) in"},
    {4, NULL, "",
     NUMBERS SLICE("Int") "let $v = $s($a, ${0|opaque(0)}, 6) in let $w = $s($v, " INDEX
                          ", count($v)) in\n"
                          "${|||$a[1] = 3 in|$a = [1] in|_ = append(&$a, 1) in}\n"
                          "_ = print([$v[imod($v[imod($v[0], count($v))], count($v))], count($w), "
                          "${if count($w) ? $w[0] ! 0|$w == $v|$w == $a|$a[0]}]) in"},

    // Slices are passed down a recursion.
    {4, NULL, "",
     NUMBERS SLICE("Int") "fun $g(a: [Int], b: [Int]) -> Int { "
                          "if count(a) < 2 ? ${count(a) + b[0]|a == b|print(a)|"
                          "(var c = a in append(&c, 1) + c[0])} ! "
                          "a[1] + 3 * $g($s(a, 0, count(a) / 2), ${b|b|a}) - "
                          "$g($s(a, ${count(a) / 2|count(a) - 1}, count(a)), b) } in\n"
                          "_ = print($g($a, ${$a|$s($a, 1, 5)})) in"},
    {2, NULL, "$(place p [T])",
     SLICE(
         "T") "$(fun g)(a: $(type [T]), b: inout $(type [T])) -> Int { "
              "${|b[0] = b[1] in }if count(a) ? print(a[0]) + $g($s(a, 1, count(a)), &b) ! 0 } in\n"
              "${var $o = $p in _ = $g($s($p, 0, 2), &$o)|_ = $g($s($p, 0, 2), &$p)} in"},

    // A slice is assigned to its own source.
    {5, NULL, "",
     NUMBERS SLICE("Int") "let $w = ${0|0|$a} in var $b = ${$a|[9, 8]} in var $n = 0 in\n"
                          "while count($a) > ${0|1} { $n = $n * 3 + $a[${0|count($a) - 1}] in "
                          "${||||$a[0] = 7 in |$b[0] = $n in |$b = $a in |_ = print($a == $b) in }"
                          "$a = ${$s($a, 1, count($a))|$s($a, 0, count($a) - 1)|"
                          "$s($s($a, 1, count($a)), 0, count($a) / 4)} in 0 } in\n"
                          "_ = print([$n, count($a), $b[0]]) + print($w) in"},
    {3, NULL, "$(source q [T])",
     SLICE("T") "$(fun g)(a: $(type [T]), n: Int) -> Int { if count(a) == 0 ? n ! "
                "$g($s(a, 1, count(a)), n + ${print(a[0])|(a[0] == a[count(a) - 1])}) } in\n"
                "_ = print($g(${$q|$(pure [T])}, 0)) in"},

    // Pipelines.
    {8, NULL, "",
     NUMBERS MAP FILTER FOLD
     "_ = print(${$t($m($a))|$t($f($a))|$t($f($m($a)))|$t($m($f($a)))|$t($m($m($f($f($a)))))|"
     "count($f($m($a)))|$m($f($a))}) in"},
    {5, NULL, "",
     NUMBERS MAP ZIP FOLD "let $v = $m($a) in ${|||$a[0] = 4 in |$a = [1, 2] in |_ = print(0) in }"
                          "_ = print(${$t($z($v, $a))|$t($z($m($v), $v))|$t($v) + $t($v)|"
                          "$v[imod(iand($v[1], 7), 6)] + count($v)|$v == $m($a)}) in"},
    {4, NULL, "$(place p [T])",
     "var $r: $(type [T]) = [] in var $n = 0 in\n"
     "$(loop i) < ${2|opaque(2)|opaque(0)|opaque(-1)} {\n"
     "  _ = ${append(&$r, $p[$i])|append(&$r, $(pure T))|if " CONDITION
     " ? append(&$r, $p[1]) ! 0}${|| + print($i)} in${||| $(change p)}\n"
     "} in\n"
     "${||||$(change p)|_ = print(count($r)) in}\n"
     "$(loop j) < count($r) {\n"
     "  ${_ = print($r[$j])|$n = $n + ($r[$j] == $p[0])|$p[imod($j, 2)] = $r[$j]} in\n"
     "} in _ = print($n) in"},
    {2, NULL, "",
     "var $r: [Point] = [] in var $i = ${0|-2|opaque(3)} in var $k = 5 in\n"
     "while $i ${<|<=} ${6|opaque(7)|opaque(-5)} { $k = $k ${+ 2|- 1|* 2} in "
     "_ = append(&$r, Point($i, $k, count($r))) in $i = $i + ${1|1|3} in 0 } in\n"
     "${|$k = 0 in }_ = print([$i, $k]) + "
     "(if count($r) ? print($r[count($r) - 1]${|.y}) + print($r[0] == $r[0]) ! 0) in"},

    // Vectors of one count, with helpers that are used at two.
    {5, NULL, "",
     ADD BUMP "var $v = " SHORT " in var $w = " LONG " in let $o = ${$v|$w|0} in\n"
              "$(loop i) < ${3|opaque(3)} {\n"
              "  ${$v = $d($v, $v)|$v = $d($v, $w)|_ = $e(&$v[$i], $w[$i])} in "
              "${$w = $d($w, $w)|_ = $e(&$w[$i], $e(&$w[1], $v[$i]))|$w[$v[0] > 2] = $i} in"
              "${||||| $w = $d($w, $w) in $v = $w in| _ = append(&$v, 1) in _ = pop(&$v) in}\n"
              "} in _ = print([$v, $d($v, $v)]) + print($w) + print($o) in"},
    {4, NULL, "",
     "$(fun g)(a: [Int], b: inout [Int], k: Int) -> [Int] { b[k] = a[1 - k] + 50 in "
     "${a|b|(let old = b in b[0] = a[0] + 1 in old)} } in\n"
     "var $m = ${[" LONG ", " LONG "]|repeat(" LONG ", 2)|[" SHORT ", " SHORT "]|[" SHORT ", " LONG
     "]} in let $k = " INDEX " in let $r = $m[$k] in\n"
     "${$m[1 - $k]|$m[0]|let $u} = $g(${$m[$k]|$m[0]|$r}, &$m[${$k|1|1 - $k}], $k) in\n"
     "${|$m = [$m[1], $m[0]] in |$m[$k][$m[0][0] > 0] = 77 in }_ = print($m) + print($r[$k]) in"},

    // Vectors in structs, in long arrays, in closures and in boxes.
    {4, NULL, "",
     ADD BUMP "var $b: [Maybe] = ${[]|repeat(Maybe(0, " SHORT "), opaque(2))} in\n"
              "while count($b) < ${5|opaque(40)} { append(&$b, Maybe(count($b), " SHORT ")) } in\n"
              "let $w = ${0|0|$b|$b[1]|$b[1].value} in let $k = " INDEX " in\n"
              "${$b[$k].value = $d($b[1].value, $b[4].value)|$b[$k] = pop(&$b)|"
              "_ = $e(&$b[$k].value[$k], $b[1].value[1])|$b[$k].value = [1, 2]} in\n"
              "_ = print([$b[0], $b[1]]) + print($w) in"},
    {4, NULL, "",
     "var $n = ${2|3|opaque(3)} in var $v = ${repeat(" INDEX ", $n)|" SHORT "|" LONG "} in\n"
     "let $f = (k: Int) -> [Int] { $v[k] = $v[k] + $n in ${$v|repeat($v[k], $n)} } in\n"
     "var $x = ${Maybe(1, $v)|[$v, $v]|$v|$f|[Point(1, 2, $n)]} as Any in let $o = $x in\n"
     "${|$n = 4 in }$v[1] = 9 in $x = ${$x|Maybe(1, $f(0)) as Any|opaque($x)} in\n"
     "_ = print(${$f|$f|opaque($f)}(" INDEX ")) + print([$x, $o]) + "
     "print([$x == $o, $v == $f(1), $x == (Maybe(1, [1, 5, 2]) as Any)]) in"},

    // A number is the same in all calls but one, or in all iterations but the first.
    {3, NULL, "",
     "let $c = ${2|3|0} in var $k = $c in\n"
     "$(fun g)(x: inout Int, n: Int) -> [Int] { x = ${x|n|$c|x + 1} in repeat(x, n) } in\n"
     "$(loop i) < opaque(2) {\n"
     "  _ = print($k + count($g(&$k, ${$c|$c|$k|3}))) in${|| $k = $c in| $k = 1 in}\n"
     "} in _ = print($g(&$k, $c)) in"},
};

// The error must come at its place among the prints, although its array may never be built.
#define PRODUCER(element)                                                                          \
  "var $r: [Int] = [] in var $i = 0 in while $i < ${6|opaque(6)|opaque(12)} { "                    \
  "_ = ${|||print($i) + }${append(&$r, " element ")|append(&$r, " element ")|"                     \
  "if $i != 1 ? append(&$r, " element ") ! 0} in $i = $i + 1 in 0 } in\n"
#define CONSUMER(term)                                                                             \
  "var $n = 0 in var $j = 0 in while $j < count($r) { $n = $n + ${|print($j) + }" term " in "      \
  "$j = $j + 1 in 0 } in _ = print($n) in"

static const StressTemplate traps[] = {
    {4, NULL, "",
     NUMBERS PRODUCER("${$a[$i * 2]|$a[4 - $i]|9 / (3 - $i)|int(1.0 / float($i - 2))}")
         CONSUMER("${$r[$j]|$r[$j]|9 / $r[$j]|1}")},
    {4, NULL, "",
     NUMBERS PRODUCER("${$i|$i * $i|$a[imod($i, 6)]}") "${||_ = $r[${4|20}] in }" CONSUMER(
         "${$a[$r[$j] + $j * 3]|$r[$j] / ($j - 3)|$r[$j + 1]|[1, 2][$j] + $r[$j]}")},
    {3, NULL, "$(source q [T])",
     SLICE("T") "let $v = $s($q, ${0|0|-2}, ${2|2|99}) in _ = print(count($v)) in\n"
                "_ = ${print($v[count($v)])|$v[opaque(-1)]|$v[2]} in"},
    {4, NULL, "",
     NUMBERS "var $b = [1, 2] in " PRODUCER("${$i|$i + pop(&$b)}") CONSUMER("$r[$j] * pop(&$b)")},
    {2, NULL, "",
     NUMBERS "var $r: [Int] = [] in var $j = 0 in "
             "var $i = ${9223372036854775804|opaque(9223372036854775802)} in\n"
             "while ${$i <= 9223372036854775807|(_ = $a[$j * 4] in $j < 5)} { "
             "_ = append(&$r, $a[$j]) in $i = $i + ${1|2} in $j = $j + 1 in 0 } in "
             "_ = print($r[0]) in"},
    {1, NULL, "",
     "let $n = ${-1|opaque(-3)} in var $r = repeat(0, $n) in var $i = print(1) in\n"
     "while $i < $n { $r[$i] = $i in $i = $i + 1 in 0 } in _ = print(count($r)) in"},
    {3, NULL, "",
     BUMP "var $m = [" SHORT ", " SHORT "] in let $k = ${2|3|-1|opaque(3)} in\n"
          "${$m[$k][0] = print(1)|$m[1][$k * 2] = 1|_ = $e(&$m[0][$k + $k], print(2))|"
          "_ = $m[$k]|_ = ($m as Any) as [[Float]]} in _ = print($m) in"},
    {1, NULL, "",
     "var $r = [1] in while count($r) < 4 { append(&$r, $r[${2|count($r)|count($r) * 2 - 2}]) } in "
     "_ = print($r) in"},
};

const StressTable mvsl_stress_arrays = {arrays, MVSL_COUNT(arrays)};
const StressTable mvsl_stress_array_traps = {traps, MVSL_COUNT(traps)};
