"""Workers, users and the clock in any order, against a ledger of what the workers have said."""

from collections import Counter
from contextlib import suppress
from uuid import uuid4

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    Bundle,
    RuleBasedStateMachine,
    initialize,
    invariant,
    multiple,
    precondition,
    rule,
    run_state_machine_as_test,
)
from sqlalchemy import delete

from betaline_schema.outcomes import Outcome
from betaline_schema.protocol import Claim, Report
from betaline_schema.refusals import Conflict
from betaline_services.store.tables import StudyRow, WorkerRow
from betaline_services.studies import commands, steering
from tests.support.rig import CRASH, LEASE, OK, OUTAGE, RETURNED, Rig

WORKERS = {"w1": "f1", "w2": "f1", "edited": "f2"}
"""With their fingerprints. The study's is f1."""

workers = st.sampled_from(["w1", "w2", "w1", "w2", "edited"])
reports = st.one_of(
    st.integers(-99, 99).map(lambda margin: Report(outcome=Outcome.OK, outputs={"margin": margin})),
    st.sampled_from([Report(outcome=Outcome.INCOMPATIBLE), Report(outcome=Outcome.NON_CONVERGED)]),
    st.just(CRASH),
    st.sampled_from([OUTAGE, RETURNED]),
)


class LifeCycle(RuleBasedStateMachine):
    claims = Bundle("claims")

    def __init__(self, database) -> None:
        super().__init__()
        with database.writing() as tx:
            tx.execute(delete(StudyRow))
            tx.execute(delete(WorkerRow))
        self.rig = Rig(database)
        self.seats = None
        self.granted = {}
        """Assignments, by attempt."""
        self.reported = set()
        self.truth = {}
        """The first report with an outcome, by evaluation."""
        self.accused = set()
        """Attempts that reported a crash, or were silent for a lease."""
        self.withdrawn = set()

    @initialize(target=claims, seats=st.sampled_from([None, None, 1, 2]))
    def start(self, seats):
        self.seats = seats
        self.announce_all()
        self.rig.propose(3)
        self.look()
        return self.claim("w1", None)

    def announce_all(self):
        for worker, fingerprint in WORKERS.items():
            self.rig.announce(worker, slots=2, fingerprint=fingerprint, seats=self.seats)

    def states(self):
        return {each.id: each.state for each in self.records}

    def look(self):
        """The invariant does so after every rule."""
        self.records = self.rig.evaluations()

    @rule(target=claims, worker=workers, named=st.none() | st.integers(0, 2))
    def claim(self, worker, named):
        before = self.states()
        wish = None if named is None else list(before)[named]
        claim = Claim(attempt=uuid4().hex, worker=worker, evaluation=wish)
        if (assignment := self.rig.service.claim(claim)) is None:
            return multiple()
        assert (self.rig.result().status, WORKERS[worker]) == ("running", "f1")
        assert before[assignment.evaluation] == "waiting"
        assert wish in (None, assignment.evaluation)
        self.granted[claim.attempt] = assignment
        return claim

    @rule(claim=claims)
    def claim_again(self, claim):
        before = self.records
        is_running = any(
            (attempt.id, attempt.state) == (claim.attempt, "running")
            for each in before
            for attempt in each.attempts
        )
        assert self.rig.service.claim(claim) == (
            self.granted[claim.attempt] if is_running else None
        )
        assert self.rig.evaluations() == before

    @rule(claim=claims)
    def heartbeat(self, claim):
        evaluation = self.granted[claim.attempt].evaluation
        is_needed = self.states()[evaluation] in ("waiting", "running")
        cancel = self.rig.service.heartbeat(claim.attempt).cancel
        if not is_needed or claim.attempt in self.reported:
            assert cancel
        elif self.seats is None:
            assert not cancel

    @rule(claim=claims, report=reports)
    def report(self, claim, report):
        before = self.records
        self.rig.service.report(claim.attempt, report)
        if claim.attempt in self.reported:
            assert self.rig.evaluations() == before
        else:
            self.note(claim, report)

    def note(self, claim, report):
        self.reported.add(claim.attempt)
        if report.outcome:
            self.truth.setdefault(self.granted[claim.attempt].evaluation, report)
        elif report == CRASH:
            self.accused.add(claim.attempt)

    @rule(worker=workers, script=st.lists(st.sampled_from([CRASH, OK]), min_size=1, max_size=4))
    def work(self, worker, script):
        """Whole runs in a row, without which a third try would seldom be reached."""
        for report in script:
            if isinstance(claim := self.claim(worker, None), Claim):
                self.rig.service.report(claim.attempt, report)
                self.note(claim, report)
                self.look()

    @rule()
    def fall_silent(self):
        self.accused |= self.granted.keys() - self.reported
        self.rig.lapse()
        self.announce_all()
        self.look()
        assert "running" not in self.states().values()

    @rule(target=claims, late=claims, worker=workers, word=st.none() | reports)
    def take_over(self, late, worker, word):
        """Two attempts at one evaluation, and then a heartbeat or a report from the earlier."""
        self.fall_silent()
        named = list(self.states()).index(self.granted[late.attempt].evaluation)
        successor = self.claim(worker, named)
        self.look()
        if word is None:
            self.heartbeat(late)
        else:
            self.report(late, word)
        return successor

    @rule()
    def wait(self):
        self.rig.database.skip(LEASE / 3)
        self.announce_all()

    @rule()
    def recover(self):
        self.rig.steer(commands.recover)

    @rule(count=st.integers(1, 2))
    def step(self, count):
        if evidence := self.rig.step(count=count):
            told = Counter((each.outcome, *each.outputs.values()) for each in evidence.finished)
            finished = [each for each in self.rig.evaluations() if each.outcome]
            assert told == Counter((each.outcome, *each.outputs.values()) for each in finished)

    @precondition(lambda self: len(self.granted) >= 2)
    @rule(
        action=st.sampled_from([steering.resume, steering.pause, steering.resume, steering.cancel])
    )
    def steer(self, action):
        with suppress(Conflict):
            self.rig.steer(action)

    @invariant()
    def the_records_agree_with_the_ledger(self):
        self.look()
        evaluations, seated = self.records, 0
        for each in evaluations:
            running = sum(attempt.state == "running" for attempt in each.attempts)
            seated += running
            assert running in {"running": [1], "waiting": [0]}.get(each.state, [0, 1])
            assert (each.state == "finished") == (each.outcome is not None)
            if said := self.truth.get(each.id):
                assert (each.outcome, each.outputs) == (said.outcome, said.outputs)
            elif each.outcome:
                assert each.outcome == "non_converged"
                assert len(self.accused & {attempt.id for attempt in each.attempts}) >= 3
                assert self.truth, "a label, though no run has ever given an outcome"
            if each.state == "withdrawn":
                self.withdrawn.add(each.id)
            assert each.id not in self.withdrawn or each.state in ("withdrawn", "finished")
        assert self.seats is None or seated <= self.seats
        assert {attempt.id for each in evaluations for attempt in each.attempts} == {*self.granted}

    def teardown(self):
        """Whatever went before, a sound worker finishes all once the study is resumed."""
        self.rig.lapse()
        with suppress(Conflict):
            self.rig.steer(steering.pause)
            self.rig.steer(steering.resume)
        self.rig.announce("sound")
        while assignment := self.rig.claim("sound"):
            self.rig.service.report(assignment.attempt, OK)
        self.look()
        states = Counter(self.states().values())
        assert set(states) <= {"finished", "withdrawn"}
        assert self.rig.result().evaluations.total == states["finished"]


def test_no_order_of_events_loses_doubles_or_invents_an_outcome(database):
    quick = settings(
        max_examples=25,
        stateful_step_count=25,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=[HealthCheck.too_slow],
    )
    run_state_machine_as_test(lambda: LifeCycle(database), settings=quick)
