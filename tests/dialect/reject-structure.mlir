// What a module of MVSL code may be made of.
// RUN: mvsl-opt %s --split-input-file --verify-diagnostics -o /dev/null

!Row = !mvsl.array<i64>
func.func @foreign_op(%a: !Row, %n: i64) {
  // expected-error @below {{'arith.divsi' op is not supported in MVSL code}}
  %0 = arith.divsi %n, %n : i64
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @for_loop(%a: !Row, %n: i64) {
  // expected-error @below {{'scf.for' op is not supported in MVSL code}}
  scf.for %i = %n to %n step %n : i64 {}
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @narrow_number(%a: !Row) {
  // expected-error @below {{is supported on i64, f64 and i1 only}}
  %0 = arith.constant 1 : i32
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @select_array(%a: !Row) {
  %c = arith.constant true
  // expected-error @below {{is supported on i64, f64 and i1 only}}
  %0 = arith.select %c, %a, %a : !Row
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @branch_gives_array(%a: !Row) {
  %c = arith.constant true
  // expected-error @below {{may carry only i64, f64 and i1}}
  %0 = scf.if %c -> !Row {
    scf.yield %a : !Row
  } else {
    scf.yield %a : !Row
  }
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @loop_carries_place(%a: !mvsl.place<!Row>) {
  %c = arith.constant false
  // expected-error @below {{may carry only i64, f64 and i1}}
  scf.while (%p = %a) : (!mvsl.place<!Row>) -> () {
    scf.condition(%c)
  } do {
    scf.yield %a : !mvsl.place<!Row>
  }
  return
}

// -----

!Fn = !mvsl.closure<(i64) -> i64>
func.func @missing_code() -> !Fn {
  // expected-error @below {{names a function that the module lacks}}
  %f = mvsl.closure @absent() identity "f" : () -> !Fn
  return %f : !Fn
}

// -----

!Fn = !mvsl.closure<(i64) -> i64>
func.func @code_lacks_environment(%n: i64) -> i64 {
  // expected-error @below {{needs code that takes the closure's parameters and then its environment}}
  %f = mvsl.closure @code_lacks_environment(%n) identity "f" : (i64) -> !Fn
  mvsl.destroy %f : !Fn
  return %n : i64
}

// -----

!Row = !mvsl.array<i64>
!Fn = !mvsl.closure<(i64) -> i64>
func.func @code_owns_environment(%n: i64, %a: !Row {mvsl.convention = "owned"}) -> i64 {
  // expected-error @below {{owns none of them}}
  %f = mvsl.closure @code_owns_environment(%a) identity "f" : (!Row) -> !Fn
  mvsl.destroy %f : !Fn
  return %n : i64
}

// -----

!Row = !mvsl.array<i64>
func.func @wrong_call(%a: !Row, %n: i64) {
  // expected-error @below {{does not have the type of its callee}}
  call @wrong_call(%n) : (i64) -> ()
  return
}

// -----

!Row = !mvsl.array<i64>
// expected-error @below {{has a parameter 1 that is no MVSL value or place}}
func.func @bit_parameter(%a: !Row, %c: i1) {
  return
}

// -----

!Row = !mvsl.array<i64>
// expected-error @below {{has a wrong convention on parameter 0}}
func.func @owned_place(%a: !mvsl.place<!Row> {mvsl.convention = "owned"}) {
  return
}

// -----

!Row = !mvsl.array<i64>
// expected-error @below {{has a wrong convention on parameter 0}}
func.func @inout_value(%a: !Row {mvsl.convention = "inout"}) {
  return
}

// -----

!Row = !mvsl.array<i64>
// expected-error @below {{must give one MVSL value, or none}}
func.func @gives_place(%a: !mvsl.place<!Row>) -> !mvsl.place<!Row> {
  return %a : !mvsl.place<!Row>
}

// -----

!Row = !mvsl.array<i64>
// expected-error @below {{must give one MVSL value, or none}}
func.func @gives_two(%a: !Row, %n: i64) -> (i64, i64) {
  return %n, %n : i64, i64
}

// -----

!Row = !mvsl.array<i64>
// expected-error @below {{must have a body of one block}}
func.func @two_blocks(%a: !Row) {
  cf.br ^end
^end:
  return
}

// -----

!Row = !mvsl.array<i64>
// The type of a result is all that shows this to be MVSL code.
// expected-error @below {{must have a body of one block}}
func.func private @external() -> !Row
func.func @caller() {
  %a = call @external() : () -> !Row
  return
}

// -----

!Row = !mvsl.array<i64>
// expected-error @below {{a module of MVSL code holds only functions}}
module {}
func.func @beside_a_module(%a: !Row) {
  return
}

// -----

// Accepted: a module with nothing of the dialect is not held to its rules.
func.func @other_code(%n: i32) -> i32 {
  %0 = arith.divsi %n, %n : i32
  return %0 : i32
}
