"""The command `check`: report every problem in the inputs, and build nothing."""

import pyarrow as pa

from pyanalytics.commands.refresh import refresh
from pyanalytics.inputs.report import Report, log_notes
from pyanalytics.options.keywords import StrPath, keywords_of
from pyanalytics.study import project
from pyanalytics.study.sources import read_sources
from pyanalytics.study.study_file import load_study
from pyanalytics.warehouse.stored import plan_with_stored


@keywords_of(refresh)
def check(study: StrPath | None = None, **settings: object) -> pa.Table:
    """Read the inputs as `refresh` would, and build nothing.

    Return the notes that `input_notes` would hold, or raise an InputError with every problem found.
    """
    chosen, report = load_study(study, settings), Report()
    with report.collecting():
        notes = read_sources(chosen, [])["input_notes"]
        log_notes(notes, most=None)
    with report.collecting():
        plan_with_stored(project.load_models(chosen.models), chosen.warehouse if chosen.models else None)
    report.raise_problems()
    return notes
