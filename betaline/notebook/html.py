"""This module writes a result as HTML for a notebook. Jinja escapes every text in it."""

from functools import cache
from importlib import resources

import jinja2

from betaline.standing import standing
from betaline_schema.api.presentation import Presentation
from betaline_schema.api.results import Result
from betaline_services.reporting import number_format


def in_a_line(result: Result) -> str:
    """Return the study's state and its estimate as one line of plain text."""
    counts = result.evaluations
    reused = f" and {counts.reused} reused" if counts.reused else ""
    line = f"{result.name}: {standing(result)}, {counts.total} evaluations{reused}"
    if result.pf is not None or result.pf_interval:
        line += f", pf {number_format.probability_or_bound(result.pf, result.pf_interval)}"
        if result.pf_interval:
            line += f" (95%: {number_format.probabilities(result.pf_interval)})"
        line += f", beta {number_format.index_or_bound(result.beta, result.beta_interval)}"
    return "".join(c if c.isprintable() else " " for c in line)


def of_result(result: Result, shown: Presentation | None = None) -> str:
    """Return the whole result, or without `shown` only its line and its warnings."""
    return _template().render(
        result=result, shown=shown, line=in_a_line(result), standing=standing(result)
    )


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    return environment.from_string(
        (resources.files(__package__) / "result.html").read_text("utf-8")
    )
