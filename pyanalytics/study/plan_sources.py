"""Look up the named plans of a study, and make the table that their models start from."""

from dataclasses import replace

import pyarrow as pa

from pyanalytics.errors import InputError, quoted
from pyanalytics.inputs.report import Report
from pyanalytics.planning.atlas import Atlas
from pyanalytics.planning.defaults import BUILT_IN
from pyanalytics.planning.question import check_hours, look_up, to_arrow
from pyanalytics.study.readings import Readings
from pyanalytics.study.settings import Study


def plan_sources(study: Study, read: Readings) -> dict[str, pa.Table]:
    questions, report = {}, read.reader.report
    atlas = Atlas(
        read.sites,
        read.attributes,
        sorted(read.infested),
        infestation_known=not study.unknown_infestation,
        is_estimated=study.estimate,
        recorded=read.recorded,
        ramps=study.ramps,
        wage=study.wage,
    )
    for name, request in study.plans.items():
        # A report of its own, so that each problem is put down to its plan.
        own = replace(read.reader, report=Report(notes=report.notes))
        try:
            questions[name] = question = look_up(request, atlas, own, study.folder)
            # Shifts that the records measure are known only after their fit, and are checked then.
            if shifts := question.shifts or ([] if study.has_records else read.shifts or BUILT_IN):
                shortest = min(shift["hours"] for shift in shifts if shift["share"])
                check_hours(question, question.hours, len(question.lock_in), shortest, fewest=None)
        except InputError as error:
            report.problems += [f"Plan {quoted(name)}: {problem}" for problem in error.problems]
    return {"plan_requests": to_arrow(questions)}
