// A loop whose test initialises a variable cannot have that test put under a condition.
// expect: [1, 2, 3]
// expect: [0, 0, 0]
// RUN: %check_outcome %s --strategy='cow --audit --passes=unique-loops' --strategy='full --audit'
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
  %r = mvsl.array [%c1, %c2, %c3] : (i64, i64, i64) -> !R
  %t = mvsl.copy %r : !R -> !R
  %b = mvsl.var "b" : !P
  mvsl.store %t to %b : !R to !P
  %i = mvsl.var "i" : !I
  mvsl.store %c0 to %i : i64 to !I
  %j = mvsl.var "j" : !I
  scf.while : () -> () {
    %k = mvsl.load %i : !I -> i64
    mvsl.store %k to %j : i64 to !I
    %g = arith.cmpi slt, %k, %c3 : i64
    scf.condition(%g)
  } do {
    %k = mvsl.load %j : !I -> i64
    mvsl.make_unique %b : !P
    %e = mvsl.element %b[%k] : !P -> !I
    mvsl.store %c0 to %e : i64 to !I
    %n = arith.addi %k, %c1 : i64
    mvsl.store %n to %i : i64 to !I
    scf.yield
  }
  mvsl.print %r : !R
  mvsl.destroy %r : !R
  %x = mvsl.move %b : !P -> !R
  return %x : !R
}
