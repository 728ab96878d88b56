// What an op writes overlaps none of its other operands.
// RUN: mvsl-opt %s --split-input-file --verify-diagnostics -o /dev/null

func.func @same_place(%x: !mvsl.place<i64> {mvsl.name = "x"}, %y: !mvsl.place<i64>) {
  // expected-error @below {{has exclusive access to `x`, which overlaps another of its operands}}
  call @same_place(%x, %x) : (!mvsl.place<i64>, !mvsl.place<i64>) -> ()
  return
}

// -----

!Row = !mvsl.array<i64>
!Pair = !mvsl.struct<"Pair" {a: !Row, b: !Row, n: i64}>
func.func @whole_and_part(%p: !mvsl.place<!Pair> {mvsl.name = "p"}, %a: !mvsl.place<!Row>) {
  %f = mvsl.field %p[0] : !mvsl.place<!Pair> -> !mvsl.place<!Row>
  // expected-error @below {{has exclusive access to `p`}}
  call @whole_and_part(%p, %f) : (!mvsl.place<!Pair>, !mvsl.place<!Row>) -> ()
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @unknown_indices(%a: !mvsl.place<!Row> {mvsl.name = "a"}, %i: i64, %j: i64,
                           %f: !mvsl.closure<(!mvsl.place<i64>, !mvsl.place<i64>) -> i64>) {
  %x = mvsl.element %a[%i] : !mvsl.place<!Row> -> !mvsl.place<i64>
  %y = mvsl.element %a[%j] : !mvsl.place<!Row> -> !mvsl.place<i64>
  // expected-error @below {{has exclusive access to `a[…]`}}
  %0 = mvsl.apply %f(%x, %y)
      : (!mvsl.closure<(!mvsl.place<i64>, !mvsl.place<i64>) -> i64>,
         !mvsl.place<i64>, !mvsl.place<i64>) -> i64
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @inout_and_borrow(%v: !mvsl.place<!Row> {mvsl.name = "v"}, %a: !Row) {
  %b = mvsl.borrow %v : !mvsl.place<!Row> -> !Row
  // expected-error @below {{has exclusive access to `v`}}
  call @inout_and_borrow(%v, %b) : (!mvsl.place<!Row>, !Row) -> ()
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @owned_and_borrowed(%a: !Row {mvsl.convention = "owned"}, %b: !Row) {
  // expected-error @below {{consumes a parameter, which overlaps another of its operands}}
  call @owned_and_borrowed(%a, %a) : (!Row, !Row) -> ()
  return
}

// -----

!Row = !mvsl.array<i64>
!Grid = !mvsl.array<!Row>
!Pair = !mvsl.struct<"Pair" {a: !Row, b: !Row, n: i64}>
// Accepted: different fields, different constant indices, and two borrows of one value.
func.func @two_inouts(%x: !mvsl.place<!Row>, %y: !mvsl.place<!Row>) {
  return
}
func.func @disjoint(%p: !mvsl.place<!Pair>, %m: !mvsl.place<!Grid>, %r: !Row, %s: !Row) {
  %a = mvsl.field %p[0] : !mvsl.place<!Pair> -> !mvsl.place<!Row>
  %b = mvsl.field %p[1] : !mvsl.place<!Pair> -> !mvsl.place<!Row>
  call @two_inouts(%a, %b) : (!mvsl.place<!Row>, !mvsl.place<!Row>) -> ()
  %c0 = arith.constant 0 : i64
  %c1 = arith.constant 1 : i64
  %x = mvsl.element %m[%c0] : !mvsl.place<!Grid> -> !mvsl.place<!Row>
  %y = mvsl.element %m[%c1] : !mvsl.place<!Grid> -> !mvsl.place<!Row>
  mvsl.make_unique %m : !mvsl.place<!Grid>
  call @two_inouts(%x, %y) : (!mvsl.place<!Row>, !mvsl.place<!Row>) -> ()
  call @disjoint(%p, %m, %r, %r) : (!mvsl.place<!Pair>, !mvsl.place<!Grid>, !Row, !Row) -> ()
  return
}
