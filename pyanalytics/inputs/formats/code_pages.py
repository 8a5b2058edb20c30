"""Decode the text of a shapefile, whose encoding may be named in a .cpg file or in the header of its .dbf."""

import codecs
import re
from pathlib import Path

import pyarrow as pa

from pyanalytics.errors import InputError, quoted
from pyanalytics.inputs.formats.decoding import UTF8_LETTER
from pyanalytics.inputs.formats.parts import Opening

# Read in this encoding, each byte becomes one character, which Python's codecs can then decode.
BYTE_FOR_BYTE = "ISO-8859-1"
# Where a .dbf keeps the length of its header, and its language driver id, which implies a code page.
HEADER_LENGTH, LANGUAGE = slice(8, 10), slice(29, 30)
OTHER_NAMES = {"65001": "utf-8", "ansi": "cp1252", "ldid/87": "cp1252", "oem": "cp437", "10000": "mac_roman"}


def codec_named(code_page: str) -> str | None:
    """Return Python's name for what a .cpg holds, or None if it names no encoding.

    >>> [codec_named(text) for text in ["ANSI 1252", "OEM 850", "88592", "ISO 8859-15", "28591", "UTF8", "System"]]
    ['cp1252', 'cp850', 'iso8859-2', 'iso8859-15', 'iso8859-1', 'utf-8', None]
    """
    name = re.sub(r"^(ansi|oem|cp|windows|win|iso)[ _-]*(?=\d)", "", code_page.strip().lower())
    if part := re.fullmatch(r"8859[ _-]?(\d+)|2859(\d)", name):
        name = f"iso8859-{part[1] or part[2]}"
    name = OTHER_NAMES.get(name, f"cp{name}" if name.isdigit() else name)
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        return None
    return codecs.lookup(name).name


def dbf_encoding(dbf: Path, cpg: Path | None, opening: Opening) -> str | None:
    """Choose valid UTF-8, then --encoding, then the .cpg. None leaves the choice to the .dbf's own header."""
    data = dbf.read_bytes()
    records = data[int.from_bytes(data[HEADER_LENGTH], "little") :]
    declared = cpg.read_bytes()[:100].decode("utf-8-sig", "replace").strip() if cpg else ""
    named = opening.encoding or codec_named(declared)
    # Text in another encoding is almost never valid UTF-8 by chance.
    if _decodes(records, "utf-8"):
        return named if named and records.isascii() else "utf-8"
    if named is None and any(data[LANGUAGE]):
        return None
    encoding = named or "cp1252"
    if _decodes(records, encoding):
        if opening.encoding or not named:
            message = f"read as {opening.encoding or 'Windows-1252'}; if names look wrong, pass --encoding"
            opening.note("encoding", message, warn=not named)
    elif codecs.lookup(encoding).name == "utf-8" and UTF8_LETTER.search(records):
        opening.note("encoding", "a field ends in the middle of a letter, which was lost; widen it", warn=True)
    else:
        source = (
            "--encoding says" if opening.encoding else f"its .cpg says ({quoted(declared)})" if named else "is usual"
        )
        raise InputError(
            f"{opening.file}: its text is not {encoding}, as {source}. Name its encoding with --encoding, such as "
            "cp1252 or cp850."
        )
    return encoding


def decoded(table: pa.Table, encoding: str) -> pa.Table:
    """Decode the headers and the text of a table that was read byte for byte."""

    def text(cell: str | None) -> str:
        return (cell or "").encode(BYTE_FOR_BYTE).decode(encoding, "replace")

    columns = [
        pa.array(map(text, cells.to_pylist()), pa.string()) if pa.types.is_string(cells.type) else cells
        for cells in table.columns
    ]
    return pa.table(columns, list(map(text, table.column_names)))


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeError:
        return False
    return True
