"""This module words a study's question, and what its answer rests on, for the report's first page.

Text between backticks is shown as code.
"""

from collections.abc import Iterable, Iterator

from betaline_schema.api.presentation import Table, parts, strays
from betaline_schema.api.results import Reason, Result
from betaline_schema.study.definition import Study
from betaline_schema.study.targets import TargetClass
from betaline_services.reporting import number_format
from betaline_services.reporting.number_format import exact, percent
from betaline_services.reporting.study_data import Provenance, StudyData
from betaline_services.reporting.tables import record
from betaline_services.reporting.tables.layout import pairs

SHOWN_INFLUENCES = 3
"""The first page names this many of the most influential variables."""

SHORT_FINGERPRINT = 12
"""The first page shows this many characters of the fingerprint, enough to tell two apart."""

ENDINGS: dict[str | None, str] = {
    Reason.ACCURACY: "The study ended when it had reached the accuracy asked for.",
    Reason.VERDICT: "The study ended once the target was decided, so pf itself is only rough.",
    Reason.OWN_RULE: "The study ended by the method's own stopping rule.",
}
"""These sentences say why a study has converged. Any other end has a message of its own."""


def question(study: Study, result: Result) -> str:
    """Return what the study asks, in a few sentences."""
    if claim := result.verification:
        return (
            f"Do new runs of the model confirm the probability of `{study.failure}` that study "
            f"{claim.study[:8]} found?"
        )
    if study.is_surface:
        return "How do the model's outputs depend on its inputs?"
    target, count = study.target, len(study.parts)
    if study.limit_states:
        aim = "the target of each limit state" if count > 1 else "the target of its limit state"
        has_target = any(part.target is not None for part in study.parts.values())
        subject, definition = "each limit state to be reached", ""
    else:
        aim, has_target = f"a reliability index β of {target or 0:g}", target is not None
        subject, definition = "the structure to fail", f" It fails where `{study.failure}`."
    if design := study.design:
        rules = _listed(f"`{each}`" for each in design.subject_to)
        asked = f"Which design reaches {aim} with the least `{design.minimise}`"
        asked += f", subject to {rules}" * bool(rules)
        definition = definition.replace(" It ", " The structure ")
    else:
        asked = f"Does the structure reach {aim}" if has_target else f"How likely is {subject}"
    given = ", given the observations" * bool(study.observations)
    return f"{asked}{given}?{definition}{_outputs(study)}{_curve(study)}"


def _outputs(study: Study) -> str:
    """Return a sentence with the units of the outputs that decide on failure, if they have any."""
    names = [name for name in study.outputs or () if name in study.condition.names]
    units = [f"{name} is in {unit}" for name in names if (unit := study.unit(name))]
    return f" Here {_listed(units)}." if units else ""


def _curve(study: Study) -> str:
    if (wanted := study.fragility) is None:
        return ""
    what = f"given values of {wanted.variable}" if wanted.variable else "other limits"
    name = wanted.variable or wanted.output or ""
    ends = f"{exact(wanted.values[0])} to {exact(wanted.values[-1])} {study.unit(name) or ''}"
    constants, own = study.at().constants, ""
    if name in constants:
        own = f" The answer is for {number_format.equations(study, {name: constants[name]}, 12)}."
    return f"{own} The study also gives pf for {what}, from {ends.strip()}."


def basis(data: StudyData, made: Provenance) -> Table:
    """Return the table of what the answer rests on."""
    study, result, contents = data.study, data.result, made.contents
    counts, claim = result.evaluations, result.verification
    model = result.model + (f", of the type {contents.type}" if contents else "")
    if result.fingerprint:
        model += f", with the fingerprint {result.fingerprint[:SHORT_FINGERPRINT]}"
    runs = f"{counts.total:,} by the method {study.method.name}: {record.outcomes(counts)}."
    runs += f" Another {counts.reused:,} were reused." * bool(counts.reused)
    unanswered = data.unanswered if not (study.is_surface or data.method.is_first_order) else {}
    rows = {
        "Model": f"{model}.",
        "Inputs": " ".join([_inputs(study), *_influences(result)]),
        "Target": " ".join(_targets(study)),
        "Runs of the model": f"{runs} {ENDINGS.get(result.reason, '')}".strip(),
        "Runs without a solution": _reading(data, "on_incompatible")
        if unanswered.get("incompatible")
        else "",
        "Runs not converged": _reading(data, "on_non_converged")
        if unanswered.get("non_converged")
        else "",
        "Stray results": _reading(data, "on_stray") if strays(result) else "",
        "Unseen ways to fail": _search(result),
        "Check with new runs": "" if claim or result.pf is None else " ".join(_checks(result)),
        "Not covered": "The intervals allow for the limited number of runs. They do not allow for "
        "errors in the model or in the distributions, nor for a way to fail that no run hints at."
        * bool(result.pf_interval),
    }
    return pairs("", rows)


