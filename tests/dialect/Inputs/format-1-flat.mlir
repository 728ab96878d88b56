!Cell = !mvsl.struct<"Cell" {id: i64, at: !mvsl.flat<2 x f64>}>
module attributes {mvsl.format = 1 : i64, mvsl.read_in_place} {
  func.func @main() -> !mvsl.flat<2 x !Cell> {
    %c0_i64 = arith.constant 0 : i64
    %c1_i64 = arith.constant 1 : i64
    %cst = arith.constant 2.500000e+00 : f64
    %0 = mvsl.input %c0_i64, %c1_i64
    %1 = mvsl.empty : !mvsl.flat<2 x !Cell>
    %2 = mvsl.var "cells" : !mvsl.place<!mvsl.flat<2 x !Cell>>
    mvsl.store %1 to %2 : !mvsl.flat<2 x !Cell> to !mvsl.place<!mvsl.flat<2 x !Cell>>
    mvsl.store_at %cst to %2[%0, %c0_i64] along [-1, 1, -1] : f64 to !mvsl.place<!mvsl.flat<2 x !Cell>>
    %3 = mvsl.load_at %2[%0] along [-1, 1] : !mvsl.place<!mvsl.flat<2 x !Cell>> -> !mvsl.flat<2 x f64>
    mvsl.print %3 : !mvsl.flat<2 x f64>
    %4 = mvsl.empty {unread} : !mvsl.array<i64>
    mvsl.destroy %4 : !mvsl.array<i64>
    %5 = mvsl.load %2 : !mvsl.place<!mvsl.flat<2 x !Cell>> -> !mvsl.flat<2 x !Cell>
    return %5 : !mvsl.flat<2 x !Cell>
  }
}
