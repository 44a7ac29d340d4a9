"""This module adds the chosen design to a study's answer, and words what settled it."""

from collections.abc import Iterator
from typing import Any

from betaline_schema.api.results import ChosenDesign, Reason, Status
from betaline_schema.study.definition import Study
from betaline_services.analysis.limit_states import Answer


def with_design(study: Study, answer: Answer, design: ChosenDesign) -> Answer:
    """Return the answer with this design, and with the words for it once the study has ended."""
    estimate, message = answer.estimate, answer.message
    changes: dict[str, Any] = {"design": design}
    if answer.end is Status.CONVERGED:
        changes["remarks"] = [*_remarks(study, design), *estimate.remarks]
        if not design.is_feasible:
            changes["reason"], message = Reason.NO_DESIGN, _why_none(study, design)
    return Answer(estimate.model_copy(update=changes), answer.end, message)


def _on_bounds(study: Study, design: ChosenDesign) -> list[str]:
    """Return words for each design variable that lies on one of its bounds."""
    return [
        f"{name} is at its {bound} bound"
        for name, each in study.settable.items()
        if (bound := each.bound_at(design.values[name]))
    ]


def _why_none(study: Study, design: ChosenDesign) -> str:
    """Return the message of a study in which no design meets the targets."""
    what = "every target" if study.limit_states else "the target"
    shown = ", ".join(f"{name} = {value:.4g}" for name, value in design.values.items())
    bounds = "".join(f" There {each}." for each in _on_bounds(study, design)[:1])
    return (
        f"No design within the bounds was found that surely meets {what}. The one that comes "
        f"nearest has {shown}.{bounds} Widen the bounds, or change the structure in another way."
    )


def _remarks(study: Study, design: ChosenDesign) -> Iterator[str]:
    """Yield a sentence if a bound, and not only a target, has settled the design."""
    if design.is_feasible and (bounds := _on_bounds(study, design)):
        yield f"In the chosen design {' and '.join(bounds)}. Wider bounds may allow a cheaper one."
