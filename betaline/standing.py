"""This module says in a word how a study stands, for the commands and for a notebook."""

from betaline_schema.api.results import Result


def standing(result: Result) -> str:
    """Return the status, or "ended" for a check, which is meant to spend its whole budget."""
    return "ended" if result.verification and result.verification.agreement else result.status
