"""Measures what a folder lacks of an experiment."""

import contextlib
import os
import shutil
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .design.experiment import Experiment
from .errors import Error
from .results import Status
from .schedule.local import LocalPool
from .schedule.pool import Pool
from .schedule.progress import Progress
from .schedule.runner import Runner
from .store.folder import CACHE, Folder
from .store.ledger import Ledger
from .toolchain import Toolchain
from .work.workshop import Workshop


@dataclass(frozen=True)
class Means:
    """How to measure. None of it changes what is measured."""

    toolchain: Toolchain
    jobs: int | None = None
    scheduler: str | None = None
    cache: Path | None = None


@contextlib.contextmanager
def open_pool(experiment: Experiment, folder: Folder, means: Means,
              progress: Progress) -> Iterator[Pool]:
    if means.scheduler is None:
        cache = (means.cache or folder.path / CACHE).absolute()
        workshop = Workshop(means.toolchain, experiment.stamp, cache)
        yield LocalPool(workshop, means.jobs or len(os.sched_getaffinity(0)))
        return
    try:
        from .schedule import cluster
    except ImportError as error:
        raise Error(f"--scheduler needs Dask, and {sys.executable} cannot import '{error.name}'; "
                    "install python3-distributed") from None
    with cluster.connect(means.scheduler) as client:
        yield cluster.ClusterPool(client, means.toolchain, experiment.plan.provenance, progress.say)


def opening(ledger: Ledger) -> str:
    cells = ledger.results().cells.values()
    finished = sum(cell.status is not Status.PENDING for cell in cells)
    progress = f", {finished} finished" if finished else ""
    return f"{ledger.plan.title}: {len(cells)} cell{'s' * (len(cells) > 1)}{progress}"


def measure(experiment: Experiment, folder: Folder, means: Means) -> None:
    progress = Progress(sys.stderr)
    with open_pool(experiment, folder, means, progress) as pool, folder.running():
        if notice := folder.adopt(experiment.plan, experiment.text):
            progress.say(notice)
        ledger = folder.ledger()
        progress.say(opening(ledger))
        try:
            Runner(experiment, ledger, pool, progress, folder.append).run()
        except (Error, OSError, KeyboardInterrupt):
            progress.say("Stopped. What is finished is kept, and the same command goes on from it.")
            raise
        shutil.rmtree(folder.path / CACHE, ignore_errors=True)
