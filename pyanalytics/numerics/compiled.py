"""Compile inner loops with Numba, and keep the machine code in a cache that is never stale and never fatal.

Numba's own cache looks only at a function's file, although its machine code holds the callees and constants of
other files too. It raises on a damaged file, and it writes its index before the code, so that for a moment
another process can load the old code under the new index.
"""

import ast
import hashlib
import pickle
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, ParamSpec, TypeVar, cast

import numba
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

from pyanalytics.numerics import disk_cache

P = ParamSpec("P")
R = TypeVar("R")


def compiled(function: Callable[P, R]) -> Callable[P, R]:
    """Compile on first use, and keep the machine code on disk if any cache folder is writable."""
    # Without the GIL, a worker's watchdog and a Dask worker's heartbeat keep running.
    kernel = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True)(function)
    # Numba raises RuntimeError when it finds no folder to write in.
    with suppress(RuntimeError, OSError):
        kernel._cache = _Cache(function)
    return cast(Callable[P, R], kernel)


class _Cache(FunctionCache):  # type: ignore[misc]
    """Numba chooses the folder and packs the machine code, and we keep the files."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        name = f"{function.__module__}.{function.__name__}"
        self._cache_file = _SealedFiles(Path(self.cache_path), name, _fingerprint(function.__module__))

    def load_overload(self, signature: Any, context: Any) -> Any:
        # Numba would first load its whole compiler, which takes longer than a small study. Machine code needs only the
        # runtime, and a compile loads the rest by itself.
        rtsys.initialize(context)
        return self._load_overload(signature, context)

    def save_overload(self, signature: Any, result: Any) -> None:
        # A full disk, or a folder that has become read-only, costs the next run a compile.
        with suppress(OSError):
            super().save_overload(signature, result)


class _SealedFiles:
    """A file for each way that a function is called, sealed with a hash of its contents and of the sources."""

    def __init__(self, folder: Path, name: str, sources: bytes) -> None:
        self._folder, self._name, self._sources = folder, name, sources

    def load(self, key: tuple[Any, ...]) -> Any:
        """Return the machine code, or None to have it compiled."""
        code = disk_cache.load(self._path(key), self._sources)
        return None if code is None else pickle.loads(code)

    def save(self, key: tuple[Any, ...], machine_code: Any) -> None:
        disk_cache.save(self._path(key), self._sources, dumps(machine_code))

    def _path(self, key: tuple[Any, ...]) -> Path:
        # The rest of the key follows the function's text. Left out, an edit replaces the file and adds none.
        argument_types, processor = key[:2]
        variant = f"{self._name} {argument_types} {processor} {sys.implementation.cache_tag}"
        return self._folder / f"{hashlib.sha256(variant.encode()).hexdigest()[:20]}.nbc"


@cache
def _fingerprint(module: str) -> bytes:
    """Hash the compiler's versions, a module, and every module of its package that it imports, however indirectly."""
    package, files, waiting = module.partition(".")[0], {}, [module]
    while waiting:
        name = waiting.pop()
        file = getattr(sys.modules.get(name), "__file__", None)
        if file and name not in files and name.partition(".")[0] == package:
            files[name], imports = _read(file)
            waiting += imports
    versions = [sys.version, *(sys.modules[name].__version__ for name in ("numba", "llvmlite", "numpy"))]
    return hashlib.sha256(repr((versions, sorted(files.items()))).encode()).digest()


@cache
def _read(file: str) -> tuple[bytes, list[str]]:
    source = Path(file).read_bytes()
    return source, list(_imports(ast.parse(source)))


def _imports(module: ast.Module) -> Iterator[str]:
    """Name what a module imports at its top level, which is all that compiled code can see."""
    for statement in module.body:
        match statement:
            case ast.Import(names):
                yield from (alias.name for alias in names)
            case ast.ImportFrom(str(parent), names):
                # `from package import module` does not depend on all that the package's own file imports.
                paths = (f"{parent}.{alias.name}" for alias in names)
                yield from (path if path in sys.modules else parent for path in paths)
