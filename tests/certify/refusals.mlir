// Each module has one write that may go to a shared buffer.
// RUN: mvsl-opt %s --mvsl-certify --split-input-file --verify-diagnostics -o /dev/null
// RUN: %exits 1 mvsl-opt %s --mvsl-certify --split-input-file -o /dev/null

!Row = !mvsl.array<i64>
// expected-note @below {{a caller may share it}}
func.func @unseen_caller(%a: !mvsl.place<!Row> {mvsl.name = "a"}, %x: i64) {
  // expected-error @below {{cannot prove that `a` is unique for this write}}
  mvsl.append %x to %a : i64 to !mvsl.place<!Row>
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @copied_in_last_iteration(%a: !mvsl.place<!Row> {mvsl.name = "a"}, %x: i64) {
  mvsl.make_unique %a : !mvsl.place<!Row>
  scf.while : () -> () {
    %go = arith.cmpi ne, %x, %x : i64
    scf.condition(%go)
  } do {
    // expected-error @below {{cannot prove that `a` is unique as assumed}}
    mvsl.assume_unique %a : !mvsl.place<!Row>
    // expected-note @below {{it is copied here}}
    %b = mvsl.copy %a : !mvsl.place<!Row> -> !Row
    mvsl.destroy %b : !Row
    scf.yield
  }
  return
}

// -----

!Row = !mvsl.array<i64>
func.func private @keep(%a: !Row) -> !Row {
  %b = mvsl.copy %a : !Row -> !Row
  return %b : !Row
}
func.func @copied_by_callee(%a: !mvsl.place<!Row> {mvsl.name = "a"}, %x: i64) -> !Row {
  mvsl.make_unique %a : !mvsl.place<!Row>
  %lent = mvsl.borrow %a : !mvsl.place<!Row> -> !Row
  // expected-note @below {{this call may share it}}
  %b = func.call @keep(%lent) : (!Row) -> !Row
  // expected-error @below {{cannot prove that `a` is unique}}
  mvsl.append %x to %a : i64 to !mvsl.place<!Row>
  return %b : !Row
}

// -----

// The row that was checked is that of the iteration before.
!Row = !mvsl.array<i64>
!Rows = !mvsl.array<!Row>
// expected-note @below {{a caller may share it}}
func.func @stale_index(%m: !mvsl.place<!Rows> {mvsl.name = "m"}, %x: i64) {
  %c0 = arith.constant 0 : i64
  %c1 = arith.constant 1 : i64
  %waits = mvsl.var : !mvsl.place<i64>
  mvsl.store %c1 to %waits : i64 to !mvsl.place<i64>
  mvsl.make_unique %m : !mvsl.place<!Rows>
  scf.while : () -> () {
    %go = arith.cmpi ne, %x, %c0 : i64
    scf.condition(%go)
  } do {
    %i = mvsl.opaque %x : i64 -> i64
    %row = mvsl.element %m[%i] : !mvsl.place<!Rows> -> !mvsl.place<!Row>
    %flag = mvsl.load %waits : !mvsl.place<i64> -> i64
    %first = arith.cmpi ne, %flag, %c0 : i64
    scf.if %first {
      mvsl.make_unique %row : !mvsl.place<!Row>
      mvsl.store %c0 to %waits : i64 to !mvsl.place<i64>
    }
    // expected-error @below {{cannot prove that `m[…]` is unique}}
    mvsl.append %x to %row : i64 to !mvsl.place<!Row>
    scf.yield
  }
  return
}

// -----

// The copied row may be the one that was checked.
!Row = !mvsl.array<i64>
!Rows = !mvsl.array<!Row>
func.func @other_index(%m: !mvsl.place<!Rows> {mvsl.name = "m"}, %i: i64, %j: i64) -> !Row {
  %row = mvsl.element %m[%i] : !mvsl.place<!Rows> -> !mvsl.place<!Row>
  %other = mvsl.element %m[%j] : !mvsl.place<!Rows> -> !mvsl.place<!Row>
  mvsl.make_unique %m : !mvsl.place<!Rows>
  mvsl.make_unique %row : !mvsl.place<!Row>
  // expected-note @below {{it is copied here}}
  %kept = mvsl.copy %other : !mvsl.place<!Row> -> !Row
  // expected-error @below {{cannot prove that `m[…]` is unique}}
  mvsl.append %i to %row : i64 to !mvsl.place<!Row>
  return %kept : !Row
}

// -----

// The test is out of date.
!Row = !mvsl.array<i64>
func.func @stale_test(%a: !mvsl.place<!Row> {mvsl.name = "a"}, %x: i64) -> !Row {
  %unique = mvsl.is_unique %a : !mvsl.place<!Row>
  // expected-note @below {{it is copied here}}
  %b = mvsl.copy %a : !mvsl.place<!Row> -> !Row
  scf.if %unique {
    // expected-error @below {{cannot prove that `a` is unique}}
    mvsl.append %x to %a : i64 to !mvsl.place<!Row>
  }
  return %b : !Row
}

// -----

// The element that did not exist does now.
!Row = !mvsl.array<i64>
!Rows = !mvsl.array<!Row>
// expected-note @below {{a caller may share it}}
func.func @grown(%m: !mvsl.place<!Rows> {mvsl.name = "m"}, %r: !Row, %i: i64) {
  %row = mvsl.element %m[%i] : !mvsl.place<!Rows> -> !mvsl.place<!Row>
  mvsl.make_unique %m : !mvsl.place<!Rows>
  %count = mvsl.count %m : !mvsl.place<!Rows>
  %exists = arith.cmpi ult, %i, %count : i64
  scf.if %exists {
    mvsl.make_unique %row : !mvsl.place<!Row>
  }
  mvsl.assume_unique %row : !mvsl.place<!Row>
  %shared = mvsl.copy %r : !Row -> !Row
  mvsl.append %shared to %m : !Row to !mvsl.place<!Rows>
  // expected-error @below {{cannot prove that `m[…]` is unique}}
  mvsl.append %i to %row : i64 to !mvsl.place<!Row>
  return
}

// -----

// A premise is not trusted, even where no write needs it.
!Row = !mvsl.array<i64>
func.func private @wants(%a: !mvsl.place<!Row> {mvsl.premises = [array<i64>]}) {
  return
}
// expected-note @below {{a caller may share it}}
func.func @false_premise(%a: !mvsl.place<!Row> {mvsl.name = "a"}) {
  // expected-error @below {{cannot prove that `a` is unique as the callee's premise says}}
  func.call @wants(%a) : (!mvsl.place<!Row>) -> ()
  return
}

// -----

!Row = !mvsl.array<i64>
// expected-note @below {{a caller may share it}}
func.func @public_premise(%a: !mvsl.place<!Row> {mvsl.premises = [array<i64>]}) {
  // expected-error @below {{as its premise says, whoever calls the function}}
  return
}

// -----

!Row = !mvsl.array<i64>
!Rows = !mvsl.array<!Row>
func.func @false_summary(%n: i64) -> !Rows attributes {mvsl.summary = [array<i64>, array<i64: -1>]} {
  %row = mvsl.array [%n] : (i64) -> !Row
  // expected-note @below {{it may be shared from the start}}
  %rows = mvsl.repeat %row, %n : !Row -> !Rows
  // expected-error @below {{as the function's summary says}}
  return %rows : !Rows
}

// -----

// expected-error @below {{needs 'mvsl.premises' to list paths to arrays of an owned or inout parameter}}
func.func @no_such_path(%a: !mvsl.place<!mvsl.array<i64>> {mvsl.premises = [array<i64: -1>]}) {
  return
}
