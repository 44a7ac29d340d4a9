"""This module chooses and words what is shown of a study: its headline figures and its plots.

The dashboard and the report both show the `Presentation` that it returns.
"""

from collections.abc import Iterator

from betaline_schema.api.presentation import Headline, Plot, PlotName, Presentation
from betaline_schema.api.results import Interval, Result
from betaline_schema.api.verdict import Judgement, Verdict, judge
from betaline_services.reporting import number_format, statement
from betaline_services.reporting.study_data import StudyData, provenance, reasons
from betaline_services.reporting.tables import record, runs
from betaline_services.reporting.tables.answers import answers
from betaline_services.reporting.tables.findings import findings
from betaline_services.reporting.tables.inputs import inputs
from betaline_services.reporting.tables.ways_to_fail import ways_to_fail
from betaline_services.store.database import Transaction

BAND = " Its 95% band is drawn if it is wider than the line."


def present(tx: Transaction, data: StudyData) -> Presentation:
    """Return the study's verdict, headline figures, list of plots and tables, ready to show."""
    study, result, judgement = data.study, data.result, judge(data.result)
    return Presentation(
        question=statement.question(study, result),
        judgement=judgement,
        verdict=_verdict(judgement) if judgement else "",
        answers=answers(study, result),
        headlines=list(_headlines(data)),
        plots=list(plots_of(data)),
        axes=data.axes,
        outputs=data.outputs if study.is_surface else [],
        is_surface=study.is_surface,
        findings=[
            *ways_to_fail(study, result),
            *runs.set_aside(study, result),
            *findings(study, result),
            *record.fits(result),
            *runs.reasons(reasons(tx, data), sum(data.unanswered.values())),
        ],
        inputs=[*inputs(study, result), *record.model(data, provenance(tx, data))],
        method=record.method(study, result),
    )


def _verdict(judgement: Judgement) -> str:
    if judgement.limit_state and judgement.verdict is Verdict.MET:
        return "Targets of all limit states: met"
    of = f' of "{judgement.limit_state}"' if judgement.limit_state else ""
    return f"Target β = {judgement.target_beta:g}{of}: {judgement.verdict}"


def _headlines(data: StudyData) -> Iterator[Headline]:
    result, counts = data.result, data.result.evaluations
    if not data.study.is_surface:
        yield from _reliability(result, is_updated=bool(data.study.observations))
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
    ends, of = result.beta_interval, _of(result)
    yield Headline(
        label=f"Reliability index β{of}",
        value=number_format.index_or_bound(result.beta, ends),
        detail=f"95%: {number_format.indices(ends)}" if ends else _why_no_interval(result.beta),
    )
    label = "pf, given the observations" if is_updated else "Probability of failure pf"
    yield _probability(label + of, result.pf, result.pf_interval)
    if result.pf_with_strays is not None:
        yield Headline(
            label="pf with the stray results",
            value=number_format.probability(result.pf_with_strays),
            detail="if the results set aside were right",
        )
    if result.pf_prior is not None:
        yield _probability("pf before the observations", result.pf_prior, result.pf_prior_interval)
    if result.p_incompatible is not None:
        interval = result.p_incompatible_interval
        yield _probability("Probability of no solution", result.p_incompatible, interval)
        yield Headline(
            label="pf, imputed",
            value=number_format.probability(result.pf_imputed),
            detail="if the cases without a solution had stood",
        )
    if claim := result.verification:
        yield _probability("pf of the study checked", claim.pf, claim.pf_interval)


def _probability(label: str, value: float | None, interval: Interval | None) -> Headline:
    detail = (
        f"95%: {number_format.probabilities(interval)}" if interval else _why_no_interval(value)
    )
    shown = number_format.probability_or_bound(value, interval)
    return Headline(label=label, value=shown, detail=detail)


def _of(result: Result) -> str:
    """Return the words that tie a figure to the governing limit state, if there are several."""
    return f' of "{result.governing}"' if result.governing else ""


