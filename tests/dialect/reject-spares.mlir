// The rules of the ops that reuse a buffer, and of `repeat` on the stack.
// RUN: mvsl-opt %s --split-input-file --verify-diagnostics -o /dev/null

!Row = !mvsl.array<i64>
func.func @refill_from_another_type(%n: i64, %spare: !mvsl.place<!mvsl.array<f64>>) {
  // expected-error @below {{a spare}}
  %a = mvsl.refill [%n] in %spare : (i64, !mvsl.place<!mvsl.array<f64>>) -> !Row
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @refill_with_another_element(%x: f64, %spare: !mvsl.place<!Row>) {
  // expected-error @below {{Float}}
  %a = mvsl.refill [%x] in %spare : (f64, !mvsl.place<!Row>) -> !Row
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @repeat_in_another_type(%n: i64, %spare: !mvsl.place<!mvsl.array<f64>>) {
  // expected-error @below {{a spare}}
  %a = mvsl.repeat %n, %n in %spare : i64, !mvsl.place<!mvsl.array<f64>> -> !Row
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @retire_a_number(%n: i64, %spare: !mvsl.place<i64>) {
  // expected-error @below {{expects an array}}
  mvsl.retire %n to %spare : i64 to !mvsl.place<i64>
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @retire_to_another_type(%a: !Row, %spare: !mvsl.place<!mvsl.array<f64>>) {
  // expected-error @below {{a spare}}
  mvsl.retire %a to %spare : !Row to !mvsl.place<!mvsl.array<f64>>
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @stack_of_unknown_size(%n: i64) {
  // expected-error @below {{needs a constant count}}
  %a = mvsl.repeat stack %n, %n : i64 -> !Row
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @stack_of_nothing(%n: i64) {
  %count = arith.constant 0 : i64
  // expected-error @below {{needs a constant count from 1 to 65536}}
  %a = mvsl.repeat stack %n, %count : i64 -> !Row
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @stack_too_large(%n: i64) {
  %count = arith.constant 65537 : i64
  // expected-error @below {{needs a constant count from 1 to 65536}}
  %a = mvsl.repeat stack %n, %count : i64 -> !Row
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @stack_and_spare(%n: i64, %spare: !mvsl.place<!Row>) {
  %count = arith.constant 2 : i64
  // expected-error @below {{and no spare}}
  %a = mvsl.repeat stack %n, %count in %spare : i64, !mvsl.place<!Row> -> !Row
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @retire_a_borrow(%a: !Row, %spare: !mvsl.place<!Row>) {
  // expected-error @below {{borrowed}}
  mvsl.retire %a to %spare : !Row to !mvsl.place<!Row>
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @use_after_retire(%n: i64, %spare: !mvsl.place<!Row>) {
  %a = mvsl.array [%n] : (i64) -> !Row
  // expected-note @below {{that was here}}
  mvsl.retire %a to %spare : !Row to !mvsl.place<!Row>
  // expected-error @below {{after it was moved or destroyed}}
  mvsl.print %a : !Row
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @spare_never_filled(%n: i64) {
  %spare = mvsl.var : !mvsl.place<!Row>
  // expected-error @below {{before its variable is initialised}}
  %a = mvsl.refill [%n] in %spare : (i64, !mvsl.place<!Row>) -> !Row
  mvsl.destroy %a : !Row
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @spare_is_borrowed(%n: i64, %spare: !mvsl.place<!Row>) {
  %view = mvsl.borrow %spare : !mvsl.place<!Row> -> !Row
  // expected-note @below {{the write is here}}
  %a = mvsl.repeat %n, %n in %spare : i64, !mvsl.place<!Row> -> !Row
  // expected-error @below {{after a write to its source}}
  mvsl.print %view : !Row
  mvsl.destroy %a : !Row
  return
}
