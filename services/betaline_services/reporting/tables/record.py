"""This module sets out how a result was obtained: the model, the method, and how to repeat it."""

import re
import shlex
from collections.abc import Sequence

from betaline_schema.api.presentation import Table
from betaline_schema.api.results import Agreement, Counts, Estimate, Result
from betaline_schema.study.definition import Study
from betaline_services.analysis import methods
from betaline_services.reporting import number_format
from betaline_services.reporting.number_format import amount, percent, with_unit
from betaline_services.reporting.study_data import Provenance, StudyData
from betaline_services.reporting.tables.layout import non_empty, pairs, with_filled_columns

SHOWN_STEPS = 5
"""So many estimates, spread over the second half of the runs, show whether β still drifts."""

TREATMENTS = {
    "condition": "Left out: pf holds for the cases that have a solution",
    "impute": "Kept: their outputs are estimated from the other evaluations",
    "fail": "Counted as failure",
    "set_aside": "Set aside as wrong",
    "keep": "Kept as right",
}
"""These are the words for each value of `on_incompatible`, `on_non_converged` and `on_stray`."""

AGREEMENTS = {
    Agreement.AGREE: "agrees",
    Agreement.DISAGREE: "disagrees",
    Agreement.TOO_FEW: "has too few runs to tell",
}


def model(data: StudyData, made: Provenance) -> list[Table]:
    """Return the tables of the model's identity, its outputs and its files."""
    study, result, contents = data.study, data.result, made.contents
    formulas, described = contents.formulas if contents else {}, study.outputs or {}
    notes = [] if contents else ["No worker has reported the model's type and files."]
    if contents and contents.unlisted:
        notes.append(f"It has {contents.unlisted:,} more files or formulas than are listed here.")
    identity = {
        "Name": result.model,
        "Type": contents.type if contents else None,
        "Fingerprint": result.fingerprint or "Not known before the first evaluation",
    }
    notes.append("The fingerprint changes with any change to the model's block or to its files.")
    outputs = with_filled_columns(
        title="Outputs",
        headings=["Name", "Formula", "Description"],
        rows=[
            [
                with_unit(study, name),
                formulas.get(name, ""),
                (described[name].description or "") if name in described else "",
            ]
            for name in dict.fromkeys([*formulas, *described])
        ],
    )
    files = Table(
        title="Files",
        headings=["Name", "SHA-256"],
        rows=[list(each) for each in contents.files.items()] if contents else [],
    )
    return non_empty(pairs("Identity of the model", identity, " ".join(notes)), outputs, files)


def method(study: Study, result: Result) -> Table:
    """Return the table that says how the result was found."""
    options = study.method.model_dump(exclude={"name", "centres"}, exclude_none=True)
    counts, origin = result.evaluations, result.origin
    is_treated = not study.is_surface and not methods.entry(study.method.name).is_first_order
    surface = "None is defined: the study learns a response surface"
    left_out = origin.left_out.items() if origin else ()
    rows = {
        "Failure": surface if study.is_surface else study.failure,
        "Method": study.method.name,
        "Reference": study.method.CITATION,
        "Options": ", ".join(f"{key} {value}" for key, value in options.items() if value),
        "Accuracy asked": percent(study.accuracy)
        + ", or only as much as decides the target" * (study.stop == "verdict"),
        "Outcomes": outcomes(counts),
        "Reused evaluations": f"{counts.reused:,}" if counts.reused else "",
        "Incompatible points": TREATMENTS[study.on_incompatible] if is_treated else "",
        "Non-converged points": TREATMENTS[study.on_non_converged] if is_treated else "",
        "Derived from study": origin.parent if origin else "",
        "Imported runs": f"{origin.imported:,}" if origin and origin.imported else "",
        "Earlier runs not used": "; ".join(f"{count:,} {why}" for why, count in left_out),
        "Seed": str(study.seed),
    }
    return pairs("Method", rows)


def outcomes(counts: Counts) -> str:
    kinds = {
        "with outputs": counts.ok,
        "without a solution (incompatible)": counts.incompatible,
        "not converged": counts.non_converged,
    }
    return ", ".join(f"{count:,} {kind}" for kind, count in kinds.items() if count) or "none"


