"""The command `init`: write a commented study.toml that fits the headers of the user's files."""

import json
import logging
import os
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from pyanalytics.commands.refresh import refresh
from pyanalytics.errors import InputError, listed
from pyanalytics.inputs.cells.statuses import Statuses
from pyanalytics.inputs.formats.table import TextTable
from pyanalytics.inputs.headers import DETAILS, HEADERS, POSITION
from pyanalytics.inputs.reader import Reader
from pyanalytics.options.fields import flag, options_of, parse_options
from pyanalytics.options.frames import Frame, Source
from pyanalytics.options.keywords import StrPath, keywords_of
from pyanalytics.study.settings import Study

# Words that often mark a header of ours under another name. A guess is only ever written as a comment.
HINTS = {
    "site_id": r"(^|[\W_])(id|code|number|no)$",
    "region": "count|district|state|province|area|region",
    "name": "name",
    "size": "acre|area|size|hectare",
    "origin": "from|orig|source|start",
    "destination": r"^to|dest|target|end",
    "date": "date",
    "time": "time",
    "start": "start|begin",
    "end": r"(^|[\W_])end|finish",
    "ramp": "ramp|launch|landing|access",
    "boats": r"boat|trip|count|voyage|weight|^n$",
}
REQUIRED = {
    "sites": ("site_id",),
    "movements": ("origin", "destination"),
    "timesheet": ("date", "site_id", "start", "end"),
    "inspections": ("date", "inspection_site"),
}
# Headers that can only be a species. A yes/no column under any other may as well be a ramp or a beach.
WELL_KNOWN_SPECIES = re.compile(
    r"(zebra|quagga).?mussels?|starry.?stonewort|eurasian.?(water.?)?milfoil|spiny.?water.?fleas?", re.IGNORECASE
)
PLAN_EXAMPLE = """\
# A named plan is solved at each refresh. Its keys are the flags of pyanalytics plan.
# [plans.my_plan]
# region = "the region's name"
# stations = 5
"""

log = logging.getLogger("pyanalytics")


@keywords_of(refresh)
def init(study: StrPath | None = "study.toml", **settings: object) -> Path:
    """Write a study.toml with the settings given, and the headers found in their files. None is overwritten."""
    path = Path(study or "study.toml")
    given = parse_options(Study, {name: value for name, value in settings.items() if value is not None})
    _refuse_frames(given)
    chosen = Study(**given)
    reader = Reader(encoding=chosen.encoding, decimal=chosen.decimal, columns=chosen.columns)
    tables = {kind: reader.read(file, reader.recognizer(kind, chosen.infested)) for kind, file in _files(chosen)}
    found = {kind: reader.find_columns(table, kind) for kind, table in tables.items()}
    candidates = _yes_no_columns(tables["sites"], found["sites"], Statuses(chosen.uninfested))
    needs_species = not (chosen.infested or chosen.infestations or chosen.unknown_infestation)
    if needs_species and (plain := _plain_species(tables["sites"], candidates)):
        given["infested"] = plain

    lines = ["# Paths start from this file's folder, and a flag overrides what stands here.", ""]
    lines += _settings(given, path.parent, candidates)
    for kind in HEADERS:
        if kind in tables:
            lines += _mapping(kind, tables[kind], found[kind], reader.mapped(kind))
        elif mapped := reader.mapped(kind):
            lines += [f"[columns.{kind}]", *(f"{name} = {_toml(mapped[name], Path())}" for name in mapped), ""]
    _write(path, "\n".join([*lines, PLAN_EXAMPLE]))
    if needs_species and "infested" not in given:
        advice = f"The yes/no columns are {listed(candidates, 30)}" if candidates else "There is no yes/no column"
        log.warning("No species was chosen. %s. Set infested, or infestations, in %s.", advice, path)
    return path


def _refuse_frames(given: Mapping[str, Any]) -> None:
    for name, value in given.items():
        if any(isinstance(each, Frame) for each in (value if isinstance(value, tuple) else [value])):
            raise InputError(
                f"{flag(name)}: a study.toml names files, so init cannot take a data frame. "
                "Save it as CSV or Parquet, or pass it straight to refresh."
            )


