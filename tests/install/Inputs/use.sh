#!/bin/sh
# use.sh PREFIX CHECKOUT BUILD: uses an install in the current folder, and fails if it refers to the
# checkout or its build.
set -eu
prefix=$1
PATH=$prefix/bin:/usr/bin:/bin

for command in "$prefix"/bin/*; do
  "$command" --help | grep -i usage >/dev/null
  "$command" --version | grep "^$(basename "$command") [0-9]" >/dev/null
done
ldd "$prefix/bin/mvsl" | grep -F "$prefix/bin/../lib/libmvsl.so" >/dev/null
if grep -rlIF -e "$2/" -e "$3/" "$prefix"; then exit 1; fi

mvsl build "$prefix/share/mvsl/benchmarks/sieve.mvs" -o sieve
test "$(./sieve 5000 1)" = 669
mvsl-bench --program=sieve --strategy=full --peer=c --arg=100 --counters-only | grep sieve/c
mvsl-demo --program=sieve --strategy=cow --strategy=full 2>/dev/null | grep '^sieve'
test -s mvsl-demo/strategies.png
grep '"Commit": ' mvsl-demo/experiment.json >/dev/null
mvsl-experiment plan "$prefix/share/mvsl/experiments/smoke.toml" | grep '^in all' >/dev/null
