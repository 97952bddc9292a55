"""Runs the phases in turn, and hands a dead end back to the phase that caused it."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

from ..common.numbers import tidy
from ..domain.errors import InfeasibleError, NoPlanError, TimeLimitError
from ..domain.names import Names
from ..domain.plans import Assignment, Lesson, Plan, RoomPlan, Schedule
from ..domain.problem import Problem
from ..domain.rebasing import rebased
from ..domain.runs import Feedback
from ..phase1 import NoGood
from ..portfolio.exact import Optimiser
from ..portfolio.goals import Goal
from ..portfolio.incumbent import Incumbent
from ..portfolio.job import Job
from ..portfolio.stage import TimesTask, rooms_stage
from ..portfolio.strategy import solve_stage
from ..portfolio.teachers import TeacherFinder
from ..runtime.limits import Limits, OutOfTime
from ..solvers.ranking import NoSolution
from ..text.language import tr
from ..text.words import listing
from .fixed_times import with_times_first
from .no_goods import no_good_for_assignment, no_good_for_schedule
from .parameters import CHAIN
from .starts import complete_start
from .teacher_weeks import DeadEnd, TeacherSubproblems


class Unschedulable(Exception):
    """Raised when an assignment has no timetable. `dead_ends` is empty if it is not yet known why."""

    def __init__(self, dead_ends: Sequence[DeadEnd] = (), with_rooms: bool = False) -> None:
        self.dead_ends, self.with_rooms = dead_ends, with_rooms


class _FeedbackLog:
    """The dead ends that one phase was sent back from, each priced by the solution that came next."""

    def __init__(self) -> None:
        self.feedback: tuple[Feedback, ...] = ()
        self._cost: float | None = None

    def turn_back(self, from_phase: int, reason: str) -> None:
        self.feedback += (Feedback(from_phase, reason),)

    def reached(self, cost: float) -> None:
        if self._cost is not None:
            self.feedback = (*self.feedback[:-1], replace(self.feedback[-1], cost=tidy(cost - self._cost)))
        self._cost = cost


class Chain:
    """The phases up to `until`, with the no-good cuts that their dead ends have yielded so far.

    `start` is a plan to begin from, and `goal` what phase 1 pursues in place of the least cost.
    """

    def __init__(
        self, job: Job, problem: Problem, until: int, start: Plan | None = None, goal: Goal | None = None
    ) -> None:
        self._job, self._problem, self._start, self._goal = job, problem, start, goal
        self._cuts: dict[NoGood, None] = {}
        self._until = min(until, problem.last_phase)
        self._joint = problem.joint and problem.last_phase == 3
        self._now, self._is_reserve = job.limits.now, False
        self._subproblems = TeacherSubproblems(job, problem)
        self._finder = TeacherFinder(job, problem, start, looks_ahead=until > 1)

    def from_scratch(self) -> Plan:
        """Choose teachers and go on. Raises a `NoPlanError` if no valid plan results."""
        finish = self._times_and_rooms if self._until > 1 else self._warn_if_unschedulable
        return self._or_the_start(lambda: self._with_feedback(finish))

    def _or_the_start(self, solve: Callable[[], Plan], kept: Assignment | None = None) -> Plan:
        """A start that is complete and valid is never lost to a search for better that runs out of time."""
        try:
            return solve()
        except NoPlanError as error:
            if self._goal or (start := self._complete_start(kept)) is None:
                raise
            if isinstance(error, InfeasibleError):
                if self._joint and start.phase == 2:  # a joint solve also needs rooms, which it may lack
                    raise
                raise RuntimeError(f"A valid plan is in hand, so this is a bug: {error}") from error
            self._job.note(tr("Time ran out before a better plan was complete, so the first one stays."))
            return start

    def _complete_start(self, kept: Assignment | None) -> Plan | None:
        """Judged by this chain's problem, whose pins the start may not know of."""
        return complete_start(self._start and rebased(self._start, self._problem), self._until, kept)

    def schedulable_teachers(self) -> Assignment:
        """Phase 1 alone, but among the assignments that are shown to have a timetable with rooms."""
        return self._with_feedback(self._confirmed).assignment

    def teachers_for(self, goal: Goal | None, limits: Limits) -> Incumbent[Assignment]:
        """One try at phase 1, clear of the dead ends that are known so far."""
        return self._finder.find(list(self._cuts), limits, goal)

    @property
    def cuts(self) -> tuple[NoGood, ...]:
        """The no-goods that are known so far."""
        return tuple(self._cuts)

    def avoid(self, cuts: Sequence[NoGood]) -> None:
        """Take over the no-goods of a chain whose problem has the same hard rules."""
        self._cuts.update(dict.fromkeys(cuts))

    def assume(self, bound: float | None) -> None:
        """Take over a bound on the cost of phase 1, which must hold for every assignment valid in it."""
        self._finder.bound = bound

    def has_timetable(self, assignment: Assignment) -> bool:
        """If it has none, later tries at phase 1 avoid the cause."""
        try:
            return bool(self._confirmed(assignment))
        except Unschedulable as failure:
            self._learn(assignment, failure)
            return False

    def _confirmed(self, assignment: Assignment) -> Assignment:
        self._hard_only._times_and_rooms(Assignment(self._hard_only._problem, assignment.teachers))
        return assignment

    @cached_property
    def _hard_only(self) -> "Chain":
        return Chain(self._job.for_subproblem(self._job.limits), self._problem.without_soft_rules(), 3)

    def _learn(self, assignment: Assignment, failure: Unschedulable) -> str:
        """Turn a dead end into cuts, and give its reason."""
        dead_ends = failure.dead_ends or [no_good_for_assignment(self._job, assignment, failure.with_rooms)]
        self._cuts.update(dict.fromkeys(cut for dead_end in dead_ends for cut in dead_end.cuts))
        return "; ".join(dead_end.reason for dead_end in dead_ends)

    def _with_feedback(self, finish: Callable[[Assignment], Plan]) -> Plan:
        log, spent = _FeedbackLog(), 0.0
        while True:
            started = self._now() - spent
            assignment = self._teachers(log, started)
            spent = self._now() - started
            try:
                return finish(assignment)
            except Unschedulable as failure:
                reason = self._learn(assignment, failure)
            if frozenset() in self._cuts or not any(s.is_open for s in self._problem.sections.values()):
                raise InfeasibleError(tr("No plan exists: {reason}.", reason=reason))
            self._job.note(tr("Back to phase 1: {reason}.", reason=reason))
            log.turn_back(2, reason)
            if len(log.feedback) in CHAIN.dead_ends_before_reserve and finish == self._times_and_rooms:
                self._keep_in_reserve()

    def _keep_in_reserve(self) -> None:
        """When dead ends drag on, get some complete plan by choosing times first, and go on from that."""
        if self._goal or self._is_reserve or self._complete_start(None):
            return
        limits = self._job.limits.within(self._job.limits.seconds_left * CHAIN.reserve_share)
        limits = replace(limits, seed=limits.seed + len(self._cuts))  # so that a second try has other times
        job = self._job.for_subproblem(limits.share(CHAIN.reserve_content_share))
        try:
            with suppress(NoPlanError, OutOfTime):
                if problem := with_times_first(job, self._problem):
                    chain = Chain(job, problem, self._until)
                    chain._is_reserve = True
                    self._start = self._finder.start = rebased(chain.from_scratch(), self._problem)
        except NoSolution:
            condition = tr("that meets the hard rules, whoever teaches")
            reason = tr("there is no {lacking} {condition}", lacking=tr("timetable"), condition=condition)
            raise InfeasibleError(tr("No plan exists: {reason}.", reason=reason)) from None

    def from_assignment(self, assignment: Assignment) -> Plan:
        """Go on from teachers that are kept, so that a dead end is final."""
        return self._or_the_start(lambda: self._with_teachers(assignment), kept=assignment)

    def _with_teachers(self, assignment: Assignment) -> Plan:
        try:
            return assignment if self._until == 1 else self._times_and_rooms(assignment)
        except Unschedulable as failure:
            reason = self._learn(assignment, failure)
        raise InfeasibleError(tr("No plan exists with these teachers: {reason}.", reason=reason))

    def from_schedule(self, schedule: Schedule) -> Plan:
        """Find rooms for times that are kept, so that a dead end is final."""
        if self._until < 3:
            return schedule
        if plan := self._rooms(schedule, self._job.limits, self._start):
            return plan
        reason = self._no_rooms_for(no_good_for_schedule(self._job, schedule))
        raise InfeasibleError(tr("No plan exists with these times: {reason}.", reason=reason))

    def _choose_teachers(self, limits: Limits) -> Incumbent[Assignment]:
        return self.teachers_for(self._goal, limits)

    def _teachers(self, log: _FeedbackLog, started: float) -> Assignment:
        limits = self._job.limits.share(CHAIN.teachers_share) if self._until > 1 else self._job.limits
        incumbent = self._choose_teachers(limits)
        if incumbent.impossible and log.feedback:
            reasons = listing((f"({step.reason})" for step in log.feedback), most=3)
            raise InfeasibleError(
                tr("No plan exists: no assignment of teachers has a timetable {reasons}.", reasons=reasons)
            )
        if incumbent.impossible:
            raise InfeasibleError(tr("No plan exists: no assignment of teachers meets the hard rules."))
        if incumbent.plan is None:
            raise self._out_of_time(2 if log.feedback else 1, None)
        log.reached(incumbent.cost)
        return incumbent.result(self._now() - started, log.feedback)

    def _times_and_rooms(self, assignment: Assignment) -> Plan:
        started, limits = self._now(), self._job.limits
        self._job.watch((2,))
        brief = limits.within(limits.seconds_left * CHAIN.subproblems_share)
        task = TimesTask(assignment, self._subproblems.bounds(assignment, brief))
        if dead_ends := self._subproblems.dead_ends(
            assignment, limits.within(limits.seconds_left * CHAIN.subproblems_share)
        ):
            raise Unschedulable(dead_ends)
        return self._together(task, started) if self._joint else self._in_turn(task, limits, started)

    def _together(self, task: TimesTask, started: float) -> Plan:
        limits, stage = self._job.limits, task.times_and_rooms()
        incumbent: Incumbent[RoomPlan] = Incumbent((2, 3), bound=task.bound)
        if self._job.method == "exact":  # the joint model seldom finds a first plan by itself
            first = self._in_turn(task, limits.share(CHAIN.before_joint_share), started)
            times, rooms = first.runs[-2:]
            # Rooms never cost less than nothing, so the bound on times holds for both.
            incumbent = incumbent.updated(stage.adopt(first), rooms.engine).bounded(times.bound)
        incumbent = solve_stage(self._job, stage, incumbent, limits, self._start)
        if incumbent.impossible:
            raise Unschedulable(with_rooms=True)
        if incumbent.plan is None:
            raise self._out_of_time(2, task.assignment)
        plan = incumbent.result(self._now() - started)
        return plan if self._until == 3 else replace(plan.schedule, run=plan.run)

    def _in_turn(self, task: TimesTask, limits: Limits, started: float) -> Plan:
        """Phase 2, then phase 3 if it is wanted, and back to phase 2 while the timetable leaves no rooms."""
        log, needs_rooms = _FeedbackLog(), self._until == 3 or self._joint
        while True:
            incumbent: Incumbent[Schedule] = Incumbent((2,), bound=task.bound)
            start = None if task.ruled_out else self._start
            share = limits.share(CHAIN.times_share if needs_rooms else 1)
            incumbent = solve_stage(self._job, task.times(), incumbent, share, start)
            if incumbent.impossible:
                raise Unschedulable(with_rooms=bool(task.ruled_out))
            if incumbent.plan is None:
                raise self._out_of_time(2, task.assignment)
            log.reached(incumbent.cost)
            schedule = incumbent.result(self._now() - started, log.feedback)
            if not needs_rooms:
                return schedule
            if plan := self._rooms(schedule, limits, incumbent.with_rooms or self._start):
                return plan
            culprits = no_good_for_schedule(self._job, schedule)
            self._job.note(tr("Back to phase 2: {culprits}.", culprits=self._no_rooms_for(culprits)))
            log.turn_back(3, self._no_rooms_for(culprits))
            ruled_out = (*task.ruled_out, culprits)
            task = replace(task, ruled_out=ruled_out, rooms_too=len(ruled_out) >= CHAIN.max_room_cuts)

    def _rooms(self, schedule: Schedule, limits: Limits, start: Plan | None) -> RoomPlan | None:
        """None if it is proven that these times leave no rooms."""
        started, stage = self._now(), rooms_stage(schedule)
        incumbent = solve_stage(self._job, stage, Incumbent((3,), bound=0), limits, start)
        if incumbent.plan is None and not incumbent.impossible:
            incumbent = Optimiser(self._job, stage.formulate).improve(
                incumbent, limits.overtime(CHAIN.overtime_seconds)
            )
        if incumbent.plan is None and not incumbent.impossible:
            raise self._out_of_time(3, schedule)
        return (
            None
            if incumbent.impossible
            else replace(incumbent.result(self._now() - started), schedule=schedule)
        )

    def _warn_if_unschedulable(self, assignment: Assignment) -> Assignment:
        if not self._job.is_heard:
            return assignment
        for dead_end in self._subproblems.dead_ends(
            assignment, self._job.limits.within(CHAIN.overtime_seconds * 5)
        ):
            self._job.note(
                tr("Warning: {reason}, so this assignment has no timetable.", reason=dead_end.reason)
            )
        return assignment

    def _no_rooms_for(self, lessons: Sequence[Lesson]) -> str:
        calendar, names = self._problem.calendar, Names(self._problem)
        named = (
            tr(
                "{section} at {when}",
                section=names.of("section", lesson.section),
                when=calendar.describe(lesson.meeting(calendar)),
            )
            for lesson in lessons
        )
        return tr("no choice of rooms suits {named}", named=listing(named))

    def _out_of_time(self, phase: int, partial: Plan | None) -> TimeLimitError:
        wanted = {1: tr("any assignment of teachers"), 2: tr("any timetable"), 3: tr("any choice of rooms")}[
            phase
        ]
        if self._job.limits.stop.is_set():
            return TimeLimitError(tr("Stopped before {wanted} was found.", wanted=wanted), partial)
        message = tr(
            "No plan was found in time: the limit came before {wanted}. One may still exist.", wanted=wanted
        )
        return TimeLimitError(message, partial)
