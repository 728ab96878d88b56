// The rows are unique because they are the empty array, so that must not get a buffer.
// expect: [[0], []]
// expect: [[1], []]
// expect: [[2], []]
// expect: 0
// RUN: %check_outcome %s --strategy='cow --audit --passes=reuse' --strategy='full --audit'
!R = !mvsl.array<i64>
!P = !mvsl.place<!R>
!I = !mvsl.place<i64>
!M = !mvsl.array<!R>
!Q = !mvsl.place<!M>
func.func @main() -> i64 {
  %c0 = arith.constant 0 : i64
  %c1 = arith.constant 1 : i64
  %c2 = arith.constant 2 : i64
  %c3 = arith.constant 3 : i64
  scf.while (%k = %c0) : (i64) -> i64 {
    %g = arith.cmpi slt, %k, %c3 : i64
    scf.condition(%g) %k : i64
  } do {
  ^bb0(%k: i64):
    %e = mvsl.array [] : () -> !R
    %v = mvsl.var "v" : !P
    mvsl.store %e to %v : !R to !P
    %w = mvsl.move %v : !P -> !R
    %n = mvsl.repeat %w, %c2 : !R -> !M
    %m = mvsl.var "m" : !Q
    mvsl.store %n to %m : !M to !Q
    %m0 = mvsl.element %m[%c0] : !Q -> !P
    %u = mvsl.append %k to %m0 : i64 to !P
    mvsl.print %m : !Q
    %z = mvsl.move %m0 : !P -> !R
    %y = mvsl.empty : !R
    mvsl.store %y to %m0 : !R to !P
    mvsl.destroy %m : !Q
    mvsl.store %z to %v : !R to !P
    mvsl.destroy %v : !P
    %next = arith.addi %k, %c1 : i64
    scf.yield %next : i64
  }
  return %c0 : i64
}
