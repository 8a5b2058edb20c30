"""Work out what each model reads, and refuse a graph that cannot run."""

import graphlib
from collections.abc import Collection, Sequence
from dataclasses import dataclass

import sqlglot
from sqlglot import TokenType, exp
from sqlglot.errors import ParseError, SqlglotError

from pyanalytics.errors import InputError, did_you_mean, quoted
from pyanalytics.warehouse.models import Model

CATALOG_SCHEMAS = {"information_schema", "pg_catalog"}
# A model depends on just those columns of this one-row table that it mentions.
SETTINGS = "settings"


@dataclass(frozen=True)
class Step:
    """A model, its statement, and what that reads.

    `mentions` holds every column name in it, or is None if it may take settings without naming them.
    A volatile step reads something outside the graph, such as a file, so it can never be skipped.
    """

    model: Model
    object_type: str = "table"
    statement: str = ""
    reads: frozenset[str] = frozenset()
    mentions: frozenset[str] | None = None
    is_volatile: bool = False


def plan_steps(models: Sequence[Model]) -> dict[str, Step]:
    """Return a step for each model, by name. A clash, an unknown table or a cycle is an error."""
    by_name: dict[str, Model] = {}
    for model in models:
        if (other := by_name.setdefault(model.name, model)) is not model:
            owner = other.file or "a table of the inputs"
            raise InputError(f"{model.file}: the name {quoted(model.name)} is taken by {owner}. Rename it.")
    macros = {model.name for model in models if model.kind == "macro"}
    steps = {model.name: _step(model, macros) for model in models}
    unknown = [
        f"{step.model.file}: there is no table {quoted(name)}.{did_you_mean(name, steps)}"
        for step in steps.values()
        for name in sorted(step.reads - steps.keys())
    ]
    if unknown:
        raise InputError(*unknown)
    try:
        sorter(steps)
    except graphlib.CycleError as error:
        cycle = " -> ".join(steps[name].model.file for name in reversed(error.args[1]))
        raise InputError(f"These models read each other in a cycle: {cycle}") from None
    return steps


def sorter(steps: dict[str, Step]) -> "graphlib.TopologicalSorter[str]":
    order = graphlib.TopologicalSorter({name: sorted(step.reads) for name, step in steps.items()})
    order.prepare()
    return order


def _step(model: Model, macros: Collection[str]) -> Step:
    if model.kind == "source":
        return Step(model)
    tree, statement = _parse(model)
    reads = {call.name.lower() for call in tree.find_all(exp.Anonymous)} & set(macros)
    is_volatile = False
    for table in tree.find_all(exp.Table):
        name = table.name.lower()
        if not isinstance(table.this, exp.Identifier):
            is_own = table.this.name.lower() in macros or isinstance(table.this, exp.GenerateSeries)
            is_volatile |= not is_own
        elif table.db.lower() in CATALOG_SCHEMAS:
            is_volatile = True
        elif table.db or not _is_cte(table):
            reads.add(name if table.db.lower() in ("", "main") else f"{table.db}.{name}")
    if model.kind == "macro":
        reads.discard(model.name)
    takes_all = any(map(_may_cover_settings, tree.find_all(exp.Star, exp.Columns)))
    mentions = frozenset(name.name.lower() for name in tree.find_all(exp.Identifier))
    object_type: str = "table" if model.kind == "python" else model.kind
    if tree.find(exp.ReturnsProperty):
        object_type = "macro table"
    return Step(model, object_type, statement, frozenset(reads), None if takes_all else mentions, is_volatile)


def _may_cover_settings(star: exp.Expr) -> bool:
    tables = (star.parent_select or star.root()).find_all(exp.Table)
    return not isinstance(star.parent, exp.Count) and any(table.name.lower() == SETTINGS for table in tables)


def _parse(model: Model) -> tuple[exp.Expr, str]:
    """Return the one statement of a model, as a tree and as text without a closing semicolon."""
    try:
        trees = [t for t in sqlglot.parse(model.sql, "duckdb") if t and not isinstance(t, exp.Semicolon)]
        tokens = sqlglot.tokenize(model.sql, "duckdb")
    except SqlglotError as error:
        if isinstance(error, ParseError) and error.errors:
            first = error.errors[0]
            where = f"{model.file}, line {first['line']}"
            raise InputError(f"{where}: cannot read the SQL near {quoted(first['highlight'])}.") from None
        raise InputError(f"{model.file}: cannot read the SQL. Is a quote left open?") from None
    allowed = exp.Create if model.kind == "macro" else (exp.Query, exp.Pivot, exp.Values)
    if len(trees) != 1 or not isinstance(trees[0], allowed):
        raise InputError(f"{model.file}: a model must be one select statement.")
    end = next((token.start for token in tokens if token.token_type == TokenType.SEMICOLON), None)
    return trees[0], model.sql[:end]


def _is_cte(table: exp.Table) -> bool:
    """Say whether a name refers to a CTE. In `with sites as (from sites)`, the inner one does not."""
    node: exp.Expr = table
    while (parent := node.parent) is not None:
        visible: list[exp.Expr] = []
        if isinstance(parent, exp.With):
            visible = parent.expressions if parent.recursive else parent.expressions[: node.index]
        elif (clause := parent.args.get("with_")) is not None and clause is not node:
            visible = clause.expressions
        if any(cte.alias.lower() == table.name.lower() for cte in visible):
            return True
        node = parent
    return False
