// A constant literal still empties its spare.
// expect: [1, 2]
// expect: []
// RUN: %check_outcome %s --strategy='cow --audit --passes=static-arrays' --strategy='full --audit'
!R = !mvsl.array<i64>
!P = !mvsl.place<!R>
!I = !mvsl.place<i64>
func.func @main() -> !R {
  %c0 = arith.constant 0 : i64
  %c1 = arith.constant 1 : i64
  %c2 = arith.constant 2 : i64
  %s = mvsl.repeat %c2, %c2 : i64 -> !R
  %b = mvsl.var "b" : !P
  mvsl.store %s to %b : !R to !P
  %n = mvsl.refill constant [%c1, %c2] in %b : (i64, i64, !P) -> !R
  mvsl.print %n : !R
  mvsl.destroy %n : !R
  %r = mvsl.move %b : !P -> !R
  return %r : !R
}
