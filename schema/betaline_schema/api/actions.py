"""This module defines an entry in the record of who did what, and when."""

from datetime import datetime

from betaline_schema.record import Record


class Action(Record):
    """An action is one change that a person made to a study, a model or a token."""

    number: int
    at: datetime
    user: str | None
    """This is the token's user. It is None for a token without one, and without a token."""
    token_id: str | None
    """This is None for a command that worked on the database itself."""
    action: str
    """This is a verb in the past, such as `submitted`. A later release may add others."""
    study: str | None
    """This is the id of the study, if one was changed. The entry outlasts the study."""
    subject: str
    """This is the name of the study, the model or the token."""
    detail: str
