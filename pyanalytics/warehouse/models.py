"""Read model files. Each opens with a description, and may then state `key:` and `materialized: view`.

A SQL model is one `select`. A macro is one `create macro`. A Python model defines `TASKS` (a `select` with a
row for each piece of work), `COLUMNS` (those of its table) and `run`, which is called once for each task.
"""

import ast
import itertools
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from pyanalytics.errors import InputError

Kind = Literal["source", "table", "view", "macro", "python"]
GLOSSARY, SOURCES = "columns.toml", "sources.toml"
# A model depends on just those columns of this one-row table that it mentions.
SETTINGS = "settings"
# The record of a refresh, which is written after every model.
RUNS = "model_runs"


@dataclass(frozen=True)
class References:
    """A model's statement, and the names in it, in lower case. A table outside the main schema is `schema.table`.

    `calls` holds every name before a bracket, as a macro may have the name of a function that sqlglot knows.
    `table_functions` holds those that stand where a table would, such as `read_csv`, and `words` the words in strings.
    `mentions` holds every column name, or is None if the statement may take settings without naming them.
    A volatile statement can give another result on the same tables, as one that asks for the date does.
    """

    statement: str
    tables: frozenset[str]
    calls: frozenset[str]
    table_functions: frozenset[str]
    words: frozenset[str]
    mentions: frozenset[str] | None
    is_volatile: bool
    is_table_macro: bool


@dataclass(frozen=True)
class Model:
    """Something that the warehouse holds, and how it is made.

    One that `is_stored` is an analyst's table, view or macro, which a refresh only reads. Its `text` changes whenever
    the object does, or is empty if that cannot be known.
    """

    name: str
    kind: Kind
    description: str
    key: tuple[str, ...] = ()
    file: str = ""
    folder: str = ""
    text: str = ""
    sql: str = ""
    columns: str = ""
    glossary: Mapping[str, str] = field(default_factory=dict)
    is_stored: bool = False
    references: References | None = None

    def describe(self, column: str) -> str | None:
        """Return a column's description: this model's own, or else the shared one."""
        return self.glossary.get(f"{self.name}.{column}", self.glossary.get(column))


def model_files(folder: Path, suffixes: Iterable[str]) -> list[Path]:
    """List a folder's files, leaving out hidden ones such as editors' checkpoints."""
    if not folder.is_dir():
        raise InputError(f"{folder}: there is no such folder of models.")
    found = (path for path in folder.rglob("*") if path.suffix.lower() in suffixes and path.is_file())
    return sorted(p for p in found if not any(part.startswith(".") for part in p.relative_to(folder).parts))


def read_glossary(folder: Path) -> dict[str, str]:
    """Gather the descriptions of columns under `folder`, keyed by `column` or `table.column`."""
    files = [path for path in model_files(folder, [".toml"]) if path.name == GLOSSARY]
    return {name: description for path in files for name, description in _descriptions(path)}


def read_source_models(folder: Path, glossary: Mapping[str, str]) -> list[Model]:
    """Return a model for each source table that is declared under `folder`."""
    return [
        Model(name, "source", description, folder=str(path.parent), glossary=glossary)
        for path in model_files(folder, [".toml"])
        if path.name == SOURCES
        for name, description in _descriptions(path)
    ]


def _descriptions(path: Path) -> Iterator[tuple[str, str]]:
    try:
        entries = tomllib.loads(read_text(path))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: {error}") from None
    for name, entry in entries.items():
        if isinstance(entry, dict):
            yield from ((f"{name}.{column}", str(text)) for column, text in entry.items())
        else:
            yield name, str(entry)


def read_model(path: Path, glossary: Mapping[str, str], is_macro: bool = False) -> Model:
    """Read a model without running or importing it."""
    text = read_text(path)
    constants = {"TASKS": text, "COLUMNS": ""}
    if path.suffix == ".py":
        module = ast.parse(text)
        header = (ast.get_docstring(module) or "").splitlines()
        for node in module.body:
            match node:
                case ast.Assign([ast.Name(name)], ast.Constant(str(value))):
                    constants[name] = value
    else:
        comments = itertools.takewhile(lambda line: line.startswith("--"), text.lstrip().splitlines())
        header = [line.removeprefix("--").strip() for line in comments]

    stated = dict(line.split(":", 1) for line in header if line.startswith(("key:", "materialized:")))
    prose = " ".join(line for line in header if line and line.split(":")[0] not in stated)
    kind: Kind = "macro" if is_macro else "python" if path.suffix == ".py" else "table"
    if stated.get("materialized", "").strip() == "view":
        kind = "view"
    return Model(
        name=path.stem.lower(),
        kind=kind,
        description=prose or f"Built from {path.name}.",
        key=tuple(column.strip() for column in stated["key"].split(",")) if "key" in stated else (),
        file=str(path),
        folder=str(path.parent),
        text=text,
        sql=constants["TASKS"],
        columns=constants["COLUMNS"],
        glossary=glossary,
    )


def read_text(path: Path) -> str:
    """Read a file that a person typed, as Notepad and PowerShell save it too."""
    try:
        raw = path.read_bytes()
        text = raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from None
    except UnicodeDecodeError:
        raise InputError(f"{path}: this is not UTF-8 text. Save it as UTF-8.") from None
    return text.replace("\r\n", "\n").replace("\r", "\n")
