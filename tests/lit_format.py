"""lit's shell tests, and programs that state their own outcome.

This is a module of its own because lit's worker processes must be able to import it.
"""

import shlex
from pathlib import Path

import check_outcome
import lit.formats
import lit.Test
import lit.TestRunner


def hold_to_outcome(source, config):
    """Does what %check_outcome does, without the cost of starting Python for each program."""
    words = [str(source), f"--mvsl={config.build_root}/bin/mvsl", *config.outcome_options]
    options = check_outcome.parse_options(words, config.environment)
    report = check_outcome.report_on(source, options)
    command = shlex.join([config.python, check_outcome.__file__, *words])
    verdict = lit.Test.FAIL if report else lit.Test.PASS
    return lit.Test.Result(verdict, "\n".join([command, *report]))


class MvslTest(lit.formats.FileBasedTest):
    def execute(self, test, lit_config):
        source = Path(test.getSourcePath())
        if source.suffix == ".mvs" and b"RUN:" not in source.read_bytes():
            if test.config.unsupported:
                return lit.Test.Result(lit.Test.UNSUPPORTED)
            return hold_to_outcome(source, test.config)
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
        )
