"""This module holds the table of methods: for each name in a study file, what runs it.

A new method needs its block in `betaline_schema.study.methods`, its mathematics in
`betaline_surrogate.methods`, and one entry in `METHODS` here.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from betaline_schema.errors import unknown
from betaline_schema.study.definition import Study
from betaline_services.analysis import messages
from betaline_services.analysis.distributions import joint
from betaline_surrogate.methods.auto import method as auto
from betaline_surrogate.methods.direct.form import Form
from betaline_surrogate.methods.direct.monte_carlo import Importance, MonteCarlo
from betaline_surrogate.methods.direct.subset import Subset
from betaline_surrogate.methods.published import loop, papers
from betaline_surrogate.methods.step import Direct, StepFunction, Together


@dataclass(frozen=True, kw_only=True)
class Entry:
    """An entry says how to run one method, and how to present what it finds."""

    build: Callable[[Study], StepFunction]
    """It returns the step function that estimates pf, with the study's options."""
    messages: type[messages.Messages]
    build_surface: Callable[[Study], loop.Method] | None = None
    """It returns the method for a study without `failure`, if the method can run one."""
    together: Together | None = None
    """It takes one step for several limit states, if the method can."""
    is_first_order: bool = False
    """It gives one estimate with no interval, and ignores regions without outputs."""
    has_default_surrogate: bool = False
    """Its stored state holds fits from which `estimation.surrogate.learn` can start."""


def _options(study: Study) -> dict[str, Any]:
    return study.method.model_dump(exclude={"name"})


def _composed(paper: Callable[..., loop.Method], study: Study) -> loop.Method:
    """Call a function of `papers` with the study's options."""
    options = _options(study)
    shared = {name: options.pop(name) for name in ("initial", "population", "cov")}
    return paper(papers.Setup(study.seed, joint(study).dimension, **shared), **options)


def _published(paper: Callable[..., loop.Method]) -> Callable[[Study], StepFunction]:
    return lambda study: _composed(paper, study).step


def _direct(method: Callable[..., Any]) -> Callable[[Study], StepFunction]:
    return lambda study: Direct(method(**_options(study))).step


METHODS: dict[str, Entry] = {
    "auto": Entry(
        build=lambda study: auto.step,
        messages=messages.AutoMessages,
        together=auto.steps,
        build_surface=lambda study: papers.auto_surface(study.seed, joint(study).dimension),
        has_default_surrogate=True,
    ),
    "ak-mcs": Entry(build=_published(papers.ak_mcs), messages=messages.PublishedMessages),
    "ak-mcsd": Entry(build=_published(papers.ak_mcsd), messages=messages.PublishedMessages),
    "two-stage": Entry(build=_published(papers.two_stage), messages=messages.PublishedMessages),
    "aegpr": Entry(build=_published(papers.aegpr), messages=messages.PublishedMessages),
    "bayesian": Entry(
        build=_published(papers.bayesian),
        messages=messages.PublishedMessages,
        build_surface=lambda study: _composed(papers.bayesian_surface, study),
    ),
    "subset": Entry(build=_direct(Subset), messages=messages.SubsetMessages),
    "monte-carlo": Entry(build=_direct(MonteCarlo), messages=messages.MonteCarloMessages),
    "importance": Entry(build=_direct(Importance), messages=messages.ImportanceMessages),
    "form": Entry(build=_direct(Form), messages=messages.FormMessages, is_first_order=True),
}


def entry(name: str) -> Entry:
    """Return the entry of the method with this name, or raise `LookupError` if there is none."""
    if name not in METHODS:
        raise LookupError(unknown("method", name, METHODS))
    return METHODS[name]


def surface(study: Study) -> loop.Method:
    """Return the method that learns the study's response surface, or raise `LookupError`."""
    build = entry(study.method.name).build_surface
    if build is None:
        raise LookupError(f"{study.method.name} cannot learn a response surface")
    return build(study)
