module attributes {mvsl.format = 1 : i64, mvsl.pooled} {
  func.func @main() -> !mvsl.array<i64> {
    %c9_i64 = arith.constant 9 : i64
    %0 = mvsl.var "a" : !mvsl.place<!mvsl.array<i64>>
    %1 = mvsl.empty : !mvsl.array<i64>
    mvsl.store %1 to %0 : !mvsl.array<i64> to !mvsl.place<!mvsl.array<i64>>
    %2 = mvsl.reserve %c9_i64 in %0 : !mvsl.place<!mvsl.array<i64>>
    %3 = mvsl.append fits %2 to %0 : i64 to !mvsl.place<!mvsl.array<i64>>
    %4 = mvsl.move %0 : !mvsl.place<!mvsl.array<i64>> -> !mvsl.array<i64>
    return %4 : !mvsl.array<i64>
  }
}
