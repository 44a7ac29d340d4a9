"""Workers that die, freeze or are told to stop, and studies that are steered, in mid-study."""

import signal

import pytest

from tests.support.drill import ENDLESS_LEASE, SHORT_LEASE, Drill
from tests.support.waiting import PATIENCE, eventually


@pytest.fixture
def drill(shell, postgres):
    with Drill(shell, postgres) as drill:
        yield drill


def test_a_killed_worker_takes_its_solver_with_it_and_another_runs_the_point(drill):
    solver, _ = drill.begin(SHORT_LEASE)
    drill.worker_of(solver).kill()
    drill.await_end(solver)
    drill.finish(cut_short=1)
    assert drill.endings().count("lost") == 1


@pytest.mark.parametrize("first", ["the thawed worker", "its successor"])
def test_a_worker_frozen_past_its_lease_races_its_successor_for_one_outcome(drill, first):
    solver, other = drill.begin(SHORT_LEASE)
    frozen = drill.worker_of(solver)
    frozen.send_signal(signal.SIGSTOP)
    eventually(lambda: "lost" in drill.endings(), "the lease has run out")
    drill.release(solver, other)
    [successor] = drill.held(1)
    [contested] = [each for each in drill.evaluations() if len(each.attempts) == 2]

    def endings():
        return [
            each.outcome or each.fault
            for each in drill.evaluations()[contested.number - 1].attempts
        ]

    if first == "its successor":
        drill.release(successor)
        eventually(lambda: endings()[1] == "ok")
        frozen.send_signal(signal.SIGCONT)
        eventually(lambda: endings() == ["ok", "ok"], "the late report is accepted")
        drill.finish(solved_twice=1)
    else:
        frozen.send_signal(signal.SIGCONT)
        eventually(lambda: endings() == ["ok", "returned"], "the second run is called off")
        drill.finish(cut_short=1)


@pytest.mark.parametrize("signals", [1, 2])
def test_a_worker_told_to_stop_finishes_its_run_or_told_twice_hands_it_back(drill, signals):
    solver, _ = drill.begin(ENDLESS_LEASE)
    worker = drill.worker_of(solver)
    worker.terminate()
    eventually(lambda: "stopping" in [each.state for each in drill.client.workers()])
    if signals == 1:
        drill.release(solver)
    else:
        worker.terminate()
    assert worker.wait(PATIENCE) == 0
    drill.finish(cut_short=signals - 1)
    assert drill.endings().count("returned") == signals - 1


def test_a_pause_lets_the_runs_finish_and_resuming_carries_on(drill):
    solvers = drill.begin(ENDLESS_LEASE)
    calls = len(drill.beam.calls())
    drill.client.pause(drill.study)
    drill.release(*solvers)
    drill.audit()
    assert (drill.result().status, drill.result().evaluations.ok) == ("paused", calls)
    drill.client.resume(drill.study)
    drill.finish()


def test_cancelling_ends_the_solvers_and_frees_their_slots_for_the_next_study(drill):
    drill.begin(ENDLESS_LEASE)
    drill.client.cancel(drill.study)
    drill.audit(cut_short=2)
    assert drill.result().status == "cancelled"
    for log in ("calls", "ended"):
        (drill.beam.folder / log).write_text("")
    drill.open_gate()
    drill.study = drill.client.submit(drill.beam.file).id
    drill.finish()
