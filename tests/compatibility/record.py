"""Compares today's facts with those of the releases, which are kept in `released.txt`.

`facts.py` says what a fact is. Run as a script, this adds today's facts to the file.
"""

import pkgutil
import sys
from pathlib import Path

from tests.compatibility import facts

RECORD = Path(__file__).with_name("released.txt")


def released(record: Path = RECORD) -> set[str]:
    return set(record.read_text(encoding="utf-8").splitlines())


def breaches(before: set[str], today: set[str]) -> list[str]:
    """Return a line for each difference that would break what a user of a release has written."""
    subjects = {_subject(fact) for fact in before}
    lost = [fact for fact in before - today if not _holds_otherwise(fact, today)]
    added = [fact for fact in today - before if _subject(fact) in subjects and _breaks_users(fact)]
    return sorted(
        [*(f"no longer true: {f}" for f in lost), *(f"may not be new: {f}" for f in added)]
    )


def _subject(fact: str) -> str:
    return fact.partition(": ")[0]


def _holds_otherwise(fact: str, today: set[str]) -> bool:
    """Return whether a fact that is not among today's is kept all the same."""
    if fact.startswith("import "):  # The name may have moved, as long as the old path works.
        try:
            pkgutil.resolve_name(fact.removeprefix("import ").replace(": gives ", ":"))
        except (ImportError, AttributeError):
            return False
        return True
    return fact.replace(facts.REQUIRED, facts.OPTIONAL) in today


def _breaks_users(fact: str) -> bool:
    """Return whether a new fact about a released subject asks more of its users."""
    # A released client refuses a result whose status it does not know.
    return fact.endswith(facts.REQUIRED) or fact.startswith("reply Status: ")


def extend(today: set[str], record: Path = RECORD) -> None:
    """Add today's facts to the record. Exit without writing if they break a released one."""
    before = released(record)
    if found := breaches(before, today):
        sys.exit("\n".join(["Nothing was added. Mend these first:", *found]))
    lines = "".join(f"{fact}\n" for fact in sorted(before | today))
    record.write_text(lines, encoding="utf-8", newline="\n")
    print(f"Added {len(today - before)} facts to {record}")


if __name__ == "__main__":
    extend(facts.today())
