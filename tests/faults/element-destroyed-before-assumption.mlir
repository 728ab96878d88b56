// The assumption is true once the element has been destroyed, so the destroy cannot wait.
// expect: [3, 2]
// RUN: %check_outcome %s --strategy='cow --audit --passes=dead-store' --strategy='full --audit'
!R = !mvsl.array<i64>
!P = !mvsl.place<!R>
!I = !mvsl.place<i64>
!M = !mvsl.array<!R>
!Q = !mvsl.place<!M>
func.func @main() -> !R {
  %c0 = arith.constant 0 : i64
  %c1 = arith.constant 1 : i64
  %c2 = arith.constant 2 : i64
  %c3 = arith.constant 3 : i64
  %r = mvsl.array [%c1, %c2] : (i64, i64) -> !R
  %t = mvsl.copy %r : !R -> !R
  %b = mvsl.var "b" : !P
  mvsl.store %t to %b : !R to !P
  %n = mvsl.array [%r] : (!R) -> !M
  %m = mvsl.var "m" : !Q
  mvsl.store %n to %m : !M to !Q
  %m0 = mvsl.element %m[%c0] : !Q -> !P
  mvsl.destroy %m0 : !P
  mvsl.assume_unique %b : !P
  %b0 = mvsl.element %b[%c0] : !P -> !I
  mvsl.store %c3 to %b0 : i64 to !I
  %e = mvsl.empty : !R
  mvsl.store %e to %m0 : !R to !P
  mvsl.destroy %m : !Q
  %x = mvsl.move %b : !P -> !R
  return %x : !R
}
