// A constant that is bound or passed from a constant is an alias.
// RUN: mvsl-opt %s --mvsl-borrow-constants=remarks --verify-diagnostics -o %t
// RUN: FileCheck %s < %t
// RUN: mvsl-opt %s --mvsl-borrow-constants --mlir-pass-statistics -o /dev/null 2>&1 \
// RUN:   | FileCheck %s --check-prefix=STATISTICS
// STATISTICS: (S) 3 borrowed
//
// A second run finds nothing more.
// RUN: mvsl-opt %t --mvsl-borrow-constants | diff %t -

!Row = !mvsl.array<i64>
!Grid = !mvsl.array<!Row>

func.func private @look(%a: !Row) {
  return
}

// CHECK-LABEL: @bound_and_passed
// CHECK-NEXT:    %[[B:.*]] = mvsl.borrow %arg0 as "b"
// CHECK-NEXT:    %[[C:.*]] = mvsl.borrow %[[B]]
// CHECK-NEXT:    call @look(%[[C]])
// CHECK-NEXT:    return
func.func @bound_and_passed(%a: !Row {mvsl.name = "a"}) {
  // expected-remark @below {{borrow-constants: borrowed: `a` is not changed while the copy is in use}}
  %b = mvsl.copy %a as "b" : !Row -> !Row
  // expected-remark @below {{borrowed: `b` is not changed}}
  %c = mvsl.copy %b : !Row -> !Row
  call @look(%c) : (!Row) -> ()
  mvsl.destroy %c : !Row
  mvsl.destroy %b : !Row
  return
}

// CHECK-LABEL: @element
// CHECK:         mvsl.borrow
// CHECK-NEXT:    mvsl.print
// CHECK-NEXT:    return
func.func @element(%m: !Grid {mvsl.name = "m"}, %i: i64) {
  %e = mvsl.element %m[%i] : !Grid -> !mvsl.place<!Row>
  // expected-remark @below {{borrowed: `m[…]` is not changed}}
  %r = mvsl.copy %e as "r" : !mvsl.place<!Row> -> !Row
  mvsl.print %r : !Row
  mvsl.destroy %r : !Row
  return
}

// CHECK-LABEL: @returned
// CHECK:         mvsl.copy
func.func @returned(%a: !Row) -> !Row {
  // expected-remark @below {{borrow-constants: kept: the copy is returned}}
  %b = mvsl.copy %a : !Row -> !Row
  return %b : !Row
}

// CHECK-LABEL: @into_a_variable
// CHECK:         mvsl.copy
func.func @into_a_variable(%a: !Row) {
  // expected-remark @below {{kept: the copy is stored}}
  %b = mvsl.copy %a : !Row -> !Row
  %v = mvsl.var : !mvsl.place<!Row>
  mvsl.store %b to %v : !Row to !mvsl.place<!Row>
  mvsl.destroy %v : !mvsl.place<!Row>
  return
}

// CHECK-LABEL: @from_a_variable
// CHECK:         mvsl.copy
func.func @from_a_variable(%v: !mvsl.place<!Row>) {
  %b = mvsl.copy %v : !mvsl.place<!Row> -> !Row
  call @look(%b) : (!Row) -> ()
  mvsl.destroy %b : !Row
  return
}

// CHECK-LABEL: @outlives_its_source
// CHECK:         mvsl.copy
func.func @outlives_its_source(%a: !Row {mvsl.convention = "owned"}) {
  // expected-remark @below {{kept: the copy outlives the value of a parameter}}
  %b = mvsl.copy %a : !Row -> !Row
  mvsl.destroy %a : !Row
  mvsl.print %b : !Row
  mvsl.destroy %b : !Row
  return
}
