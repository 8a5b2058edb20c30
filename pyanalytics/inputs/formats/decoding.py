"""Unpack a file within the limits, and turn its text into UTF-8 with plain line ends."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator

import numpy as np

from pyanalytics.errors import InputError, quoted
from pyanalytics.inputs.formats import limits
from pyanalytics.inputs.formats.parts import Opening
from pyanalytics.inputs.report import Note, Report

GZIP = b"\x1f\x8b"
BLOCK = 1 << 20
KEPT_UNMEASURED = 1 << 27
# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
# Letters of Mac Roman and DOS files, and words in other scripts. In Windows-1252 these are rare or undefined.
NOT_WINDOWS = re.compile(rb"[\x81\x8d\x8f\x90\x9d]|[a-zA-Z][\x82-\x84\x86-\x89\x8b\x8e\x98\x9b][a-z]|[\x80-\xff]{4}")
UTF8_LETTER = re.compile(rb"[\xc3-\xc5][\x80-\xbf]")


def read_utf8(opening: Opening) -> bytes:
    data = _decode(_unpack(opening), opening.file, opening.encoding, opening.report)
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if (nul := data.find(b"\0")) >= 0:
        raise InputError(
            f"{opening.file}, line {_line(data, nul)}: this is not text, or it is damaged. "
            "Save it again as CSV, xlsx or Parquet."
        )
    return data


def count_lines(data: bytes | memoryview) -> int:
    """Count line ends, several times as fast as `bytes.count` does."""
    codes = np.frombuffer(data, np.uint8)
    return sum(int(np.count_nonzero(codes[at : at + BLOCK] == ord("\n"))) for at in range(0, len(codes), BLOCK))


def _unpack(opening: Opening) -> bytes:
    """Keep a file of ordinary size as it is read. Measure a larger one first, so that a bomb costs little memory."""
    limits.enforce(opening.file, opening.path.stat().st_size, limits.UNPACKED_BYTES, "bytes")
    kept, size = io.BytesIO(), 0
    for chunk in _chunks(opening):
        size += len(chunk)
        limits.enforce(opening.file, size, limits.UNPACKED_BYTES, "bytes unpacked")
        if size <= KEPT_UNMEASURED:
            kept.write(chunk)
    if size > KEPT_UNMEASURED:
        kept.seek(0)
        kept.writelines(_chunks(opening))
    return kept.getvalue()


def _chunks(opening: Opening) -> Iterator[bytes]:
    with opening.path.open("rb") as raw:
        is_packed = raw.read(2) == GZIP
        raw.seek(0)
        stream = gzip.GzipFile(fileobj=raw) if is_packed else raw
        try:
            while chunk := stream.read(BLOCK):
                yield chunk
        except (gzip.BadGzipFile, EOFError, zlib.error) as error:
            raise InputError(
                f"{opening.file}: the gzip data is damaged or cut short ({error}). Copy it again."
            ) from None


def _decode(data: bytes, file: str, fallback: str | None, report: Report) -> bytes:
    """Trust a mark, then valid UTF-8, then the user's `fallback`, then Windows-1252.

    Detectors guess from letter frequencies, and a table of ids with two accented names has too few.
    """
    encoding = next((name for mark, name in MARKS.items() if data.startswith(mark)), None)
    head = data[:2000]
    if encoding is None and head.count(0) > len(head) // 4:
        encoding = "utf-16-be" if head[::2].count(0) > head[1::2].count(0) else "utf-16-le"
    if encoding is None and data.isascii():
        return data
    try:
        return data.decode(encoding or "utf-8").encode()
    except UnicodeDecodeError as error:
        start = error.start
    line = _line(data, start)
    remedy = "Save it as UTF-8, or name its encoding with --encoding (such as cp1250, cp850 or mac_roman)."
    if encoding or (not fallback and (NOT_WINDOWS.search(data) or UTF8_LETTER.search(data))):
        problem = f"byte 0x{data[start]:02x} is not {encoding or 'UTF-8'}"
        raise InputError(f"{file}, line {line}: {problem}, and the encoding is unclear. {remedy}")
    try:
        text = data.decode(fallback or "cp1252")
    except UnicodeError:
        raise InputError(f"{file}, line {line}: this is not {fallback} text. {remedy}") from None
    first = re.search(r"[^\x00-\x7f]", text)
    around = text[max(0, first.start() - 20) : first.end() + 20] if first else ""
    word = next((word for word in re.split(r'[\s,;"|]', around) if not word.isascii()), "")
    message = f"read as {fallback or 'Windows-1252'}; if {quoted(word)} looks wrong, pass --encoding"
    report.notes.append(Note(file, "encoding", message, line))
    return text.encode(errors="replace")


def _line(data: bytes, position: int) -> int:
    return 1 + (data.count(b"\n", 0, position) or data.count(b"\r", 0, position))
