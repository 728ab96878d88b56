"""Reads a whole experiment file."""

import functools
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from ..errors import Error, suggestion
from ..plan import Plan, Provenance, Timing, subsets
from ..results import (
    FIGURES, INSTRUCTIONS, JAVA, PEERS, USUALLY_DRAWN, Ablation, Comparison, Growth, Synthetic,
)
from ..toolchain import Toolchain, digest
from ..work.bench import runtimes_of
from ..work.lock import machine_lock
from ..work.sources import Source
from . import studies
from .columns import Columns
from .document import Table, Value, parse, read_text
from .programs import Programs

KEYS = (
    "title", "programs", "sizes", *studies.COMPARISON_KEYS, "plugins", "figures", "counters",
    *studies.TIMING_KEYS, "timeout", "seed", *studies.KEYS,
)
# What a study calls its own counterpart of a key of the top.
COUNTERPARTS = {("ablation", "strategies"): "strategy", ("synthetic", "seed"): "first_seed"}


@dataclass(frozen=True)
class Experiment:
    """A plan, and what it takes to carry it out."""

    plan: Plan
    sources: Mapping[str, Source]  # by program
    plugins: tuple[bytes, ...]
    own_plugins: Mapping[str, tuple[bytes, ...]]  # by column
    text: str  # of the file
    stamp: str  # of the toolchain that the plan describes
    files: tuple[Path, ...]  # of the programs that are not the suite's
    notes: tuple[str, ...]  # for the user


def read_figures(top: Table) -> tuple[str, ...]:
    if "figures" in top:
        named = {item.choice("figure", FIGURES) for item in top["figures"].items()}
    else:
        named = set(top) & set(studies.KEYS)
        if "programs" in top or not named:
            named |= {"time", "counters"}
    return tuple(figure for figure in FIGURES if figure in named)


def read_top(root: Value) -> Table:
    for key, value in root.data.items():
        homes = [name for name, keys in studies.KEYS.items() if key in keys]
        if homes and key not in KEYS:
            raise Error(f"'{key}' belongs in [{homes[0]}]{suggestion(key, KEYS)}", value.key_place)
    return root.table(KEYS)


def check_inherited(top: Table, tables: Mapping[str, Table]) -> None:
    """In a file of studies alone, a key at the top that none inherits would be ignored."""
    if "sizes" in top and not any("sizes" in studies.KEYS[name] and "programs" not in table
                                  for name, table in tables.items()):
        raise Error("no study takes these 'sizes'; put them beside the 'programs' that they are "
                    "for", top["sizes"].key_place)
    for key in (*studies.COMPARISON_KEYS, "counters"):
        if key in top and not any(key in studies.KEYS[name] for name in tables):
            raise Error(f"no study takes '{key}'; to compare programs, list 'programs' beside it",
                        top[key].key_place)


def read_study_table(top: Table, name: str) -> Table:
    if name not in top:
        return {}
    if isinstance(top[name].data, dict):
        for key, value in top[name].data.items():
            if key in KEYS and key not in studies.KEYS[name]:
                advice = "it belongs above the first [table] of the file"
                if own := COUNTERPARTS.get((name, key)):
                    advice = f"did you mean '{own}'? If not, {advice}"
                raise Error(f"'{key}' does not apply in [{name}]; {advice}", value.key_place)
    return top[name].table(studies.KEYS[name])


def read_timeout(top: Table, timings: Mapping[str, Timing]) -> float:
    """A repetition starts with trial runs, which together can take about as long as it does."""
    least = 4 * max(timing.min_time for timing in timings.values())
    timeout = top["timeout"].number(0.001, 1e6) if "timeout" in top else max(60, least)
    if timeout < least:
        top["timeout"].refuse(f"'timeout' must be at least four times 'min_time', so {least:g}")
    return timeout


