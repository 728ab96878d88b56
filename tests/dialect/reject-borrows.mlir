// A borrow is never written or consumed, and is used only while its source is intact.
// RUN: mvsl-opt %s --split-input-file --verify-diagnostics -o /dev/null

!Row = !mvsl.array<i64>
func.func @return_borrowed(%a: !Row {mvsl.name = "a"}) -> !Row {
  // expected-error @below {{consumes `a`, which is only borrowed}}
  return %a : !Row
}

// -----

!Row = !mvsl.array<i64>
func.func @destroy_borrow(%v: !mvsl.place<!Row> {mvsl.name = "v"}) {
  %b = mvsl.borrow %v : !mvsl.place<!Row> -> !Row
  // expected-error @below {{consumes `v`, which is only borrowed}}
  mvsl.destroy %b : !Row
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @return_static() -> !Row {
  %s = mvsl.static [1, 2] : !Row
  // expected-error @below {{consumes a constant literal, which is only borrowed}}
  return %s : !Row
}

// -----

!Row = !mvsl.array<i64>
func.func @write_borrowed(%a: !Row {mvsl.name = "a"}, %i: i64) {
  %e = mvsl.element %a[%i] : !Row -> !mvsl.place<i64>
  // expected-error @below {{writes to `a[…]`, which is only borrowed}}
  mvsl.store %i to %e : i64 to !mvsl.place<i64>
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @write_value(%a: !Row {mvsl.convention = "owned"}, %i: i64) -> !Row {
  %e = mvsl.element %a[%i] : !Row -> !mvsl.place<i64>
  // expected-error @below {{which is a value and not a variable}}
  mvsl.store %i to %e : i64 to !mvsl.place<i64>
  return %a : !Row
}

// -----

func.func @write_payload(%v: !mvsl.place<!mvsl.any> {mvsl.name = "v"}, %n: i64) {
  %p = mvsl.payload %v : !mvsl.place<!mvsl.any> -> !mvsl.place<i64>
  // expected-error @below {{changes what `v` holds inside, which is read-only}}
  mvsl.store %n to %p : i64 to !mvsl.place<i64>
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @outlive(%a: !Row {mvsl.convention = "owned"}) {
  %b = mvsl.borrow %a : !Row -> !Row
  // expected-note @below {{that was here}}
  mvsl.destroy %a : !Row
  // expected-error @below {{uses a borrow of a parameter after it was moved or destroyed}}
  mvsl.print %b : !Row
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @source_is_refilled(%v: !mvsl.place<!Row> {mvsl.name = "v"}, %a: !Row {mvsl.convention = "owned"}) {
  %b = mvsl.borrow %v : !mvsl.place<!Row> -> !Row
  mvsl.destroy %v : !mvsl.place<!Row>
  // expected-note @below {{the write is here}}
  mvsl.store %a to %v : !Row to !mvsl.place<!Row>
  // expected-error @below {{uses a borrow of `v` after a write to its source}}
  mvsl.print %b : !Row
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @borrow_of_borrow(%v: !mvsl.place<!Row> {mvsl.name = "v"}, %n: i64) {
  %b = mvsl.borrow %v : !mvsl.place<!Row> -> !Row
  // expected-note @below {{the write is here}}
  %0 = mvsl.append %n to %v : i64 to !mvsl.place<!Row>
  %c = mvsl.borrow %b : !Row -> !Row
  // expected-error @below {{uses a borrow of `v` after a write to its source}}
  mvsl.print %c : !Row
  return
}

// -----

!Row = !mvsl.array<i64>
!Grid = !mvsl.array<!Row>
func.func @unsharing_is_a_write(%m: !mvsl.place<!Grid> {mvsl.name = "m"}, %i: i64) {
  %e = mvsl.element %m[%i] : !mvsl.place<!Grid> -> !mvsl.place<!Row>
  %b = mvsl.borrow %e : !mvsl.place<!Row> -> !Row
  // expected-note @below {{the write is here}}
  mvsl.make_unique %m : !mvsl.place<!Grid>
  // expected-error @below {{uses a borrow of `m[…]` after a write to its source}}
  mvsl.print %b : !Row
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @write_in_the_turn_before(%v: !mvsl.place<!Row> {mvsl.name = "v"}) {
  %c = arith.constant true
  %b = mvsl.borrow %v : !mvsl.place<!Row> -> !Row
  scf.while : () -> () {
    scf.condition(%c)
  } do {
    // expected-error @below {{uses a borrow of `v` after a write to its source}}
    mvsl.print %b : !Row
    // expected-note @below {{the write is here}}
    mvsl.make_unique %v : !mvsl.place<!Row>
    scf.yield
  }
  return
}

// -----

!Row = !mvsl.array<i64>
!Pair = !mvsl.struct<"Pair" {a: !Row, b: !Row, n: i64}>
// Accepted: each turn borrows afresh.
func.func @borrow_in_each_turn(%v: !mvsl.place<!Row>) {
  %c = arith.constant true
  scf.while : () -> () {
    scf.condition(%c)
  } do {
    %b = mvsl.borrow %v : !mvsl.place<!Row> -> !Row
    mvsl.print %b : !Row
    mvsl.make_unique %v : !mvsl.place<!Row>
    scf.yield
  }
  return
}

// Accepted: no path has both the write and the use.
func.func @write_in_the_other_arm(%v: !mvsl.place<!Row>) {
  %c = arith.constant true
  %b = mvsl.borrow %v : !mvsl.place<!Row> -> !Row
  scf.if %c {
    mvsl.make_unique %v : !mvsl.place<!Row>
  } else {
    mvsl.print %b : !Row
  }
  return
}

// Accepted: the part that is used is not the one that is written.
func.func @write_to_another_field(%p: !mvsl.place<!Pair>) {
  %b = mvsl.borrow %p : !mvsl.place<!Pair> -> !Pair
  %written = mvsl.field %p[0] : !mvsl.place<!Pair> -> !mvsl.place<!Row>
  mvsl.make_unique %written : !mvsl.place<!Row>
  %read = mvsl.field %b[1] : !Pair -> !mvsl.place<!Row>
  mvsl.print %read : !mvsl.place<!Row>
  return
}
