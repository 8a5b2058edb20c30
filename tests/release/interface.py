"""The public interface of whichever pyanalytics is installed, as one fact a line."""

import csv
import dataclasses
import inspect
import io
import json
import subprocess
import sys

import pyanalytics
from pyanalytics import charts
from pyanalytics.cli.arguments import parser
from pyanalytics.planning.request import Request
from pyanalytics.study.settings import Study

COLUMNS = """
    select table_name, column_name, data_type
    from duckdb_columns()
    inner join (
        select table_name, comment from duckdb_tables() union all select view_name, comment from duckdb_views()
    ) as described using (table_name)
    where schema_name = 'main' and described.comment not like 'Internal.%' and not starts_with(table_name, 'my_')
"""
# What a function takes that ends in `**keywords`.
OPEN_ENDED = {"init": Study, "check": Study, "refresh": Study, "plan": Request}
PLAN = ["--region", "East", "--stations", "1", "--explain", "--alternatives", "1"]
ROSTER = ["--region", "East", "--hours", "700", "--wage", "20", "--protect", "size", "--explain"]


def facts(refreshed):
    """List what a program can rely on. `refreshed` is the result of refreshing the recorded study."""
    return {*_functions(), *_flags(), *_settings(), *_tables(refreshed.warehouse), *_results(refreshed)}


def _functions():
    for module in (pyanalytics, charts):
        for name in module.__all__:
            yield f"name {module.__name__}.{name}"
            if inspect.isfunction(function := getattr(module, name)):
                yield from (f"argument {name}({argument})" for argument in _arguments(name, function))


def _arguments(name, function):
    for position, parameter in enumerate(inspect.signature(function).parameters.values(), start=1):
        if parameter.kind is parameter.VAR_KEYWORD:
            keywords = _options(OPEN_ENDED[name]) if name in OPEN_ENDED else ["information", "metric", "method"]
            yield from (f"{keyword}=" for keyword in keywords)
            yield from (f"{keyword} may be left out" for keyword in keywords)
            continue
        yield f"{parameter.name}="
        if parameter.kind is parameter.POSITIONAL_OR_KEYWORD:
            yield f"{parameter.name} at position {position}"
        if parameter.default is not parameter.empty:
            yield f"{parameter.name} may be left out"


def _flags():
    for name, command in parser()._subparsers._group_actions[0].choices.items():
        for action in command._actions:
            for spelling in action.option_strings or [action.dest]:
                yield f"flag {name} {spelling}"
                yield from (f"flag {name} {spelling} {choice}" for choice in action.choices or ())


def _options(cls):
    return {field.name: field for field in dataclasses.fields(cls) if field.name != "folder"}


def _settings():
    for section, cls in (("study", Study), ("plan", Request)):
        for name, field in _options(cls).items():
            yield f"setting {section}.{name}"
            if field.default is not dataclasses.MISSING and field.default not in (None, ()):
                yield f"default {section}.{name} = {field.default}"


def _tables(warehouse):
    for row in pyanalytics.query(COLUMNS, warehouse).to_pylist():
        yield "column {table_name}.{column_name} {data_type}".format(**row)
    for row in pyanalytics.query("describe from boats_inspected(['A'])", warehouse).to_pylist():
        yield "column boats_inspected().{column_name} {column_type}".format(**row)


def _results(refreshed):
    plan = pyanalytics.plan(refreshed.warehouse, region="East", stations=1)
    for label, result in (("refresh()", refreshed), ("plan()", plan), ("plan().sites[]", plan.sites[0])):
        yield from (f"attribute {label}.{name}" for name in dir(result) if not name.startswith("_"))
    yield from (f"column refresh().headline.{name}" for name in refreshed.headline.column_names)

    def printed(form, plan=PLAN):
        asked = ["plan", *plan, "--warehouse", refreshed.warehouse, "--format", form]
        return subprocess.check_output([sys.executable, "-m", "pyanalytics", *asked], encoding="utf-8")

    yield from (f"field csv.{name}" for name in next(csv.reader(io.StringIO(printed("csv")))))
    for form in ("json", "geojson"):
        yield from (f"field {path}" for path in _paths(json.loads(printed(form)), form))
    yield from (f"field roster csv.{name}" for name in next(csv.reader(io.StringIO(printed("csv", ROSTER)))))
    yield from (f"field {path}" for path in _paths(json.loads(printed("json", ROSTER)), "roster json"))


def _paths(content, path):
    yield path
    if isinstance(content, dict):
        for key, held in content.items():
            yield from _paths(held, f"{path}.{key}")
    elif isinstance(content, list):
        for held in content:
            yield from _paths(held, f"{path}[]")
