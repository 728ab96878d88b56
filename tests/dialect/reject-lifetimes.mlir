// Each owned value is consumed exactly once on every path, and is not used afterwards.
// RUN: mvsl-opt %s --split-input-file --verify-diagnostics -o /dev/null

!Row = !mvsl.array<i64>
func.func @leak_value(%a: !Row) {
  // expected-error @below {{leaks `b`: nothing moves or destroys it}}
  %b = mvsl.copy %a as "b" : !Row -> !Row
  return
}

// -----

!Row = !mvsl.array<i64>
// expected-error @below {{leaks a parameter}}
func.func @leak_parameter(%a: !Row {mvsl.convention = "owned"}) {
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @leak_variable(%a: !Row {mvsl.convention = "owned"}) {
  // expected-error @below {{leaks `v`}}
  %v = mvsl.var "v" : !mvsl.place<!Row>
  // expected-note @below {{it was stored here}}
  mvsl.store %a to %v : !Row to !mvsl.place<!Row>
  return
}

// -----

!Row = !mvsl.array<i64>
// expected-error @below {{leaks a parameter}}
func.func @borrowed_argument_is_not_consumed(%a: !Row {mvsl.convention = "owned"}) {
  call @look(%a) : (!Row) -> ()
  return
}
func.func @look(%a: !Row) {
  return
}

// -----

!Row = !mvsl.array<i64>
!Pair = !mvsl.struct<"Pair" {a: !Row, b: !Row, n: i64}>
func.func @leak_field() {
  // expected-error @below {{leaks a part of a temporary}}
  %p = mvsl.empty : !Pair
  %a = mvsl.field %p[0] : !Pair -> !mvsl.place<!Row>
  mvsl.destroy %a : !mvsl.place<!Row>
  return
}

// -----

!Row = !mvsl.array<i64>
!Pair = !mvsl.struct<"Pair" {a: !Row, b: !Row, n: i64}>
// Accepted: a struct may end field by field, and its trivial fields stay readable.
func.func @end_each_field(%p: !Pair {mvsl.convention = "owned"}) -> i64 {
  %a = mvsl.field %p[0] : !Pair -> !mvsl.place<!Row>
  %b = mvsl.field %p[1] : !Pair -> !mvsl.place<!Row>
  %n = mvsl.field %p[2] : !Pair -> !mvsl.place<i64>
  mvsl.destroy %a : !mvsl.place<!Row>
  mvsl.destroy %b : !mvsl.place<!Row>
  %0 = mvsl.load %n : !mvsl.place<i64> -> i64
  return %0 : i64
}

// -----

!Row = !mvsl.array<i64>
func.func @overwrite(%v: !mvsl.place<!Row> {mvsl.name = "v"}, %a: !Row {mvsl.convention = "owned"}) {
  // expected-error @below {{overwrites `v` and leaks its value}}
  mvsl.store %a to %v : !Row to !mvsl.place<!Row>
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @destroy_twice(%a: !Row {mvsl.convention = "owned"}) {
  // expected-note @below {{that was here}}
  mvsl.destroy %a : !Row
  // expected-error @below {{consumes a parameter after it was moved or destroyed}}
  mvsl.destroy %a : !Row
  return
}

// -----

!Row = !mvsl.array<i64>
!Grid = !mvsl.array<!Row>
func.func @consume_twice_in_one_op(%a: !Row {mvsl.convention = "owned"}) -> !Grid {
  // expected-error @below {{consumes a parameter, which overlaps another of its operands}}
  %m = mvsl.array [%a, %a] : (!Row, !Row) -> !Grid
  return %m : !Grid
}

// -----

!Row = !mvsl.array<i64>
func.func @use_after_move(%a: !Row {mvsl.convention = "owned"}) -> !Row {
  // expected-note @below {{that was here}}
  %b = mvsl.move %a : !Row -> !Row
  // expected-error @below {{uses a parameter after it was moved or destroyed}}
  %n = mvsl.count %a : !Row
  return %b : !Row
}

// -----

!Row = !mvsl.array<i64>
func.func @use_after_owned_argument(%a: !Row {mvsl.convention = "owned"}) {
  // expected-note @below {{that was here}}
  call @use_after_owned_argument(%a) : (!Row) -> ()
  // expected-error @below {{uses a parameter after it was moved or destroyed}}
  mvsl.print %a : !Row
  return
}

// -----

!Row = !mvsl.array<i64>
!Pair = !mvsl.struct<"Pair" {a: !Row, b: !Row, n: i64}>
func.func @use_whole_after_field(%p: !mvsl.place<!Pair> {mvsl.name = "p"}) {
  %a = mvsl.field %p[0] : !mvsl.place<!Pair> -> !mvsl.place<!Row>
  // expected-note @below {{that was here}}
  %0 = mvsl.move %a : !mvsl.place<!Row> -> !Row
  // expected-error @below {{uses `p.a` after it was moved or destroyed}}
  mvsl.print %p : !mvsl.place<!Pair>
  mvsl.store %0 to %a : !Row to !mvsl.place<!Row>
  return
}

// -----

!Row = !mvsl.array<i64>
!Pair = !mvsl.struct<"Pair" {a: !Row, b: !Row, n: i64}>
// Accepted: the other field is still there, and the inout is whole again at the end.
func.func @use_other_field(%p: !mvsl.place<!Pair>) {
  %a = mvsl.field %p[0] : !mvsl.place<!Pair> -> !mvsl.place<!Row>
  %b = mvsl.field %p[1] : !mvsl.place<!Pair> -> !mvsl.place<!Row>
  %0 = mvsl.move %a : !mvsl.place<!Row> -> !Row
  mvsl.print %b : !mvsl.place<!Row>
  mvsl.store %0 to %a : !Row to !mvsl.place<!Row>
  return
}

// -----

!Row = !mvsl.array<i64>
// expected-error @below {{returns with the inout `v` empty}}
func.func @empty_inout(%v: !mvsl.place<!Row> {mvsl.name = "v"}) {
  // expected-note @below {{it was emptied here}}
  mvsl.destroy %v : !mvsl.place<!Row>
  return
}

// -----

func.func @uninitialised(%n: i64) {
  %c = arith.cmpi eq, %n, %n : i64
  %v = mvsl.var "v" : !mvsl.place<i64>
  scf.if %c {
    mvsl.store %n to %v : i64 to !mvsl.place<i64>
  }
  // expected-error @below {{uses `v` before its variable is initialised}}
  mvsl.print %v : !mvsl.place<i64>
  return
}

// -----

!Point = !mvsl.struct<"Point" {x: i64, y: f64}>
func.func @initialised_by_field(%n: i64) {
  %v = mvsl.var "v" : !mvsl.place<!Point>
  %x = mvsl.field %v[0] : !mvsl.place<!Point> -> !mvsl.place<i64>
  // expected-error @below {{uses `v.x` before its variable is initialised}}
  mvsl.store %n to %x : i64 to !mvsl.place<i64>
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @one_arm(%a: !Row {mvsl.convention = "owned"}) {
  %c = arith.constant true
  // expected-error @below {{leaves a parameter consumed on one path and not on the other}}
  scf.if %c {
    // expected-note @below {{it changes here}}
    mvsl.destroy %a : !Row
  }
  return
}

// -----

!Row = !mvsl.array<i64>
// Accepted: the arms agree on the state, by different means.
func.func @both_arms(%a: !Row {mvsl.convention = "owned"}) -> !Row {
  %c = arith.constant true
  %v = mvsl.var : !mvsl.place<!Row>
  scf.if %c {
    mvsl.store %a to %v : !Row to !mvsl.place<!Row>
  } else {
    mvsl.destroy %a : !Row
    %e = mvsl.empty : !Row
    mvsl.store %e to %v : !Row to !mvsl.place<!Row>
  }
  %r = mvsl.move %v : !mvsl.place<!Row> -> !Row
  return %r : !Row
}

// -----

!Row = !mvsl.array<i64>
func.func @each_turn(%a: !Row {mvsl.convention = "owned"}) {
  %c = arith.constant true
  // expected-error @below {{leaves a parameter in another state than the iteration found it in}}
  scf.while : () -> () {
    scf.condition(%c)
  } do {
    // expected-note @below {{it changes here}}
    mvsl.destroy %a : !Row
    scf.yield
  }
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @loop_ends_after_its_test(%v: !mvsl.place<!Row> {mvsl.name = "v"}) {
  %c = arith.constant true
  scf.while : () -> () {
    // expected-note @below {{that was here}}
    mvsl.destroy %v : !mvsl.place<!Row>
    scf.condition(%c)
  } do {
    %e = mvsl.empty : !Row
    mvsl.store %e to %v : !Row to !mvsl.place<!Row>
    scf.yield
  }
  // expected-error @below {{uses `v` after it was moved or destroyed}}
  mvsl.print %v : !mvsl.place<!Row>
  return
}

// -----

!Row = !mvsl.array<i64>
// Accepted: the body restores what the test ends.
func.func @turn_restores(%a: !Row {mvsl.convention = "owned"}) {
  %c = arith.constant true
  %v = mvsl.var : !mvsl.place<!Row>
  mvsl.store %a to %v : !Row to !mvsl.place<!Row>
  scf.while : () -> () {
    mvsl.destroy %v : !mvsl.place<!Row>
    scf.condition(%c)
  } do {
    %e = mvsl.empty : !Row
    mvsl.store %e to %v : !Row to !mvsl.place<!Row>
    scf.yield
  }
  return
}
