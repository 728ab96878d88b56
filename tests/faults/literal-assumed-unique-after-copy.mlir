// The copy is the only holder once its source has ended, so the assumption is true. The literal
// must not become static.
// expect: [2, 2]
// RUN: %check_outcome %s --strategy='cow --passes=static-arrays --audit' --strategy='full --audit'
!Row = !mvsl.array<i64>
func.func @main() -> !Row {
  %c0 = arith.constant 0 : i64
  %c1 = arith.constant 1 : i64
  %c2 = arith.constant 2 : i64
  %new = mvsl.array constant [%c1, %c2] : (i64, i64) -> !Row
  %a = mvsl.move %new as "a" : !Row -> !Row
  %copy = mvsl.copy %a : !Row -> !Row
  mvsl.destroy %a : !Row
  %b = mvsl.var "b" : !mvsl.place<!Row>
  mvsl.store %copy to %b : !Row to !mvsl.place<!Row>
  mvsl.assume_unique %b : !mvsl.place<!Row>
  %first = mvsl.element %b[%c0] : !mvsl.place<!Row> -> !mvsl.place<i64>
  mvsl.store %c2 to %first : i64 to !mvsl.place<i64>
  %result = mvsl.move %b : !mvsl.place<!Row> -> !Row
  return %result : !Row
}
