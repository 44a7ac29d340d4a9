"""This module sets out what a study was asked for: its design, and each limit state's verdict."""

from betaline_schema.api.presentation import Table
from betaline_schema.api.results import ChosenDesign, Result, Status
from betaline_schema.study.definition import Study
from betaline_schema.study.design import Design
from betaline_services.reporting import number_format
from betaline_services.reporting.number_format import UNKNOWN, amount, exact, with_unit
from betaline_services.reporting.tables.layout import non_empty, with_filled_columns


def answers(study: Study, result: Result) -> list[Table]:
    """Return the tables that stand beside the verdict."""
    design = [_design(study, study.design, result)] if study.design else []
    return non_empty(*design, _limit_states(study, result))


def _design(study: Study, design: Design, result: Result) -> Table:
    chosen = result.design
    if chosen is None:
        return Table(title="Design", headings=[], rows=[])
    return with_filled_columns(
        title=_design_title(chosen, result),
        headings=["Name", "Value", "Allowed", "Remark", "Description"],
        rows=[
            [
                with_unit(study, name),
                amount(chosen.values[name], 6),
                f"{exact(each.lower)} to {exact(each.upper)}"
                + (f", in steps of {exact(each.step)}" if each.step else ""),
                f"at its {bound} bound" if (bound := each.bound_at(chosen.values[name])) else "",
                each.description or "",
            ]
            for name, each in design.variables.items()
        ],
        note=f"Its cost, `{design.minimise}`, is {amount(chosen.cost, 6)}.",
    )


def _design_title(chosen: ChosenDesign, result: Result) -> str:
    if not chosen.is_feasible:
        return "The best design found, which does not meet every target"
    is_confirmed = result.status is Status.CONVERGED
    return "Chosen design" if is_confirmed else "The design so far, which is not confirmed"


def _limit_states(study: Study, result: Result) -> Table:
    rows = []
    for name, stated in (study.limit_states or {}).items():
        found, target = result.limit_states.get(name), study.of_limit_state(name).target
        beta = pf = interval = UNKNOWN
        if found:
            beta = number_format.index_or_bound(found.beta, found.beta_interval)
            pf = number_format.probability_or_bound(found.pf, found.pf_interval)
            interval = number_format.indices(found.beta_interval or (None, None))
        verdict = (found and found.verdict) or "undecided"
        rows.append(
            [
                f"{name} ({stated.description})" if stated.description else name,
                stated.failure,
                pf,
                beta,
                interval,
                *(("", "") if target is None else (f"{target:g}", verdict)),
            ]
        )
    return with_filled_columns(
        title="Limit states",
        headings=["Name", "Fails where", "pf", "β", "95% interval of β", "Target β", "Verdict"],
        rows=rows,
        note="Each is judged by itself. The probability that any of them is reached is not given.",
    )
