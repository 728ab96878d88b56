module attributes {mvsl.format = 1 : i64} {
  func.func @main() -> !mvsl.array<i64> {
    %c0_i64 = arith.constant 0 : i64
    %c9_i64 = arith.constant 9 : i64
    %0 = mvsl.array [%c9_i64, %c9_i64] : (i64, i64) -> !mvsl.array<i64>
    %1 = mvsl.intern %0 least 2 : !mvsl.array<i64> -> !mvsl.array<i64>
    %2 = mvsl.array [%c9_i64, %c9_i64] : (i64, i64) -> !mvsl.array<i64>
    %3 = mvsl.intern %2 least 2 : !mvsl.array<i64> -> !mvsl.array<i64>
    %4 = mvsl.equal %1, %3 : !mvsl.array<i64>, !mvsl.array<i64>
    %5 = arith.extui %4 : i1 to i64
    %6 = mvsl.var "x" : !mvsl.place<!mvsl.array<i64>>
    mvsl.store %3 to %6 : !mvsl.array<i64> to !mvsl.place<!mvsl.array<i64>>
    mvsl.make_unique %6 : !mvsl.place<!mvsl.array<i64>>
    %7 = mvsl.element %6[%c0_i64] : !mvsl.place<!mvsl.array<i64>> -> !mvsl.place<i64>
    mvsl.store %5 to %7 : i64 to !mvsl.place<i64>
    mvsl.print %1 : !mvsl.array<i64>
    mvsl.destroy %1 : !mvsl.array<i64>
    %8 = mvsl.move %6 : !mvsl.place<!mvsl.array<i64>> -> !mvsl.array<i64>
    return %8 : !mvsl.array<i64>
  }
}
