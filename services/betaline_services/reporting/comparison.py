"""This module sets studies side by side: their answers, and each thing that they assume.

A cell holds facts, each under a key such as "mean". Facts are compared by their exact values, so a
difference is marked even if it lies in a part of a long list that is not shown.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from betaline_schema.api.charts import Chart, ChartAxis, Panel, Tick
from betaline_schema.api.comparison import ComparedPart, ComparedRow, Comparison, Phrase
from betaline_schema.api.presentation import parts
from betaline_schema.api.results import Findings, Verdict
from betaline_schema.api.verdict import judge
from betaline_services.reporting import number_format
from betaline_services.reporting.charts import marks
from betaline_services.reporting.charts.curves import beta_text, ends
from betaline_services.reporting.number_format import amount, exact, with_unit
from betaline_services.reporting.study_data import StudyData
from betaline_services.reporting.tables.layout import shortened, titled
from betaline_services.reporting.tables.record import outcomes
from betaline_services.studies.queries import SHORT_FINGERPRINT

Facts = dict[str, tuple[object, str]]
"""This gives the exact value and the text of each fact of a cell."""

Column = dict[str, Facts]
"""This gives a study's cells by the labels of their rows."""

_SELF_EVIDENT = ("name", "distribution", "unit", "role", "description", "value", "failure")
"""The value of such a key is understood without the key."""

_LAST = ("Why it is undecided", "Evaluations", "Warnings")
"""These answers are long or matter least, so they follow all the figures."""

_LISTED_APART = ("name", "variables", "fields", "correlations", "model", "limit_states", "design")


def compare(studies: Sequence[StudyData]) -> Comparison:
    """Return the comparison, with the studies in the order given."""

    def part(title: str, column: Callable[[StudyData], Column]) -> ComparedPart:
        columns = [column(each) for each in studies]
        labels = dict.fromkeys(label for each in columns for label in each)
        rows = [_row(label, [each.get(label, {}) for each in columns]) for label in labels]
        return ComparedPart(title=title, rows=rows)

    inputs = [
        part("Variables", _variables),
        part("Correlations", _correlations),
        part("Limit states", lambda data: _entries(data.study.as_data().get("limit_states", {}))),
        part("Design", _design),
        part("Model, question and method", _other_keys),
    ]
    answers = part("Answers", _answers)
    answers.rows.sort(key=lambda row: row.label in _LAST)
    return Comparison(
        studies=[each.result for each in studies],
        chart=_chart(studies),
        answers=answers,
        inputs=[each for each in inputs if each.rows],
    )


def _row(label: str, cells: Sequence[Facts]) -> ComparedRow:
    differing = {
        key
        for cell in cells
        for key, (value, _) in cell.items()
        if any(key not in other or other[key][0] != value for other in cells)
    }
    phrases = [
        [Phrase(text=text, differs=key in differing) for key, (_, text) in cell.items()]
        for cell in cells
    ]
    return ComparedRow(label=label, cells=phrases, differs=bool(differing))


def _said(*texts: str | None) -> Facts:
    return {text: (text, text) for text in texts if text}


def _answers(data: StudyData) -> Column:
    study, result = data.study, data.result
    judgement = judge(result) if result.verdict is Verdict.UNDECIDED else None
    column = {
        "Verdict": _said(result.verdict),
        "Why it is undecided": _said(judgement.reason if judgement else None),
        "Governing limit state": _said(result.governing),
    }
    for name, found in ({} if study.is_surface else parts(result)).items():
        target = study.of_limit_state(name).target
        verdict = result.limit_states[name].verdict if name else None
        column |= {
            titled("β", name): _said(number_format.index_or_bound(found.beta, found.beta_interval)),
            titled("95% interval of β", name): _said(
                found.beta_interval and number_format.indices(found.beta_interval)
            ),
            titled("Target β", name): _said(None if target is None else f"{target:g}", verdict),
            titled("pf", name): _said(
                number_format.probability_or_bound(found.pf, found.pf_interval)
            ),
            titled("Most influential", name): _said(*_most_influential(found)),
            titled("Failure modes", name): _said(*_modes(found)),
        }
    if result.p_incompatible is not None:
        column["Probability of no solution"] = _said(
            number_format.probability(result.p_incompatible)
        )
    if design := result.design:
        values = (f"{with_unit(study, n)} = {amount(x, 6)}" for n, x in design.values.items())
        column["Design"] = _said(*values, None if design.is_feasible else "misses a target")
        column["Cost"] = _said(amount(design.cost, 6))
    for name, error in result.leave_one_out.items():
        column[f"Leave-one-out error of {name}"] = _said(number_format.percent(error))
    reused = result.evaluations.reused
    column["Evaluations"] = _said(outcomes(result.evaluations), f"{reused:,} reused" * bool(reused))
    column["Warnings"] = _said(*result.warnings)
    return {label: facts for label, facts in column.items() if facts}


