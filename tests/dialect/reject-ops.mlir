// The type rules of single ops, types and attributes.
// RUN: mvsl-opt %s --split-input-file --verify-diagnostics -o /dev/null

!Row = !mvsl.array<i64>
func.func @field_of_array(%a: !Row) {
  // expected-error @below {{expects a struct, but found [Int]}}
  %0 = mvsl.field %a[0] : !Row -> !mvsl.place<i64>
  return
}

// -----

!Point = !mvsl.struct<"Point" {x: i64, y: f64}>
func.func @field_past_the_end(%p: !Point) {
  // expected-error @below {{names field 2 of a struct that has 2}}
  %0 = mvsl.field %p[2] : !Point -> !mvsl.place<i64>
  return
}

// -----

!Point = !mvsl.struct<"Point" {x: i64, y: f64}>
func.func @negative_field(%p: !Point) {
  // expected-error @below {{names field -1}}
  %0 = mvsl.field %p[-1] : !Point -> !mvsl.place<i64>
  return
}

// -----

!Point = !mvsl.struct<"Point" {x: i64, y: f64}>
func.func @field_type(%p: !Point) {
  // expected-error @below {{expects a field of type Float, but found Int}}
  %0 = mvsl.field %p[1] : !Point -> !mvsl.place<i64>
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @element_type(%a: !Row, %i: i64) {
  // expected-error @below {{expects an element of type Int, but found Float}}
  %0 = mvsl.element %a[%i] : !Row -> !mvsl.place<f64>
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @environment_of_array(%a: !Row) {
  // expected-error @below {{expects a closure, but found [Int]}}
  %0 = mvsl.environment %a : !Row -> !mvsl.place<i64>
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @payload_of_array(%a: !Row) {
  // expected-error @below {{expects an Any, but found [Int]}}
  %0 = mvsl.payload %a : !Row -> !mvsl.place<i64>
  return
}

// -----

func.func @payload_is_any(%a: !mvsl.any) {
  // expected-error @below {{needs a type that an Any can hold}}
  %0 = mvsl.payload %a : !mvsl.any -> !mvsl.place<!mvsl.any>
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @load_array(%a: !mvsl.place<!Row>) {
  // expected-error @below {{is for trivial values only}}
  %0 = mvsl.load %a : !mvsl.place<!Row> -> !Row
  return
}

// -----

func.func @load_type(%n: !mvsl.place<i64>) {
  // expected-error @below {{expects a result of type Int, but found Float}}
  %0 = mvsl.load %n : !mvsl.place<i64> -> f64
  return
}

// -----

func.func @store_type(%x: f64, %n: !mvsl.place<i64>) {
  // expected-error @below {{expects a value of type Int, but found Float}}
  mvsl.store %x to %n : f64 to !mvsl.place<i64>
  return
}

// -----

func.func @store_to_value(%n: i64) {
  // expected-error @below {{must be a place}}
  mvsl.store %n to %n : i64 to i64
  return
}

// -----

!Point = !mvsl.struct<"Point" {x: i64, y: f64}>
func.func @copy_trivial(%p: !Point) {
  // expected-error @below {{is not for trivial values}}
  %0 = mvsl.copy %p : !Point -> !Point
  return
}

// -----

func.func @destroy_trivial(%n: i64) {
  // expected-error @below {{is not for trivial values}}
  mvsl.destroy %n : i64
  return
}

// -----

!Row = !mvsl.array<i64>
!Grid = !mvsl.array<!Row>
func.func @borrow_type(%a: !Row) {
  // expected-error @below {{expects a result of type [Int], but found [[Int]]}}
  %0 = mvsl.borrow %a : !Row -> !Grid
  return
}

// -----

!Row = !mvsl.array<i64>
!Pair = !mvsl.struct<"Pair" {a: !Row, b: !Row, n: i64}>
func.func @unique_struct(%p: !mvsl.place<!Pair>) {
  // expected-error @below {{expects an array, but found Pair}}
  mvsl.make_unique %p : !mvsl.place<!Pair>
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @array_element(%x: f64) {
  // expected-error @below {{expects an element of type Int}}
  %0 = mvsl.array [%x] : (f64) -> !Row
  return
}

// -----

func.func @array_result() {
  // expected-error @below {{expects an array, but found Int}}
  %0 = mvsl.array [] : () -> i64
  return
}

// -----

!Row = !mvsl.array<i64>
!Grid = !mvsl.array<!Row>
func.func @repeat_element(%n: i64) {
  // expected-error @below {{expects an element of type [Int]}}
  %0 = mvsl.repeat %n, %n : i64 -> !Grid
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @static_number() {
  // expected-error @below {{has a value that is not of its type}}
  %0 = mvsl.static [1.0] : !Row
  return
}

// -----

!Point = !mvsl.struct<"Point" {x: i64, y: f64}>
func.func @static_struct() {
  // expected-error @below {{has a value that is not of its type}}
  %0 = mvsl.static [[1]] : !mvsl.array<!Point>
  return
}

// -----

!Row = !mvsl.array<i64>
!Grid = !mvsl.array<!Row>
func.func @one_list_at_two_types() {
  // expected-error @below {{has a value that is not of its type}}
  %0 = mvsl.static [[[1], [1]]] : !mvsl.array<!mvsl.struct<"S" {a: !Row, b: !Grid}>>
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @append_element(%x: f64, %a: !mvsl.place<!Row>) {
  // expected-error @below {{expects an element of type Int}}
  %0 = mvsl.append %x to %a : f64 to !mvsl.place<!Row>
  return
}

// -----

!Row = !mvsl.array<i64>
func.func @pop_element(%a: !mvsl.place<!Row>) {
  // expected-error @below {{expects an element of type Int}}
  %0 = mvsl.pop %a : !mvsl.place<!Row> -> f64
  return
}

// -----

!Point = !mvsl.struct<"Point" {x: i64, y: f64}>
func.func @too_few_fields(%n: i64) {
  // expected-error @below {{expects 2 fields, but found 1}}
  %0 = mvsl.struct(%n) : (i64) -> !Point
  return
}

// -----

!Point = !mvsl.struct<"Point" {x: i64, y: f64}>
func.func @struct_field(%n: i64) {
  // expected-error @below {{expects a field of type Float}}
  %0 = mvsl.struct(%n, %n) : (i64, i64) -> !Point
  return
}

// -----

func.func @closure_result() {
  // expected-error @below {{expects a closure, but found Int}}
  %0 = mvsl.closure @closure_result() identity "f" : () -> i64
  return
}

// -----

!Fn = !mvsl.closure<(i64) -> i64>
func.func @too_few_arguments(%f: !Fn) {
  // expected-error @below {{expects 1 arguments, but found 0}}
  %0 = mvsl.apply %f() : (!Fn) -> i64
  return
}

// -----

!Fn = !mvsl.closure<(i64) -> i64>
func.func @inout_for_value(%f: !Fn, %n: !mvsl.place<i64>) {
  // expected-error @below {{expects an argument of type Int, but found inout Int}}
  %0 = mvsl.apply %f(%n) : (!Fn, !mvsl.place<i64>) -> i64
  return
}

// -----

!Fn = !mvsl.closure<(i64) -> i64>
func.func @apply_result(%f: !Fn, %n: i64) {
  // expected-error @below {{expects a result of type Int}}
  %0 = mvsl.apply %f(%n) : (!Fn, i64) -> f64
  return
}

// -----

func.func @box_any(%a: !mvsl.any) {
  // expected-error @below {{needs a type that an Any can hold}}
  %0 = mvsl.box %a : !mvsl.any -> !mvsl.any
  return
}

// -----

func.func @cast_to_foreign(%a: !mvsl.any) {
  // expected-error @below {{needs a type that an Any can hold}}
  mvsl.check_cast %a : !mvsl.any to i32
  return
}

// -----

func.func @equal_types(%n: i64, %x: f64) {
  // expected-error @below {{expects a right operand of type Int}}
  %0 = mvsl.equal %n, %x : i64, f64
  return
}

// -----

func.func @opaque_type(%n: i64) {
  // expected-error @below {{expects a result of type Int}}
  %0 = mvsl.opaque %n : i64 -> f64
  return
}

// -----

// expected-error @below {{failed to verify 'element'}}
!T = !mvsl.array<i32>

// -----

// expected-error @below {{failed to verify 'held'}}
!T = !mvsl.place<!mvsl.place<i64>>

// -----

// expected-error @below {{failed to verify 'signature'}}
!T = !mvsl.closure<() -> ()>

// -----

// expected-error @below {{the fields of a struct must be MVSL values}}
!T = !mvsl.struct<"S" {a: i1}>

// -----

// expected-error @below {{must be inside a function}}
%0 = mvsl.empty : !mvsl.any

// -----

// expected-error @below {{is in an IR format that this version cannot read}}
module attributes {mvsl.format = 1000} {}

// -----

// expected-error @below {{is in an IR format that this version cannot read}}
module attributes {mvsl.format = "1"} {}

// -----

// expected-error @below {{has the unknown attribute 'mvsl.inline'}}
func.func @misspelt() attributes {mvsl.inline} {
  return
}

// -----

!Row = !mvsl.array<i64>
// expected-error @below {{has the unknown attribute 'mvsl.owned' on a parameter}}
func.func @misspelt(%a: !Row {mvsl.owned}) {
  return
}

// -----

// expected-error @below {{a flat array needs from 1 to 4096 elements of a trivial type}}
!Rows = !mvsl.flat<2 x !mvsl.array<i64>>

// -----

!Point = !mvsl.struct<"Point" {x: i64, y: i64}>
func.func @index_into_a_struct(%p: !mvsl.flat<2 x !Point>, %i: i64) {
  // expected-error @below {{has an index at step 1, where there is no flat array}}
  %0 = mvsl.load_at %p[%i, %i] along [-1, -1] : !mvsl.flat<2 x !Point> -> i64
  return
}

// -----

func.func @index_too_many(%p: !mvsl.place<!mvsl.flat<2 x i64>>, %i: i64) {
  // expected-error @below {{expects 1 indices, but found 2}}
  mvsl.store_at %i to %p[%i, %i] along [-1] : i64 to !mvsl.place<!mvsl.flat<2 x i64>>
  return
}
