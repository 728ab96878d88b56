#!/bin/sh
# exits.sh N COMMAND...: succeeds only if COMMAND exits with N. LLVM's `not` cannot tell a
# diagnostic from a wrong command line.
expected=$1
shift
"$@"
status=$?
if [ "$status" -ne "$expected" ]; then
  echo "expected exit status $expected, found $status: $*" >&2
  exit 1
fi
