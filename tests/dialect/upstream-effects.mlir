// What upstream's passes may merge or drop, and what they must leave.
// RUN: mvsl-opt %s --canonicalize --cse --symbol-dce | FileCheck %s

!Row = !mvsl.array<i64>
!Fn = !mvsl.closure<(i64) -> i64>

// CHECK-LABEL: @reads
// CHECK-NEXT:    %[[N:.*]] = mvsl.count
// CHECK-NEXT:    mvsl.append %[[N]]
// CHECK-NEXT:    %[[M:.*]] = mvsl.count
// CHECK-NEXT:    arith.addi %[[N]], %[[M]]
func.func @reads(%a: !mvsl.place<!Row>) -> i64 {
  %unused = mvsl.borrow %a : !mvsl.place<!Row> -> !Row
  %0 = mvsl.count %a : !mvsl.place<!Row>
  %1 = mvsl.count %a : !mvsl.place<!Row>
  %2 = mvsl.append %1 to %a : i64 to !mvsl.place<!Row>
  %3 = mvsl.count %a : !mvsl.place<!Row>
  %4 = arith.addi %0, %3 : i64
  return %4 : i64
}

// CHECK-LABEL:   @owners
// CHECK-COUNT-2:   mvsl.copy
// CHECK-COUNT-2:   mvsl.var
func.func @owners(%a: !Row) {
  %0 = mvsl.copy %a : !Row -> !Row
  %1 = mvsl.copy %a : !Row -> !Row
  %v = mvsl.var : !mvsl.place<!Row>
  %w = mvsl.var : !mvsl.place<!Row>
  mvsl.store %0 to %v : !Row to !mvsl.place<!Row>
  mvsl.store %1 to %w : !Row to !mvsl.place<!Row>
  mvsl.destroy %v : !mvsl.place<!Row>
  mvsl.destroy %w : !mvsl.place<!Row>
  return
}

// CHECK-LABEL: @unused_failures
// CHECK-NEXT:    mvsl.check_index
// CHECK-NEXT:    mvsl.div
// CHECK-NEXT:    mvsl.to_int
// CHECK-NEXT:    return
func.func @unused_failures(%a: !Row, %i: i64, %x: f64) {
  mvsl.check_index %a[%i] : !Row
  %e = mvsl.element %a[%i] : !Row -> !mvsl.place<i64>
  %0 = mvsl.load %e : !mvsl.place<i64> -> i64
  %1 = mvsl.div %i, %i
  %2 = mvsl.to_int %x
  return
}

// CHECK:     func.func private @code
// CHECK-NOT: @dead
func.func @closure() -> !Fn {
  %f = mvsl.closure @code() identity "code" : () -> !Fn
  return %f : !Fn
}
func.func private @code(%n: i64) -> i64 {
  return %n : i64
}
func.func private @dead() {
  return
}