def _files(study: Study) -> list[tuple[str, Source]]:
    files = {"sites": study.sites, "infestations": study.infestations}
    files |= {kind: next(iter(getattr(study, kind)), None) for kind in ("movements", "timesheet", "inspections")}
    return [(kind, file) for kind, file in files.items() if file is not None]


def _write(path: Path, text: str) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("x", encoding="utf-8") as stream:
            stream.write(text)
    except FileExistsError:
        raise InputError(f"{path} exists already, and was left as it is. Name another file.") from None
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None


def _yes_no_columns(table: TextTable, taken: Mapping[str, int], statuses: Statuses) -> tuple[str, ...]:
    """List the columns of yes and no, in which two other words may stand, such as a blank and "U"."""

    def is_candidate(cells: Sequence[str]) -> bool:
        others = [cell for cell in cells if statuses.says(cell) is None]
        return len(others) < min(3, len(cells)) and not any(cell[:1].isdigit() for cell in others)

    return tuple(
        header
        for column, header in enumerate(table.headers)
        if header and column not in taken.values() and is_candidate(table.columns[column].values[:30].to_pylist())
    )


def _plain_species(table: TextTable, candidates: tuple[str, ...]) -> tuple[str, ...]:
    """Return the species if there is nothing to choose: the default, or a lone candidate that is well known."""
    if table.find("infested") is not None:
        return ("infested",)
    return candidates if len(candidates) == 1 and WELL_KNOWN_SPECIES.fullmatch(candidates[0]) else ()


def _settings(given: Mapping[str, Any], folder: Path, candidates: Sequence[str]) -> Iterator[str]:
    for name, declared in options_of(Study).items():
        if name in ("columns", "rebuild"):
            continue
        yield f"# {declared.help[0].upper()}{declared.help[1:]}."
        if name == "infested":
            yield f"# Yes/no columns of the sites: {listed(candidates, 30) or 'none'}. Name those that are species."
        default = getattr(Study, name)
        if name in given:
            yield f"{name} = {_toml(given[name], folder)}"
        elif default is None:
            yield f"# {name} = {declared.metavar}"
        else:
            yield f"# {name} = {_toml(default, Path())}"
        yield ""


def _mapping(kind: str, table: TextTable, found: Mapping[str, int], mapped: Mapping[str, str]) -> Iterator[str]:
    unused = [header for column, header in enumerate(table.headers) if header and column not in found.values()]
    needed = () if kind == "movements" and {"last_site", "next_site"} & found.keys() else REQUIRED.get(kind, ())
    yield f"[columns.{kind}]"
    if unused:
        yield f"# Headers that are not mapped: {listed(unused, 30)}."
    for name in HEADERS[kind]:
        if name in found:
            # Mapping these would overrule what is otherwise judged from the file, such as a layer's own positions.
            is_judged = name not in mapped and (name in POSITION or name in DETAILS.get(kind, ()))
            yield f"{'# ' * is_judged}{name} = {_toml(table.headers[found[name]], Path())}"
        else:
            guesses = (header for header in unused if name in HINTS and re.search(HINTS[name], header, re.I))
            need = "  # needed" + (", unless the file is a matrix" if kind == "movements" else "")
            yield f"# {name} = {_toml(next(guesses, ''), Path())}{need if name in needed else ''}"
    yield ""


def _toml(value: object, folder: Path) -> str:
    if isinstance(value, tuple):
        return "[" + ", ".join(_toml(item, folder) for item in value) + "]"
    if isinstance(value, Path):
        # On Windows, no relative path leads to another drive.
        is_near = value.resolve().drive == folder.resolve().drive
        value = (Path(os.path.relpath(value.resolve(), folder.resolve())) if is_near else value.resolve()).as_posix()
    # JSON's strings, numbers and booleans are TOML's too.
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
