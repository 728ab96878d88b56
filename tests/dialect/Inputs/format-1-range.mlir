module attributes {mvsl.format = 1 : i64} {
  func.func @main() -> !mvsl.array<i64> {
    %c0_i64 = arith.constant 0 : i64
    %c9_i64 = arith.constant 9 : i64
    %0 = mvsl.array [%c9_i64] : (i64) -> !mvsl.array<i64>
    %1 = mvsl.count %0 : !mvsl.array<i64>
    %2 = mvsl.box %0 : !mvsl.array<i64> -> !mvsl.any
    %3 = mvsl.var "x" : !mvsl.place<!mvsl.any>
    mvsl.store %2 to %3 : !mvsl.any to !mvsl.place<!mvsl.any>
    mvsl.check_range %c0_i64, %1
    %4 = mvsl.payload %3 : !mvsl.place<!mvsl.any> -> !mvsl.place<!mvsl.array<i64>>
    %5 = mvsl.take %4 : !mvsl.place<!mvsl.array<i64>> -> !mvsl.array<i64>
    mvsl.destroy %3 : !mvsl.place<!mvsl.any>
    return %5 : !mvsl.array<i64>
  }
}
