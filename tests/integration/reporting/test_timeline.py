from betaline_services.reporting.timeline import timeline
from tests.support.rig import CRASH, OK


def kinds(rig, **options):
    with rig.database.reading() as tx:
        workers = timeline(tx, **options)
    return {each.id: [[span.kind for span in slot] for slot in each.slots] for each in workers}


def test_attempts_that_overlap_get_a_slot_each_and_a_free_slot_is_used_again(rig):
    rig.announce(slots=2)
    rig.propose(3)
    first, second = rig.claim(), rig.claim()
    rig.database.skip(30)
    rig.service.report(first.attempt, OK)
    rig.database.skip(61)
    rig.claim()
    rig.service.report(second.attempt, CRASH)
    assert kinds(rig, study_id=rig.id) == {"w1": [["ok", "running"], ["fault"]]}
    assert kinds(rig, minutes=1) == {"w1": [["fault"], ["running"]]}
    assert kinds(rig, study_id=rig.submit()) == {}
