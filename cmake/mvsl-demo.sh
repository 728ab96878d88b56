#!/bin/sh
# The installed counterpart of `./run demo`. CMake fills in the version and the interpreter.
set -eu

for word in "$@"; do
  case $word in
  --version) exec echo 'mvsl-demo @PROJECT_VERSION@' ;;
  --help | -h) exec cat <<'END' ;;
usage: mvsl-demo [--program=FILE]... [--strategy=S]... [--output=DIR]

Compares the strategies on the benchmark suite, in a table and a figure.

  --program=FILE  a file, or a name from the suite (default: the suite)
  --strategy=S    a strategy and its options (default: all that `mvsl list` names)
  --output=DIR    the folder for the results (default: mvsl-demo)
  --help, --version
END
  esac
done

bin=$(dirname "$(readlink -f "$0")")
# The first python3 on PATH is often not the system's, and then lacks the system's packages.
for python in /usr/bin/python3 '@MVSL_PYTHON@' python3; do
  if "$python" -c 'import matplotlib' 2>/dev/null; then
    exec "$python" -B "$bin/../share/mvsl/experiments/demo.py" --bin="$bin" --output=mvsl-demo "$@"
  fi
done
echo 'mvsl-demo: error: found no python3 that can import matplotlib (python3-matplotlib)' >&2
exit 1
