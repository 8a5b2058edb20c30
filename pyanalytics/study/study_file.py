"""Read study.toml, and lay the caller's settings over it."""

import logging
import re
import tomllib
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from pyanalytics.errors import InputError, quoted
from pyanalytics.inputs.report import Report
from pyanalytics.options.fields import options_of, parse_options
from pyanalytics.options.keywords import StrPath
from pyanalytics.planning.request import Request
from pyanalytics.study.settings import Study
from pyanalytics.warehouse.models import read_text

DEFAULT_STUDY = Path("study.toml")

log = logging.getLogger("pyanalytics")


def load_study(file: StrPath | None, overrides: Mapping[str, Any]) -> Study:
    """With no `file`, a study.toml in the current folder is used, unless the sites and their movements are given."""
    given = _parse_settings(overrides, Path(), None)
    is_whole = "sites" in given and any(map(given.get, ("movements", "estimate", "inspections", "timesheet")))
    if file is None and DEFAULT_STUDY.is_file() and not is_whole:
        log.info("Using %s.", DEFAULT_STUDY)
        file = DEFAULT_STUDY
    if file is None:
        return Study(**given)
    path = Path(file)
    text, stored = _read_toml(path)

    def where(key: str, section: str = "") -> str:
        # tomllib keeps no positions. The key's first use from its section on is nearly always the one.
        heading = re.search(rf"^\s*\[.*{re.escape(section)}", text, re.MULTILINE) if section else None
        pattern = re.compile(rf"^[ \t]*[\[\"']?{re.escape(key)}\b", re.MULTILINE)
        found = pattern.search(text, heading.start() if heading else 0)
        line = ", line " + str(text.count("\n", 0, found.start()) + 1) if found else ""
        return f"{path}{line}: {key}"

    defaults: dict[str, Any] = {"warehouse": path.parent / Study.warehouse, "folder": path.parent}
    settings = defaults | _parse_settings(stored, path.parent, where)
    if given.get("unknown_infestation"):
        settings |= {"infested": (), "infestations": None, "as_of": None, "match_within": None, "species_name": ()}
        settings |= {"forecast": None, "suitability": ()}
    return Study(**settings | given)


def warehouse_of(warehouse: StrPath | None, study: StrPath | None) -> Path:
    """Say which warehouse to read: the one given, or else that of `study`, or of a study.toml in the current folder."""
    if study is None and (warehouse is not None or not DEFAULT_STUDY.is_file()):
        return Path(Study.warehouse if warehouse is None else warehouse)
    path = Path(DEFAULT_STUDY if study is None else study)
    _, stored = _read_toml(path)
    if warehouse is not None:
        return Path(warehouse)
    # The other keys are for a refresh to judge, unless one may be this one misspelt.
    known = {*options_of(Study), "plans"}
    keys = [key for key in stored if key == "warehouse" or key.removeprefix("no_") not in known]
    named = parse_options(Study, {key: stored[key] for key in keys}, path.parent, lambda key: f"{path}: {key}")
    found: Path = named.get("warehouse", path.parent / Study.warehouse)
    if study is None and found != Study.warehouse:
        log.info("Using %s, which %s names.", found, path)
    return found


def _read_toml(path: Path) -> tuple[str, dict[str, Any]]:
    text = read_text(path)
    try:
        return text, tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        hint = " Write a Windows path in 'single quotes', or with /." if "\\" in text else ""
        raise InputError(f"{path}: {error}.{hint}") from None


def _parse_settings(values: Mapping[str, Any], folder: Path, where: Callable[..., str] | None) -> dict[str, Any]:
    report, parsed, values = Report(), {}, dict(values)
    plans = values.pop("plans", None)
    with report.collecting():
        parsed = parse_options(Study, values, folder, where) if where else parse_options(Study, values)
    if plans is not None:
        if not isinstance(plans, Mapping) or not all(isinstance(plan, Mapping) for plan in plans.values()):
            raise InputError("plans: give each plan a section of its own, such as [plans.north].")
        parsed["plans"] = {}
        for name, plan in plans.items():
            with report.collecting():
                parsed["plans"][name] = _parse_plan(name, plan, folder, where)
    report.raise_problems()
    return parsed


def _parse_plan(name: str, values: Mapping[str, Any], folder: Path, where: Callable[..., str] | None) -> Request:
    try:
        request = Request(**parse_options(Request, values, folder, lambda key: where(key, name) if where else key))
        if request.alternatives or request.explain:
            raise InputError("alternatives and explain are for pyanalytics plan. A named plan is one plan.")
    except InputError as error:
        raise InputError(*(f"Plan {quoted(name)}: {problem}" for problem in error.problems)) from None
    return request