def _inputs(whole: Study) -> str:
    study = whole.at()
    designed = len(whole.design.variables) if whole.design else 0
    counts = {
        "random variable": len(study.random),
        "random field": len(study.fields),
        "constant": len(study.constants) - designed,
        "correlation": len(study.correlations),
        "observation": len(study.observations),
    }
    kinds = [f"{count} {kind}{'s' * (count > 1)}" for kind, count in counts.items() if count]
    return f"{_listed(kinds)}, as listed in section 1."


def _influences(result: Result) -> Iterator[str]:
    """Yield a sentence on the largest squared influence factors, over all ways to fail."""
    points = result.design_points
    if not points or len(points[0].influence) < 2 or not (whole := sum(p.share for p in points)):
        return
    shares = {
        name: sum(p.share * p.influence[name] ** 2 for p in points) / whole
        for name in points[0].influence
    }
    largest = sorted(shares, key=lambda name: -shares[name])[:SHOWN_INFLUENCES]
    named = [f"{name} ({percent(shares[name])})" for name in largest if shares[name] >= 0.01]
    of = f' of "{result.governing}"' if result.governing else ""
    if named:
        yield f"pf{of} depends most on {_listed(named)}."


def _targets(study: Study) -> Iterator[str]:
    """Yield where the targets come from."""
    parts, numbers = study.parts, []
    for target in dict.fromkeys(part.target_beta for part in parts.values()):
        names = [f'"{name}"' for name, part in parts.items() if part.target_beta == target]
        of = f" for {_listed(names)}" if len(names) < len(parts) else ""
        if isinstance(target, TargetClass):
            period = "one year" if target.years == 1 else f"{target.years} years"
            yield (
                f"β = {target.beta:g}{of} is that of EN 1990 for the consequence class "
                f"{target.consequence_class} over {period}, so each load must be its maximum over "
                "that period. The national annex governs."
            )
        elif target is not None:
            numbers.append(f"β = {target:g}{of}")
    if numbers:
        yield f"The study states {_listed(numbers)}, and names no reference period."


def _search(result: Result) -> str:
    """Return what the search for unseen modes ruled out. That is for the governing limit state."""
    if result.search is None:
        return ""
    return f'For "{result.governing}": ' * bool(result.governing) + result.search.statement


def _reading(data: StudyData, key: str) -> str:
    """Return how some doubtful runs were read, who chose that, and what the other reading gives."""
    study = data.study
    value = getattr(study, key) or "set_aside"
    who = "as the study states" if key in study.stated else "by default"
    sentences = [f"{record.TREATMENTS[value]} (`{key}: {value}`, {who})."]
    for name, found in parts(data.result).items():
        for other in found.alternatives:
            if other.key == key:
                beta = number_format.index_or_bound(other.beta, other.beta_interval)
                of = f' of "{name}"' if name else ""
                ends = number_format.indices(other.beta_interval)
                sentences.append(f"With `{other.value}`, β{of} would be {beta} (95%: {ends}).")
    return " ".join(sentences)


def _checks(result: Result) -> Iterator[str]:
    """Yield what the largest check of each limit state found."""
    largest = {each.limit_state: each for each in reversed(result.checks)}
    for name, each in largest.items():
        of = f' of "{name}"' if name else ""
        beta = number_format.index_or_bound(each.beta, each.beta_interval)
        verb = record.AGREEMENTS[each.agreement]
        yield f"A check{of} with {each.evaluations:,} runs puts β at {beta}, and {verb}."
    if not largest:
        yield "None has been made. `betaline verify` makes one."
    elif unchecked := [f'"{name}"' for name in result.limit_states if name not in largest]:
        yield f"There is none of {_listed(unchecked)}."


def _listed(items: Iterable[str]) -> str:
    *first, last = [*items] or [""]
    return f"{', '.join(first)} and {last}" if first else last
