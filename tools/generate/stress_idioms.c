// The statements of stress programs. stress_templates.c explains the holes, and stress.h the rules
// that each row must keep. Where a row writes to `p`, stress.c may keep a copy of it and print
// both.
#include "tools/generate/stress.h"

static const StressTemplate reads[] = {
    {10, NULL, "$(source q T)", "_ = print($q) in"},
    {3, NULL, "", "_ = print(${$(value T)|$(value Int)|$(value Float)}) in"},
    {8, NULL, "$(source q T)", "${$(var v T)|$(var v T)|$(let v T)} = $q in${||$(forget q)}"},
    {5, NULL, "", "${$(var v T)|$(var v T)|$(let v T)} = $(value T) in"},
    {3, NULL, "", "${$(var v T)|$(let v T)}: $(type T) = $(constant T) in"},
    {2, NULL, "", "$(var n Int) = $(value Int) in"},
    {2, NULL, "$(source q T)", "$(var v [T]) = ${repeat($q, 2)|[$q, $q]|[$q, $(value T)]} in"},
    {2, NULL, "$(source q T)", "${$(var v Any<T>)|$(let v Any<T>)} = $q as Any in"},
    {2, NULL, "$(source q T)", "_ = print($q ${==|!=} $(operand T)) in"},
    {1, NULL, "", "_ = $(value T) in"},
    {2, NULL, "$(source q T)$(function f (T)->Int)", "_ = print($f($q) + $f($(value T))) in"},
    {2, NULL, "$(source q [T])$(function f ([T])->T)", "$(var v T) = $f($q) in${|$(forget q)}"},
    {1, NULL, "$(source q T)$(function f (T)->[T])", "$(var v [T]) = $f($q) in${|$(forget q)}"},
    {2, NULL, "$(function f ()->T)", "$(var v T) = $f() in"},

    // Control flow around other statements.
    {7, NULL, "",
     "$(loop i) < $(value Small) {\n"
     "  $(statement)\n"
     "  $(statement)\n"
     "  $(maybe)\n"
     "} in"},
    {3, NULL, "",
     "_ = if ${iand($(value Int), 1)|$(operand Int) < 50|opaque(0)|opaque(1)} ? (\n"
     "  $(statement)\n"
     "  0\n"
     ") ! (\n"
     "  $(maybe)\n"
     "  0\n"
     ") in"},
    {2, NULL, "$(source q T)",
     "let $t = if iand($(value Int), 1) ? $q ! (\n"
     "  $(var b T) = $(value T) in\n"
     "  $(statement)\n"
     "  $b\n"
     ") in\n"
     "$(var v T) = $t in"},
    {2, NULL, "$(source q [T])",
     "$(loop i) < count($q) {\n"
     "  $(let e T) = $q[$i] in\n"
     "  $(maybe)\n"
     "  _ = print($e) in\n"
     "} in"},

    // Arrays that never leave their block.
    {2, NULL, "",
     "$(loop i) < $(value Small) {\n"
     "  let $t = [$i, $(value Int), $(value Int)] in\n"
     "  _ = print($t[imod($i, 3)] + ${$t[2]|count($t)}) in\n"
     "} in"},
    {1, NULL, "",
     "let $t = [$(value Float), 0.0 / ${0.0|opaque(0.0)}] in\n"
     "let $u = ${$t|[$t, $t]|$t as Any|() -> Float { $t[1] }} in\n"
     "_ = print([$u == $u, $u != opaque($u)]) in"},

    // Functions as values.
    {3, NULL, "$(source q T)",
     "${$(var g ()->T)|$(let g ()->T)} = () -> $(type T) { $q } in\n"
     "$(statement)\n"
     "_ = print($g()) in"},
    {2, NULL, "$(source q T)", "$(var g (T)->T) = $(literal (T)->T) in"},
    {2, NULL, "$(source q T)$(function f (T)->()->T)",
     "$(var g ()->T) = $f($q) in\n"
     "$(maybe)\n"
     "_ = print($g == ${$g|$f($q)}) in\n"
     "_ = print([$g(), $g()]) in"},
    {1, NULL, "$(source q T)",
     "$(var g [(T)->T]) = [$(value (T)->T), $(value (T)->T)] in\n"
     "_ = print($g[$(index)]($q)) in"},
    {1, NULL, "",
     "$(var g [(Int,Int)->Int]): [(Int, Int) -> Int] = [${+|-|*|<}, ${ixor|iand|ishr|==}] in\n"
     "_ = print($g[$(index)]($(value Int), $(value Int))) in"},
    {1, NULL, "",
     "${let $g = sqrt|let $g = (x: Float) -> Float { -x }} in\n"
     "_ = print($g($(value Float))) in"},
    {2, NULL, "",
     "fun $a($x: Int) -> Int { $x + 1 } in\n"
     "fun $b($x: Int) -> Int { $x + 2 } in\n"
     "fun $c($x: Int) -> Int { $x + 3 } in\n"
     "fun $d($f: (Int) -> Int) -> (Int) -> Int { $f } in\n"
     "fun $h($f: (Int) -> Int, $g: (Int) -> Int) -> Int { $f(0) * 10 + $g(0) } in\n"
     "fun $w($f: (Int) -> Int) -> Int { $h(${$f, opaque($c)|$f, opaque($c)|$d($c), $f|$f, $f}) } "
     "in\n"
     "_ = print([$h($a, ${$d($b)|$d($b)|$b|opaque($b)}), $d($c)(0), $w($a), $w(${$b|$c})]) in"},
};

