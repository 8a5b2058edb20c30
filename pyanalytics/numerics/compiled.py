"""Mark inner loops for Numba, which is started only once they have enough to do (tiered compilation).

Compiling them takes some twenty seconds, and even loading Numba and its cache takes longer than Python needs to run the
loops of a small study. So a process interprets them until one is given a large array, or until they have taken a moment
in all. A loop must therefore give the same bits either way. It cannot use an array's `sum`, which adds in another order
in NumPy than in Numba.
"""

import ast
import hashlib
import re
import sys
import threading
import time
from collections.abc import Callable, Iterator
from functools import cache, cached_property, update_wrapper
from pathlib import Path
from typing import Any, ParamSpec, TypeVar, cast

import numpy as np

MOST_INTERPRETED_ELEMENTS, MOST_INTERPRETED_SECONDS = 6000, 0.6
# Importing this module starts Numba, and from then on nothing is interpreted.
MACHINE_CODE = "pyanalytics.numerics.machine_code"
# Parsing just these statements takes a fraction of the time that a whole file would.
_IMPORT = re.compile(rb"^(?:from \S+ )?import (?:\([^)]*\)|.*)", re.MULTILINE)

P = ParamSpec("P")
R = TypeVar("R")


def compiled(function: Callable[P, R]) -> Callable[P, R]:
    return cast(Callable[P, R], _Kernel(function))


class _Interpreter(threading.local):
    is_running = False
    seconds = 0.0

    def run(self, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        self.is_running, start = True, time.thread_time()
        try:
            # Machine code divides by zero, and lets integers wrap around, without a word.
            with np.errstate(all="ignore"):
                return function(*arguments)
        finally:
            self.is_running, self.seconds = False, self.seconds + time.thread_time() - start


_interpreter = _Interpreter()


class _Kernel:
    def __init__(self, function: Callable[..., Any]) -> None:
        update_wrapper(self, function)
        # Taken now, as the files may have changed by the time that the function is compiled.
        self._function, self._sources = function, _fingerprint(function.__module__)

    def __call__(self, *arguments: Any) -> Any:
        if _interpreter.is_running:
            return self._function(*arguments)
        if (
            MACHINE_CODE in sys.modules
            or _interpreter.seconds > MOST_INTERPRETED_SECONDS
            or _largest(arguments) > MOST_INTERPRETED_ELEMENTS
        ):
            return self.dispatcher(*arguments)
        return _interpreter.run(self._function, arguments)

    @cached_property
    def dispatcher(self) -> Any:
        from pyanalytics.numerics.machine_code import dispatcher_of

        return dispatcher_of(self._function, self._sources)

    @property
    def _numba_type_(self) -> Any:
        """Tell Numba what this is, when one kernel calls another."""
        return self.dispatcher._numba_type_


def _largest(value: object) -> int:
    return max(map(_largest, value), default=0) if isinstance(value, tuple) else getattr(value, "size", 0)


@cache
def _fingerprint(module: str) -> bytes:
    """Hash a module, and every module of its package that it imports, however indirectly."""
    package, waiting = module.partition(".")[0], [module]
    files: dict[str, bytes] = {}
    while waiting:
        name = waiting.pop()
        file = getattr(sys.modules.get(name), "__file__", None)
        # This file only decides when the machine code is used.
        if file and name not in (*files, __name__) and name.partition(".")[0] == package:
            files[name], imports = _read(file)
            waiting += imports
    return hashlib.sha256(repr(sorted(files.items())).encode()).digest()


@cache
def _read(file: str) -> tuple[bytes, list[str]]:
    source = Path(file).read_bytes()
    return source, list(_imports(ast.parse(b"\n".join(_IMPORT.findall(source)))))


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
