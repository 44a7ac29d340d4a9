"""This module keeps the record of who did what, and when.

An entry is written in the transaction of the change itself, so neither exists without the other.
Nothing changes or removes an entry.
"""

import logging
from dataclasses import dataclass

from betaline_schema.api.roles import Role
from betaline_services.store.database import Transaction
from betaline_services.store.tables import ActionRow, StudyRow

log = logging.getLogger(__name__)


@dataclass(frozen=True, kw_only=True)
class Caller:
    """A caller is whoever makes a request, as their token identifies them."""

    token_id: str | None
    """This is not the secret token itself."""
    role: Role
    user: str | None = None


OPERATOR = Caller(token_id=None, role=Role.ADMIN)
"""This is the caller of a command that opens the database itself, and so may do anything."""


def record(
    tx: Transaction, caller: Caller, action: str, subject: StudyRow | str, detail: str = ""
) -> None:
    """Record that the caller did `action` to a study, or to the model or token of this name."""
    study, name = (None, subject) if isinstance(subject, str) else (subject.id, subject.name)
    tx.add(
        ActionRow(
            at=tx.now,
            user=caller.user,
            token_id=caller.token_id,
            action=action,
            study=study,
            subject=name,
            detail=detail,
        )
    )
    if study and caller.token_id:
        fields = {"study": study, "action": action, "token_id": caller.token_id}
        log.info("study %(study)s: %(action)s with the token %(token_id).8s", fields, extra=fields)
