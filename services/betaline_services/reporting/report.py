"""This module makes a study's report: one HTML file that needs no network and runs no script."""

import platform
from base64 import b64encode
from functools import cache
from hashlib import sha256
from importlib import resources
from importlib.metadata import version

import jinja2

from betaline_schema.api.presentation import PlotName
from betaline_services.reporting.plot_requests import PlotService, View
from betaline_services.reporting.presentation import present
from betaline_services.reporting.study_data import StudyData

WIDTH = 460
"""At this width in pixels, six plots fit a page of A4 with lettering of over 6 points."""


def report(plot_service: PlotService, short_id: str) -> str:
    """Return the report of the study whose id starts with `short_id`, as HTML."""
    with plot_service.database.reading() as tx:
        data = StudyData.find(tx, short_id)
        shown, now = present(tx, data), tx.now
    plots = [
        (plot, _encoded(plot_service.plot(data, plot.name, View(width=WIDTH)).encode()))
        for plot in shown.plots
        if plot.name is not PlotName.TIMELINE  # It is about the cluster, not the structure.
    ]
    libraries = [f"{name} {version(name)}" for name in ("Betaline", "NumPy", "SciPy", "Matplotlib")]
    style = _text("report.css")
    return _template().render(
        data=data,
        result=data.result,
        shown=shown,
        plots=plots,
        now=now,
        versions=[*libraries, f"Python {platform.python_version()}"],
        style=style,
        style_hash=_encoded(sha256(style.encode()).digest()),
    )


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    return environment.from_string(_text("report.html"))


def _text(name: str) -> str:
    return resources.files(__package__).joinpath(name).read_text("utf-8")


def _encoded(content: bytes) -> str:
    return b64encode(content).decode()