class Reader:
    def __init__(self, root: Value, top: Table, toolchain: Toolchain) -> None:
        self._root, self._top, self._toolchain = root, top, toolchain
        self._figures = read_figures(top)
        self._seed = top["seed"].integer(0) if "seed" in top else 1
        self._tables = {name: read_study_table(top, name)
                        for name in studies.KEYS if name in top or name in self._figures}
        if self._tables and not {"programs", "figures"} & set(top):
            check_inherited(top, self._tables)
        self._programs = Programs(toolchain)
        self._columns = Columns(toolchain, top["plugins"].items(True) if "plugins" in top else [])
        self._studies = studies.Studies(top, self._programs, self._columns)

    def _origin(self, study: str) -> Value:
        return self._top.get(study, self._top.get("figures", self._root))

    def _read_studies(self) -> tuple[
        Comparison | None, Synthetic | None, Ablation | None, Growth | None
    ]:
        """Checks all that the file has, and gives those that a figure shows."""
        read, tables, figures = self._studies, self._tables, set(self._figures)
        synthetic = ablation = growth = None
        read.note_labels()
        if "synthetic" in tables:  # first, since the others may name its programs
            synthetic = read.synthetic(tables["synthetic"], self._origin("synthetic"))
        comparison = read.comparison(self._root, bool({"time", "counters"} & figures))
        if "ablation" in tables:
            ablation = read.ablation(tables["ablation"], self._origin("ablation"), self._seed)
        if "growth" in tables:
            growth = read.growth(tables["growth"], self._origin("growth"))
        return (comparison, synthetic if "synthetic" in figures else None,
                ablation if "ablation" in figures else None,
                growth if "growth" in figures else None)

    def _drawn(self) -> tuple[str, ...]:
        top = self._top
        return self._studies.counters(top["counters"]) if "counters" in top else USUALLY_DRAWN

    def experiment(self, default_title: str, text: str, stamp: str) -> Experiment:
        title = self._top["title"].text() if "title" in self._top else default_title
        timings = {name: studies.read_timing(self._top | self._tables.get(name, {}))
                   for name in ("comparison", *self._tables)}
        timeout = read_timeout(self._top, timings)
        chosen = comparison, synthetic, ablation, growth = self._read_studies()
        drawn, counters = self._drawn(), self._columns.counters()
        measures = [drawn if "counters" in self._figures else (),
                    *(study.measures for study in (ablation, growth) if study)]
        if any(INSTRUCTIONS in each for each in measures):
            counters[INSTRUCTIONS] = self._toolchain.instructions()

        grids = comparison, synthetic.comparison if synthetic else None, growth
        peers = [peer for peer in PEERS if any(grid and peer in grid.columns for grid in grids)]
        peers += [JAVA] * self._columns.use_jvm()
        if ablation:
            self._columns.share_files(ablation.strategy, map(ablation.column, subsets(ablation)))
        read = functools.cache(Path.read_bytes)  # so that a file has one content throughout
        plugins = tuple(map(read, self._columns.plugins))
        own = {column: tuple(map(read, paths))
               for column, paths in self._columns.own_plugins.items()}
        provenance = Provenance(
            self._toolchain.identity(), tuple(map(digest, plugins)), self._toolchain.peers(peers),
            {name: source.identity for name, source in self._programs.sources.items()},
            {column: tuple(map(digest, each)) for column, each in own.items()},
            counters.get(INSTRUCTIONS, ""))
        plan = Plan(title, self._seed, self._figures, timeout, timings, provenance,
                    self._record(provenance, synthetic), *chosen, self._columns.labels, counters,
                    drawn)
        self._check_joined_rows(plan)
        return Experiment(plan, self._programs.sources, plugins, own, text, stamp,
                          tuple(self._programs.files), tuple(self._studies.notes))

    def _check_joined_rows(self, plan: Plan) -> None:
        alone = [study.row for study in plan.studies]
        for columns in {tuple(row.needs) for row in plan.rows.values() if row not in alone}:
            self._columns.check_match(self._top.get("peers", self._root), columns)

    def _record(self, provenance: Provenance, synthetic: Synthetic | None) -> dict[str, str]:
        record = self._toolchain.record()
        plugins = list(zip(self._columns.plugins, provenance.plugins))
        for column, paths in self._columns.own_plugins.items():
            files = list(zip(paths, provenance.own_plugins[column]))
            count = len(runtimes_of(column))
            record |= {f"Runtime {path}": identity for path, identity in files[:count]}
            plugins += files[count:]
        record |= {f"Plugin {path}": identity for path, identity in plugins}
        record |= {f"Column {label}": column for column, label in self._columns.labels.items()}
        if provenance.instructions:
            record["Instructions"] = provenance.instructions
        record |= {f"Peer {name}": compiler for name, compiler in provenance.peers.items()}
        record["Seed"] = str(self._seed)
        if synthetic:
            seeds = [name.rpartition("-")[2] for name in synthetic.writes]
            record["Seeds of synthetic programs"] = f"{seeds[0]} to {seeds[-1]}"
        return record


def read_experiment(path: Path, toolchain: Toolchain, changes: Table | None = None) -> Experiment:
    """`changes` take the place of keys at the top of the file."""
    text, stamp = read_text(path), toolchain.stamp()
    root = parse(path, text)
    top = read_top(root) | (changes or {})
    if not top:
        root.refuse('the file is empty; the least experiment is programs = ["suite"]')
    with machine_lock():
        return Reader(root, top, toolchain).experiment(path.stem, text, stamp)
