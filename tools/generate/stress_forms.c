// The expressions and the functions of stress programs. stress_templates.c explains the holes, and
// stress.h the rules that each row must keep.
#include "tools/generate/stress.h"

static const StressTemplate forms[] = {
    {4, "T", "", "if $(operand Int) ${<|>|!=} $(operand Int) ? $(value T) ! $(value T)"},
    {2, "T", "", "opaque($(value T))"},
    {2, "T", "", "$(constant T)"},
    {2, "T", "", "(let $t = $(value T) in ${_ = print($t) in |}$t)"},
    {2, "T", "", "[$(value T), $(value T)][$(index)]"},
    {2, "T", "", "$(operand [T])[$(index)]"},
    {1, "T", "", "($(operand T) as Any) as $(type T)"},
    {8, "T", "$(source q Any<T>)", "$q as $(type T)"},
    {8, "T", "$(source q ()->T)", "$q()"},
    {8, "T", "$(source q (T)->T)", "$q($(value T))"},
    {1, "T", "", "$(operand ()->T)()"},
    {3, "[T]", "", "repeat($(value T), 2 + $(index))"},
    {3, "[T]", "$(source q [T])", "[$q[1], $q[0]${|, $q[1]}]"},
    {8, "Int", "", "$(operand Int) ${+|+|-|*} $(operand Int)"},
    {9, "Int", "$(source q Small)", "$q ${+|*} $(literal Int)"},
    {2, "Int", "", "${iand|ior|ixor|ishl|ishr}($(value Int), $(value Int))"},
    {2, "Int", "", "${$(operand Int) / ior($(value Int), 1)|imod($(value Int), ${7|-1})}"},
    {1, "Int", "", "${-$(operand Int)|9223372036854775807|-9223372036854775808}"},
    {3, "Int", "$(source q [U])", "count($q)"},
    {3, "Int", "$(source q U)", "$q ${==|!=} ${$q|$(operand U)}"},
    {1, "Int", "", "$(operand Float) ${<|<=|>|>=|==} $(operand Float)"},
    {1, "Int", "", "int(float(iand($(value Int), 255)) * 0.75)"},
    {1, "Int", "$(source q U)", "print($q)"},
    {9, "Float", "", "$(operand Float) ${+|-|*|/} $(operand Float)"},
    {4, "Float", "", "${float($(value Int))|sqrt($(value Float))|-$(operand Float)}"},
    {4, "Float", "", "${0.0 / 0.0|sqrt(-1.0)|-0.0|1.0 / 0.0|2.5e-3}"},
    {20, "(Int,Int)->Int", "", "${+|-|*|<|==|ixor|ishl} as (Int, Int) -> Int"},
};

// Forms that change a variable in the middle of an expression.
static const StressTemplate effects[] = {
    {4, "T", "$(place p U)", "($(change p) $(value T))"},
    {3, "T", "$(place p T)", "($(change p) $p)"},
    {2, "T", "$(place p T)", "(let $t = $p in $(change p) $t)"},
    {2, "T", "$(place p U)$(place q U)", "($p = $q in $(value T))"},
    {4, "T", "", "($(var t T) = $(value T) in $(change t) $t)"},
    {3, "T", "$(place p [T])", "if count($p) > 2 ? pop(&$p) ! $p[0]"},
    {2, "Int", "$(place p [U])", "if count($p) < 6 ? append(&$p, $(value U)) ! 0"},
};

