"""This module holds what the tables share: dropping what is empty, and cutting what is long."""

from collections.abc import Mapping

from betaline_schema.api.presentation import Table

SHOWN_REASON = 300
"""A reason or a mechanism's name is cut to this many characters. The evaluation has the rest."""


def shortened(text: str) -> str:
    return text if len(text) <= SHOWN_REASON else text[:SHOWN_REASON] + "…"


def with_filled_columns(
    *, title: str, headings: list[str], rows: list[list[str]], note: str = ""
) -> Table:
    """Return a table without the columns in which every cell is empty."""
    filled = [k for k in range(len(headings)) if any(row[k] for row in rows)]
    return Table(
        title=title,
        headings=[headings[k] for k in filled],
        rows=[[row[k] for k in filled] for row in rows],
        note=note,
    )


def non_empty(*tables: Table) -> list[Table]:
    return [table for table in tables if table.rows]


def pairs(title: str, rows: Mapping[str, str | None], note: str = "") -> Table:
    """Return a table of labels and their texts, without the labels that have none."""
    kept = [[label, text] for label, text in rows.items() if text]
    return Table(title=title, headings=[], rows=kept, note=note)


def titled(title: str, limit_state: str | None) -> str:
    """Return the title of a table that may belong to one of several limit states."""
    return f"{title}: {limit_state}" if limit_state else title
