module attributes {mvsl.counters = ["idle", "steps"], mvsl.format = 1 : i64} {
  func.func @main() -> i64 {
    %c7_i64 = arith.constant 7 : i64
    mvsl.tally "steps", %c7_i64
    mvsl.tally "steps", %c7_i64
    return %c7_i64 : i64
  }
}
