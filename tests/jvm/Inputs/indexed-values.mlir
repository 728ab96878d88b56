// Flat arrays that are indexed in Java's locals, and numbers that a loop trades.
!Row = !mvsl.flat<2 x i64>
!Grid = !mvsl.flat<2 x !Row>
func.func private @put(%grid: !mvsl.place<!Grid>, %i: i64, %j: i64, %value: i64) {
  mvsl.store_at %value to %grid[%i, %j] along [-1, -1] : i64 to !mvsl.place<!Grid>
  return
}
func.func @main() -> !Row {
  %c0 = arith.constant 0 : i64
  %c1 = arith.constant 1 : i64
  %c7 = arith.constant 7 : i64
  %empty = mvsl.empty : !Grid
  %grid = mvsl.var : !mvsl.place<!Grid>
  mvsl.store %empty to %grid : !Grid to !mvsl.place<!Grid>
  %last:3 = scf.while (%i = %c0, %j = %c1, %n = %c1) : (i64, i64, i64) -> (i64, i64, i64) {
    %goes = arith.cmpi ult, %n, %c7 : i64
    scf.condition(%goes) %i, %j, %n : i64, i64, i64
  } do {
  ^bb0(%i: i64, %j: i64, %n: i64):
    func.call @put(%grid, %i, %j, %n) : (!mvsl.place<!Grid>, i64, i64, i64) -> ()
    %next = arith.addi %n, %c1 : i64
    scf.yield %j, %i, %next : i64, i64, i64
  }
  %value = mvsl.load %grid : !mvsl.place<!Grid> -> !Grid
  mvsl.print %value : !Grid
  %part = mvsl.load_at %value[%last#0, %last#1] along [-1, -1] : !Grid -> i64
  mvsl.print %part : i64
  %row = mvsl.load_at %value[%last#1] along [-1] : !Grid -> !Row
  return %row : !Row
}
