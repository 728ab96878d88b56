// Calling a placeholder is a run-time error, also where the variable once held a known function.
// The run should print nothing and end with status 3.
// RUN: %exits 3 mvsl run %s --passes=devirtualize --audit 2>&1 | FileCheck %s
// RUN: %exits 3 mvsl run %s --strategy=full 2>&1 | FileCheck %s
// CHECK: runtime error: call of a closure that mvsl.empty made
!F = !mvsl.closure<() -> i64>
func.func private @seven() -> i64 {
  %c7 = arith.constant 7 : i64
  return %c7 : i64
}
func.func @main() -> i64 {
  %f = mvsl.var "f" : !mvsl.place<!F>
  %real = mvsl.closure @seven() identity "seven" : () -> !F
  mvsl.store %real to %f : !F to !mvsl.place<!F>
  mvsl.destroy %f : !mvsl.place<!F>
  %none = mvsl.empty : !F
  mvsl.store %none to %f : !F to !mvsl.place<!F>
  %g = mvsl.move %f : !mvsl.place<!F> -> !F
  %r = mvsl.apply %g() : (!F) -> i64
  mvsl.destroy %g : !F
  return %r : i64
}
