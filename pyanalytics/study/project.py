"""Find the models, macros and audits, and fingerprint everything that a build depends on."""

import hashlib
import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from pyanalytics.errors import InputError
from pyanalytics.inputs.formats.paths import files_of
from pyanalytics.options.frames import Frame, Source
from pyanalytics.study.settings import Study
from pyanalytics.warehouse.ledger import fingerprint
from pyanalytics.warehouse.models import Model, model_files, read_glossary, read_model, read_source_models
from pyanalytics.warehouse.references import with_references
from pyanalytics.warehouse.stored import plan_with_stored

_PACKAGE = Path(__file__).parents[1]
# A wheel carries these two folders inside the package. In a checkout they lie beside it.
_ROOT = _PACKAGE if (_PACKAGE / "dbt_like_models").is_dir() else _PACKAGE.parent
MODELS = _ROOT / "dbt_like_models"
SQL = _ROOT / "sql"


def load_models(own_folders: Sequence[Path]) -> list[Model]:
    """Return the input tables, our macros and models, and the analyst's models."""
    glossary = read_glossary(MODELS)
    models = read_source_models(MODELS, glossary)
    models += [read_model(path, {}, is_macro=True) for path in model_files(SQL / "macros", [".sql"])]
    models += [read_model(path, glossary) for path in model_files(MODELS, [".sql", ".py"])]
    models = with_references(models)
    for folder in own_folders:
        described = glossary | read_glossary(folder)
        models += [read_model(path, described) for path in model_files(folder, [".sql"])]
    return models


def load_audits() -> list[Model]:
    return [read_model(path, {}) for path in model_files(SQL / "audits", [".sql"])]


@dataclass(frozen=True)
class Recipe:
    """Fingerprints of the package's `code` and of the `whole` of what goes into a build, and the inputs' checksums."""

    code: str
    whole: str
    checksums: list[dict[str, str]]


def recipe_of(study: Study, warehouse: Path) -> Recipe:
    """Hash all that a build depends on. That includes the code, so an upgrade rebuilds what an older one computed."""
    code, checksums = _hash_files(_PACKAGE, (".py",)), checksums_of(_input_files(study))
    shipped = [_hash_files(folder, (".py", ".sql", ".toml")) for folder in (MODELS, SQL / "macros")]
    # An analyst's models may read the analyst's objects in the warehouse, which then count too.
    steps = plan_with_stored(load_models(study.models), warehouse) if study.models else {}
    models = [(step.model.name, step.model.text, step.model.glossary) for step in steps.values()]
    return Recipe(code, fingerprint(code, shipped, models, study.to_json(), checksums), checksums)


def _hash_files(folder: Path, suffixes: tuple[str, ...]) -> str:
    digest = hashlib.sha256()
    for parent, folders, names in os.walk(folder):
        folders[:] = sorted(set(folders) - {"__pycache__", MODELS.name})
        for name in sorted(name for name in names if name.endswith(suffixes) and not name.startswith(".")):
            digest.update(name.encode() + Path(parent, name).read_bytes())
    return digest.hexdigest()


def checksums_of(files: Iterable[tuple[str, Source]]) -> list[dict[str, str]]:
    """List each file's role, name and checksum. A missing one is left for its reader to report."""
    checksums = []
    for role, source in files:
        with suppress(InputError, OSError):
            checksums.append({"role": role, "file": source.name, "sha256": _sha256(source)})
    return checksums


def _sha256(source: Source) -> str:
    if isinstance(source, Frame):
        return source.sha256()
    digests = []
    for file in files_of(source):
        with file.open("rb") as stream:
            digests.append(hashlib.file_digest(stream, "sha256").hexdigest())
    return digests[0] if len(digests) == 1 else fingerprint(digests)


def _input_files(study: Study) -> Iterator[tuple[str, Source]]:
    for role in ("movements", "inspections", "timesheet"):
        yield from ((role, path) for path in getattr(study, role))
    for role in ("sites", "infestations", "costs", "shifts"):
        if (path := getattr(study, role)) is not None:
            yield role, path
    for request in study.plans.values():
        yield from request.input_files(study.folder)
