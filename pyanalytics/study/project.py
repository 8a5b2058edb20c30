"""Find the models, macros and audits, and fingerprint everything that a build depends on."""

import hashlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from pyanalytics.errors import InputError
from pyanalytics.inputs.reader import locate
from pyanalytics.study.settings import Study
from pyanalytics.warehouse.ledger import fingerprint
from pyanalytics.warehouse.models import Model, model_files, read_glossary, read_model

_PACKAGE = Path(__file__).parents[1]
# A wheel carries these two folders inside the package. In a checkout they lie beside it.
_ROOT = _PACKAGE if (_PACKAGE / "dbt_like_models").is_dir() else _PACKAGE.parent
MODELS = _ROOT / "dbt_like_models"
SQL = _ROOT / "sql"

_SOURCES = {
    "settings": "One row: the settings that models read.",
    "warehouse_info": "One row: what built this warehouse, with which settings, and from which files.",
    "input_notes": "One row per repair or omission made in reading the input files.",
    "input_sites": "Internal. One row per site, as read.",
    "input_infestations": "Internal. One row per species and infested site, as read.",
    "input_movements": "Internal. One row per trip in each movement file, as read. A pair may repeat.",
    "plan_requests": "Internal. One row per named plan: what it asks.",
}


def load_models(own_folders: Sequence[Path]) -> list[Model]:
    """Return the input tables, our macros and models, and the analyst's models."""
    glossary = read_glossary(MODELS)
    models = [Model(name, "source", description, glossary=glossary) for name, description in _SOURCES.items()]
    models += [read_model(path, {}, is_macro=True) for path in model_files(SQL / "macros", [".sql"])]
    models += [read_model(path, glossary) for path in model_files(MODELS, [".sql", ".py"])]
    for folder in own_folders:
        models += [read_model(path, glossary | read_glossary(folder)) for path in model_files(folder, [".sql"])]
    return models


def load_audits() -> list[Model]:
    return [read_model(path, {}) for path in model_files(SQL / "audits", [".sql"])]


def code_fingerprint() -> str:
    """Hash the package's code, so that an upgrade rebuilds what an older one computed."""
    files = [path for path in sorted(_PACKAGE.rglob("*.py")) if not path.is_relative_to(MODELS)]
    return fingerprint([path.read_bytes() for path in files])


def input_checksums(study: Study) -> list[dict[str, str]]:
    """List each input file's role, name and checksum. A missing one is left for its reader to report."""
    checksums = []
    for role, source in _input_files(study):
        with suppress(InputError, OSError), locate(source)[0].open("rb") as stream:
            digest = hashlib.file_digest(stream, "sha256").hexdigest()
            checksums.append({"role": role, "file": source.name, "sha256": digest})
    return checksums


def _input_files(study: Study) -> Iterator[tuple[str, Path]]:
    yield from (("movements", path) for path in study.movements)
    for role in ("sites", "infestations", "costs"):
        if (path := getattr(study, role)) is not None:
            yield role, path
    for request in study.plans.values():
        if request.costs is not None:
            yield "costs", request.costs
        for lock in (*request.lock_in, *request.lock_out):
            yield "locks", lock if isinstance(lock, Path) else study.folder / lock