def _scope(data: StudyData) -> str:
    """Return a sentence on which limit state and which design a plot shows, if that is open."""
    result, governs = data.result, ", which governs," * data.is_governing
    what = f' of "{result.governing}"{governs}' if result.governing else ""
    where = " at the design given in the answer" if result.design else ""
    return f" These are the results{what}{where}".rstrip(",") + "." if what or where else ""


def _why_no_interval(value: float | None) -> str:
    return "no estimate" if value is None else "the method gives no interval"


def plots_of(data: StudyData) -> Iterator[Plot]:
    """Yield the title and the caption of each plot that means something for this study."""
    study, result = data.study, data.result
    if not study.is_surface:
        title = "Reliability index"
        caption = "β as the evaluations came in. Early intervals can be too narrow."
        if study.design:
            caption += " Each β is that of the design that was the best at the time."
    else:
        title = "Error of the response surface"
        caption = (
            "The error in predicting each evaluation from the others, as a share of that "
            "output's standard deviation."
        )
    if not data.method.is_first_order:  # FORM has one estimate, at its end
        yield Plot(name=PlotName.PROGRESS, title=title, caption=caption)
    if not result.evaluations.total + result.evaluations.reused:
        return
    if len(data.axes) > 1 and data.axes[0] not in study.settable:
        yield _slice(data)
    if result.design_points and len(result.design_points[0].influence) > 1:
        caption = (
            "The longer its bar, the more a variable matters. More of a resistance is safer, and "
            "more of a load is less safe. The squares add up to 1."
        )
        caption += _scope(data)
        yield Plot(name=PlotName.INFLUENCE, title="Influence factors", caption=caption)
    if result.design and result.design.curves:
        others = ", with the others as chosen" * (len(result.design.values) > 1)
        caption = (
            f"β against each design variable{others}, with its 95% interval. Runs were spent near "
            "the chosen design, so the rest of each curve is rough and has not been confirmed. A "
            "line ends where only a bound on β is known."
        )
        yield Plot(name=PlotName.DESIGN, title="β against the design", caption=caption)
    if wanted := study.fragility:
        what = f"for given values of the input {wanted.variable}"
        what = what if wanted.variable else f"at other thresholds of {wanted.output}"
        caption = f"pf {what}, with its 95% interval."
        yield Plot(name=PlotName.FRAGILITY, title="Fragility curve", caption=caption)
    has_fit = result.pf_interval is not None or bool(result.leave_one_out)
    if data.has_surrogate and has_fit and result.is_settled:
        caption = (
            "Each evaluation is predicted from the others, with a bar for the 95% interval. "
            "About 95% of the bars should cross the diagonal."
        )
        if not study.is_surface:
            caption += " The outputs are fitted again for this check."
        yield Plot(name=PlotName.LEAVE_ONE_OUT, title="Leave-one-out check", caption=caption)
    if result.evaluations.total:
        caption = "One row for each slot, and one bar for each of this study's latest attempts."
        yield Plot(name=PlotName.TIMELINE, title="Slots", caption=caption)


def _slice(data: StudyData) -> Plot:
    """Return the title and the caption of the plot in the plane of two variables."""
    study, result = data.study, data.result
    if not data.has_surrogate:
        title, caption = (
            "Evaluated points",
            "This method fits no surrogate to the runs, so it shows no limit state.",
        )
    elif result.pf_interval is None and not result.leave_one_out:
        return Plot(name=PlotName.SLICE, title="Evaluated points", caption="There is no fit yet.")
    elif study.is_surface:
        title, caption = "Response surface", "The output, as predicted from the evaluations."
    elif data.method.has_default_surrogate:
        title, caption = (
            "Limit state",
            "The predicted boundary between safe and failed." + BAND,
        )
    else:
        title = "Limit state"
        caption = (
            "The boundary between safe and failed, as the default method predicts it from these "
            "evaluations." + BAND
        )
    if data.has_surrogate and (len(data.axes) > 2 or study.fields):
        caption += " The points differ in the other variables too, so some may seem misplaced."
    return Plot(name=PlotName.SLICE, title=title, caption=caption + _scope(data))
