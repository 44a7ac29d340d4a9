"""A study's headlines, and the plots that mean something for it."""

from collections.abc import Iterator

from betaline_schema.api.presentation import Headline, Plot, PlotName, Presentation
from betaline_schema.api.results import Interval, Result
from betaline_schema.api.verdict import judge
from betaline_services.reporting import number_format, tabulation
from betaline_services.reporting.study_data import Subject, reasons
from betaline_services.store.database import Transaction


def present(tx: Transaction, subject: Subject) -> Presentation:
    study, result = subject.study, subject.result
    return Presentation(
        judgement=judge(result),
        headlines=list(_headlines(subject)),
        plots=list(_plots(subject)),
        axes=subject.axes,
        outputs=[] if study.failure else subject.outputs,
        findings=tabulation.findings(study, result, reasons(tx, subject)),
        inputs=tabulation.inputs(study),
        method=tabulation.method(study, result),
    )


def _headlines(subject: Subject) -> Iterator[Headline]:
    result, counts = subject.result, subject.result.evaluations
    if subject.study.failure:
        yield from _reliability(result, is_updated=bool(subject.study.observations))
    else:
        errors = result.leave_one_out
        worst = max(errors, key=errors.__getitem__, default=None)
        yield Headline(
            label="Largest leave-one-out error",
            value=number_format.percent(errors[worst]) if worst else number_format.UNKNOWN,
            detail=f"of the standard deviation of {worst}" if worst else "no estimate",
        )
    reused = f", and {counts.reused:,} reused" if counts.reused else ""
    yield Headline(
        label="Evaluations",
        value=f"{counts.total:,}",
        detail=f"of at most {result.max_evaluations:,}{reused}",
    )


def _reliability(result: Result, *, is_updated: bool) -> Iterator[Headline]:
    ends = result.beta_interval
    yield Headline(
        label="Reliability index β",
        value=number_format.index(result.beta),
        detail=f"95%: {number_format.indices(ends)}" if ends else _lack(result.beta),
    )
    label = "pf, given the observations" if is_updated else "Probability of failure pf"
    yield _chance(label, result.pf, result.pf_interval)
    if result.pf_prior is not None:
        yield _chance("pf before the observations", result.pf_prior, result.pf_prior_interval)
    if result.p_incompatible is not None:
        interval = result.p_incompatible_interval
        yield _chance("Probability of no solution", result.p_incompatible, interval)
        yield Headline(
            label="Imputed pf",
            value=number_format.probability(result.pf_imputed),
            detail="as if all had a solution",
        )
    if claim := result.verification:
        yield _chance("pf of the study checked", claim.pf, claim.pf_interval)


def _chance(label: str, value: float | None, interval: Interval | None) -> Headline:
    detail = f"95%: {number_format.probabilities(interval)}" if interval else _lack(value)
    return Headline(label=label, value=number_format.probability(value), detail=detail)


def _lack(value: float | None) -> str:
    return "no estimate" if value is None else "the method gives no interval"


def _plots(subject: Subject) -> Iterator[Plot]:
    study, result = subject.study, subject.result
    if study.failure:
        title = "Reliability index"
        caption = "β after each learning step. Early intervals can be too narrow."
    else:
        title = "Error of the response surface"
        caption = "The leave-one-out error, as a share of each output's standard deviation."
    if not subject.method.is_first_order:  # FORM has one estimate, at its end
        yield Plot(name=PlotName.PROGRESS, title=title, caption=caption)
    if not result.evaluations.total + result.evaluations.reused:
        return
    if len(subject.axes) > 1:
        yield _slice(subject)
    if result.design_points and len(result.design_points[0].influence) > 1:
        caption = "More of a resistance is safer, and more of a load is not. The squares add to 1."
        yield Plot(name=PlotName.INFLUENCE, title="Influence factors", caption=caption)
    if study.fragility:
        caption = f"pf at other thresholds of {study.fragility.output}, with its 95% interval."
        yield Plot(name=PlotName.FRAGILITY, title="Fragility curve", caption=caption)
    has_fit = result.pf_interval is not None or bool(result.leave_one_out)
    if subject.has_surrogate and has_fit and result.is_settled:
        caption = (
            "Each evaluation as predicted from the others, ±1.96 sd. "
            "About 95% of the bars should cross the diagonal."
        )
        if study.failure:
            caption += " The fit is made anew for this."
        yield Plot(name=PlotName.LEAVE_ONE_OUT, title="Leave-one-out check", caption=caption)
    if result.evaluations.total:
        caption = "One row for each slot, and one bar for each of this study's latest attempts."
        yield Plot(name=PlotName.TIMELINE, title="Slots", caption=caption)


def _slice(subject: Subject) -> Plot:
    study, result = subject.study, subject.result
    if not subject.has_surrogate:
        title, caption = "Evaluated points", "The method has no surrogate to give a limit state."
    elif result.pf_interval is None and not result.leave_one_out:
        return Plot(name=PlotName.SLICE, title="Evaluated points", caption="There is no fit yet.")
    elif study.failure is None:
        title, caption = "Response surface", "The surrogate's best guess of the output."
    elif subject.method.has_default_surrogate:
        title, caption = "Limit state", "The surrogate's limit state, with its 95% band."
    else:
        title = "Limit state"
        caption = "The default method's surrogate, fitted to these evaluations, with its 95% band."
    if subject.has_surrogate and (len(subject.axes) > 2 or study.fields):
        caption += " The points are projected: they do not lie in this plane."
    return Plot(name=PlotName.SLICE, title=title, caption=caption)
