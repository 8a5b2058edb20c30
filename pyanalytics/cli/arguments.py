"""The commands and their flags."""

import argparse
from collections.abc import Collection
from typing import Any

from pyanalytics.options.fields import flag, options_of
from pyanalytics.options.parsers import yes_or_no
from pyanalytics.planning.request import Request
from pyanalytics.study.settings import Study
from pyanalytics.version import __version__


def parser() -> argparse.ArgumentParser:
    """Build the parser. A flag that is not given is left out, so that the library's default holds."""
    root = argparse.ArgumentParser("pyanalytics", description="Decide where to inspect boats for invasive species.")
    root.add_argument("--version", action="version", version=__version__)
    commands = root.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, summary: str, *examples: str) -> argparse.ArgumentParser:
        return commands.add_parser(
            name,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
            epilog="examples:\n" + "\n".join(f"  pyanalytics {name} {example}" for example in examples),
            formatter_class=argparse.RawDescriptionHelpFormatter,
            argument_default=argparse.SUPPRESS,
            allow_abbrev=False,
        )

    demo = command("demo", "build a warehouse and dashboard from synthetic data", "", "my_demo")
    demo.add_argument("directory", nargs="?", metavar="DIR", help="where to put them (default: demo)")

    files = "--sites lakes.csv --movements boats.csv"
    for name, summary, *examples in (
        ("init", "write a commented study.toml from your files' headers", files),
        ("check", "report every problem in the inputs, and build nothing", "study.toml", files),
        (
            "refresh",
            "build the warehouse, or bring it up to date",
            "study.toml",
            f"{files} --infested zm2019",
            "--sites lakes.csv --inspections boats.csv --timesheet shifts.csv --infested zm2019",
            '--sites lakes.csv --estimate --infestations listed.csv --infested "zebra mussel" --forecast 5',
        ),
    ):
        study = command(name, summary, *examples)
        study.add_argument("study", nargs="?", metavar="STUDY.toml", help="the study's settings (default: study.toml)")
        _add_options(study, Study)
        if name == "refresh":
            study.add_argument("--verbose", action="store_true", help="print every note and table, not one screen")

    query = command("query", "run SQL on the warehouse", '"from regions limit 5"', "question.sql --format csv")
    query.add_argument("sql", metavar="SQL|FILE.sql", help="a query, or a file that holds one")
    _add_output(query, ["table", "csv", "json"])

    plan = command(
        "plan",
        "find the best stations, or roster, for an area and a budget",
        "--region cass --stations 5 --explain",
        '--region cass --money 150000 --lock-in "Leech" --format csv --output plan.csv',
        "--all-regions --target 0.8",
        "--region cass",
        "--region cass --hours 4000 --min-hours Leech=500 --output roster.xlsx",
    )
    _add_options(plan, Request)
    _add_options(plan, Study, only=["encoding", "decimal"])
    _add_output(plan, ["table", "csv", "json", "geojson", "xlsx"])

    dashboard = command(
        "dashboard", "write the dashboard as one HTML file", "--boundaries counties.geojson", "--region cass"
    )
    dashboard.add_argument("--output", metavar="FILE", help="the page to write (default: dashboard.html)")
    dashboard.add_argument("--region", metavar="NAME", help="write a small page for this region alone")
    dashboard.add_argument("--each-region", metavar="FOLDER", help="write a page for each region here, and an index")
    dashboard.add_argument("--boundaries", metavar="FILE", help="the regions' outlines, as a GIS layer or TopoJSON")
    dashboard.add_argument("--figures", metavar="DIR", help="also save each chart in this folder")
    dashboard.add_argument("--figure-format", choices=["svg", "png"], help="of those charts (default: svg)")

    for reader in (query, plan, dashboard):
        reader.add_argument("--warehouse", metavar="FILE", help="the warehouse to read (default: the study's)")
        reader.add_argument("--study", metavar="FILE", help="the study whose warehouse to read (default: study.toml)")
    return root


def _add_output(command: argparse.ArgumentParser, formats: list[str]) -> None:
    command.add_argument("--format", choices=formats, default=None, help="how to write the result (default: table)")
    command.add_argument("--output", metavar="FILE", help="write here, and not to the screen")


def _add_options(command: argparse.ArgumentParser, cls: Any, only: Collection[str] | None = None) -> None:
    for name, declared in options_of(cls).items():
        if only is not None and name not in only:
            continue
        default = getattr(cls, name, None)
        shown = " ".join(map(str, default)) if isinstance(default, tuple) else "yes" if default is True else default
        remarks = ["repeatable"] * declared.repeatable + ([f"default: {shown}"] if shown else [])
        help = (declared.help + (f" ({'; '.join(remarks)})" if remarks else "")).replace("%", "%%")
        if declared.parse is yes_or_no:
            command.add_argument(
                flag(name), action=argparse.BooleanOptionalAction if default else "store_true", help=help
            )
        elif declared.metavar is not None:
            action = "append" if declared.repeatable else "store"
            command.add_argument(flag(name), action=action, metavar=declared.metavar, help=help)
