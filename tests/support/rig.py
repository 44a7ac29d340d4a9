"""A real database and desk, with the test in the part of the workers, the learner and the clock."""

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
from betaline_services.studies import commands, queries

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


class HurriedDatabase(Database):
    """Its clock can be put forward."""

    ahead = timedelta()

    def _begin(self, connection, opening):
        return super()._begin(connection, opening) + self.ahead

    def skip(self, seconds: float) -> None:
        self.ahead += timedelta(seconds=seconds)


def proposing(evidence, *, count=None, **rest) -> StepResult:
    """A step that proposes what is wanted, or `count` points."""
    points = [Point(u=[0.0, 0.0], inputs={"strength": 10.0, "load": 5.0})]
    count = evidence.wanted if count is None else count
    state = {"seen": len(evidence.finished)}
    return StepResult(estimate=Estimate(pf=0.01), proposals=points * count, state=state, **rest)


class Rig:
    def __init__(self, database: HurriedDatabase) -> None:
        self.database = database
        self.service = DatabaseWorkerService(database, LEASE)
        self.id = self.submit()

    def submit(self, **changes) -> str:
        return commands.submit(self.database, parse_study(STUDY | changes))

    def announce(
        self, worker="w1", *, slots=1, fingerprint="f1", stopping=False, seats=None
    ) -> None:
        models = [ServedModel(name="beam", fingerprint=fingerprint, seats=seats)]
        presence = Presence(id=worker, host="h", slots=slots, models=models, stopping=stopping)
        self.service.announce(presence)
        self.latest = worker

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
        """Claim the next evaluation and report on it. Returns its id."""
        assignment = self.claim(worker)
        self.service.report(assignment.attempt, report)
        return assignment.evaluation

    def lapse(self) -> None:
        """Let every lease run out."""
        self.database.skip(LEASE + 1)
        with self.database.reading() as tx:
            overdue = life_cycle.overdue(tx)
        for attempt in overdue:
            with self.database.writing() as tx:
                life_cycle.expire(tx, attempt)

    def prepare(self, study=None):
        """Read the evidence if a step is due, or halt the study if it cannot go on."""
        study = study or self.id
        with self.database.reading() as tx:
            overview = Snapshot(tx)
            demand = demands(overview).get(study)
            if demand is None or not (demand.step_due or demand.breakdown):
                return None
            prepared = steps.prepare(tx, overview.studies[study], demand)
        if prepared is None:
            with self.database.writing() as tx:
                steps.halt(tx, study)
        return prepared

    def begin(self, study=None):
        prepared = self.prepare(study)
        with self.database.writing() as tx:
            return prepared if prepared and steps.begin(tx, prepared[0], LEASE) else None

    def commit(self, begun, seconds=0.1, **step) -> None:
        turn, evidence = begun
        with self.database.writing() as tx:
            steps.commit(tx, turn, evidence, proposing(evidence, **step), seconds)

    def step(self, study=None, **step):
        """Make a step if one is due. Returns what the learner was told."""
        begun = self.begin(study)
        if begun:
            self.commit(begun, **step)
        return begun and begun[1]

    def steer(self, action, *arguments) -> None:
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
