"""Which evaluations a derived study gets, on both databases. The test plays the learner."""

import pytest
from sqlalchemy import func, select

from betaline.local_study import StudyRequest
from betaline_schema.api.updates import Update
from betaline_schema.refusals import Conflict
from betaline_schema.study.definition import parse_study
from betaline_services.analysis.points import Point
from betaline_services.scheduling import life_cycle
from betaline_services.store.tables import AttemptRow
from betaline_services.studies import commands, families, queries, steering
from tests.support.rig import CRASH, OK, STUDY


def propose(rig, *loads):
    points = [Point(u=[0, x - 5], inputs={"strength": 10.0, "load": float(x)}) for x in loads]
    with rig.database.writing() as tx:
        life_cycle.propose(tx, tx.lock_study(rig.id), points)


def run(rig, *loads):
    propose(rig, *loads)
    for _ in loads:
        rig.work(OK)


def derive(rig, parent=None, **changes):
    """The rig goes on with the new study."""
    rig.id = families.update(rig.database, parent or rig.id, Update(**changes))
    return rig.id


def loads(rig):
    return [each.inputs["load"] for each in rig.evaluations() if each.source]


@pytest.fixture
def first(rig):
    rig.announce()
    run(rig, 3, 5, 7)
    return rig.id


def test_reused_evaluations_are_evidence_but_count_apart_and_cost_no_budget(rig, first):
    derive(rig, threshold=1, set={"max_evaluations": 2})
    evidence, result = rig.step(), rig.result()
    assert (len(evidence.finished), evidence.budget, result.max_evaluations) == (3, 5, 2)
    rig.work(OK)
    counts = rig.result().evaluations
    assert (counts.total, counts.ok, counts.reused, result.origin.parent) == (1, 1, 3, first)
    assert [each.source for each in rig.evaluations()] == [first, first, first, None]


def test_a_study_draws_on_its_whole_family_and_outlives_it(rig, first):
    narrow = derive(rig, set={"load.upper": 6})
    assert (loads(rig), rig.result().origin.left_out) == ([3, 5], {"outside the distributions": 1})
    run(rig, 4)
    derive(rig, first, threshold=1)
    run(rig, 8)
    derive(rig, narrow, set={"load.upper": None})
    with rig.database.writing() as tx:
        steering.cancel(tx, first)
        steering.remove(tx, first)
        steering.purge(tx, first)
    assert loads(rig) == [3, 5, 7, 4, 8]
    with rig.database.reading() as tx:
        assert tx.scalar(select(func.count()).select_from(AttemptRow)) == 2


def test_another_seed_or_model_or_a_fresh_start_reuses_nothing_then_or_later(rig, first):
    with rig.database.reading() as tx:
        other = commands.find(tx, first).definition | {
            "model": {"name": "beam", "fingerprint": "g"}
        }
    for changes in ({"set": {"seed": 2}}, {"study": other}, {"fresh": True}):
        derive(rig, first, **changes)
        propose(rig, 3)
        assert loads(rig) == []
        derive(rig, threshold=1)
        assert loads(rig) == []


def test_a_study_that_only_named_its_model_passes_on_the_fingerprint_that_it_got(rig):
    rig.announce()
    rig.id = rig.submit(model="beam")
    run(rig, 3)
    derive(rig, threshold=1)
    assert (loads(rig), rig.result().fingerprint) == ([3], "f1")


def test_an_outcome_that_was_only_presumed_is_not_passed_on(rig):
    rig.announce()
    propose(rig, 3, 4)
    for report in (CRASH, CRASH, OK, CRASH):
        rig.work(report)
    assert rig.states() == ["non_converged", "ok"]
    derive(rig, threshold=1)
    propose(rig, 3)
    assert rig.states() == ["ok", "waiting"]


def test_a_sampler_gets_no_foreign_point_but_does_not_pay_for_its_own_twice(rig, first):
    derive(rig, set={"method": "monte-carlo"})
    assert rig.evaluations() == []
    propose(rig, 4, 5)
    propose(rig, 5)
    assert (rig.states(), loads(rig)) == (["waiting", "ok", "waiting"], [5])


def test_a_study_is_deleted_only_once_no_solver_works_for_it(rig, first):
    begun = rig.begin()
    propose(rig, 4)
    attempt = rig.claim().attempt
    with pytest.raises(Conflict, match="cancel it first"):
        rig.steer(steering.remove)
    rig.steer(steering.cancel)
    with pytest.raises(Conflict, match="still working"):
        rig.steer(steering.remove)
    rig.service.report(attempt, OK)
    rig.steer(steering.remove)
    rig.commit(begun)  # a step that was under way finds nothing to change
    with rig.database.reading() as tx:
        assert queries.results(tx).items == []


def test_a_fresh_start_carries_on_only_what_it_began_and_was_interrupted_in(database):
    study = parse_study(STUDY)
    plain, fresh = StudyRequest(study=study), StudyRequest(study=study, fresh=True)
    first, second = plain.open(database), fresh.open(database)
    assert first != second == fresh.open(database) == plain.open(database)
    with database.writing() as tx:
        steering.pause(tx, second)
    assert fresh.open(database) not in (first, second)
