"""Write docs/reference.md from the parser and from a warehouse's comments: `python -m tests.helpers.reference`."""

import argparse
import tempfile
from pathlib import Path

from pyanalytics import refresh
from pyanalytics.cli.arguments import parser
from pyanalytics.study.project import MODELS, load_models
from tests.helpers import ponds
from tests.helpers.driving import ROOT, rows

PAGE = ROOT / "docs" / "reference.md"
OPENING = """\
# Reference

This page is generated from the code. `make reference` writes it again.

A flag is also a keyword of [the command's function](api.md), with underscores for its dashes. Only `--verbose`, and the
`--format` and `--output` of `query` and `plan`, belong to the command line alone.
"""
SETTINGS = """\
## Settings

`init`, `check` and `refresh` take these. Each is also a key of [study.toml](refresh.md#settings).
"""
TABLES = """\
## Public tables

Keys are in bold. [what_the_columns_mean.sql](../sql/examples/what_the_columns_mean.sql) prints each column's meaning.
"""
PUBLIC_TABLES = """
    with described as (
        select database_name, table_name, comment from duckdb_tables()
        union all
        select database_name, view_name, comment from duckdb_views()
    )

    select table_name, described.comment, list(column_name order by column_index)
    from described
    inner join duckdb_columns() using (database_name, table_name)
    where database_name = current_database() and described.comment not like 'Internal.%'
    group by all
    order by table_name
"""


def commands():
    return parser()._subparsers._group_actions[0].choices


def reference(warehouse):
    settings = {action.dest for action in commands()["check"]._actions if action.option_strings}
    sections = [OPENING]
    for name, command in commands().items():
        takes_settings = settings <= {action.dest for action in command._actions}
        own = [action for action in command._actions if not (takes_settings and action.dest in settings)]
        examples = "".join(f"{line.strip()}\n" for line in command.epilog.splitlines()[1:])
        sections += [f"## pyanalytics {name}\n", f"{command.description}\n", f"```text\n{examples}```\n", flags(own)]
        sections += ["It takes all [the settings](#settings).\n"] * takes_settings
    sections += [SETTINGS, flags(action for action in commands()["check"]._actions if action.dest in settings)]
    return "\n".join([*sections, TABLES, *tables(warehouse)])


def flags(actions):
    def spelled(action):
        value = action.metavar or "|".join(action.choices or ())
        return f"`{' '.join(filter(None, [', '.join(action.option_strings), value]))}`"

    shown = [action for action in actions if not isinstance(action, argparse._HelpAction)]
    return grid(["Argument", "Meaning"], [[spelled(action), (action.help or "") % {}] for action in shown])


def tables(warehouse):
    """Yield a heading and a table for each folder of models. The tables that are read from files come first."""
    models, subjects = {model.name: model for model in load_models([])}, {}
    for name, description, columns in rows(warehouse, PUBLIC_TABLES):
        model = models.get(name)
        folder = Path(model.file).parent.name if model and Path(model.file).is_relative_to(MODELS) else ""
        named = ", ".join(f"**{column}**" if model and column in model.key else column for column in columns)
        subjects.setdefault(folder, []).append([f"`{name}`", description, named])
    for folder, listed in sorted(subjects.items()):
        yield f"### {folder.capitalize() or 'Read from files, and provenance'}\n"
        yield grid(["Table", "Rows", "Columns"], listed)


def grid(headers, cells):
    lines = [headers, ["---"] * len(headers), *cells]
    return "".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |\n" for line in lines)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        PAGE.write_text(reference(refresh(**ponds.write(Path(folder))).warehouse), "utf-8", newline="\n")
