"""A page for each region in the study, and an index of them."""

import hashlib
import html
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import quote

from pyanalytics.errors import InputError
from pyanalytics.options.outputs import write_output
from pyanalytics.reports.charts.datasets import Datasets
from pyanalytics.reports.page.document import filled, page

# Our own index, and the names of devices, which Windows refuses whatever follows the point.
RESERVED = re.compile(r"|index|con|prn|aux|nul|(com|lpt)\d")
MOST_CHARACTERS = 48


def write_region_pages(datasets: Datasets, folder: Path) -> Path:
    """Write the pages into `folder`, and return the path of the index."""
    parts = list(datasets.of_each_region())
    if not parts:
        raise InputError("No region is in the study, so there is no page to write. The table regions says why.")
    links = []
    for file, part in zip(file_names([str(part.region) for part in parts]), parts, strict=True):
        write_output(folder / file, page(part).encode())
        links.append(f'<li><a href="{quote(file)}">{html.escape(str(part.region))}</a></li>')
    notices = (f'<p class="notice">{html.escape(caveat)}</p>' for caveat in datasets.about["caveats"])
    write_output(folder / "index.html", filled("index.html", NOTICES="".join(notices), LINKS="\n".join(links)).encode())
    return folder / "index.html"


def file_names(regions: Sequence[str]) -> list[str]:
    """Name a file for each region, with only letters, digits and dashes, and a checksum where that is not enough.

    >>> file_names(["St. Louis", "../Léon", "AUX"])
    ['st-louis.html', 'léon.html', 'aux_1898ed91.html']
    """
    words = (re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", region.casefold())) for region in regions)
    stems = ["-".join(each).lower()[:MOST_CHARACTERS].rstrip("-") for each in words]
    # Windows compares names in upper case, in which some different letters are the same.
    uses = Counter(stem.upper() for stem in stems)
    return [
        f"{stem or 'region'}_{hashlib.sha256(region.encode()).hexdigest()[:8]}.html"
        if uses[stem.upper()] > 1 or RESERVED.fullmatch(stem)
        else f"{stem}.html"
        for region, stem in zip(regions, stems, strict=True)
    ]
