// Only its duplicate leaves the frame, so the buffer cannot stay on the stack once the copy is a move.
// expect: [1, 2]
// RUN: %check_outcome %s --strategy='cow --audit --passes=move-temporaries' --strategy='full --audit'
!R = !mvsl.array<i64>
!P = !mvsl.place<!R>
!I = !mvsl.place<i64>
func.func private @make() -> !R attributes {mvsl.noinline} {
  %c0 = arith.constant 0 : i64
  %c1 = arith.constant 1 : i64
  %c2 = arith.constant 2 : i64
  %s = mvsl.array stack [%c1, %c2] : (i64, i64) -> !R
  %t = mvsl.copy %s : !R -> !R
  %b = mvsl.var "b" : !P
  mvsl.store %t to %b : !R to !P
  mvsl.make_unique %b : !P
  mvsl.destroy %s : !R
  %r = mvsl.move %b : !P -> !R
  return %r : !R
}
func.func @main() -> !R {
  %r = func.call @make() : () -> !R
  return %r : !R
}
