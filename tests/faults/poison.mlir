// docs/dialect.md allows this op.
// expect: 1
// RUN: %check_outcome %s
func.func @main() -> i64 {
  %p = ub.poison : i64
  %c = arith.constant 1 : i64
  %v = mvsl.var : !mvsl.place<i64>
  mvsl.store %c to %v : i64 to !mvsl.place<i64>
  return %c : i64
}
