"""Configures lit for every folder under tests/.

A test is a .mvs, .mlir or .test file outside any Inputs folder. Its RUN lines see the built
commands and LLVM's (FileCheck, not, split-file, count), and these substitutions:

    %exits N COMMAND...   fails unless COMMAND exits with exactly N
    %check_outcome FILE   check_outcome.py: holds a program to its `// expect` comments
    %python               the interpreter that CMake picked
    %source_root          the checkout
    %build_root           the build folder
    %llvm_include         where MLIR's and LLVM's headers are

Two features say how much to run, in `%if`, REQUIRES and UNSUPPORTED:

    long                  MVSL_LONG_TESTS is set, as by `./run test --long`: whole campaigns
    sanitized-slice       sanitized and not long: only what reaches more of the project's C

A .mvs file with no RUN line is given to %check_outcome. To run some tests by hand, name them by
their place in the build folder: `$(llvm-config-22 --bindir)/lit -v build/tests/paper`.
"""

import os
import shlex
import shutil
import subprocess
import sys

config, lit_config = globals()["config"], globals()["lit_config"]
if not hasattr(config, "build_root"):
    lit_config.fatal("name tests by their place in the build folder, as in build/tests/paper")

tests = os.path.join(config.source_root, "tests")
sys.path.insert(0, tests)
from lit_format import MvslTest  # noqa: E402

config.name = "mvsl"
config.test_format = MvslTest()
config.suffixes = [".mvs", ".mlir", ".test"]
config.excludes = ["Inputs", "__pycache__"]
config.test_source_root = tests
config.test_exec_root = os.path.join(config.build_root, "tests")
config.environment["PATH"] = os.pathsep.join(
    [os.path.join(config.build_root, "bin"), config.llvm_bindir, config.environment["PATH"]]
)
# Tests neither wait for a real experiment on this machine nor hold one up.
config.environment["MVSL_EXPERIMENT_LOCK"] = os.path.join(config.test_exec_root, "machine.lock")

config.outcome_options = []
if os.environ.get("MVSL_LONG_TESTS"):
    config.available_features.add("long")
elif config.sanitize:
    config.available_features.add("sanitized-slice")
    config.outcome_options = ["--slice", "--sanitized"]
else:
    config.outcome_options = ["--slice"]
check_outcome = [config.python, os.path.join(tests, "check_outcome.py"), *config.outcome_options]

config.substitutions += [
    ("%exits", shlex.join(["sh", os.path.join(tests, "exits.sh")])),
    ("%check_outcome", shlex.join(check_outcome)),
    ("%python", shlex.quote(config.python)),
    ("%source_root", shlex.quote(config.source_root)),
    ("%build_root", shlex.quote(config.build_root)),
    ("%llvm_include", shlex.quote(config.llvm_includedir)),
]

if config.sanitize:
    config.available_features.add("sanitizers")
    # By default a report exits 1, which a test would take for the compile error that it expects.
    # A program that asks for too much memory must get its run-time error.
    config.environment["ASAN_OPTIONS"] = "exitcode=99:detect_leaks=1:allocator_may_return_null=1"
    config.environment["UBSAN_OPTIONS"] = "exitcode=99:print_stacktrace=1"
if os.path.exists(os.path.join(config.build_root, "bin", "mvsl-fuzz-lexer")):
    config.available_features.add("fuzzers")
if shutil.which("swiftc"):
    config.available_features.add("swift")
if shutil.which("javac"):
    config.available_features.add("jdk")
if shutil.which("chromium"):
    config.available_features.add("chromium")
if shutil.which("valgrind"):
    config.available_features.add("valgrind")
# Each suite asks anew, and importing these would take a second each time.
modules = {"matplotlib": "matplotlib", "distributed": "dask"}
find = "import importlib.util, sys; print(*filter(importlib.util.find_spec, sys.argv[1:]))"
for module in subprocess.check_output([config.python, "-c", find, *modules], text=True).split():
    config.available_features.add(modules[module])
