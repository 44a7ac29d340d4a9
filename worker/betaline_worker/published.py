"""This module fetches, verifies and caches published models, for a worker that has opted in.

    models/FINGERPRINT/...        within the data folder, which workers may share

A folder appears whole or not at all. Its model is offered only if the fingerprint of the block and
of the files there is the one under which it was published, and if its solver is on this machine.
"""

import logging
import os
import stat
import sys
import time
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from hashlib import sha256
from pathlib import Path
from threading import Event
from typing import Protocol
from uuid import uuid4

from pydantic import ValidationError

from betaline_schema.bundles import Bundle, PublishedModel
from betaline_schema.errors import StudyError, listing
from betaline_schema.fingerprint import fingerprint, used_files
from betaline_schema.models import Model, ModelName, parse_model
from betaline_schema.protocol import Unreachable
from betaline_schema.refusals import NotFound, Refused
from betaline_worker.drivers import Solver
from betaline_worker.offered import Offered
from betaline_worker.process import find_program
from betaline_worker.workspace import remove_folder

logger = logging.getLogger(__name__)

LOOK_AGAIN_SECONDS = 60
"""After this time a declined model is tried again, and an offered one is checked for changes."""

UNUSED_SECONDS = 7 * 24 * 3600
"""A folder is removed once no worker has offered its model for this long."""

NAME_LENGTH = 16
"""A folder has this much of the fingerprint as its name, since Windows limits a path's length."""


class ModelSource(Protocol):
    """These are the calls that fetch published models. Each may raise `Unreachable`."""

    def bundles(self) -> list[PublishedModel]: ...

    def bundle(self, fingerprint: str) -> Bundle: ...

    def part(self, digest: str) -> bytes: ...


@dataclass(kw_only=True)
class _Version:
    """This is one published version, with either its solver or the reason why it has none."""

    published_at: datetime
    solver: Solver | None = None
    refusal: str = ""
    seen_at: float = field(default_factory=time.monotonic)