def _most_influential(found: Findings) -> list[str]:
    influence = found.design_points[0].influence if found.design_points else {}
    names = sorted(influence, key=lambda name: -abs(influence[name]))[:3]
    return [f"{name} {number_format.factor(influence[name])}" for name in names]


def _modes(found: Findings) -> list[str]:
    return [
        f"{shortened(mode.mechanism or f'mode {number}')} {number_format.percent(mode.share)}"
        for number, mode in enumerate(found.modes if len(found.modes) > 1 else (), start=1)
    ]


def _variables(data: StudyData) -> Column:
    stated = data.study.as_data()
    return _entries(stated["variables"] | stated["fields"])


def _correlations(data: StudyData) -> Column:
    pairs = data.study.correlations
    return _entries({" and ".join(sorted([a, b])): rest for a, b, *rest in pairs})


def _design(data: StudyData) -> Column:
    design = data.study.as_data().get("design", {})
    return _entries({**design.pop("variables", {}), **design})


def _other_keys(data: StudyData) -> Column:
    result = data.result
    model: Facts = _said(result.model)
    if result.fingerprint:
        model["version"] = result.fingerprint, f"version {result.fingerprint[:SHORT_FINGERPRINT]}"
    stated = data.study.model_dump(mode="json", exclude_none=True, exclude={*_LISTED_APART})
    return {"model": model} | _entries(stated | {"max_evaluations": result.max_evaluations})


def _entries(stated: Mapping[str, Any]) -> Column:
    """Return a cell for each key of a part of a study, with a fact for each key or item in it."""
    return {label: facts for label, value in stated.items() if (facts := _facts(value))}


def _facts(value: Any) -> Facts:
    if not isinstance(value, dict):
        texts = map(_text, value if isinstance(value, list) else [value])
        return {text: (text, shortened(text)) for text in texts}
    return {
        key: (each, shortened(_text(each) if key in _SELF_EVIDENT else f"{key} {_text(each)}"))
        for key, each in value.items()
    }


def _text(value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key} {_text(each)}" for key, each in value.items())
    if isinstance(value, list):
        return f"[{', '.join(map(_text, value))}]"
    return exact(value) if isinstance(value, float) else str(value)


def _chart(studies: Sequence[StudyData]) -> Chart:
    """Return a row for each limit state of each study, with beta, its interval and its target."""
    rows = [
        (f"{number}. {data.result.name}", name, found, data.study.of_limit_state(name).target)
        for number, data in enumerate(studies, start=1)
        for name, found in parts(data.result).items()
        if found.beta is not None or any(found.beta_interval or ())
    ]
    if not rows:
        return Chart(note="None of the studies has an estimate of β.")
    every: Iterable[float | None] = (
        x for *_, found, target in rows for x in (found.beta, target, *(found.beta_interval or ()))
    )
    x = marks.around([each for each in every if each is not None], "β", 0.08, 0.05)
    names = [
        titled(marks.label(study, 20), name and marks.label(name, 12)) for study, name, *_ in rows
    ]
    ticks = [Tick(value=k, label=name) for k, name in enumerate(names)]
    layers = []
    for k, (study, name, found, target) in enumerate(rows):
        if found.beta_interval:
            reach = marks.floats(end[0] for end in ends([found.beta_interval])).clip(x.start, x.end)
            style: dict[str, Any] = {"colour": marks.BLUE, "opacity": 0.35, "size": 7}
            layers.append(marks.line(reach, [k, k], label="95% interval", **style))
        if found.beta is not None:
            text = f"{titled(study, name)}\n{beta_text('β', found.beta, found.beta_interval)}"
            layers.append(
                marks.points([found.beta], [k], colour=marks.BLUE, size=10, label="β", texts=[text])
            )
        if target is not None:
            layers.append(
                marks.line([target] * 2, [k - 0.4, k + 0.4], colour=marks.INK, label="target")
            )
    y = ChartAxis(start=len(rows) - 0.5, end=-0.5, scale="names", ticks=ticks)
    return Chart(panels=[Panel(x=x, y=y, layers=layers, height=90 + 32 * len(rows))])
