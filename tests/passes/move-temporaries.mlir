// The copy of a temporary moves if only its destroy follows.
// RUN: mvsl-opt %s --mvsl-move-temporaries=remarks --verify-diagnostics -o %t
// RUN: FileCheck %s < %t
// RUN: mvsl-opt %s --mvsl-move-temporaries --mlir-pass-statistics -o /dev/null 2>&1 \
// RUN:   | FileCheck %s --check-prefix=STATISTICS
// STATISTICS: (S) 1 moved
//
// A second run finds nothing more.
// RUN: mvsl-opt %t --mvsl-move-temporaries | diff %t -

!Row = !mvsl.array<i64>
!Pair = !mvsl.struct<"Pair" {a: !Row, b: !Row, n: i64}>

// CHECK-LABEL: @temporary
// CHECK-NEXT:    %[[T:.*]] = mvsl.array
// CHECK-NEXT:    mvsl.print %[[T]]
// CHECK-NEXT:    %[[A:.*]] = mvsl.move %[[T]] as "a"
// CHECK-NEXT:    return %[[A]]
func.func @temporary(%n: i64) -> !Row {
  %t = mvsl.array [%n] : (i64) -> !Row
  mvsl.print %t : !Row
  // expected-remark @below {{move-temporaries: moved: the source is a temporary}}
  %a = mvsl.copy %t as "a" : !Row -> !Row
  mvsl.destroy %t : !Row
  return %a : !Row
}

// CHECK-LABEL: @used_again
// CHECK:         mvsl.copy
func.func @used_again(%n: i64) -> !Row {
  %t = mvsl.array [%n] : (i64) -> !Row
  %view = mvsl.borrow %t : !Row -> !Row
  %a = mvsl.copy %t : !Row -> !Row
  mvsl.print %view : !Row
  mvsl.destroy %t : !Row
  return %a : !Row
}

// A constant of the program is left to move-last-use, so that each pass can be measured alone.
// CHECK-LABEL:   @named
// CHECK-COUNT-2:   mvsl.copy
func.func @named(%p: !Row) -> !Row {
  %a = mvsl.copy %p as "a" : !Row -> !Row
  %b = mvsl.copy %a : !Row -> !Row
  mvsl.destroy %a : !Row
  return %b : !Row
}

// CHECK-LABEL: @part
// CHECK:         mvsl.copy
func.func @part() -> !Row {
  %t = mvsl.empty : !Pair
  %f = mvsl.field %t[0] : !Pair -> !mvsl.place<!Row>
  %a = mvsl.copy %f : !mvsl.place<!Row> -> !Row
  mvsl.destroy %t : !Pair
  return %a : !Row
}

// CHECK-LABEL: @each_turn
// CHECK:         mvsl.copy
func.func @each_turn(%n: i64) {
  %c = arith.cmpi eq, %n, %n : i64
  %t = mvsl.array [%n] : (i64) -> !Row
  scf.while : () -> () {
    scf.condition(%c)
  } do {
    %a = mvsl.copy %t : !Row -> !Row
    mvsl.destroy %a : !Row
    scf.yield
  }
  mvsl.destroy %t : !Row
  return
}
