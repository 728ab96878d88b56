!Point = !mvsl.struct<"Point" {x: i64, y: f64}>
module attributes {mvsl.format = 1 : i64} {
  func.func private @add(%arg0: i64 {mvsl.name = "n"}, %arg1: !Point) -> i64 attributes {mvsl.noinline} {
    %0 = mvsl.field %arg1[0] : !Point -> !mvsl.place<i64>
    %1 = mvsl.load %0 : !mvsl.place<i64> -> i64
    %2 = arith.addi %arg0, %1 : i64
    return %2 : i64
  }
  func.func private @same(%arg0: i64) -> i64 {
    return %arg0 : i64
  }
  func.func private @push(%arg0: !mvsl.place<!mvsl.array<!mvsl.array<i64>>> {mvsl.convention = "inout"}, %arg1: !mvsl.array<i64> {mvsl.convention = "owned"}, %arg2: !mvsl.array<i64> {mvsl.convention = "borrowed"}) {
    mvsl.make_unique %arg0 : !mvsl.place<!mvsl.array<!mvsl.array<i64>>>
    %0 = mvsl.append %arg1 to %arg0 : !mvsl.array<i64> to !mvsl.place<!mvsl.array<!mvsl.array<i64>>>
    %1 = mvsl.copy %arg2 : !mvsl.array<i64> -> !mvsl.array<i64>
    mvsl.assume_unique %arg0 : !mvsl.place<!mvsl.array<!mvsl.array<i64>>>
    %2 = mvsl.append %1 to %arg0 : !mvsl.array<i64> to !mvsl.place<!mvsl.array<!mvsl.array<i64>>>
    return
  }
  func.func private @arrays(%arg0: i64, %arg1: i64) {
    %0 = mvsl.var "grid" : !mvsl.place<!mvsl.array<!mvsl.array<i64>>>
    %1 = mvsl.empty : !mvsl.array<!mvsl.array<i64>>
    mvsl.store %1 to %0 : !mvsl.array<!mvsl.array<i64>> to !mvsl.place<!mvsl.array<!mvsl.array<i64>>>
    %2 = mvsl.repeat %arg1, %arg1 : i64 -> !mvsl.array<i64>
    %3 = mvsl.static [4, 5] : !mvsl.array<i64>
    call @push(%0, %2, %3) : (!mvsl.place<!mvsl.array<!mvsl.array<i64>>>, !mvsl.array<i64>, !mvsl.array<i64>) -> ()
    %4 = mvsl.borrow %0 as "view" : !mvsl.place<!mvsl.array<!mvsl.array<i64>>> -> !mvsl.array<!mvsl.array<i64>>
    mvsl.print %4 : !mvsl.array<!mvsl.array<i64>>
    %5 = mvsl.is_unique %0 : !mvsl.place<!mvsl.array<!mvsl.array<i64>>>
    scf.if %5 {
      %12 = mvsl.pop %0 : !mvsl.place<!mvsl.array<!mvsl.array<i64>>> -> !mvsl.array<i64>
      mvsl.print %12 : !mvsl.array<i64>
      mvsl.destroy %12 : !mvsl.array<i64>
    }
    mvsl.check_index %0[%arg0] : !mvsl.place<!mvsl.array<!mvsl.array<i64>>>
    %6 = mvsl.element %0[%arg0] : !mvsl.place<!mvsl.array<!mvsl.array<i64>>> -> !mvsl.place<!mvsl.array<i64>>
    %7 = mvsl.take %6 : !mvsl.place<!mvsl.array<i64>> -> !mvsl.array<i64>
    %8 = mvsl.move %7 as "row" : !mvsl.array<i64> -> !mvsl.array<i64>
    %9 = mvsl.array constant stack [%arg1, %arg1] : (i64, i64) -> !mvsl.array<i64>
    %10 = mvsl.equal %8, %9 : !mvsl.array<i64>, !mvsl.array<i64>
    scf.if %10 {
      mvsl.print %8 : !mvsl.array<i64>
    }
    %11 = mvsl.count %0 : !mvsl.place<!mvsl.array<!mvsl.array<i64>>>
    mvsl.print %11 : i64
    mvsl.destroy %9 : !mvsl.array<i64>
    mvsl.destroy %8 : !mvsl.array<i64>
    mvsl.destroy %0 : !mvsl.place<!mvsl.array<!mvsl.array<i64>>>
    return
  }
  func.func private @holders(%arg0: i64, %arg1: f64) {
    %0 = mvsl.struct(%arg0, %arg1) : (i64, f64) -> !Point
    %1 = mvsl.closure stack @add(%0) identity "add" : (!Point) -> !mvsl.closure<(i64) -> i64>
    %2 = mvsl.apply %1(%arg0) : (!mvsl.closure<(i64) -> i64>, i64) -> i64
    mvsl.print %2 : i64
    %3 = mvsl.environment %1 : !mvsl.closure<(i64) -> i64> -> !mvsl.place<!Point>
    mvsl.print %3 : !mvsl.place<!Point>
    %4 = mvsl.has_code %1, @add : !mvsl.closure<(i64) -> i64>
    mvsl.destroy %1 : !mvsl.closure<(i64) -> i64>
    %5 = mvsl.closure @same() identity "same" : () -> !mvsl.closure<(i64) -> i64>
    %6 = mvsl.box %5 : !mvsl.closure<(i64) -> i64> -> !mvsl.any
    mvsl.check_cast %6 : !mvsl.any to !mvsl.closure<(i64) -> i64>
    %7 = mvsl.payload %6 : !mvsl.any -> !mvsl.place<!mvsl.closure<(i64) -> i64>>
    mvsl.print %7 : !mvsl.place<!mvsl.closure<(i64) -> i64>>
    mvsl.destroy %6 : !mvsl.any
    return
  }
  func.func private @spares(%arg0: i64) {
    %c3_i64 = arith.constant 3 : i64
    %0 = mvsl.var : !mvsl.place<!mvsl.array<i64>>
    %1 = mvsl.empty : !mvsl.array<i64>
    mvsl.store %1 to %0 : !mvsl.array<i64> to !mvsl.place<!mvsl.array<i64>>
    %2 = mvsl.repeat stack %arg0, %c3_i64 : i64 -> !mvsl.array<i64>
    mvsl.print %2 : !mvsl.array<i64>
    mvsl.retire %2 to %0 : !mvsl.array<i64> to !mvsl.place<!mvsl.array<i64>>
    %3 = mvsl.repeat %c3_i64, %arg0 in %0 : i64, !mvsl.place<!mvsl.array<i64>> -> !mvsl.array<i64>
    mvsl.print %3 : !mvsl.array<i64>
    mvsl.retire %3 to %0 : !mvsl.array<i64> to !mvsl.place<!mvsl.array<i64>>
    %4 = mvsl.refill [%arg0, %c3_i64] in %0 : (i64, i64, !mvsl.place<!mvsl.array<i64>>) -> !mvsl.array<i64>
    mvsl.print %4 : !mvsl.array<i64>
    mvsl.destroy %4 : !mvsl.array<i64>
    mvsl.destroy %0 : !mvsl.place<!mvsl.array<i64>>
    return
  }
  func.func @main() -> !mvsl.array<i64> {
    %c0_i64 = arith.constant 0 : i64
    %c2_i64 = arith.constant 2 : i64
    %c7_i64 = arith.constant 7 : i64
    %cst = arith.constant 6.250000e+00 : f64
    call @arrays(%c0_i64, %c2_i64) : (i64, i64) -> ()
    call @holders(%c7_i64, %cst) : (i64, f64) -> ()
    call @spares(%c2_i64) : (i64) -> ()
    %0 = mvsl.uptime
    %1 = mvsl.input %c0_i64, %c7_i64
    %2 = mvsl.opaque %1 : i64 -> i64
    %3 = mvsl.div %2, %c2_i64
    %4 = mvsl.rem %2, %c2_i64
    %5 = math.sqrt %cst : f64
    %6 = mvsl.to_int %5
    %7 = scf.while (%arg0 = %c0_i64) : (i64) -> i64 {
      %9 = arith.cmpi slt, %arg0, %c7_i64 : i64
      scf.condition(%9) %arg0 : i64
    } do {
    ^bb0(%arg0: i64):
      %9 = arith.addi %arg0, %c2_i64 : i64
      scf.yield %9 : i64
    }
    %8 = mvsl.array [%3, %4, %6, %7] : (i64, i64, i64, i64) -> !mvsl.array<i64>
    return %8 : !mvsl.array<i64>
  }
}
