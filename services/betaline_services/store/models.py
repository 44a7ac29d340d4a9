"""This module stores published models, and says which of them workers should have.

A publisher sends the parts of the files first, and then the bundle that lists them. The server
never reads a bundle's block or files as code. It only hands them to workers.
"""

from collections.abc import Collection
from hashlib import sha256

from sqlalchemy import delete, select

from betaline_schema.api.results import Status
from betaline_schema.bundles import Bundle, PublishedModel
from betaline_schema.errors import quote
from betaline_schema.refusals import Conflict, Invalid, NotFound
from betaline_services.store import actions
from betaline_services.store.actions import Caller
from betaline_services.store.database import Transaction
from betaline_services.store.tables import ModelRow, PartRow, StudyRow

SHORTEST = 8
"""A fingerprint may be shortened to this many characters, as lists show it."""

UNUSED_SECONDS = 24 * 3600
"""A part that no bundle lists is kept this long, since its bundle may be about to follow."""

_LOCK = "\npublished models"
"""Changes to bundles and removals of parts hold this lock. No model can have such a name."""


def missing(tx: Transaction, digests: Collection[str]) -> list[str]:
    """Return those of the parts that are not stored."""
    present = tx.scalars(select(PartRow.digest).where(PartRow.digest.in_(digests)))
    return sorted({*digests}.difference(present))


def store_part(tx: Transaction, digest: str, content: bytes) -> None:
    """Store a part, unless it is there already. Raise `Invalid` if it has another digest."""
    if sha256(content).hexdigest() != digest:
        raise Invalid("the part does not have this SHA-256; its file may have changed meanwhile")
    tx.lock_name(digest)
    if missing(tx, [digest]):
        tx.add(PartRow(digest=digest, content=content, created_at=tx.now))


def part(tx: Transaction, digest: str) -> bytes:
    content = tx.scalar(select(PartRow.content).where(PartRow.digest == digest))
    if content is None:
        raise NotFound(f"there is no part {quote(digest)}")
    return content


def publish(tx: Transaction, caller: Caller, bundle: Bundle) -> PublishedModel:
    """Store a bundle, and make it the latest version of its name."""
    tx.lock_name(_LOCK)
    if lacking := missing(tx, bundle.parts):
        raise Conflict(f"{len(lacking)} parts of the files have not been sent; publish it again")
    row = tx.get(ModelRow, bundle.fingerprint) or ModelRow(fingerprint=bundle.fingerprint)
    row.name, row.type = bundle.name, str(bundle.block.get("type"))
    row.files, row.size, row.bundle = len(bundle.files), bundle.size, bundle.model_dump()
    row.published_at, row.publisher = tx.now, caller.user
    tx.add(row)
    actions.record(tx, caller, "published", row.name, row.fingerprint)
    return _record(row)


def remove(tx: Transaction, caller: Caller, short: str) -> PublishedModel:
    """Remove one version, with the parts that no other has. Workers then cease to offer it."""
    tx.lock_name(_LOCK)
    row = _find(tx, short)
    if study := _unfinished(tx).get(row.fingerprint):
        raise Conflict(f"the study {study[:SHORTEST]} still needs this version; cancel it first")
    own = Bundle(**row.bundle).parts
    tx.delete(row)
    used = {x for each in tx.scalars(select(ModelRow.bundle)) for x in Bundle(**each).parts}
    old = tx.scalars(select(PartRow.digest).where(PartRow.created_at < tx.after(-UNUSED_SECONDS)))
    for digest in {*own, *old} - used:
        tx.execute(delete(PartRow).where(PartRow.digest == digest))
    actions.record(tx, caller, "unpublished", row.name, row.fingerprint)
    return _record(row)


def listed(tx: Transaction) -> list[PublishedModel]:
    """Return every published version, the latest first."""
    rows = select(ModelRow).order_by(ModelRow.published_at.desc(), ModelRow.fingerprint)
    return [_record(row) for row in tx.scalars(rows)]


def latest(tx: Transaction, name: str) -> str | None:
    """Return the fingerprint that was published last under this name, if any was."""
    rows = select(ModelRow.fingerprint).where(ModelRow.name == name)
    return tx.scalar(rows.order_by(ModelRow.published_at.desc(), ModelRow.fingerprint).limit(1))


def in_use(tx: Transaction) -> list[PublishedModel]:
    """Return the latest version of each name, and those that a study under way still needs."""
    versions = listed(tx)
    newest = {each.name: each.fingerprint for each in reversed(versions)}
    wanted = {*newest.values(), *_unfinished(tx)} if versions else set()
    return [each for each in versions if each.fingerprint in wanted]


def bundle(tx: Transaction, fingerprint: str) -> Bundle:
    return Bundle(**_find(tx, fingerprint).bundle)


def _unfinished(tx: Transaction) -> dict[str | None, str]:
    """Return the id of one running or paused study for each fingerprint that has any."""
    rows = select(StudyRow.fingerprint, StudyRow.id).where(
        StudyRow.status.in_([Status.RUNNING, Status.PAUSED]), StudyRow.deleted_at.is_(None)
    )
    return dict(tx.execute(rows).all())


def _find(tx: Transaction, short: str) -> ModelRow:
    starts = ModelRow.fingerprint.startswith(short.lower(), autoescape=True)
    rows = tx.scalars(select(ModelRow).where(starts).limit(2)).all()
    if len(short) < SHORTEST or len(rows) > 1:
        raise Invalid(f"give {SHORTEST} or more characters of the fingerprint, enough to tell it")
    if not rows:
        raise NotFound(f"no model {quote(short)} is published; `betaline model list` shows them")
    return rows[0]


def _record(row: ModelRow) -> PublishedModel:
    return PublishedModel.model_validate(row, from_attributes=True)
