// Duplicating `a` leaves `b` the only holder, so the assumption is true. It must stay true though
// nothing reads `a` again.
// expect: [2, 2]
// RUN: %check_outcome %s --strategy='cow --passes=dead-store --audit' --strategy='full --audit'
!Row = !mvsl.array<i64>
!Place = !mvsl.place<!Row>
func.func @main() -> !Row {
  %c0 = arith.constant 0 : i64
  %c1 = arith.constant 1 : i64
  %c2 = arith.constant 2 : i64
  %new = mvsl.array [%c1, %c2] : (i64, i64) -> !Row
  %a = mvsl.var "a" : !Place
  mvsl.store %new to %a : !Row to !Place
  %copy = mvsl.copy %a : !Place -> !Row
  %b = mvsl.var "b" : !Place
  mvsl.store %copy to %b : !Row to !Place
  mvsl.make_unique %a : !Place
  %a0 = mvsl.element %a[%c0] : !Place -> !mvsl.place<i64>
  mvsl.store %c0 to %a0 : i64 to !mvsl.place<i64>
  mvsl.assume_unique %b : !Place
  %b0 = mvsl.element %b[%c0] : !Place -> !mvsl.place<i64>
  mvsl.store %c2 to %b0 : i64 to !mvsl.place<i64>
  mvsl.destroy %a : !Place
  %result = mvsl.move %b : !Place -> !Row
  return %result : !Row
}
