"""The one way in: any supported file, whatever its name, becomes a tidy table of text."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from pyanalytics.errors import InputError, quoted
from pyanalytics.inputs.formats.files import read_file
from pyanalytics.inputs.formats.margins import TOTAL, DataTest, tidy
from pyanalytics.inputs.formats.parts import Opening
from pyanalytics.inputs.formats.paths import locate
from pyanalytics.inputs.formats.table import Recognizer, TextTable, header_key
from pyanalytics.inputs.formats.typed import read_typed
from pyanalytics.inputs.headers import DECISIVE, DETAILS, HEADERS, NAMING_SITES, POSITION
from pyanalytics.inputs.report import Report
from pyanalytics.options.frames import Frame, Source

# What a row scores as a header for each of our columns that it names. One that only adds detail scores 1.
POINTS_PER_COLUMN = 10


@dataclass(frozen=True)
class Reader:
    """The choices that apply to all input files. `columns` maps our names to the user's, by kind of file.

    Unless `requires_mapped` is set, a file that lacks a mapped header is searched for the usual headers.
    """

    report: Report = field(default_factory=Report)
    encoding: str | None = None
    decimal: str | None = None
    columns: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    requires_mapped: bool = True

    def read(
        self, source: Source, score: Recognizer, needs_header: bool = True, is_data: DataTest = lambda *_: False
    ) -> TextTable:
        """Read a file, or the part of it in `book.xlsx#Sheet`, taking as header the row that scores highest."""
        if isinstance(source, Frame):
            table = read_typed(source.table, source.name, self.report)
        else:
            path, part = locate(source)
            table = read_file(Opening(path, str(path), part, score, self.report, self.encoding, needs_header))
        return tidy(replace(table, decimal=self.decimal), is_data)

    def mapped(self, kind: str) -> Mapping[str, str]:
        return self.columns.get(kind, {})

    def names(self, kind: str) -> dict[str, tuple[str, ...]]:
        """Return the headers under which each column of a kind of file is looked for."""
        mapped = self.mapped(kind)
        # A column "LAT" that is mapped to y must not be read as a latitude too.
        claimed = {header_key(header) for name, header in mapped.items() if name in POSITION}
        usual = {
            name: tuple(header for header in headers if name not in POSITION or header_key(header) not in claimed)
            for name, headers in HEADERS[kind].items()
        }
        otherwise = {} if self.requires_mapped else usual
        return usual | {name: (header, *otherwise.get(name, ())) for name, header in mapped.items()}

    def recognizer(self, kind: str, also: Sequence[str] = ()) -> Recognizer:
        """Score a row by the number of our columns that it names."""
        wanted = [
            (set(map(header_key, headers)), 1 if name in DETAILS.get(kind, ()) else POINTS_PER_COLUMN)
            for name, headers in [*self.names(kind).items(), *(("", [header]) for header in also)]
        ]

        def score(cells: Sequence[str]) -> int:
            keys = set(map(header_key, set(cells)))
            return sum(points for headers, points in wanted if keys & headers)

        return score

    def names_a_site(self, kind: str, is_site: Callable[[str], bool]) -> DataTest:
        """Return a test that tells data from a footer: whether a row names a site, first or in a column of sites."""
        headers = [header for name, known in self.names(kind).items() if name in NAMING_SITES for header in known]

        def is_data(table: TextTable, row: int) -> bool:
            first = next(filter(None, table.row(row)), "")
            others = [] if TOTAL.fullmatch(first) else [table.cell(row, at) for at in table.find_all(*headers)]
            return any(map(is_site, filter(None, [first, *others])))

        return is_data

    def find_columns(self, table: TextTable, kind: str, required: Sequence[str] = ()) -> dict[str, int]:
        """Say where each of our columns is. One that is required, or that the user mapped, must be there."""
        names, found = self.names(kind), {}
        for name, headers in names.items():
            is_needed = name in required or name in DECISIVE
            if (at := table.find(*headers) if is_needed else _find_first(table, headers)) is not None:
                found[name] = at
                if is_needed:
                    table.refuse_unsaved(at)
        missing = [
            table.missing(
                names[name][0],
                f'Rename one, or put {name} = "its header" under [columns.{kind}] in study.toml.',
            )
            for name in dict.fromkeys([*required, *self.mapped(kind)])
            if name not in found
        ]
        if missing:
            raise InputError(*missing)
        return found


def _find_first(table: TextTable, headers: Sequence[str]) -> int | None:
    """Find an optional column. If two have its name, take the first with a warning, and do not refuse the file."""
    try:
        return table.find(*headers)
    except InputError:
        first = table.find_all(*headers)[0]
        message = f"two columns are named {quoted(table.headers[first])}; rename the one that is not meant"
        table.note("repeated_column", message, warn=True)
        return first
