"""A study on one page that needs no network and runs no script, to print or to attach."""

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
from betaline_services.reporting.study_data import Subject

WIDTH = 460
"""Of a plot, in pixels. Six fit a page of A4, with lettering of over 6 points."""


def report(plot_service: PlotService, short_id: str) -> str:
    with plot_service.database.reading() as tx:
        subject = Subject.find(tx, short_id)
        shown, now = present(tx, subject), tx.now
    plots = [
        (plot, _encoded(plot_service.plot(subject, plot.name, View(width=WIDTH)).encode()))
        for plot in shown.plots
        if plot.name is not PlotName.TIMELINE  # it tells of the cluster, and not of the structure
    ]
    libraries = [f"{name} {version(name)}" for name in ("Betaline", "NumPy", "SciPy", "Matplotlib")]
    style = _text("report.css")
    return _template().render(
        subject=subject,
        result=subject.result,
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
