"""Compile inner loops with Numba, and keep the machine code in a cache that is never stale and never fatal.

Numba's own cache looks only at a function's file, although its machine code holds the callees and constants of
other files too. It raises on a damaged file, and it writes its index before the code, so that for a moment
another process can load the old code under the new index.
"""

import hashlib
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys
from numba.core.serialize import dumps
from numba.cpython.unsafe import numbers
from numba.extending import intrinsic, overload

from pyanalytics.numerics import disk_cache
from pyanalytics.numerics.bits import count_ones, trailing_zeros


@intrinsic  # type: ignore[untyped-decorator]
def _population_count(_context: Any, word: Any) -> Any:
    return word(word), lambda _target, builder, _signature, arguments: builder.ctpop(arguments[0])


overload(count_ones, inline="always")(lambda word: lambda word: _population_count(word))
overload(trailing_zeros, inline="always")(lambda word: lambda word: numbers.trailing_zeros(word))


def dispatcher_of(function: Callable[..., Any], sources: bytes) -> Any:
    """Compile on first use, and keep the machine code on disk if any cache folder is writable.

    `sources` is a hash of all the code that the function can reach.
    """
    # Without the GIL, a worker's watchdog and a Dask worker's heartbeat keep running.
    dispatcher = numba.njit(nogil=True, error_model="numpy", no_cfunc_wrapper=True)(function)
    # Numba raises RuntimeError when it finds no folder to write in.
    with suppress(RuntimeError, OSError):
        dispatcher._cache = _Cache(function, sources + Path(__file__).read_bytes())
    return dispatcher


class _Cache(FunctionCache):  # type: ignore[misc]
    """Numba chooses the folder and packs the machine code, and we keep the files."""

    def __init__(self, function: Callable[..., Any], sources: bytes) -> None:
        super().__init__(function)
        name = f"{function.__module__}.{function.__name__}"
        versions = [sys.version, *(sys.modules[library].__version__ for library in ("numba", "llvmlite", "numpy"))]
        self._cache_file = _CacheFiles(Path(self.cache_path), name, sources + repr(versions).encode())

    def load_overload(self, signature: Any, context: Any) -> Any:
        # Numba would first load its whole compiler, which takes longer than a small study. Machine code needs only the
        # runtime, and a compile loads the rest by itself.
        rtsys.initialize(context)
        return self._load_overload(signature, context)

    def save_overload(self, signature: Any, result: Any) -> None:
        # A full disk, or a folder that has become read-only, costs the next run a compile.
        with suppress(OSError):
            super().save_overload(signature, result)


class _CacheFiles:
    """A file for each way that a function is called, which holds only for these `sources`."""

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
