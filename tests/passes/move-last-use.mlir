// The last use of a whole variable moves.
// RUN: mvsl-opt %s --mvsl-move-last-use=remarks --verify-diagnostics -o %t
// RUN: FileCheck %s < %t
// RUN: mvsl-opt %s --mvsl-move-last-use --mlir-pass-statistics -o /dev/null 2>&1 \
// RUN:   | FileCheck %s --check-prefix=STATISTICS
// STATISTICS: (S) 3 moved
//
// A second run finds nothing more.
// RUN: mvsl-opt %t --mvsl-move-last-use | diff %t -

!Row = !mvsl.array<i64>
!Grid = !mvsl.array<!Row>
!Pair = !mvsl.struct<"Pair" {a: !Row, b: !Row, n: i64}>

// CHECK-LABEL: @last_of_two
// CHECK-NEXT:    mvsl.copy %arg0
// CHECK-NEXT:    mvsl.move %arg0
// CHECK-NEXT:    = mvsl.array
// CHECK-NEXT:    return
func.func @last_of_two(%a: !Row {mvsl.convention = "owned", mvsl.name = "a"}) -> !Grid {
  // expected-remark @below {{move-last-use: kept: `a` is read again at}}
  %0 = mvsl.copy %a : !Row -> !Row
  // expected-remark @below {{move-last-use: moved: this is the last use of `a`}}
  %1 = mvsl.copy %a : !Row -> !Row
  %m = mvsl.array [%0, %1] : (!Row, !Row) -> !Grid
  mvsl.destroy %a : !Row
  return %m : !Grid
}

// CHECK-LABEL: @one_arm
// CHECK:         scf.if
// CHECK-NEXT:      %[[B:.*]] = mvsl.move %arg0
// CHECK-NEXT:      mvsl.destroy %[[B]]
// CHECK-NEXT:    } else {
// CHECK-NEXT:      mvsl.destroy %arg0
// CHECK-NEXT:    }
// CHECK-NEXT:    return
func.func @one_arm(%a: !Row {mvsl.convention = "owned"}, %n: i64) {
  %c = arith.cmpi eq, %n, %n : i64
  scf.if %c {
    // expected-remark @below {{moved}}
    %b = mvsl.copy %a : !Row -> !Row
    mvsl.destroy %b : !Row
  }
  mvsl.destroy %a : !Row
  return
}

// CHECK-LABEL: @overwritten_in_each_turn
// CHECK:         } do {
// CHECK-NEXT:      mvsl.move %arg0
// CHECK-NEXT:      mvsl.opaque
// CHECK-NEXT:      mvsl.store
func.func @overwritten_in_each_turn(%v: !mvsl.place<!Row>, %n: i64) {
  %c = arith.cmpi eq, %n, %n : i64
  scf.while : () -> () {
    scf.condition(%c)
  } do {
    // expected-remark @below {{moved}}
    %old = mvsl.copy %v : !mvsl.place<!Row> -> !Row
    %new = mvsl.opaque %old : !Row -> !Row
    mvsl.destroy %v : !mvsl.place<!Row>
    mvsl.store %new to %v : !Row to !mvsl.place<!Row>
    scf.yield
  }
  return
}

// CHECK-LABEL: @read_in_each_turn
// CHECK:         mvsl.copy
func.func @read_in_each_turn(%a: !Row {mvsl.convention = "owned"}, %n: i64) {
  %c = arith.cmpi eq, %n, %n : i64
  scf.while : () -> () {
    scf.condition(%c)
  } do {
    // expected-remark @below {{kept: a parameter is read again in the loop's next iteration}}
    %b = mvsl.copy %a : !Row -> !Row
    mvsl.destroy %b : !Row
    scf.yield
  }
  mvsl.destroy %a : !Row
  return
}

// CHECK-LABEL: @read_through_a_borrow
// CHECK:         mvsl.copy
func.func @read_through_a_borrow(%a: !Row {mvsl.convention = "owned"}) -> !Row {
  %view = mvsl.borrow %a : !Row -> !Row
  // expected-remark @below {{kept: a parameter is read again}}
  %b = mvsl.copy %a : !Row -> !Row
  mvsl.print %view : !Row
  mvsl.destroy %a : !Row
  return %b : !Row
}

// CHECK-LABEL:   @not_ours
// CHECK-COUNT-2:   mvsl.copy
func.func @not_ours(%a: !Row {mvsl.name = "a"}, %v: !mvsl.place<!Row> {mvsl.name = "v"}) -> !Grid {
  // expected-remark @below {{kept: `a` is only borrowed}}
  %0 = mvsl.copy %a : !Row -> !Row
  // expected-remark @below {{kept: `v` goes back to the caller through an inout}}
  %1 = mvsl.copy %v : !mvsl.place<!Row> -> !Row
  %m = mvsl.array [%0, %1] : (!Row, !Row) -> !Grid
  return %m : !Grid
}

// Neither a field nor a temporary is a whole variable.
// CHECK-LABEL:   @no_variable
// CHECK-COUNT-2:   mvsl.copy
func.func @no_variable(%p: !Pair {mvsl.convention = "owned"}) -> !Row {
  %f = mvsl.field %p[0] : !Pair -> !mvsl.place<!Row>
  %t = mvsl.copy %f : !mvsl.place<!Row> -> !Row
  %r = mvsl.copy %t : !Row -> !Row
  mvsl.destroy %t : !Row
  mvsl.destroy %p : !Pair
  return %r : !Row
}
