"""Seeded random tables in random forms, damaged files, and files past the limits."""

import csv
import gzip
import io
import random
import subprocess
import zipfile
from pathlib import Path

import openpyxl
import pyarrow as pa
import pyarrow.parquet
import pytest

from pyanalytics import InputError
from pyanalytics.inputs.formats import limits
from tests.helpers import ponds
from tests.helpers.driving import COMMAND, flags, read, refusal, trips

NAMES = ["Long Lake", "Hêtre", 'O\'Brien "Big"', "Mud, East", "a;b", "two\nlines", "</script>", "tab\there", "Total"]
FORMS = ["text", "text", "text", "gzip", "xlsx", "parquet"]


def random_tables(chance):
    ids = [chance.choice(["{:08}", "L{}", "0E{}", "{}"]).format(n) for n in chance.sample(range(1, 999), 8)]
    sites = [
        [
            site,
            chance.choice(NAMES),
            chance.choice(["Aitkin", "St. Louis"]),
            chance.randrange(9000) + 0.5,
            chance.random() < 0.4,
        ]
        for site in ids
    ]
    pairs = chance.sample([(one, other) for one in ids for other in ids], 12)
    movements = [[*pair, chance.randrange(1, 3000) + chance.choice([0, 0.25])] for pair in pairs]
    # One fraction settles the decimal mark. Without it, 1,200 is rightly asked about.
    movements[0][2] = 0.75
    return [["site_id", "name", "region", "size", "infested"], *sites], [["origin", "destination", "boats"], *movements]


def saved(table, chance, form):
    """Return the bytes of a table as some program might save it."""
    order = chance.sample(range(len(table[0])), len(table[0]))
    header, *body = ([row[column] for column in order] for row in table)
    respell = chance.choice([str, str.upper, lambda name: name.replace("_", " ").title()])
    header, stream = list(map(respell, header)), io.BytesIO()
    if form == "parquet":
        pyarrow.parquet.write_table(pa.table(list(map(list, zip(*body, strict=True))), header), stream)
        return stream.getvalue()
    if chance.random() < 0.3:
        header, body = ["", *header], [[str(number), *row] for number, row in enumerate(body, start=1)]
    if chance.random() < 0.3:
        body.insert(chance.randrange(len(body)), [])
    table = [*[["Lakes and boats, 2019"], []] * chance.randrange(2), header, *body]
    table += [["Source: an invented survey"]] * chance.randrange(2)
    if form == "xlsx":
        book = openpyxl.Workbook()
        for row in table:
            book.active.append(row)
        book.save(stream)
        return stream.getvalue()
    text = as_text(table, chance).encode(chance.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    return gzip.compress(text) if form == "gzip" else text


def as_text(table, chance):
    separator, grouping = chance.choice(",;\t"), chance.choice(["", ","])
    marks = str.maketrans(",.", ".," if separator == ";" else ",.")
    answers = chance.choice([("0", "1"), ("FALSE", "TRUE"), ("no", "yes"), ("N", "Y")])

    def written(cell):
        if isinstance(cell, bool):
            return answers[cell]
        return cell if isinstance(cell, str) else format(cell, grouping).translate(marks)

    stream, quoting = io.StringIO(), chance.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(stream, delimiter=separator, quoting=quoting, lineterminator="\n").writerows(
        map(written, row) for row in table
    )
    return stream.getvalue().replace("\n", chance.choice(["\n", "\r\n", "\r"]))


def test_a_random_table_in_a_random_form_reads_back_the_same(tmp_path):
    for seed in range(250):
        chance = random.Random(seed)
        sites, movements = random_tables(chance)
        tables = read(**ponds.write(tmp_path, *(saved(t, chance, chance.choice(FORMS)) for t in (sites, movements))))
        infested = {row["site_id"] for row in tables["input_infestations"]}
        found = [
            [*(site[name] for name in sites[0][:4]), site["site_id"] in infested] for site in tables["input_sites"]
        ]
        assert found == sites[1:], seed
        assert trips(tables) == {(one, other): boats for one, other, boats in movements[1:]}, seed


def mutated(content, chance):
    content = bytearray(content)
    for _ in range(chance.randint(1, 4)):
        start = chance.randrange(len(content) + 1)
        end = start + chance.choice([0, 1, 1, 1, 9, len(content)])
        content[start:end] = chance.choice(
            [b"", b'"', b",", b"\n", b"\0", b"-", chance.randbytes(1), chance.randbytes(9)]
        )
    return bytes(content)


def test_mutated_bytes_are_read_or_refused_and_never_give_a_traceback(tmp_path):
    refused = 0
    for seed in range(600):
        chance = random.Random(seed)
        files = [saved(table, chance, chance.choice(FORMS)) for table in random_tables(chance)]
        files[seed % 2] = mutated(files[seed % 2], chance)
        try:
            read(**ponds.write(tmp_path, *files))
        except InputError as error:
            refused += 1
            assert ".csv" in str(error), seed  # noqa: PT017
    assert 0 < refused < 600


@pytest.mark.parametrize(
    ("limit", "lowered", "words"),
    [("ROWS", 10, "10 rows"), ("SITES", 6, "6 sites"), ("COLUMNS", 4, "4 columns"), ("CELLS", 30, "30 cells")],
)
def test_a_table_past_a_limit_is_refused(tmp_path, monkeypatch, limit, lowered, words):
    monkeypatch.setattr(limits, limit, lowered)
    assert f"over the limit of {words}" in refusal(read, **ponds.write(tmp_path))


@pytest.mark.parametrize("length", [limits.CELL_CHARACTERS + 1, 200_000])
def test_an_enormous_cell_is_refused(tmp_path, length):
    message = refusal(read, **ponds.write(tmp_path, ponds.SITES.replace("Bay", "y" * length)))
    assert "line 3: over the limit of 32,767 characters" in message


def write_bomb(path, form):
    """Write a small file that unpacks to more than the memory that the test allows."""
    if form == "gzip":
        path.write_bytes(
            gzip.compress(b"origin,destination,boats\n") + gzip.compress((b"A" * 999 + b"\n") * 10_000) * 400
        )
    elif form == "parquet":
        repeated = pa.DictionaryArray.from_arrays(pa.repeat(0, 400_000), ["A" * 10_000])
        pyarrow.parquet.write_table(pa.table({"origin": repeated}), path, store_schema=False)
    else:
        with (
            zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book,
            book.open("sheet1.xml", "w") as sheet,
        ):
            for _ in range(1 + limits.WORKBOOK_BYTES // 10**7):
                sheet.write(b" " * 10**7)


@pytest.mark.parametrize("form", ["gzip", "parquet", "xlsx"])
def test_a_file_that_unpacks_past_the_limit_is_refused_within_capped_memory(tmp_path, form):
    resource = pytest.importorskip("resource")
    settings = ponds.write(tmp_path)
    write_bomb(Path(settings["movements"]), form)
    result = subprocess.run(
        [*COMMAND, "check", *flags(settings)],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (2 * 10**9, 2 * 10**9)),
    )
    assert result.returncode == 2, result.stderr
    assert "bytes unpacked" in result.stderr
