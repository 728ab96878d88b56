// The example of docs/dialect.md: var a = [1, 2] in let b = a in a[0] = 2 in _ = print(b) in a
// RUN: mvsl run %s -O0 --audit | FileCheck %s
// RUN: mvsl run %s -O0 --audit --strategy=naive | FileCheck %s
// CHECK:      [1, 2]
// CHECK-NEXT: [2, 2]

!Row = !mvsl.array<i64>

func.func @main() -> !Row {
  %c0 = arith.constant 0 : i64
  %c1 = arith.constant 1 : i64
  %c2 = arith.constant 2 : i64
  %new = mvsl.array [%c1, %c2] : (i64, i64) -> !Row
  %a = mvsl.var "a" : !mvsl.place<!Row>
  mvsl.store %new to %a : !Row to !mvsl.place<!Row>
  %b = mvsl.copy %a as "b" : !mvsl.place<!Row> -> !Row
  mvsl.check_index %a[%c0] : !mvsl.place<!Row>
  mvsl.make_unique %a : !mvsl.place<!Row>
  %first = mvsl.element %a[%c0] : !mvsl.place<!Row> -> !mvsl.place<i64>
  mvsl.store %c2 to %first : i64 to !mvsl.place<i64>
  mvsl.print %b : !Row
  mvsl.destroy %b : !Row
  %result = mvsl.move %a : !mvsl.place<!Row> -> !Row
  return %result : !Row
}
