"""Work out what each model reads, and refuse a graph that cannot run."""

import graphlib
import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from pyanalytics.errors import InputError, did_you_mean, quoted
from pyanalytics.warehouse.models import RUNS, Model
from pyanalytics.warehouse.references import references_of

_FILE = re.compile(r"[/\\]|\.(csv|tsv|json|jsonl|ndjson|parquet)(\.gz|\.zst)?$")


@dataclass(frozen=True)
class Step:
    """A model, its statement, and what that reads.

    `mentions` holds every column name in it, or is None if it may take settings without naming them.
    A volatile step depends on something that cannot be followed, such as the date, so it can never be skipped.
    If that may be a table, the step is opaque too, and waits for the steps in `after`.

    A folder of models with source tables of its own is an optional feature. A step there that follows from those tables
    has them all in `feature_sources`. If they are all empty, the feature was not asked for, and the step has no rows.
    """

    model: Model
    object_type: str = "table"
    statement: str = ""
    reads: frozenset[str] = frozenset()
    mentions: frozenset[str] | None = None
    is_volatile: bool = False
    is_opaque: bool = False
    after: frozenset[str] = frozenset()
    feature_sources: frozenset[str] = frozenset()


def plan_steps(models: Sequence[Model], stored: Sequence[Model] = ()) -> dict[str, Step]:
    """Return a step for each model, and for each of the analyst's `stored` objects that the models read, by name.

    A clash, an unknown table or a cycle is an error.
    """
    by_name: dict[str, Model] = {}
    for model in models:
        if (other := by_name.setdefault(model.name, model)) is not model or model.name == RUNS:
            owner = "the record of refreshes" if other is model else other.file or "a table of the inputs"
            raise InputError(f"{model.file}: the name {quoted(model.name)} is taken by {owner}. Rename it.")
    known = {model.name: model for model in stored} | by_name
    steps: dict[str, Step] = {}
    waiting = list(by_name)
    for name in waiting:
        if name in known and name not in steps:
            steps[name] = _step(known[name], known)
            waiting += sorted(steps[name].reads)
    unknown = [
        f"{step.model.file}: {RUNS} is written after every model, so no model can read it. Make a view of your own."
        if name == RUNS
        else f"{step.model.file}: there is no table {quoted(name)}.{did_you_mean(name, known)}"
        for step in steps.values()
        for name in sorted(step.reads - steps.keys())
    ]
    if unknown:
        raise InputError(*unknown)
    try:
        order = list(sorter(steps).static_order())
    except graphlib.CycleError as error:
        cycle = " -> ".join(steps[name].model.file for name in reversed(error.args[1]))
        raise InputError(f"These models read each other in a cycle: {cycle}") from None
    return _opaque_last(_with_features(steps, order), order)


def sorter(steps: dict[str, Step]) -> "graphlib.TopologicalSorter[str]":
    return graphlib.TopologicalSorter({name: sorted(step.reads | step.after) for name, step in steps.items()})


def longest_chains(steps: dict[str, Step]) -> dict[str, int]:
    """Count the steps in the longest chain that waits for each. Those on the critical path should start first."""
    chains = dict.fromkeys(steps, 0)
    for name in reversed(list(sorter(steps).static_order())):
        for read in steps[name].reads:
            chains[read] = max(chains[read], chains[name] + 1)
    return chains


def _with_features(steps: dict[str, Step], order: Sequence[str]) -> dict[str, Step]:
    """Give each step the source tables of its folder, if it follows from any of them."""
    sources: dict[str, set[str]] = defaultdict(set)
    upstream: dict[str, set[str]] = {}
    for name in order:
        upstream[name] = set().union(steps[name].reads, *(upstream[read] for read in steps[name].reads))
        if steps[name].model.kind == "source" and steps[name].model.folder:
            sources[steps[name].model.folder].add(name)
    return {
        name: replace(step, feature_sources=frozenset(own))
        if (own := sources[step.model.folder]) & upstream[name]
        else step
        for name, step in steps.items()
    }


def _opaque_last(steps: dict[str, Step], order: Sequence[str]) -> dict[str, Step]:
    """Run the opaque steps, and those that follow from them, after all the others and one at a time."""
    late: list[str] = []
    for name in order:
        if steps[name].is_opaque or steps[name].reads.intersection(late):
            late.append(name)
    return steps | {name: replace(steps[name], after=frozenset(order) - {*late[at:]}) for at, name in enumerate(late)}


def _step(model: Model, known: Mapping[str, Model]) -> Step:
    if model.kind == "source":
        return Step(model)
    try:
        found = references_of(model)
    except InputError:
        if not model.is_stored:
            raise
        return Step(model, is_volatile=True, is_opaque=True)
    macros = _macros_among(found.calls, known) - {model.name}
    # DuckDB takes a name that is no table, such as 'notes.csv', for a file.
    files = {name for name in found.tables - known.keys() if model.is_stored or _FILE.search(name)} - {RUNS}
    reads = macros | found.tables - files
    if found.calls & {"query", "query_table"}:
        reads |= found.words & known.keys() - {model.name}
    is_opaque = bool(files or found.table_functions - {name.rpartition(".")[2] for name in macros})
    object_type = "macro table" if found.is_table_macro else "table" if model.kind == "python" else model.kind
    is_volatile = is_opaque or found.is_volatile or (model.is_stored and not model.text)
    mentions = None if is_opaque else found.mentions
    return Step(model, object_type, found.statement, frozenset(reads), mentions, is_volatile, is_opaque)


def _macros_among(calls: Collection[str], known: Mapping[str, Model]) -> set[str]:
    return {name for name, model in known.items() if model.kind == "macro" and name.rpartition(".")[2] in calls}
