// The array in a borrowed parameter has two holders here, so the test of it is false.
// expect: 0
// RUN: %check_outcome %s --strategy='cow --passes=unique --audit' --strategy='cow --passes=unique-calls'
!Row = !mvsl.array<i64>
!Box = !mvsl.struct<"Box" {items: !Row}>
func.func private @alone(%b: !Box) -> i64 {
  %items = mvsl.field %b[0] : !Box -> !mvsl.place<!Row>
  %u = mvsl.is_unique %items : !mvsl.place<!Row>
  %r = arith.extui %u : i1 to i64
  return %r : i64
}
func.func @main() -> i64 {
  %c1 = arith.constant 1 : i64
  %a = mvsl.array [%c1] : (i64) -> !Row
  %c = mvsl.copy %a : !Row -> !Row
  %b = mvsl.struct(%c) : (!Row) -> !Box
  %r = func.call @alone(%b) : (!Box) -> i64
  mvsl.destroy %b : !Box
  mvsl.destroy %a : !Row
  return %r : i64
}