class PublishedModels:
    """This follows the published models of these `names`, or all of them if none is named."""

    def __init__(self, source: ModelSource, names: Collection[str], data_dir: Path) -> None:
        self._source, self._names = source, names
        self._folder = data_dir.absolute() / "models"
        self._versions: dict[str, _Version] = {}
        self._stop = Event()

    def refresh(self, offered: Offered, stop: Event) -> Iterator[None]:
        """Bring the offers up to date. This yields after each model that it has had to load."""
        self._stop = stop
        wanted = {
            each.fingerprint: each
            for each in self._source.bundles()
            if (not self._names or each.name in self._names)
            and not offered.is_own(each.fingerprint)
        }
        self._versions = {key: x for key, x in self._versions.items() if key in wanted}
        self._offer(offered)
        for key, model in sorted(wanted.items(), key=lambda pair: pair[1].size):
            if not self._is_current(model):
                with suppress(NotFound):  # It has just been removed.
                    self._versions[key] = self._load(model)
                self._offer(offered)
                yield
        self._tidy()

    def _offer(self, offered: Offered) -> None:
        solvers = [each.solver for each in self._versions.values() if each.solver]
        offered.set_published(
            solvers, {k: x.refusal for k, x in self._versions.items() if x.refusal}
        )

    def _is_current(self, model: PublishedModel) -> bool:
        known = self._versions.get(model.fingerprint)
        if known is None or known.published_at != model.published_at:
            return False
        if time.monotonic() < known.seen_at + LOOK_AGAIN_SECONDS:
            return True
        known.seen_at = time.monotonic()
        return bool(known.solver and known.solver.is_untouched())

    def _load(self, published: PublishedModel) -> _Version:
        known = self._versions.get(published.fingerprint)
        version = _Version(published_at=published.published_at)
        try:
            version.solver = self._solver(self._source.bundle(published.fingerprint))
        except (Unreachable, Refused):
            raise
        except Exception as error:  # One model's driver must not keep the others from loading.
            is_expected = isinstance(error, StudyError | OSError)
            reason = str(error) if is_expected else f"its driver failed: {error!r}"
            version.refusal = " ".join(reason.split())
        what = f"the published model {published.name} ({published.fingerprint[:8]})"
        if version.solver:
            logger.info("Offering %s", what)
        elif not known or known.refusal != version.refusal:
            logger.warning("Not offering %s: %s", what, version.refusal)
        return version

    def _solver(self, bundle: Bundle) -> Solver:
        model, home = _model(bundle), self._folder / bundle.fingerprint[:NAME_LENGTH]
        _require_program(model, bundle, home)
        if _flaw(model, bundle, home):
            self._fetch(model, bundle, home)
        _mark_programs(bundle, home)
        solver = Solver(model, home)
        solver.driver.check_machine()
        return solver

    def _fetch(self, model: Model, bundle: Bundle, home: Path) -> None:
        """Write and verify the files in a folder of their own, and then move that to `home`."""
        draft = self._folder / f"draft-{uuid4().hex[:8]}"
        try:
            draft.mkdir(parents=True)
            for file in bundle.files:
                (draft / file.path).parent.mkdir(parents=True, exist_ok=True)
                with (draft / file.path).open("xb") as target:
                    for digest in file.parts:
                        if self._stop.is_set():
                            raise OSError("the worker is stopping")
                        content = self._source.part(digest)
                        if sha256(content).hexdigest() != digest:
                            raise OSError(f"a part of {file.path} was damaged on its way")
                        target.write(content)
            if flaw := _flaw(model, bundle, draft):
                raise StudyError.at(("model",), f"{flaw}; publish it again")
            if _flaw(model, bundle, home):  # Another worker may have been quicker.
                remove_folder(home)
                draft.rename(home)
        except OSError:
            if _flaw(model, bundle, home):
                raise
        finally:
            remove_folder(draft)

    def _tidy(self) -> None:
        """Mark the folders in use, and remove those that no worker has used for long."""
        in_use = {key[:NAME_LENGTH] for key in self._versions}
        for folder in self._folder.glob("*"):
            with suppress(OSError):
                if folder.name in in_use:
                    os.utime(folder)
                elif time.time() - folder.stat().st_mtime > UNUSED_SECONDS:
                    remove_folder(folder)


def _model(bundle: Bundle) -> Model:
    try:
        model = parse_model(bundle.block)
    except ValidationError as error:
        raise StudyError.of(error) from None
    except ValueError as error:
        raise StudyError.at(("model",), str(error)) from None
    if isinstance(model, ModelName) or model.name != bundle.name:
        raise StudyError.at(("model",), "the block does not describe a model of this name")
    assert isinstance(model, Model)
    return model


def _require_program(model: Model, bundle: Bundle, home: Path) -> None:
    """Raise `StudyError` if the solver is plainly absent, before gigabytes are fetched for it."""
    if (program := getattr(model, "program", None)) and not any(
        Path(program).stem == Path(each.path).stem for each in bundle.files
    ):
        find_program(program, home, ("program",))


def _mark_programs(bundle: Bundle, home: Path) -> None:
    """Make executable the files that are so in the bundle, and no others.

    The fingerprint does not cover that, so a cached version may have been published again for it.
    """
    for file in bundle.files if sys.platform != "win32" else ():
        if bool((home / file.path).stat().st_mode & stat.S_IXUSR) != file.is_executable:
            (home / file.path).chmod(0o755 if file.is_executable else 0o644)


def _flaw(model: Model, bundle: Bundle, folder: Path) -> str | None:
    """Return why the folder does not hold exactly this model, or None if it does."""
    try:
        if not folder.is_dir():
            return "it has not been fetched"
        if outside := [x.name for x in used_files(model, folder) if not x.is_relative_to(folder)]:
            return f"it uses {listing(outside)} from outside its folder"
        if fingerprint(model, folder) != bundle.fingerprint:
            return "its block and files do not have the fingerprint that it was published under"
    except StudyError as error:
        return str(error)
    return None
