"""This module sets out a study's further results, such as its fragility curve and scenarios."""

from betaline_schema.api.presentation import Table, parts
from betaline_schema.api.results import Findings, Result
from betaline_schema.study.definition import Study
from betaline_services.reporting import number_format
from betaline_services.reporting.number_format import amount, percent, with_unit
from betaline_services.reporting.tables.inputs import parameters
from betaline_services.reporting.tables.layout import non_empty, titled

SHOWN_SCENARIOS = 32
"""These are all the scenarios of five switches. Further ones have next to no share of pf."""


def findings(study: Study, result: Result) -> list[Table]:
    """Return the tables of the results other than the verdict and the ways of failing."""
    stated = study.random | study.fields
    return non_empty(
        _fragility(study, result),
        *(_scenarios(study, found, name) for name, found in parts(result).items()),
        *(_more_tests(study, found, name) for name, found in parts(result).items()),
        Table(
            title="Variables, given the observations",
            headings=["Name", "Before", "Mean", "sd"],
            rows=[
                [with_unit(study, n), parameters(stated[n]), amount(each.mean), amount(each.sd, 3)]
                for n, each in result.updated.items()
                if n not in study.settable
            ],
            note="For a field, the range over its points is given." if study.fields else "",
        ),
    )


def threshold_label(study: Study) -> str:
    """Return what the thresholds of the study's fragility curve are, with their unit."""
    if (wanted := study.fragility) is None:
        return ""
    name = with_unit(study, wanted.variable or wanted.output or "")
    return name if wanted.variable else f"Limit on {name}"


def _fragility(study: Study, result: Result) -> Table:
    width, given = 5 if result.p_incompatible else 4, result.fragility_variable
    return Table(
        title="Fragility",
        headings=[threshold_label(study), "pf", "β", "95% interval of β", "β, imputed"][:width],
        rows=[
            [
                amount(point.threshold, 5),
                number_format.probability_or_bound(point.pf, point.pf_interval),
                number_format.index_or_bound(point.beta, point.beta_interval),
                number_format.indices(point.beta_interval),
                number_format.index(point.beta_imputed),
            ][:width]
            for point in result.fragility
        ],
        note=f"Each row holds if the input {given} has exactly that value." if given else "",
    )


def _scenarios(study: Study, found: Findings, limit_state: str | None) -> Table:
    more = len(found.scenarios) - SHOWN_SCENARIOS
    return Table(
        title=titled("Scenarios", limit_state),
        headings=["Scenario", "Probability", "pf in it", "Share of pf"],
        rows=[
            [
                number_format.equations(study, each.values),
                number_format.probability(each.probability),
                "no failure found" if each.pf is None else number_format.probability(each.pf),
                percent(each.share),
            ]
            for each in found.scenarios[:SHOWN_SCENARIOS]
        ],
        note="A scenario's own pf is rough where its share is small."
        + f" Scenarios with smaller shares that are not shown: {more}." * (more > 0),
    )


def _more_tests(study: Study, found: Findings, limit_state: str | None) -> Table:
    return Table(
        title=titled("What more tests would give", limit_state),
        headings=["Variable", "Tests now", "Tests in all", "pf", "β"],
        rows=[
            [
                each.variable,
                str(len(study.random[each.variable].tests or ())),
                str(each.tests),
                number_format.probability(each.pf),
                number_format.index(each.beta),
            ]
            for each in found.more_tests
        ],
        note="These figures hold if the further tests have the same mean and scatter.",
    )
