#!/bin/sh
# Starts a command that is written in Python. CMake fills in its name, version and interpreter.
set -eu
prefix=$(dirname "$(dirname "$(readlink -f "$0")")")

# The first python3 on PATH is often not the system's, and then lacks the system's packages.
# A worker of a cluster draws nothing, and so can do without Matplotlib.
choose_python() {
  for module in matplotlib tomllib; do
    for python in '@MVSL_PYTHON@' /usr/bin/python3 python3; do
      "$python" -c 'import importlib.util, sys, tomllib
sys.exit(not importlib.util.find_spec(sys.argv[1]))' "$module" 2>/dev/null && return
    done
  done
  echo '@command@: error: found no Python 3.11 or later; name one in MVSL_PYTHON' >&2
  exit 1
}

python=${MVSL_PYTHON-}
[ -n "$python" ] || choose_python
exec "$python" -B -X utf8 "$prefix/share/mvsl/experiments/launch.py" \
  '@command@' '@PROJECT_VERSION@' "$prefix" "$@"
