// A loop writes one field of every row while another field of a row is borrowed. A version of the
// loop must not add a write to the whole array.
// expect: [1]
// expect: [Pair([1], [0]), Pair([1], [1]), Pair([1], [2])]
// RUN: %check_outcome %s --strategy='cow --passes=unique-loops --audit' --strategy='full --audit'
!Row = !mvsl.array<i64>
!Pair = !mvsl.struct<"Pair" {x: !Row, y: !Row}>
!All = !mvsl.array<!Pair>
func.func @main() -> !All {
  %c0 = arith.constant 0 : i64
  %c1 = arith.constant 1 : i64
  %c3 = arith.constant 3 : i64
  %x = mvsl.array [%c1] : (i64) -> !Row
  %y = mvsl.array [%c1] : (i64) -> !Row
  %pair = mvsl.struct(%x, %y) : (!Row, !Row) -> !Pair
  %new = mvsl.repeat %pair, %c3 : !Pair -> !All
  %m = mvsl.var "m" : !mvsl.place<!All>
  mvsl.store %new to %m : !All to !mvsl.place<!All>
  mvsl.make_unique %m : !mvsl.place<!All>
  %m0 = mvsl.element %m[%c0] : !mvsl.place<!All> -> !mvsl.place<!Pair>
  %m0x = mvsl.field %m0[0] : !mvsl.place<!Pair> -> !mvsl.place<!Row>
  %seen = mvsl.borrow %m0x : !mvsl.place<!Row> -> !Row
  %i = mvsl.var "i" : !mvsl.place<i64>
  mvsl.store %c0 to %i : i64 to !mvsl.place<i64>
  scf.while : () -> () {
    %k = mvsl.load %i : !mvsl.place<i64> -> i64
    %goes = arith.cmpi slt, %k, %c3 : i64
    scf.condition(%goes)
  } do {
    %k = mvsl.load %i : !mvsl.place<i64> -> i64
    %mk = mvsl.element %m[%k] : !mvsl.place<!All> -> !mvsl.place<!Pair>
    %mky = mvsl.field %mk[1] : !mvsl.place<!Pair> -> !mvsl.place<!Row>
    mvsl.make_unique %mky : !mvsl.place<!Row>
    %cell = mvsl.element %mky[%c0] : !mvsl.place<!Row> -> !mvsl.place<i64>
    mvsl.store %k to %cell : i64 to !mvsl.place<i64>
    %next = arith.addi %k, %c1 : i64
    mvsl.store %next to %i : i64 to !mvsl.place<i64>
    scf.yield
  }
  mvsl.print %seen : !Row
  %result = mvsl.move %m : !mvsl.place<!All> -> !All
  return %result : !All
}
