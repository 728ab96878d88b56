// An element that is emptied is filled again, in the same block, before anything can reach it.
// RUN: mvsl-opt %s --split-input-file --verify-diagnostics -o /dev/null

!Row = !mvsl.array<i64>
!Grid = !mvsl.array<!Row>
func.func @never_filled(%m: !mvsl.place<!Grid> {mvsl.name = "m"}, %i: i64) -> !Row {
  %e = mvsl.element %m[%i] : !mvsl.place<!Grid> -> !mvsl.place<!Row>
  // expected-error @below {{empties `m[…]`, and nothing fills it again}}
  %r = mvsl.move %e : !mvsl.place<!Row> -> !Row
  return %r : !Row
}

// -----

!Row = !mvsl.array<i64>
!Grid = !mvsl.array<!Row>
func.func @never_emptied(%m: !mvsl.place<!Grid> {mvsl.name = "m"}, %i: i64, %r: !Row {mvsl.convention = "owned"}) {
  %e = mvsl.element %m[%i] : !mvsl.place<!Grid> -> !mvsl.place<!Row>
  // expected-error @below {{overwrites `m[…]` and leaks its value}}
  mvsl.store %r to %e : !Row to !mvsl.place<!Row>
  return
}

// -----

!Row = !mvsl.array<i64>
!Grid = !mvsl.array<!Row>
func.func @array_is_read(%m: !mvsl.place<!Grid> {mvsl.name = "m"}, %i: i64) {
  %e = mvsl.element %m[%i] : !mvsl.place<!Grid> -> !mvsl.place<!Row>
  // expected-note @below {{it was emptied here}}
  %r = mvsl.move %e : !mvsl.place<!Row> -> !Row
  // expected-error @below {{may reach `m[…]` while it is empty}}
  mvsl.print %m : !mvsl.place<!Grid>
  mvsl.store %r to %e : !Row to !mvsl.place<!Row>
  return
}

// -----

!Row = !mvsl.array<i64>
!Grid = !mvsl.array<!Row>
func.func @other_index(%m: !mvsl.place<!Grid> {mvsl.name = "m"}, %i: i64, %j: i64) {
  %e = mvsl.element %m[%i] : !mvsl.place<!Grid> -> !mvsl.place<!Row>
  %f = mvsl.element %m[%j] : !mvsl.place<!Grid> -> !mvsl.place<!Row>
  // expected-note @below {{it was emptied here}}
  %r = mvsl.move %e : !mvsl.place<!Row> -> !Row
  // expected-error @below {{may reach `m[…]` while it is empty}}
  mvsl.store %r to %f : !Row to !mvsl.place<!Row>
  return
}

// -----

!Row = !mvsl.array<i64>
!Grid = !mvsl.array<!Row>
func.func @filled_in_a_branch(%m: !mvsl.place<!Grid> {mvsl.name = "m"}, %i: i64) {
  %c = arith.constant true
  %e = mvsl.element %m[%i] : !mvsl.place<!Grid> -> !mvsl.place<!Row>
  // expected-note @below {{it was emptied here}}
  mvsl.destroy %e : !mvsl.place<!Row>
  scf.if %c {
    %r = mvsl.empty : !Row
    // expected-error @below {{may reach `m[…]` while it is empty}}
    mvsl.store %r to %e : !Row to !mvsl.place<!Row>
  }
  return
}

// -----

!Row = !mvsl.array<i64>
!Grid = !mvsl.array<!Row>
func.func @element_of_a_value(%m: !Grid {mvsl.convention = "owned"}, %i: i64) -> !Row {
  %e = mvsl.element %m[%i] : !Grid -> !mvsl.place<!Row>
  // expected-error @below {{which is a value and not a variable}}
  %r = mvsl.move %e : !mvsl.place<!Row> -> !Row
  mvsl.destroy %m : !Grid
  return %r : !Row
}

// -----

!Row = !mvsl.array<i64>
func.func @take_variable(%v: !mvsl.place<!Row> {mvsl.name = "v"}) -> !Row {
  // expected-error @below {{needs an element, but `v` is in no array: move it}}
  %r = mvsl.take %v : !mvsl.place<!Row> -> !Row
  return %r : !Row
}

// -----

!Row = !mvsl.array<i64>
!Grid = !mvsl.array<!Row>
// Accepted: two holes at different constant indices, and a look at the header meanwhile.
func.func @swap_rows(%m: !mvsl.place<!Grid>) {
  %c0 = arith.constant 0 : i64
  %c1 = arith.constant 1 : i64
  mvsl.make_unique %m : !mvsl.place<!Grid>
  %e = mvsl.element %m[%c0] : !mvsl.place<!Grid> -> !mvsl.place<!Row>
  %f = mvsl.element %m[%c1] : !mvsl.place<!Grid> -> !mvsl.place<!Row>
  %r = mvsl.move %e : !mvsl.place<!Row> -> !Row
  mvsl.check_index %m[%c1] : !mvsl.place<!Grid>
  %s = mvsl.move %f : !mvsl.place<!Row> -> !Row
  mvsl.store %s to %e : !Row to !mvsl.place<!Row>
  mvsl.store %r to %f : !Row to !mvsl.place<!Row>
  return
}

// Accepted: a take leaves no hole.
func.func @take_element(%m: !mvsl.place<!Grid>, %i: i64) -> !Row {
  %e = mvsl.element %m[%i] : !mvsl.place<!Grid> -> !mvsl.place<!Row>
  %r = mvsl.take %e : !mvsl.place<!Row> -> !Row
  return %r : !Row
}
