"""What a model's SQL refers to. Parsing takes longer than a small study, so the result can be kept on disk."""

import importlib.util
import pickle
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from pyanalytics.numerics import disk_cache
from pyanalytics.warehouse.models import Model, References

CACHE = Path(__file__).with_name("__pycache__") / "references.pickle"


def references_of(model: Model) -> References:
    """Parse a model, unless that is done already. SQL that is not one statement of its kind raises InputError."""
    if model.references is not None:
        return model.references
    # Imported here, as most refreshes find every model in the cache.
    from pyanalytics.warehouse.parsing import parse

    return parse(model)


def with_references(models: Iterable[Model]) -> list[Model]:
    """Parse models that seldom change, or take their references from the last time that these same ones were."""
    models = list(models)
    # The parser counts too: our code, and the copy of sqlglot that is installed.
    parser = [Path(__file__).with_name(name).read_bytes() for name in ("models.py", "parsing.py")]
    sqlglot = importlib.util.find_spec("sqlglot")
    installed = Path(sqlglot.origin).stat().st_mtime_ns if sqlglot and sqlglot.origin else None
    key = repr((parser, installed, [(model.name, model.kind, model.sql) for model in models])).encode()
    if (stored := disk_cache.load(CACHE, key)) is None:
        stored = pickle.dumps([references_of(model) if model.sql else None for model in models])
        disk_cache.save(CACHE, key, stored)
    return [replace(model, references=found) for model, found in zip(models, pickle.loads(stored), strict=True)]