static const StressTemplate writes[] = {
    {16, NULL, "$(place p T)", "$(change p)"},
    {2, NULL, "$(place p T)", "$(change p)$(forget p)"},
    {4, NULL, "$(place p T)", "$p = $(value T) in"},
    {2, NULL, "$(place p Int)", "$p = $p + $(operand Int) in"},

    // Assignments whose sides overlap.
    {1, NULL, "$(place p T)", "$p = $p in"},
    {4, NULL, "$(place p T)$(source q T)", "$p = $q in${||$(forget q)}"},
    {3, NULL, "$(place p [T])", "$p[$(index)] = $p[$(index)] in"},
    {2, NULL, "$(place p [T])", "$p[($(change p) $(index))] = ${$p[0]|$(value T)} in"},
    {2, NULL, "$(place p [T])", "$p[$(index)] = (${$(change p)|$p = $(value [T]) in} $p[1]) in"},
    {1, NULL, "$(place p [T])", "$p = [$p[1], ${$p[0]|$p[1]|$(value T)}] in"},
    {1, NULL, "$(place p Pair)", "${$p.a = $p.b|$p.b = $p.a} in"},
    {1, NULL, "$(place p T)", "_ = print([$p, ($(change p) $p)]) in"},
    {4, NULL, "$(place p T)$(function f (T)->T)", "$p = $f(${$p|$p|$f($p)}) in"},
    {3, NULL, "$(place p [T])$(function f (T)->T)",
     "let $k = $(index) in\n"
     "$p[$k] = $f($p[${$k|$k|$(index)}]) in"},
    {4, NULL, "$(place p Struct)$(function f (T)->T)", "$p = $(rebuilt p f) in"},
    {2, NULL, "$(place p T)$(function f (T,T)->T)",
     "$p = $f($p, ${$p|$(value T)|($(change p) $p)}) in"},
    {5, NULL, "$(place p T)",
     "$(var t T) = $p in\n"
     "$(change t)\n"
     "$(maybe)\n"
     "$p = $t in${|$(forget t)|$(forget t)}"},
    {2, NULL, "$(place p T)$(place q T)",
     "let $t = $p in\n"
     "$p = $q in\n"
     "$q = $t in"},
    {2, NULL, "$(place p [T])",
     "let $k = $(index) in\n"
     "let $t = $p[$k] in\n"
     "$p[$k] = $p[${1 - $k|$(index)}] in\n"
     "$p[1 - $k] = $t in"},
    {2, NULL, "$(source q T)",
     "$(var t T) = $q in\n"
     "$(change t)\n"
     "${$t = $(value T) in|$(forget t)}\n"
     "_ = print($q) in"},

    // Forms of stress_copies.c that are brief enough for any depth.
    {16, NULL, "$(place p [T])",
     "let $c = opaque($(index)) in var $t = if $c ? $p ! $(literal [T]) in $t[0] = $t[1] in "
     "_ = if ${$c|$c|1 - $c|opaque($c)} ? ($p = $t in 0) ! print($t) in"},
    {16, NULL, "$(place p [T])",
     "$p = opaque(($a: $(type [T])) -> $(type [T]) { var $b = $a in $b[1] = $(constant T) in "
     "${|||_ = print($a) in }$b })($p) in"},

    // Growing and shrinking.
    {2, NULL, "$(place p [T])",
     "_ = append(&$p, ${$p[$(index)]|$(pure T)}) in\n"
     "${$(let c [T]) = $p in|}\n"
     "${$(var e T)|_} = pop(&$p) in"},
    {2, NULL, "$(source q T)",
     "var $t: $(type [T]) = [] in\n"
     "$(loop i) < 2 + $(value Small) {\n"
     "  _ = append(&$t, ${$q|$(value T)}) in\n"
     "  $(maybe)\n"
     "} in\n"
     "$(var v [T]) = $t in"},
    {1, NULL, "$(source q [T])",
     "var $t = $q in\n"
     "while count($t) { print(pop(&$t)) } in\n"
     "${_ = append(&$t, $(value T)) in|$t = [] in|}\n"
     "_ = print([$t, $q]) in"},
    {2, NULL, "$(source q T)",
     "var $t: $(type [[T]]) = ${repeat([], 3)|[[], []]|repeat(repeat($q, 0), 2)} in\n"
     "$(loop i) < $(value Small) {\n"
     "  _ = append(&$t[$(index)], ${$q|$(value T)}) in\n"
     "} in\n"
     "_ = print($t) in"},

    // Loops that write, and copies made in them.
    {4, NULL, "$(place p [T])",
     "$(loop i) < count($p) {\n"
     "  $p[$i] = ${$(pure T)|$p[count($p) - 1 - $i]} in\n"
     "  $(maybe)\n"
     "} in"},
    {4, NULL, "$(place p T)",
     "$(var c T) = ${$p|$(value T)} in\n"
     "$(loop i) < $(value Small) {\n"
     "  ${$(change p)|}\n"
     "  _ = if ${$i == 1|$i == 0|iand($i, 1)|$i > 8} ? (${$c = $p|$c = $p|$p = $c} in 0) ! 0 in\n"
     "  $(change p)\n"
     "} in\n"
     "_ = print($c) in"},
    {3, NULL, "$(place p T)",
     "$(loop i) < $(value Small) {\n"
     "  _ = if ${$i == 2|$i < 0|$i > 8|opaque(0)} ? ($(change p) 0) ! 0 in\n"
     "  $(maybe)\n"
     "} in"},
    {2, NULL, "$(place p T)",
     "$(var c T) = $(value T) in\n"
     "$(loop i) < (${$c = $p in|$(change p)} $(value Small)) {\n"
     "  $(change p)\n"
     "} in\n"
     "_ = print($c) in"},
    {2, NULL, "$(place p T)",
     "$(var c T) = $p in\n"
     "$(loop i) < $(value Small) {\n"
     "  $(change c)\n"
     "  let $t = $p in\n"
     "  $p = $c in\n"
     "  $c = ${$t|$t|$p} in\n"
     "} in"},
    {4, NULL, "$(place p [[T]])",
     "$(loop y) < count($p) {\n"
     "  $(loop x) < ${count($p[$y])|count($p[$y])|2|opaque(0)} {\n"
     "    $p[$y][$x] = ${$(pure T)|$(pure T)|$p[${0|1}][imod($x, 2)]} in\n"
     "    ${|||$p[0] = $p[$y] in|_ = if $x == 0 ? ($p[1] = $p[$y] in 0) ! 0 in}\n"
     "  } in\n"
     "  $(maybe)\n"
     "} in"},
    {4, NULL, "$(place p [[T]])",
     "var $y = $(index) in\n"
     "$(loop x) < $(value Small) {\n"
     "  $p[$y][imod($x, 2)] = $(value T) in\n"
     "  ${$y = 1 - $y in|$y = $x > 0 in|$p[1 - $y] = $p[$y] in|$(statement)|}\n"
     "} in"},
    {3, NULL, "$(place p [[T]])",
     "var $y = ${input(0, 0)|opaque(1)|$(index)} in\n"
     "_ = if ${opaque(0)|input(1, 0)|opaque(1)} ? ($p[$y][0] = $(pure T) in 0) ! 0 in\n"
     "let $k = $y in\n"
     "$y = 1 - $y in\n"
     "let $c = ${$p|opaque($p)} in\n"
     "$(loop x) < 2 {\n"
     "  $p[$k][$x] = $(pure T) in\n"
     "} in\n"
     "_ = print($c) in"},

    // Arrays made anew in each iteration.
    {2, NULL, "$(source q T)",
     "$(loop i) < ${3|$(value Small)} {\n"
     "  var $m: $(type [[T]]) = repeat([], ${2|3|2 + $i}) in\n"
     "  _ = append(&$m[${0|1}], $q) in\n"
     "  _ = print($m) in\n"
     "  var $t = ${opaque([$q])|repeat($q, 1 + $i)} in\n"
     "  _ = print($t) in\n"
     "} in"},
    {4, NULL, "$(place p [T])",
     "$(loop i) < $(value Small) {\n"
     "  $(var s [T]) = ${repeat($(value T), ${3|2 + $i|count($p)})|$(literal [T])} in\n"
     "  $(change s)\n"
     "  ${_ = print($s)|$p[$(index)] = $s[1]|$p = $s|_ = if $i == 1 ? ($p = $s in 0) ! 0} in\n"
     "} in"},
    {2, NULL, "",
     "$(loop i) < $(value Small) {\n"
     "  $(var s T) = $(constant T) in\n"
     "  ${$(change s)|_ = if $i == 1 ? ($(change s) 0) ! 0 in}\n"
     "  _ = print($s) in\n"
     "} in"},
    {2, NULL, "$(place p T)$(function f ()->T)",
     "$p = $f() in\n"
     "$(change p)\n"
     "_ = print($f()) in"},

    // Calls that write.
    {3, NULL, "$(place p T)$(function f (&T,Int)->Int)", "_ = $f(&$p, $(value Int)) in"},
    {5, NULL, "$(place p T)$(place q T)$(function f (&T,Int)->Int)",
     "$(loop i) < $(value Small) {\n"
     "  _ = $f(&$p, $i) in\n"
     "  ${$(maybe)|$q = $p in|_ = $f(&$q, $i) in}\n"
     "} in"},
    {2, NULL, "$(source q T)$(function f (&T,Int)->Int)",
     "$(var u T) = $(literal T) in\n"
     "$(var s T) = ${$q|$u} in\n"
     "_ = $f(&$u, 1) + $f(&$s, 2) + $f(&$u, 3) in\n"
     "_ = print([$q, $u, $s]) in"},
    {3, NULL, "$(place p T)$(function f (T)->T)",
     "$(loop i) < $(value Small) {\n"
     "  $p = $f($p) in\n"
     "  $(maybe)\n"
     "} in"},
    {2, NULL, "$(place p T)$(function f (&T)->T)",
     "$(var v T) = $f(&$p) in\n"
     "${$(change p)|$(change v)}\n"
     "_ = print($v) in"},
    {3, NULL, "$(place p T)$(function f (&T,T)->Int)", "_ = print($f(&$p, ${$p|$(value T)})) in"},
    {3, NULL, "$(place p [T])$(function f (T,&[T])->Int)",
     "_ = $f(${$p[$(index)]|$(value T)}, &$p) in"},
    {3, NULL, "$(place p [T])$(function f (&T,&T)->Int)",
     "_ = print($f(${&$p[0], &$p[1]|&$p[1], &$p[0]})) in"},
    {2, NULL, "$(place p Pair)$(function f (&T,&T)->Int)", "_ = print($f(&$p.a, &$p.b)) in"},
    {1, NULL, "$(place p T)$(function f (&T,&T)->Int)",
     "$(var t T) = $p in\n"
     "_ = print($f(&$p, &$t)) in"},

    // Recursion.
    {4, NULL, "$(place p T)$(function f (Small,T)->T)",
     "${$p|$(var v T)} = $f($(value Small), $p) in"},
    {2, NULL, "$(place p T)$(function f (Small,T,T)->T)",
     "$p = $f($(value Small), $p, $(value T)) in"},
    {4, NULL, "$(place p T)$(function f (Small,&T)->Int)", "_ = $f($(value Small), &$p) in"},
    {2, NULL, "$(place p T)$(function f (Small,&T,T)->T)",
     "_ = print($f($(value Small), &$p, $p)) in"},

    // Closures and Any.
    {2, NULL, "$(place p T)$(function f (T,(T)->T)->T)", "$p = $f($p, $(value (T)->T)) in"},
    {2, NULL, "$(place p [T])$(function g (T)->T)$(function f ([T],(T)->T)->[T])",
     "$p = $f($p, ${$g|$g|$(value (T)->T)}) in"},
    {3, NULL, "$(place p T)",
     "${fun $g|let $g = }() -> $(type T) { $(change p) $p } in\n"
     "$(change p)\n"
     "${fun $h() -> $(type [T]) { [$g(), $p] }|let $h = $g} in\n"
     "_ = print([$h(), $h()]) in"},
    {2, NULL, "$(place p T)",
     "var $g = $(value (T)->T) in\n"
     "$(loop i) < $(value Small) {\n"
     "  $p = $g($p) in\n"
     "  $g = ${$(value (T)->T)|($x: $(type T)) -> $(type T) { $g($x) }} in\n"
     "} in"},
    {1, NULL, "$(place p T)",
     "$(let g (&T)->Int) = ($x: inout $(type T)) -> Int { let $t = $p in $x = $t in 0 } in\n"
     "$(change p)\n"
     "_ = $g(&$p) in"},
    {2, NULL, "$(place p T)",
     "var $t = [$p as Any, $(operand U) as Any] in\n"
     "$(change p)\n"
     "$t[1] = ${$t as Any|$t[0]|$(operand Float) as Any} in\n"
     "_ = print([$t as Any, ($t[0] == $t[1]) as Any]) in\n"
     "$(var v T) = $t[0] as $(type T) in"},
};

