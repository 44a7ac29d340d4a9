"""Lets a test drive the coordinator's code by hand, on a real database.

No process or thread runs. The test itself makes the calls of the workers, supplies the result of
each learning step, and moves the clock. Most integration tests use it as the fixture `rig`.
"""

from datetime import timedelta
from uuid import uuid4

from betaline_schema.api.results import Estimate
from betaline_schema.outcomes import Fault, Outcome
from betaline_schema.protocol import Claim, Presence, Report, ServedModel
from betaline_schema.study.definition import parse_study
from betaline_services.analysis.learning import StepResult
from betaline_services.analysis.points import Point
from betaline_services.runtime import steps
from betaline_services.runtime.worker_service import DatabaseWorkerService
from betaline_services.scheduling import life_cycle
from betaline_services.scheduling.demand import demands
from betaline_services.scheduling.snapshot import Snapshot
from betaline_services.store.database import Database
from betaline_services.studies import commands, families, queries

LEASE = 100.0

STUDY = {
    "name": "beam",
    "variables": {
        "strength": {"distribution": "normal", "mean": 10, "sd": 1.5},
        "load": {"distribution": "normal", "mean": 5, "sd": 1},
    },
    "model": {"name": "beam", "fingerprint": "f1"},
    "failure": "margin < 0",
}

OK = Report(outcome=Outcome.OK, outputs={"margin": 1.5}, seconds=600)
CRASH = Report(fault=Fault.CRASH, reason="exit status 139", log="step 3\nbad element 17\n")
OUTAGE = Report(fault=Fault.OUTAGE, reason="licence refused")
RETURNED = Report(fault=Fault.RETURNED)


class DatabaseWithClock(Database):
    """A test can put the clock of this database forward, in place of waiting."""

    ahead = timedelta()

    def _begin(self, connection, opening):
        return super()._begin(connection, opening) + self.ahead

    def skip(self, seconds: float) -> None:
        self.ahead += timedelta(seconds=seconds)


def proposing(step_input, *, count=None, **rest) -> StepResult:
    """Return a made-up step, which proposes as many points as are wanted, or `count`."""
    points = [Point(u=[0.0, 0.0], inputs={"strength": 10.0, "load": 5.0})]
    count = step_input.wanted if count is None else count
    state = {"seen": len(step_input.finished)}
    return StepResult(estimate=Estimate(pf=0.01), proposals=points * count, state=state, **rest)


class Rig:
    """A rig is a test bench with one submitted study, `id`, which its methods act on."""

    def __init__(self, database: DatabaseWithClock) -> None:
        self.database = database
        self.service = DatabaseWorkerService(database, LEASE)
        self.id = self.submit()

    def submit(self, **changes) -> str:
        return families.submit(self.database, parse_study(STUDY | changes))

    def announce(
        self, worker="w1", *, slots=1, fingerprint="f1", stopping=False, seats=None, timeout=None
    ):
        models = [ServedModel(name="beam", fingerprint=fingerprint, seats=seats)]
        limits = {} if timeout is None else {fingerprint: timeout}
        presence = Presence(
            id=worker, host="h", slots=slots, models=models, stopping=stopping, timeouts=limits
        )
        self.latest = worker
        return self.service.announce(presence)

    def propose(self, count=1, study=None) -> None:
        with self.database.writing() as tx:
            points = [
                Point(u=[0.0, 0.0], inputs={"strength": 10.0, "load": float(n)})
                for n in range(count)
            ]
            life_cycle.propose(tx, tx.lock_study(study or self.id), points)

    def claim(self, worker="w1", evaluation=None):
        return self.service.claim(Claim(attempt=uuid4().hex, worker=worker, evaluation=evaluation))

    def work(self, report: Report, worker="w1") -> str:
        """Claim the next evaluation, report on it, and return its id."""
        assignment = self.claim(worker)
        self.service.report(assignment.attempt, report)
        return assignment.evaluation

    def lapse(self) -> None:
        """Let the lease of every running attempt expire."""
        self.database.skip(LEASE + 1)
        with self.database.reading() as tx:
            overdue = life_cycle.overdue(tx)
        for attempt in overdue:
            with self.database.writing() as tx:
                life_cycle.expire(tx, attempt)

    def prepare(self, study=None):
        """Return the lease and the input of a step if one is due. Halt a study that is stuck."""
        study = study or self.id
        with self.database.reading() as tx:
            snapshot = Snapshot(tx)
            demand = demands(snapshot).get(study)
            if demand is None or not (demand.step_due or demand.pause_reason):
                return None
            prepared = steps.prepare(tx, snapshot.studies[study], demand)
        if prepared is None:
            with self.database.writing() as tx:
                steps.halt(tx, study)
        return prepared

    def begin(self, study=None):
        """Take the lease for a step that is due, and return what `commit` needs, or None."""
        prepared = self.prepare(study)
        with self.database.writing() as tx:
            return prepared if prepared and steps.begin(tx, prepared[0], LEASE) else None

    def commit(self, begun, seconds=0.1, **step) -> None:
        lease, step_input = begun
        with self.database.writing() as tx:
            steps.commit(tx, lease, step_input, proposing(step_input, **step), seconds)

    def step(self, study=None, **step):
        """Make a step if one is due, and return the input that the learner would have had."""
        begun = self.begin(study)
        if begun:
            self.commit(begun, **step)
        return begun and begun[1]

    def steer(self, action, *arguments) -> None:
        """Apply a user's command, such as `steering.pause`, to the study."""
        with self.database.writing() as tx:
            action(tx, self.id, *arguments)

    def result(self):
        with self.database.reading() as tx:
            return queries.result(tx, commands.find(tx, self.id))

    def evaluations(self, study=None):
        with self.database.reading() as tx:
            return queries.evaluations(tx, commands.find(tx, study or self.id)).items

    def states(self) -> list[str]:
        return [each.outcome or each.state for each in self.evaluations()]

    def workers(self):
        with self.database.reading() as tx:
            return {worker.id: worker for worker in queries.workers(tx).items}
