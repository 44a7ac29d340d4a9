"""Workers that die, freeze or are told to stop, and studies that are steered, in mid-study."""

import signal

import pytest

from tests.support.held_study import ENDLESS_LEASE, SHORT_LEASE, HeldStudy
from tests.support.waiting import PATIENCE, eventually


@pytest.fixture
def held(shell, postgres):
    with HeldStudy(shell, postgres) as held:
        yield held


def test_a_killed_worker_takes_its_solver_with_it_and_another_runs_the_point(held):
    solver, _ = held.begin(SHORT_LEASE)
    held.worker_of(solver).kill()
    held.await_end(solver)
    held.finish(cut_short=1)
    assert held.endings().count("lost") == 1


@pytest.mark.parametrize("first", ["the thawed worker", "its successor"])
def test_a_worker_frozen_past_its_lease_races_its_successor_for_one_outcome(held, first):
    solver, other = held.begin(SHORT_LEASE)
    frozen = held.worker_of(solver)
    frozen.send_signal(signal.SIGSTOP)
    eventually(lambda: "lost" in held.endings(), "the lease has run out")
    held.release(solver, other)
    [successor] = held.await_solvers(1)
    [contested] = [each for each in held.evaluations() if len(each.attempts) == 2]

    def endings():
        return [
            each.outcome or each.fault for each in held.evaluations()[contested.number - 1].attempts
        ]

    if first == "its successor":
        held.release(successor)
        eventually(lambda: endings()[1] == "ok")
        frozen.send_signal(signal.SIGCONT)
        eventually(lambda: endings() == ["ok", "ok"], "the late report is accepted")
        held.finish(solved_twice=1)
    else:
        frozen.send_signal(signal.SIGCONT)
        eventually(lambda: endings() == ["ok", "returned"], "the second run is called off")
        held.finish(cut_short=1)


@pytest.mark.parametrize("signals", [1, 2])
def test_a_worker_told_to_stop_finishes_its_run_or_told_twice_hands_it_back(held, signals):
    solver, _ = held.begin(ENDLESS_LEASE)
    worker = held.worker_of(solver)
    worker.terminate()
    eventually(lambda: "stopping" in [each.state for each in held.client.workers()])
    if signals == 1:
        held.release(solver)
    else:
        worker.terminate()
    assert worker.wait(PATIENCE) == 0
    held.finish(cut_short=signals - 1)
    assert held.endings().count("returned") == signals - 1


def test_a_pause_lets_the_runs_finish_and_resuming_carries_on(held):
    solvers = held.begin(ENDLESS_LEASE)
    calls = len(held.beam.calls())
    held.client.pause(held.study)
    held.release(*solvers)
    held.audit()
    assert (held.result().status, held.result().evaluations.ok) == ("paused", calls)
    held.client.resume(held.study)
    held.finish()


def test_cancelling_ends_the_solvers_and_frees_their_slots_for_the_next_study(held):
    held.begin(ENDLESS_LEASE)
    held.client.cancel(held.study)
    held.audit(cut_short=2)
    assert held.result().status == "cancelled"
    for log in ("calls", "ended"):
        (held.beam.folder / log).write_text("")
    held.open_gate()
    held.study = held.client.submit(held.beam.file).id
    held.finish()
