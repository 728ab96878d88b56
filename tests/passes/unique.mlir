// A check goes if the array is unique on every path to it.
// RUN: mvsl-opt %s --mvsl-unique=remarks --verify-diagnostics -o %t
// RUN: FileCheck %s < %t
// RUN: mvsl-opt %s --mvsl-unique --mlir-pass-statistics -o /dev/null 2>&1 \
// RUN:   | FileCheck %s --check-prefix=STATISTICS
// STATISTICS: (S) 5 removed
//
// A second run finds nothing more.
// RUN: mvsl-opt %t --mvsl-unique | diff %t -

!Row = !mvsl.array<i64>
!Grid = !mvsl.array<!Row>

// CHECK-LABEL: @second_check
// CHECK-NEXT:    mvsl.make_unique
// CHECK-NEXT:    mvsl.append
// CHECK-NEXT:    mvsl.assume_unique
func.func @second_check(%v: !mvsl.place<!Row> {mvsl.name = "v"}, %n: i64) {
  // expected-remark @below {{unique: kept: a caller may share `v`}}
  mvsl.make_unique %v : !mvsl.place<!Row>
  %0 = mvsl.append %n to %v : i64 to !mvsl.place<!Row>
  // expected-remark @below {{unique: removed: `v` is unique on every path}}
  mvsl.make_unique %v : !mvsl.place<!Row>
  return
}

// CHECK-LABEL: @new_array_in_a_loop
// CHECK:         } do {
// CHECK-NEXT:      mvsl.assume_unique
func.func @new_array_in_a_loop(%n: i64) {
  %c = arith.cmpi eq, %n, %n : i64
  %a = mvsl.array [%n] : (i64) -> !Row
  %v = mvsl.var : !mvsl.place<!Row>
  mvsl.store %a to %v : !Row to !mvsl.place<!Row>
  scf.while : () -> () {
    scf.condition(%c)
  } do {
    // expected-remark @below {{removed}}
    mvsl.make_unique %v : !mvsl.place<!Row>
    %0 = mvsl.append %n to %v : i64 to !mvsl.place<!Row>
    scf.yield
  }
  mvsl.destroy %v : !mvsl.place<!Row>
  return
}

// CHECK-LABEL: @rows
// CHECK:         mvsl.make_unique %arg0
// CHECK-NEXT:    mvsl.make_unique %[[ROW:[0-9]+]]
// CHECK-NEXT:    mvsl.assume_unique %arg0
// CHECK-NEXT:    mvsl.assume_unique %[[ROW]]
// CHECK-NEXT:    mvsl.make_unique
func.func @rows(%m: !mvsl.place<!Grid>, %i: i64, %j: i64) {
  %row = mvsl.element %m[%i] : !mvsl.place<!Grid> -> !mvsl.place<!Row>
  %other = mvsl.element %m[%j] : !mvsl.place<!Grid> -> !mvsl.place<!Row>
  // expected-remark @below {{kept}}
  mvsl.make_unique %m : !mvsl.place<!Grid>
  // expected-remark @below {{kept}}
  mvsl.make_unique %row : !mvsl.place<!Row>
  // expected-remark @below {{removed}}
  mvsl.make_unique %m : !mvsl.place<!Grid>
  // expected-remark @below {{removed}}
  mvsl.make_unique %row : !mvsl.place<!Row>
  // expected-remark @below {{kept}}
  mvsl.make_unique %other : !mvsl.place<!Row>
  return
}

// CHECK-LABEL: @take
// CHECK:         mvsl.element
// CHECK-NEXT:    mvsl.move
// CHECK-NEXT:    mvsl.empty
// CHECK-NEXT:    mvsl.store
func.func @take(%m: !mvsl.place<!Grid>, %i: i64) -> !Row {
  // expected-remark @below {{kept}}
  mvsl.make_unique %m : !mvsl.place<!Grid>
  %e = mvsl.element %m[%i] : !mvsl.place<!Grid> -> !mvsl.place<!Row>
  // expected-remark @below {{removed}}
  %r = mvsl.take %e : !mvsl.place<!Row> -> !Row
  return %r : !Row
}

// CHECK-LABEL:   @copied_between
// CHECK-COUNT-2:   mvsl.make_unique
func.func @copied_between(%v: !mvsl.place<!Row> {mvsl.name = "v"}) -> !Row {
  // expected-remark @below {{kept: a caller may share}}
  mvsl.make_unique %v : !mvsl.place<!Row>
  %b = mvsl.copy %v : !mvsl.place<!Row> -> !Row
  // expected-remark @below {{kept: `v`}}
  mvsl.make_unique %v : !mvsl.place<!Row>
  return %b : !Row
}

// CHECK-LABEL:   @copied_in_the_turn_before
// CHECK-COUNT-2:   mvsl.make_unique
func.func @copied_in_the_turn_before(%v: !mvsl.place<!Row>, %log: !mvsl.place<!Row>, %n: i64) {
  %c = arith.cmpi eq, %n, %n : i64
  // expected-remark @below {{kept}}
  mvsl.make_unique %v : !mvsl.place<!Row>
  scf.while : () -> () {
    scf.condition(%c)
  } do {
    // expected-remark @below {{kept}}
    mvsl.make_unique %v : !mvsl.place<!Row>
    %b = mvsl.copy %v : !mvsl.place<!Row> -> !Row
    mvsl.destroy %log : !mvsl.place<!Row>
    mvsl.store %b to %log : !Row to !mvsl.place<!Row>
    scf.yield
  }
  return
}

// CHECK-LABEL:   @checked_in_one_arm
// CHECK-COUNT-2:   mvsl.make_unique
func.func @checked_in_one_arm(%v: !mvsl.place<!Row>, %n: i64) {
  %c = arith.cmpi eq, %n, %n : i64
  scf.if %c {
    // expected-remark @below {{kept}}
    mvsl.make_unique %v : !mvsl.place<!Row>
  }
  // expected-remark @below {{kept}}
  mvsl.make_unique %v : !mvsl.place<!Row>
  return
}

// CHECK-LABEL:   @handed_to_a_call
// CHECK-COUNT-2:   mvsl.make_unique
func.func @handed_to_a_call(%v: !mvsl.place<!Row>) -> !Row {
  // expected-remark @below {{kept}}
  mvsl.make_unique %v : !mvsl.place<!Row>
  %r = call @copied_between(%v) : (!mvsl.place<!Row>) -> !Row
  // expected-remark @below {{kept}}
  mvsl.make_unique %v : !mvsl.place<!Row>
  return %r : !Row
}
