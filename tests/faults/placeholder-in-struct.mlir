// The closure inside the placeholder of a struct is a placeholder too.
// RUN: %exits 3 mvsl run %s --strategy=full 2>&1 | FileCheck %s
// CHECK: runtime error: call of a closure that mvsl.empty made
!F = !mvsl.closure<() -> i64>
!S = !mvsl.struct<"S" {f: !F}>
func.func private @seven() -> i64 {
  %c7 = arith.constant 7 : i64
  return %c7 : i64
}
func.func @main() -> i64 {
  %real = mvsl.closure @seven() identity "seven" : () -> !F
  %full = mvsl.struct(%real) : (!F) -> !S
  mvsl.destroy %full : !S
  %none = mvsl.empty : !S
  %field = mvsl.field %none[0] : !S -> !mvsl.place<!F>
  %f = mvsl.borrow %field : !mvsl.place<!F> -> !F
  %r = mvsl.apply %f() : (!F) -> i64
  mvsl.destroy %none : !S
  return %r : i64
}
