"""This module checks a draft, which is the text of a study, without storing or running anything.

It refuses what a submission would refuse, and adds the tables and the warnings of `betaline check`.
It opens no path, and never reads a model block beyond its name and its time limit.
"""

import json
from base64 import b64decode
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from functools import partial
from typing import Protocol, TypeVar

from sqlalchemy import select

from betaline_schema.api.drafts import AvailableModel, CheckedDraft, Draft, Finding
from betaline_schema.api.presentation import Table
from betaline_schema.api.results import Origin
from betaline_schema.encodings import decode
from betaline_schema.errors import MAX_LISTED, StudyError, errors_in, listing, quote
from betaline_schema.models import ModelName
from betaline_schema.outcomes import Outcome
from betaline_schema.study.definition import Study
from betaline_schema.study.loader import SentStudy, read_sent
from betaline_services.analysis.descriptions import descriptions, requirements
from betaline_services.analysis.slips import Slip, slips
from betaline_services.reporting.tables import understood
from betaline_services.reporting.tables.layout import non_empty
from betaline_services.scheduling import workers
from betaline_services.store import models
from betaline_services.store.database import Database, Transaction
from betaline_services.store.tables import EvaluationRow, StudyRow
from betaline_services.studies import commands, families
from betaline_services.studies.queries import SHORT_FINGERPRINT

Value = TypeVar("Value")

LIGHT_TEXT = 10_000
"""A text of no more characters, and without a YAML anchor, is parsed in about 0.1 s or less."""

SEARCHED_STUDIES = 5
"""The names of a model's outputs are looked for in so many of its latest studies."""


class Work(Protocol):
    def __call__(self, job: Callable[[], Value], /) -> Value:
        """Call a picklable job, wherever heavy work is to be done."""


def available_models(tx: Transaction) -> list[AvailableModel]:
    """Return the versions that a new study can run on, by name and the latest published first."""
    slots: Counter[tuple[str, str]] = Counter()
    for offer in workers.live_offers(tx):
        if not (offer.worker.stopping or offer.worker.study_id):
            slots[offer.model, offer.fingerprint] += offer.worker.slots
    published = [(each.name, each.fingerprint) for each in models.listed(tx)]
    return [
        AvailableModel(
            name=key[0], fingerprint=key[1], is_published=key in published, slots=slots[key]
        )
        for key in sorted(dict.fromkeys([*published, *slots]), key=lambda each: each[0])
    ]


def check(database: Database, draft: Draft, work: Work, *, is_local: bool = False) -> CheckedDraft:
    """Return how the draft is understood, or its mistakes. Raises `NotFound` for its parent.

    With `is_local`, the study is not for workers, so nothing is said about them.
    """
    decoded = None
    try:
        decoded = None if draft.content is None else decode(b64decode(draft.content))
        text = draft.text if decoded is None else decoded
        tables = {name: b64decode(content) for name, content in draft.tables.items()}
        read = partial(read_sent, text, tables, draft.model)
        sent = work(read) if tables or len(text) > LIGHT_TEXT or "&" in text else read()
        with errors_in("", sent.lines):
            found = _checked(database, draft, sent, work, is_local)
    except StudyError as error:
        found = CheckedDraft(problems=_findings(error))
    return found.model_copy(update={"text": decoded})


def _checked(
    database: Database, draft: Draft, sent: SentStudy, work: Work, is_local: bool
) -> CheckedDraft:
    study, parent = sent.study, None
    with database.reading() as tx:
        if draft.parent:
            row = commands.find(tx, draft.parent)
            parent = row.id
            if study.model == ModelName(name=row.model):  # as in `families.update`
                study = study.for_coordinator(row.fingerprint)
        assert isinstance(study.model, ModelName)
        served, outputs = available_models(tx), _known_outputs(tx, study.model)
        version = study.model.fingerprint or models.latest(tx, study.model.name)
    origin = families.start(database, study, parent, fresh=draft.fresh, work=work).origin
    describe = partial(_described, study)
    tables, found = work(describe) if families.is_heavy(study, 0) else describe()
    own = [x for x in served if x.name == study.model.name and version in (None, x.fingerprint)]
    if not (is_local and sent.has_block):
        found = [*_about_outputs(study, outputs), *found]
    if not is_local:
        found = [*_about_model(sent, own, served), *found]
    return CheckedDraft(
        warnings=[Finding(line=sent.line_of(x.place), message=str(x)) for x in found],
        tables=tables,
        notes=[*_where_run(own), *(_reuse(origin) if origin and not draft.fresh else ())],
        submission=json.dumps(study.as_data()),
        timeout=sent.timeout,
    )


def _described(study: Study) -> tuple[list[Table], list[Slip]]:
    tables = non_empty(
        understood.inputs(descriptions(study)),
        understood.targets(requirements(study)),
        understood.design_rules(study.design),
    )
    return tables, slips(study)


def _findings(error: StudyError) -> list[Finding]:
    return [
        Finding(line=each["line"], message=str(StudyError.at(each["path"], each["message"])))
        for each in error.problems[:MAX_LISTED]
    ]


def _known_outputs(tx: Transaction, model: ModelName) -> list[str]:
    """Return the names of the outputs that the model gave in a recent study, if there is one."""
    rows = select(StudyRow.id).where(StudyRow.model == model.name, StudyRow.deleted_at.is_(None))
    if fingerprint := model.fingerprint or models.latest(tx, model.name):
        rows = rows.where(StudyRow.fingerprint == fingerprint)
    run = EvaluationRow
    own = select(run.outputs).where(run.outcome == Outcome.OK, run.source.is_(None)).limit(1)
    for study in tx.scalars(
        rows.order_by(StudyRow.created_at.desc()).limit(SEARCHED_STUDIES)
    ).all():
        if outputs := tx.scalar(own.where(run.study_id == study)):
            return list(outputs)
    return []


def _about_outputs(study: Study, outputs: Collection[str]) -> Iterator[Slip]:
    if outputs and (refusal := study.refusal(outputs)):
        key = "limit_states" if study.limit_states else "failure"
        yield Slip((key,), f"to judge by an earlier run, this {refusal.removeprefix('failure ')}")


def _about_model(
    sent: SentStudy, own: list[AvailableModel], served: list[AvailableModel]
) -> Iterator[Slip]:
    name = quote(sent.study.model.name)
    if sent.has_block:
        yield Slip(
            ("model",),
            f"only the model's name and timeout are used; the runs are made by {name} as the "
            "workers have it, so a change to this block or to its files must be published first",
        )
    if not any(each.slots for each in own):
        others = listing(dict.fromkeys(each.name for each in served if each.slots))
        is_named = any(each.name == sent.study.model.name and each.slots for each in served)
        yield Slip(
            ("model",),
            f"no worker serves {'this version of ' * is_named}{name} now, so the study would wait "
            "for one" + (f"; the workers serve {others}" if others and not is_named else ""),
        )


def _where_run(own: list[AvailableModel]) -> Iterator[str]:
    running = [each for each in own if each.slots]
    if len(running) > 1:
        yield "Workers serve several versions of the model. Choose one, or the first run decides."
    elif running:
        [model] = running
        yield (
            f"It runs on {quote(model.name)}, version {model.fingerprint[:SHORT_FINGERPRINT]}, "
            f"which has {model.slots:,} slot{'s' * (model.slots != 1)}."
        )


def _reuse(origin: Origin) -> Iterator[str]:
    left_out = "; ".join(f"{count:,} {why}" for why, count in origin.left_out.items())
    yield f"Earlier evaluations that it reuses: {origin.earlier:,}." + (
        f" Not reused: {left_out}." if left_out else ""
    )
