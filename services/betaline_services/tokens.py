"""This module creates, checks and revokes the bearer tokens of the HTTP API.

The `betaline token` commands manage tokens, and the API calls `identify` on every guarded request.
The database holds only a hash of each token, and nothing of a temporary one.
"""

import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from hashlib import sha256
from uuid import uuid4

from sqlalchemy import bindparam, select

from betaline_schema.api.roles import Role
from betaline_schema.api.tokens import Token
from betaline_schema.refusals import Invalid, NotFound, Unauthorized
from betaline_services.store import actions
from betaline_services.store.actions import OPERATOR, Caller
from betaline_services.store.database import Database, Transaction
from betaline_services.store.tables import TokenRow

MAX_USER = 100

_BY_DIGEST = select(TokenRow.id, TokenRow.role, TokenRow.user, TokenRow.revoked_at).where(
    TokenRow.digest == bindparam("digest")
)

_temporary: dict[str, Caller] = {}
"""This holds the holders of this process's temporary tokens, by the digest of each."""


def create(tx: Transaction, role: Role, name: str = "", user: str | None = None) -> str:
    """Store a new token and return its text, which cannot be recovered later.

    The text holds the start of the token's id, so that whoever finds a leaked token can revoke it.
    """
    if user is not None and not (user.strip() and user.isprintable() and len(user) <= MAX_USER):
        raise Invalid(f"a user's name has 1 to {MAX_USER} printable characters")
    (token_id, token), user = _new(), user and user.strip()
    row = TokenRow(
        id=token_id, digest=digest(token), role=role, name=name, user=user, created_at=tx.now
    )
    tx.add(row)
    _note(tx, "created a token", row)
    return token


@contextmanager
def temporary(role: Role) -> Iterator[str]:
    """Yield a token that only this process accepts, and only within the block.

    It is never stored, so it ends with the process even if that is killed.
    """
    token_id, token = _new()
    _temporary[digest(token)] = Caller(token_id=token_id, role=role)
    try:
        yield token
    finally:
        del _temporary[digest(token)]


def _new() -> tuple[str, str]:
    """Return the id and the text of a new token."""
    token_id = uuid4().hex
    return token_id, f"bl_{token_id[:8]}_{secrets.token_urlsafe(32)}"


def listed(tx: Transaction) -> list[Token]:
    """Return all tokens, revoked ones included, newest first."""
    rows = tx.scalars(select(TokenRow).order_by(TokenRow.created_at.desc(), TokenRow.id))
    return [_record(row) for row in rows]


def revoke(tx: Transaction, short_id: str) -> Token:
    """Revoke the token whose id starts with `short_id`. Revoking it again changes nothing."""
    if not re.fullmatch("[0-9a-fA-F]{4,32}", short_id):
        # The message leaves the argument out, because it may be the secret token itself.
        raise Invalid("give 4 or more characters of the token's id, from `betaline token list`")
    match tx.scalars(select(TokenRow).where(TokenRow.id.startswith(short_id.lower()))).all():
        case [row]:
            if not row.revoked_at:
                row.revoked_at = tx.now
                _note(tx, "revoked a token", row)
            return _record(row)
        case []:
            raise NotFound(f"there is no token {short_id}; `betaline token list` shows the ids")
        case _:
            raise Invalid(f"several ids start with {short_id}; give more characters")


def in_force(tx: Transaction) -> frozenset[str]:
    """Return the ids of the tokens that have not been revoked."""
    stored = frozenset(tx.scalars(select(TokenRow.id).where(TokenRow.revoked_at.is_(None))))
    return stored | {each.token_id for each in _temporary.values() if each.token_id}


def identify(database: Database, token: str) -> Caller:
    """Return whose token this is. Raises `Unauthorized` for an unknown or a revoked one."""
    if holder := _temporary.get(digest(token)):
        return holder
    rows = database.fetch(_BY_DIGEST, digest=digest(token))
    if not rows or rows[0].revoked_at:
        state = "has been revoked" if rows else "is unknown"
        raise Unauthorized(f"the token {state}; `betaline token create` makes a new one")
    return Caller(token_id=rows[0].id, role=Role(rows[0].role), user=rows[0].user)


def _note(tx: Transaction, action: str, row: TokenRow) -> None:
    holder = f" of {row.user}" if row.user else ""
    actions.record(tx, OPERATOR, action, row.name, f"{row.role} token {row.id[:8]}{holder}")


def _record(row: TokenRow) -> Token:
    return Token.model_validate(row, from_attributes=True)


def digest(token: str) -> str:
    """Return the token's hash. It needs no salt, because 256 random bits cannot be guessed."""
    return sha256(token.encode()).hexdigest()
