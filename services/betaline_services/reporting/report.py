"""This module makes a study's report: one HTML file that needs no network and runs no script.

It is a calculation note. Its first page has the question, the answer and what that rests on, and
can be read and signed by itself.
"""

import re
from base64 import b64encode
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from hashlib import sha256
from importlib import resources
from importlib.metadata import version

import jinja2

from betaline_schema.api.presentation import Plot, PlotName, Table
from betaline_schema.api.results import Reason, Result, Status, Verdict
from betaline_services.reporting import statement
from betaline_services.reporting.plot_requests import PlotService, View
from betaline_services.reporting.presentation import present
from betaline_services.reporting.study_data import StudyData, estimates, provenance, unanswered
from betaline_services.reporting.tables import record, runs
from betaline_services.reporting.tables.findings import findings
from betaline_services.reporting.tables.ways_to_fail import ways_to_fail

WIDTH = 460
"""At this width in pixels, six plots fit a page of A4 with lettering of over 6 points."""

LONG_WORD = 32
"""Only a cell with a word this long may break within a word, so that no number is ever split.

A name with its unit stays on one line up to this length.
"""


@dataclass(frozen=True, kw_only=True)
class Picture:
    """A picture is a plot that has been drawn, over half the page's width or all of it."""

    plot: Plot
    svg: str
    """This is in Base64."""
    is_wide: bool


@dataclass(frozen=True, kw_only=True)
class Section:
    """A section follows the first page, and has sentences, then plots, and then tables."""

    title: str
    sentences: Sequence[str] = ()
    plots: Sequence[Picture] = ()
    tables: Sequence[Table] = ()


def report(plot_service: PlotService, short_id: str) -> str:
    """Return the report of the study whose id starts with `short_id`, as HTML."""
    with plot_service.database.reading() as tx:
        data = StudyData.find(tx, short_id)
        shown, now, made = present(tx, data), tx.now, provenance(tx, data)
        history, failed = estimates(tx, data), unanswered(tx, data)
    study, result = data.study, data.result

    def plots(*names: PlotName) -> list[Picture]:
        return [_picture(plot_service, data, plot) for plot in shown.plots if plot.name in names]

    doubtful = [*runs.unanswered(study, result, *failed), *runs.set_aside(study, result)]
    sections = [
        Section(title="Inputs and model", tables=shown.inputs),
        Section(
            title="Response surface" if study.is_surface else "Ways of failing",
            sentences=result.remarks,
            plots=plots(PlotName.SLICE, PlotName.INFLUENCE),
            tables=ways_to_fail(study, result),
        ),
        Section(
            title="Further results",
            plots=plots(PlotName.DESIGN, PlotName.FRAGILITY),
            tables=findings(study, result),
        ),
        Section(
            title="Evidence of convergence",
            sentences=_why_unchecked(data),
            plots=plots(PlotName.PROGRESS, PlotName.LEAVE_ONE_OUT),
            tables=[*record.last_estimates(history), *record.fits(result), shown.method],
        ),
        Section(
            title="Failed and set-aside runs",
            sentences=[] if doubtful else ["No run has failed, and none was set aside."],
            tables=doubtful,
        ),
    ]
    style = _text("report.css").replace("STUDY_ID", result.id[:8])
    return _template().render(
        study=study,
        result=result,
        shown=shown,
        is_provisional=_is_provisional(result),
        basis=statement.basis(data, made),
        sections=[each for each in sections if each.sentences or each.plots or each.tables],
        now=now,
        versions=record.versions(made),
        reporter=version("Betaline"),
        commands=record.commands(data, made),
        style=style,
        style_hash=_encoded(sha256(style.encode()).digest()),
    )


def _picture(plot_service: PlotService, data: StudyData, plot: Plot) -> Picture:
    is_wide = plot.name is PlotName.DESIGN and len(data.study.settable) > 1
    svg = plot_service.plot(data, plot.name, View(width=2 * WIDTH if is_wide else WIDTH))
    return Picture(plot=plot, svg=_encoded(svg.encode()), is_wide=is_wide)


def _is_provisional(result: Result) -> bool:
    """Return whether the study has stopped short of an answer, or has not stopped yet."""
    is_checked = bool(result.verification and result.verification.agreement)
    has_answer = result.reason in (Reason.ACCURACY, Reason.VERDICT, Reason.NO_DESIGN)
    is_decided = result.verdict in (Verdict.MET, Verdict.NOT_MET)
    return not (result.status is Status.CONVERGED or is_checked or has_answer or is_decided)


def _why_unchecked(data: StudyData) -> list[str]:
    if not data.has_surrogate:
        return ["The method uses no surrogate, so there is no leave-one-out check."]
    if not data.result.is_settled:
        return ["The leave-one-out check is made once the study has stopped."]
    return []


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.tests["unbroken"] = re.compile(f"[^ ]{{{LONG_WORD}}}").search
    environment.tests["name"] = re.compile(rf"(?=.{{,{LONG_WORD}}}$)\S+ \[.*\]").fullmatch
    return environment.from_string(_text("report.html"))


def _text(name: str) -> str:
    return resources.files(__package__).joinpath(name).read_text("utf-8")


def _encoded(content: bytes) -> str:
    return b64encode(content).decode()
