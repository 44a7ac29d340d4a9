"""This module applies a model's `rules`, which tell from exit codes and files how a run ended."""

import re
from collections.abc import Sequence

from betaline_schema.errors import quote
from betaline_schema.models.decks import Rule
from betaline_schema.outcomes import Fault, Outcome
from betaline_worker.decks.results import Results, name_of

Ending = tuple[Outcome | Fault, str]
"""An ending is an outcome or a fault, with its reason."""

ENDINGS: dict[str, Outcome | Fault] = {
    "incompatible": Outcome.INCOMPATIBLE,
    "non_converged": Outcome.NON_CONVERGED,
    "retry": Fault.CRASH,
    "outage": Fault.OUTAGE,
}


def apply(rules: Sequence[Rule], code: int | None, results: Results) -> Ending | None:
    """Return the ending of the first rule that applies, if any. `code` is None after a time-out."""
    for rule in rules:
        if reason := _reason(rule, code, results):
            return ENDINGS[rule.ends], reason
    return None


def line_with(pattern: str, text: str, flags: int = 0) -> str | None:
    """Return the first line that holds the pattern, or None."""
    if not (match := re.search(pattern, text, re.M | flags)):
        return None
    start = text.rfind("\n", 0, match.start()) + 1
    return " ".join(text[start : start + 400].partition("\n")[0].split()) or match[0] or pattern


def _reason(rule: Rule, code: int | None, results: Results) -> str | None:
    """Return what shows that the rule applies, or None unless all its conditions hold."""
    if rule.exit_code and code not in rule.exit_code:
        return None
    reasons = [f"exit code {code}"] if rule.exit_code else []
    # A file that is missing says nothing: a solver that crashed has not written it either.
    if rule.file and not results.has(rule.file):
        return None
    if rule.pattern:
        if not (line := line_with(rule.pattern, results.text(rule.file))):
            return None
        reasons.append(line)
    if rule.lacks:
        was_cut_short = code is None or code < 0
        if was_cut_short or line_with(rule.lacks, results.text(rule.file)):
            return None
        reasons.append(f"{name_of(rule.file)} lacks {quote(rule.lacks)}")
    return "; ".join(reasons)
