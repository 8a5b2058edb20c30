"""Where to inspect boats for invasive species. Each command is a function of the same name.

The public interface is `__all__` here and in `pyanalytics.charts`. Every other module is internal.
"""

import importlib
from typing import TYPE_CHECKING, Any

from pyanalytics.errors import InputError, PyanalyticsError
from pyanalytics.version import __version__

if TYPE_CHECKING:
    from pyanalytics.charts.page import dashboard
    from pyanalytics.planning.asking import plan
    from pyanalytics.study.demonstration import demo
    from pyanalytics.study.querying import query
    from pyanalytics.study.refreshing import check, refresh
    from pyanalytics.study.scaffold import init

__all__ = [
    "InputError",
    "PyanalyticsError",
    "__version__",
    "check",
    "dashboard",
    "demo",
    "init",
    "plan",
    "query",
    "refresh",
]

# Imported on first use, so that a query does not wait for the solver or the charts to load.
_HOMES = {
    "check": "study.refreshing",
    "dashboard": "charts.page",
    "demo": "study.demonstration",
    "init": "study.scaffold",
    "plan": "planning.asking",
    "query": "study.querying",
    "refresh": "study.refreshing",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
