"""The command `query`."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

import duckdb
import pyarrow as pa

from pyanalytics.errors import InputError
from pyanalytics.options.keywords import StrPath
from pyanalytics.study.study_file import warehouse_of
from pyanalytics.warehouse.connections import reading
from pyanalytics.warehouse.models import read_text

Parameters = Sequence[object] | Mapping[str, object]


def query(
    sql: StrPath,
    warehouse: StrPath | None = None,
    parameters: Parameters | None = None,
    *,
    study: StrPath | None = None,
) -> pa.Table:
    """Run SQL, or a .sql file, on a warehouse that is opened read-only: by default, that of study.toml."""
    with result_of(sql, warehouse, parameters, study=study) as result:
        return pa.table({}) if result is None else result.to_arrow_table()


@contextmanager
def result_of(
    sql: StrPath, warehouse: StrPath | None = None, parameters: Parameters | None = None, study: StrPath | None = None
) -> Iterator[duckdb.DuckDBPyRelation | None]:
    """Yield the last statement's result, if it has one, to be fetched inside the block."""
    if not isinstance(sql, str) or _names_a_file(sql):
        sql = read_text(Path(sql))
    with reading(warehouse_of(warehouse, study)) as connection:
        try:
            if not connection.extract_statements(sql):
                raise InputError("There is no SQL to run.")
            yield connection.sql(sql, params=parameters)
        except duckdb.Error as error:
            raise InputError(str(error)) from None


def _names_a_file(text: str) -> bool:
    return text.lower().endswith(".sql") and "\n" not in text and "--" not in text.split()
