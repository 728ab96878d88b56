"""lit's shell tests, with a default RUN line for programs that state their own outcome.

This is a module of its own because lit's worker processes must be able to import it.
"""

import shlex
from pathlib import Path

import lit.formats
import lit.TestRunner


class MvslTest(lit.formats.FileBasedTest):
    def execute(self, test, lit_config):
        source = Path(test.getSourcePath())
        states_outcome = source.suffix == ".mvs" and b"RUN:" not in source.read_bytes()
        # The sanitizers watch the compiler, and these two take it through both memory models.
        strategies = " --strategy=naive --strategy=full" if test.config.sanitize else ""
        if test.config.sanitize and test.path_in_suite[0] == "budgets":
            strategies = " --strategy=full"
        # lit pastes paths in unquoted, which would split a checkout's path at its spaces.
        paths = {
            r"%s\b": source,
            r"%S\b": source.parent,
            r"%t\b": lit.TestRunner.getTempPaths(test)[1] + ".tmp",
        }
        return lit.TestRunner.executeShTest(
            test,
            lit_config,
            useExternalSh=False,
            extra_substitutions=[(key, shlex.quote(str(path))) for key, path in paths.items()],
            preamble_commands=[f"%check_outcome %s{strategies}"] if states_outcome else [],
        )