// Each kind of error has the same weight in all. Most of the results are unused, since an optimiser
// must keep the error even so.
static const StressTemplate traps[] = {
    {1, NULL, "$(place p [T])", "$p[${count($p)|-1|99}] = $(pure T) in$(forget p)"},
    {1, NULL, "$(source q [T])", "${_|let $t} = $q[${count($q)|-1|99}] in"},
    {1, NULL, "$(place p [T])",
     "$(loop i) <= count($p) {\n"
     "  $p[$i] = $(pure T) in\n"
     "  ${_ = print($i) in|}\n"
     "} in${|$(forget p)}"},
    {1, NULL, "$(place p [T])$(function f (&T,Int)->Int)", "_ = $f(&$p[count($p)], 0) in"},
    {1, NULL, "",
     "var $t = repeat(1, opaque(40)) in\n"
     "$(loop i) ${<= 40|< 41|< count($t) + 1} {\n"
     "  ${$t[$i] = $i|$t[0] = $t[0] + $t[39 - $i]|_ = print($t[2 * $i])} in\n"
     "} in"},
    {1, NULL, "",
     "var $t = repeat(1, opaque(40)) in\n"
     "var $j = ${39|20} in\n"
     "while if $j >= 0 ? $t[$j - 1] ! 0 { $t[$j] = print($j) in $j = $j - 1 in 0 } in"},
    {2, NULL, "$(place p [Int])",
     "let $k = ${opaque(99)|opaque(-1)|count($p)} in\n"
     "var $t = $p in\n"
     "_ = append(&$t, print(1)) in\n"
     "${_ = $p[$k]|_ = print($p[$k])} in\n"
     "$p = $t in"},
    {8, NULL, "", "_ = ${$(operand Int) / ${0|opaque(0)}|imod($(value Int), opaque(0))} in"},
    {8, NULL, "$(source q [T])", "_ = ($q as Any) as ${Int|$(type [[T]])} in"},
    {8, NULL, "$(source q [T])",
     "var $t = $q in\n"
     "$(loop i) <= count($q) {\n"
     "  _ = ${pop(&$t)|print(pop(&$t))} in\n"
     "} in"},
    {8, NULL, "$(source q [T])", "_ = repeat($(pure T), ${-1|1 - count($q)}) in"},
    {8, NULL, "", "_ = int(${0.0 / 0.0|1.0e19|opaque(-1.0) / 0.0}) in"},
};

const StressTable mvsl_stress_reads = {reads, MVSL_COUNT(reads)};
const StressTable mvsl_stress_writes = {writes, MVSL_COUNT(writes)};
const StressTable mvsl_stress_traps = {traps, MVSL_COUNT(traps)};
