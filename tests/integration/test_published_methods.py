"""Methods other than `auto` through the real coordinator, on four slots."""

import time

import pytest
from scipy.stats import norm

from betaline_schema.outcomes import Outcome
from betaline_schema.protocol import Report
from betaline_services.runtime.coordinator import Coordinator
from betaline_services.studies import steering
from tests.support.rig import LEASE

SLOTS = 4
PF = norm.cdf(-4 / (1.5**2 + 1) ** 0.5)


class Slots:
    """Holds up to four evaluations, and ends the latest first."""

    def __init__(self, rig):
        self.rig, self.held, self.solved, self.most = rig, [], [], 0

    def work(self, until) -> None:
        while not until():
            while len(self.held) < SLOTS and (assignment := self.rig.claim()):
                self.held.append(assignment)
            self.most = max(self.most, len(self.held))
            if self.held:
                self.finish(self.held.pop())
            else:
                time.sleep(0.01)

    def finish(self, assignment) -> None:
        strength, load = assignment.inputs["strength"], assignment.inputs["load"]
        report = Report(outcome=Outcome.OK, outputs={"margin": strength - load - 1})
        if len(self.solved) == 3:
            report = Report(outcome=Outcome.NON_CONVERGED, reason="diverged")
        self.solved.append((strength, load))
        self.rig.service.report(assignment.attempt, report)


@pytest.mark.parametrize("empty_database", ["sqlite"], indirect=True)
@pytest.mark.parametrize(
    "method",
    [{"name": "ak-mcs", "population": 50_000, "initial": 6}, {"name": "subset", "samples": 60}],
    ids=lambda method: method["name"],
)
def test_a_study_carries_on_under_another_coordinator_after_a_pause(rig, method):
    rig.steer(steering.cancel)
    rig.id = rig.submit(method=method)
    rig.announce(slots=SLOTS)
    slots = Slots(rig)
    with Coordinator(rig.database, LEASE):
        slots.work(until=lambda: len(slots.solved) == 5)
        rig.steer(steering.pause)
    assert rig.result().status == "paused"

    rig.steer(steering.resume)
    with Coordinator(rig.database, LEASE):
        slots.work(until=lambda: rig.result().is_settled)
    result = rig.result()
    assert result.status == "converged"
    assert result.pf_interval[0] < PF < result.pf_interval[1]
    assert result.evaluations.non_converged == 1
    assert result.evaluations.total == len(set(slots.solved)) == len(slots.solved)
    assert slots.most == SLOTS
