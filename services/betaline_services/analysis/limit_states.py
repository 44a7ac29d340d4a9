"""This module joins what a step found for each of a study's limit states into one answer."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

from betaline_schema.api.results import Estimate, Findings, LimitStateResult, Reason, Status
from betaline_schema.study.definition import Study
from betaline_services.analysis.findings import AS_CONSTANTS


@dataclass(frozen=True)
class Answer:
    """An answer is an estimate, with the status that the study should take and the words for it."""

    estimate: Estimate
    end: Status | None
    message: str | None


def joined(study: Study, answers: Mapping[str | None, Answer]) -> Answer:
    """Return the study's answer. Its own figures are those of the governing limit state.

    The study has converged if each limit state has, apart from any that was found never to fail.
    """
    named = {name: each for name, each in answers.items() if name is not None}
    if not named:
        return answers[None]
    results = {name: _result(study.of_limit_state(name), each) for name, each in named.items()}
    governing = min(results, key=lambda name: _margin(results[name]))
    ordered = [named[governing], *named.values()]
    unfinished = [
        each
        for each in ordered
        if each.end is not Status.CONVERGED and each.estimate.reason != Reason.NO_FAILURE
    ]
    converged = [each for each in ordered if each.end is Status.CONVERGED]
    deciding = (unfinished or converged or ordered)[0]
    messages = {name: [each.message] if each.message else [] for name, each in named.items()}
    estimate = named[governing].estimate.model_copy(
        update={
            "limit_states": results,
            "governing": governing,
            "reason": deciding.estimate.reason,
            "warnings": _gathered(results, "warnings"),
            # A variable that one limit state can do without may be the one that decides another.
            "remarks": [each.replace(AS_CONSTANTS, "") for each in _gathered(results, "remarks")],
        }
    )
    message = None if deciding.end is Status.CONVERGED else " ".join(_named(messages)) or None
    return Answer(estimate, deciding.end, message)


def _result(part: Study, answer: Answer) -> LimitStateResult:
    found = {key: getattr(answer.estimate, key) for key in Findings.model_fields}
    if answer.estimate.reason == Reason.NO_FAILURE and answer.message:
        found["remarks"] = [answer.message, *found["remarks"]]
    return LimitStateResult(**found, failure=part.failure or "", target_beta=part.target)


def _margin(result: LimitStateResult) -> tuple[bool, float]:
    """Return a key that is least for the least margin to a target, or else for the least beta."""
    beta = result.beta if result.beta is not None else -math.inf if result.pf else math.inf
    return result.target_beta is None, beta - (result.target_beta or 0)


def _gathered(
    results: Mapping[str, LimitStateResult], kind: Literal["warnings", "remarks"]
) -> list[str]:
    return list(_named({name: getattr(each, kind) for name, each in results.items()}))


def _named(sentences: Mapping[str, list[str]]) -> Iterator[str]:
    """Yield each sentence once. It names its limit states, unless it concerns them all."""
    for text in dict.fromkeys(text for each in sentences.values() for text in each):
        names = [f'"{name}"' for name, each in sentences.items() if text in each]
        yield text if len(names) == len(sentences) else f"For {' and '.join(names)}: {text}"
