// Callees come before their callers, except within a cycle.
// RUN: mvsl-opt %s --mvsl-print-call-graph --verify-diagnostics -o /dev/null

// expected-remark-re @below {{print-call-graph: @main: number 4 from the bottom, open{{$}}}}
func.func @main() {
  // expected-remark @below {{@ping: called by @main}}
  call @ping() : () -> ()
  %f = mvsl.closure @code() identity "code" : () -> !mvsl.closure<(i64) -> i64>
  mvsl.destroy %f : !mvsl.closure<(i64) -> i64>
  return
}

// expected-remark-re @below {{@ping: number {{[23]}} from the bottom, recursive{{$}}}}
func.func private @ping() {
  // expected-remark @below {{@pong: called by @ping}}
  call @pong() : () -> ()
  return
}

// expected-remark-re @below {{@pong: number {{[23]}} from the bottom, recursive{{$}}}}
func.func private @pong() {
  // expected-remark @below {{@ping: called by @pong}}
  call @ping() : () -> ()
  // expected-remark @below {{@leaf: called by @pong}}
  call @leaf() : () -> ()
  return
}

// expected-remark-re @below {{@leaf: number 1 from the bottom{{$}}}}
func.func private @leaf() {
  return
}

// expected-remark-re @below {{@code: number 5 from the bottom, open{{$}}}}
func.func private @code(%n: i64) -> i64 {
  return %n : i64
}

// expected-remark @below {{@orphan: number 6 from the bottom, unreachable}}
func.func private @orphan() {
  return
}
