// A literal that is given room cannot be static.
// expect: 9
// expect: [1]
// RUN: %check_outcome %s --strategy='cow --audit --passes=static-arrays' --strategy='full --audit'
!R = !mvsl.array<i64>
!P = !mvsl.place<!R>
!I = !mvsl.place<i64>
func.func @main() -> !R {
  %c1 = arith.constant 1 : i64
  %c9 = arith.constant 9 : i64
  %e = mvsl.array constant [%c1] : (i64) -> !R
  %v = mvsl.var "v" : !P
  mvsl.store %e to %v : !R to !P
  %room = mvsl.reserve %c9 in %v : !P
  mvsl.print %room : i64
  %x = mvsl.move %v : !P -> !R
  return %x : !R
}