def fits(result: Result) -> list[Table]:
    """Return the tables on what the surrogate and the fields leave out, and the checks."""
    return non_empty(
        Table(
            title="Leave-one-out error",
            headings=["Output", "Error, as a share of its sd"],
            rows=[[name, percent(error)] for name, error in result.leave_one_out.items()],
        ),
        Table(
            title="Expansion of the fields",
            headings=["Name", "Terms", "Variance left out"],
            rows=[
                [name, str(each.terms), percent(each.lost_variance)]
                for name, each in result.fields.items()
            ],
        ),
        with_filled_columns(
            title="Checks with new runs",
            headings=["Study", "Limit state", "Runs", "pf", "95% interval", "β", "The check"],
            rows=[
                [
                    each.study[:8],
                    each.limit_state or "",
                    f"{each.evaluations:,}",
                    number_format.probability(each.pf),
                    number_format.probabilities(each.pf_interval or (0, 1)),
                    number_format.index(each.beta),
                    AGREEMENTS[each.agreement],
                ]
                for each in result.checks
            ],
            note="A check samples the model itself around the ways of failing that were found. It "
            "is unlikely to find one that the study missed altogether.",
        ),
    )


def last_estimates(history: Sequence[tuple[int, Estimate]]) -> list[Table]:
    """Return a few estimates from the second half of the runs, the latest last."""
    by_count = {count: each for count, each in history if each.beta_interval and each.beta}
    late = [count for count in by_count if 2 * count >= max(by_count)]
    if len(late) < 2:
        return []
    chosen = {late[round(k * (len(late) - 1) / (SHOWN_STEPS - 1))] for k in range(SHOWN_STEPS)}
    table = with_filled_columns(
        title="Estimates over the second half of the runs",
        headings=["Runs", "Cost of the design", "Governing", "β", "95% interval of β"],
        rows=[
            [
                f"{count:,}",
                amount(each.design.cost, 5) if each.design else "",
                each.governing or "",
                number_format.index(each.beta),
                number_format.indices(each.beta_interval or (None, None)),
            ]
            for count, each in by_count.items()
            if count in chosen
        ],
    )
    return [table]


def versions(made: Provenance) -> str:
    """Return which software made the study's learning steps."""
    steps = sorted((first, name) for name, first in made.versions.items())
    if not steps:
        return "Not recorded"
    if steps[0][0] > 1:
        steps.insert(0, (1, "A release that did not record its versions"))
    return "; ".join(
        f"from step {first} on, {name}" if first > 1 else name for first, name in steps
    )


def commands(data: StudyData, made: Provenance) -> dict[str, str]:
    """Return the commands that repeat the study, each after what it starts from."""
    study, result = data.study, data.result
    kind = made.contents.type if made.contents else None
    if kind == "manual":
        return {"From its file, in an empty folder": "betaline ask FILE --out runs.xlsx"}
    if claim := result.verification:
        if kind == "function":
            arguments = f'"{claim.study[:8]}", {result.max_evaluations}, model=function'
            state = f", limit_state={claim.limit_state!r}" if claim.limit_state else ""
            return {"In Python": f"betaline.verify({arguments}{state})"}
        command = f"betaline verify {claim.study[:8]} --evaluations {result.max_evaluations}"
        chosen = f" --limit-state {_word(claim.limit_state)}" if claim.limit_state else ""
        return {"From the study checked": command + chosen}
    is_raised = result.max_evaluations != study.max_evaluations
    if kind == "function":
        more = f', set={{"max_evaluations": {result.max_evaluations}}}' * is_raised
        return {
            "In Python": f'betaline.update("{result.id[:8]}", model=function, fresh=True{more})'
        }
    budget = f" --max-evaluations {result.max_evaluations}" * is_raised
    found = {"From the stored study": f"betaline update {result.id[:8]} --fresh{budget}"}
    if made.file and not is_raised:
        found["From its file"] = f"betaline run {_word(made.file)} --seed {study.seed} --fresh"
    return found


def _word(text: str) -> str:
    """Return the text as one word of a command, in quotes that Windows understands too."""
    if re.fullmatch(r"[\w.-]+", text):
        return text
    return f'"{text}"' if re.fullmatch(r"[\w ().,-]+", text) else shlex.quote(text)