// Each declares `f`. A function with a Small parameter calls itself with a smaller one.
static const StressTemplate functions[] = {
    {6, "(T)->T", "",
     "$(fun f)($(param a T)) -> $(type T) {\n"
     "  $(var b T) = $a in${|$(forget a)|$(forget a)}\n"
     "  $(change b)\n"
     "  $(maybe)\n"
     "  $b\n"
     "} in"},
    {3, "(T)->T", "",
     "$(fun f)($(param a T)) -> $(type T) {\n"
     "  $(var b T) = $a in\n"
     "  $(change b)\n"
     "  if iand($(value Int), 1) ? $b ! ${$a|$(value T)}\n"
     "} in"},
    {2, "(T)->T", "",
     "$(fun f)($(param a T)) -> $(type T) {\n"
     "  $(maybe)\n"
     "  ${$a|$(value T)|if iand($(value Int), 1) ? $a ! $(literal T)}\n"
     "} in"},
    {1, "(T,T)->T", "",
     "$(fun f)($(param a T), $(param b T)) -> $(type T) {\n"
     "  $(var c T) = $a in\n"
     "  $(change c)\n"
     "  ${_ = print($b) in|$(maybe)}\n"
     "  ${$c|if iand($(value Int), 1) ? $c ! $b}\n"
     "} in"},
    {1, "([T])->T", "",
     "$(fun f)($(param a [T])) -> $(type T) {\n"
     "  $(maybe)\n"
     "  ${$a[$(index)]|$(var b T) = $a[$(index)] in $(change b) $b|var $b = $a in pop(&$b)}\n"
     "} in"},
    {1, "(T)->[T]", "",
     "$(fun f)($(param a T)) -> $(type [T]) {\n"
     "  $(maybe)\n"
     "  ${[$a, $a]|repeat($a, 2)|[$(value T), $a]}\n"
     "} in"},
    {1, "(T)->Int", "",
     "$(fun f)($(param a T)) -> Int {\n"
     "  $(maybe)\n"
     "  ${print($a)|$(value Int)|$a == $(operand T)}\n"
     "} in"},
    {1, "()->T", "",
     "$(fun f)() -> $(type T) {\n"
     "  $(maybe)\n"
     "  ${$(constant T)|$(constant T)|$(literal T)|$(value T)}\n"
     "} in"},

    {4, "(&T,Int)->Int", "",
     "$(fun f)($(inout a T), $(param k Int)) -> Int {\n"
     "  $(change a)\n"
     "  $(maybe)\n"
     "  $(value Int)\n"
     "} in"},
    {1, "(&T,Int)->Int", "",
     "$(fun f)($(inout a T), $(param k Int)) -> Int {\n"
     "  if ${iand($k, 1)|$k == 2|$k < 0} ? (${$(change a)|$a = $(value T) in} 1) ! 0\n"
     "} in"},
    {1, "(&T)->T", "",
     "$(fun f)($(inout a T)) -> $(type T) {\n"
     "  ${$(change a)|}\n"
     "  $(let b T) = $a in\n"
     "  ${$(change a)|$a = $(value T) in|$(maybe)}\n"
     "  $b\n"
     "} in"},
    {1, "(&T,T)->Int", "",
     "$(fun f)($(inout a T), $(param b T)) -> Int {\n"
     "  $(change a)\n"
     "  ${$a = $b in|_ = print($b) in|$(statement)}\n"
     "  ${$a == $b|print($b)|0}\n"
     "} in"},
    {1, "(T,&[T])->Int", "",
     "$(fun f)($(param b T), $(inout a [T])) -> Int {\n"
     "  ${$(change a)|$(maybe)}\n"
     "  ${$a[$(index)] = $b in|_ = if count($a) < 6 ? append(&$a, $b) ! 0 in}\n"
     "  ${$(change a) |}${print($b)|0}\n"
     "} in"},
    {1, "(&T,&T)->Int", "",
     "$(fun f)($(inout a T), $(inout b T)) -> Int {\n"
     "  let $t = $a in\n"
     "  $a = $b in\n"
     "  $b = $t in 0\n"
     "} in"},
    {2, "(&T,&T)->Int", "",
     "$(fun f)($(inout a T), $(inout b T)) -> Int {\n"
     "  $(change a)\n"
     "  ${$b = $a in|$(change b)|$(statement)}\n"
     "  ${$(change a)|$(change b)|}\n"
     "  $a == $b\n"
     "} in"},

    {2, "(Small,T)->T", "",
     "$(fun f)($(param n Small), $(param a T)) -> $(type T) {\n"
     "  if $n < 1 ? $a ! (\n"
     "    $(var b T) = $a in${|$(forget a)}\n"
     "    $(change b)\n"
     "    $(maybe)\n"
     "    $f($n - 1, $b)\n"
     "  )\n"
     "} in"},
    {1, "(Small,T)->T", "",
     "$(fun f)($(param n Small), $(param a T)) -> $(type T) {\n"
     "  $(var b T) = if $n < 1 ? $a ! $f($n - 1, ${$a|$(value T)}) in\n"
     "  $(change b)\n"
     "  ${_ = print($a) in|$(maybe)}\n"
     "  $b\n"
     "} in"},
    {1, "(Small,T,T)->T", "",
     "$(fun f)($(param n Small), $(param a T), $(param b T)) -> $(type T) {\n"
     "  $(var c T) = $a in\n"
     "  $(change c)\n"
     "  if $n < 1 ? ${$a|$b|$c} ! $f($n - 1, ${$b, $c|$c, $a|$c, $c|$b, $a|$c, $b})\n"
     "} in"},
    {1, "(Small,&T)->Int", "",
     "$(fun f)($(param n Small), $(inout a T)) -> Int {\n"
     "  $(change a)\n"
     "  $(maybe)\n"
     "  if $n < 1 ? $(value Int) ! $f($n - 1, &$a)\n"
     "} in"},
    {1, "(Small,&T)->Int", "",
     "$(fun f)($(param n Small), $(inout a T)) -> Int {\n"
     "  if $n < 1 ? ($(change a) 1) ! (\n"
     "    ${$(let b T) = $a in|$(maybe)}\n"
     "    $(let r Int) = $f($n - 1, &$a)${| + $f($n / 2, &$a)} in\n"
     "    $(statement)\n"
     "    $r\n"
     "  )\n"
     "} in"},
    {1, "(Small,&T,T)->T", "",
     "$(fun f)($(param n Small), $(inout a T), $(param b T)) -> $(type T) {\n"
     "  $(change a)\n"
     "  ${_ = print($b) in|$(maybe)}\n"
     "  if $n < 1 ? ${$a|$b} ! $f($n - 1, &$a, ${$a|$b|$(value T)})\n"
     "} in"},

    {1, "(T,(T)->T)->T", "",
     "$(fun f)($(param a T), $(param g (T)->T)) -> $(type T) {\n"
     "  $(maybe)\n"
     "  ${$g($a)|$g($g($a))|let $b = $g($a) in _ = print($a) in $b}\n"
     "} in"},
    {1, "([T],(T)->T)->[T]", "",
     "$(fun f)($(param a [T]), $(param g (T)->T)) -> $(type [T]) {\n"
     "  $(var b [T]) = $a in\n"
     "  $(loop i) < ${count($b)|1|2} {\n"
     "    $b[$i] = $g(${$b|$a}[$i]) in\n"
     "  } in\n"
     "  $b\n"
     "} in"},
    {1, "(T)->()->T", "",
     "$(fun f)($(param a T)) -> $(type ()->T) {\n"
     "  $(var b T) = $a in\n"
     "  ${$(change b)|}\n"
     "  () -> $(type T) { ${$(change b) |}$b }\n"
     "} in"},
};

const StressTable mvsl_stress_forms = {forms, MVSL_COUNT(forms)};
const StressTable mvsl_stress_effects = {effects, MVSL_COUNT(effects)};
const StressTable mvsl_stress_functions = {functions, MVSL_COUNT(functions)};
