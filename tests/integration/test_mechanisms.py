"""A mechanism's name reaches the learning step and the user, on both databases."""

import pytest

from betaline.cli.formats.listings import evaluation_lines, evaluation_table
from betaline_schema.api.updates import Update
from betaline_schema.protocol import Report
from betaline_schema.sheets.csv_files import written
from betaline_schema.study.definition import parse_study
from betaline_schema.tabular.run_tables import read_runs, rows_of
from betaline_services.analysis.points import Point
from betaline_services.scheduling import life_cycle
from betaline_services.studies import families
from tests.support.rig import OK, STUDY

NAMES = ["=Böschung's toe", "2", None]


def propose(rig):
    points = [Point(u=[x, x], inputs={"strength": 10 + 1.5 * x, "load": 5 + x}) for x in range(3)]
    with rig.database.writing() as tx:
        life_cycle.propose(tx, tx.lock_study(rig.id), points)


def seen(rig):
    return [(each.number, each.mechanism) for each in rig.prepare()[1].finished]


@pytest.fixture(autouse=True)
def _three_runs(rig):
    """The first is named by a text, the second by a number, and they end in reverse order."""
    rig.announce(slots=3)
    propose(rig)
    reports = [
        Report(outcome="ok", outputs={"margin": 1}, mechanism=NAMES[0]),
        Report(outcome="ok", outputs={"margin": 1, "mechanism": 2.0}),
        OK,
    ]
    for attempt, report in reversed([(rig.claim().attempt, report) for report in reports]):
        rig.service.report(attempt, report)


def test_the_learning_step_and_the_user_get_the_same_names_and_numbers(rig):
    assert seen(rig) == [(3, None), (2, "2"), (1, NAMES[0])]
    listed = rig.evaluations()
    assert [each.mechanism for each in listed] == NAMES
    assert [each.outputs.get("mechanism") for each in listed] == [None, 2, None]
    heading, first, *_ = evaluation_table(listed).splitlines()
    assert first[heading.index("MECHANISM") :] == NAMES[0]
    assert f"  mechanism  {NAMES[0]}" in evaluation_lines(listed[0], [], {})
    assert "MECHANISM" not in evaluation_table(listed[1:])


def test_a_reused_run_keeps_its_name_and_is_numbered_anew(rig):
    rig.id = families.update(rig.database, rig.id, Update(threshold=1))
    assert seen(rig) == [(1, None), (2, "2"), (3, NAMES[0])]


def test_a_sampler_gets_the_name_with_a_cached_outcome(rig):
    rig.id = families.update(rig.database, rig.id, Update(set={"method": "monte-carlo"}))
    propose(rig)
    assert [each.mechanism for each in rig.evaluations()] == NAMES


def test_the_names_survive_an_export_and_an_import(rig, tmp_path):
    (table := tmp_path / "runs.csv").write_text(
        written(rows_of(rig.evaluations())), encoding="utf-8"
    )
    study = parse_study(STUDY)
    rig.id = families.submit(rig.database, study, runs=read_runs(table, study))
    assert seen(rig) == [(1, NAMES[0]), (2, "2"), (3, None)]
