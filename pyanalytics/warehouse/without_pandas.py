"""Keep pandas out of the processes that are ours alone: the command line's, and the workers'.

pyarrow and DuckDB load it wherever it is installed, to ask whether a value is a data frame. There none can be, and the
import costs each process a third of a second and 45 MB.
"""

import sys
from importlib.abc import MetaPathFinder


class _NoPandas(MetaPathFinder):
    def find_spec(self, fullname: str, path: object = None, target: object = None) -> None:
        # pyarrow does not heed the usual way, a None in sys.modules.
        if fullname == "pandas":
            raise ModuleNotFoundError("pyanalytics does not load pandas in its own processes.", name=fullname)


def hide_pandas() -> None:
    sys.meta_path.insert(0, _NoPandas())
