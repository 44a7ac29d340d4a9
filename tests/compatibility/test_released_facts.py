"""All that a release offered to its users is still offered. `README.md` says what to do if not."""

import pytest

from tests.compatibility import facts, record

BEFORE = {
    "command betaline run: --seed is optional",
    "command betaline run: argument 1 is required",
    'reply Status: may be "running"',
    "import betaline: gives run",
}


def test_every_released_fact_still_holds():
    found = record.breaches(record.released(), facts.today())
    assert not found, "\n".join(found)


@pytest.mark.parametrize(
    ("removed", "added", "is_breach"),
    [
        ("--seed", None, True),
        ("--seed", "command betaline run: --seed is required", True),
        (None, "command betaline run: --site is required", True),
        (None, 'reply Status: may be "queued"', True),
        (None, "command betaline run: --site is optional", False),
        (None, "command betaline ask: argument 1 is required", False),
        ("argument 1", "command betaline run: argument 1 is optional", False),
    ],
)
def test_only_a_change_that_breaks_users_is_a_breach(removed, added, is_breach):
    today = {fact for fact in BEFORE if not removed or removed not in fact}
    assert bool(record.breaches(BEFORE, today | ({added} - {None}))) == is_breach


def test_a_name_that_moved_must_still_be_importable_from_its_old_module():
    assert not record.breaches({"import betaline_schema.results: gives Result"}, set())
    assert record.breaches({"import betaline_schema.results: gives Nothing"}, set())
    assert record.breaches({"import betaline_schema.nowhere: gives Result"}, set())


def test_the_record_only_grows_and_takes_in_no_breach(tmp_path):
    file = tmp_path / "released.txt"
    file.write_text("\n".join(BEFORE))
    new = "command betaline ask: exists"
    record.extend(BEFORE - {"import betaline: gives run"} | {new}, file)
    assert file.read_text().splitlines() == sorted({*BEFORE, new})
    with pytest.raises(SystemExit, match="--site is required"):
        record.extend(BEFORE | {new, "command betaline run: --site is required"}, file)
    assert record.released(file) == {*BEFORE, new}
