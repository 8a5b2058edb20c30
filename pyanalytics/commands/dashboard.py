"""The command `dashboard`: write the page, or a page for each region, and the charts as pictures."""

import logging
from pathlib import Path

from pyanalytics.errors import InputError
from pyanalytics.options.keywords import StrPath
from pyanalytics.options.outputs import write_output
from pyanalytics.reports.charts.queries import open_datasets
from pyanalytics.reports.page.document import page, save_figures
from pyanalytics.reports.page.region_pages import write_region_pages
from pyanalytics.study.study_file import warehouse_of

# An attachment grows by a third in the mail, and many servers stop at 10 MB.
MAILABLE_BYTES = 8_000_000

log = logging.getLogger("pyanalytics")


def dashboard(
    warehouse: StrPath | None = None,
    *,
    output: StrPath | None = None,
    region: str | None = None,
    each_region: StrPath | None = None,
    boundaries: StrPath | None = None,
    figures: StrPath | None = None,
    figure_format: str = "svg",
    study: StrPath | None = None,
) -> Path:
    """Write the page, for all regions or one, to `output` or dashboard.html, and return its path.

    `each_region` is a folder for a page per region instead, and then the path is their index's.
    `figures` is a folder to save charts in.
    """
    if figure_format not in ("svg", "png"):
        raise InputError("--figure-format is svg or png.")
    if each_region is not None and (region is not None or output is not None):
        raise InputError("--each-region names its own pages, one for every region. Leave out --region and --output.")
    with open_datasets(warehouse_of(warehouse, study), region, boundaries, each_region is not None) as datasets:
        if each_region is not None:
            path = write_region_pages(datasets, Path(each_region))
        else:
            path, content = Path("dashboard.html" if output is None else output), page(datasets).encode()
            write_output(path, content)
            if len(content) > MAILABLE_BYTES and region is None:
                advice = "To mail it, write a small page for each region with --each-region FOLDER."
                log.warning("%s is %.1f MB. %s", path, len(content) / 1e6, advice)
        if figures is not None:
            save_figures(datasets, Path(figures), figure_format)
    return path
