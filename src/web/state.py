"""A term at one moment: its problem and plan as stored, and as the library's objects."""

import hashlib
import json
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from ..common.errors import InputError
from ..domain.plans import Plan
from ..domain.problem import Problem
from ..domain.rebasing import rebased
from ..domain.weeks import USUAL_WEEKS
from ..formats.edits import ENTITIES, RELATIONS, EditedDocument
from ..formats.plan_file import stored_plan
from ..formats.plan_writer import plan_data
from ..formats.problem_file import problem_from_data
from ..formats.problem_source import document_of
from ..scoring import Score, score
from ..text.language import language

Data = dict[str, Any]


@dataclass(frozen=True)
class State:
    """A term's problem and plan, as the JSON that a version stores. It is immutable.

    `stale` holds the digits of the phases that a later change has outdated, such as "23".
    """

    data_text: str
    plan_text: str = ""
    stale: str = ""

    @classmethod
    def of(cls, problem: Problem) -> "State":
        """The state of a new term, which has this problem and no plan."""
        draft = EditedDocument(document_of(problem))
        for kind in (*ENTITIES, *RELATIONS):
            draft.put(kind, draft.records(kind))  # with no record abbreviated
        return cls(json.dumps(draft.document.plain()))

    @property
    def data(self) -> Data:
        """The problem's document as plain data. It is a copy, to edit and give to `with_data`."""
        return dict(json.loads(self.data_text))

    @property
    def problem(self) -> Problem:
        """The library's problem, which is cached for each text and language."""
        return _problem(self.data_text, language())

    @property
    def original_plan(self) -> Plan | None:
        """The plan with the sections and teachers that it was made for, some of which may be gone."""
        return _plans(self.data_text, self.plan_text, language())[0]

    @property
    def plan(self) -> Plan | None:
        """The stored plan, carried over to the present problem, or None if there is none."""
        return _plans(self.data_text, self.plan_text, language())[1]

    @property
    def verdict(self) -> Score | None:
        """The score of `plan` against the present problem."""
        return _plans(self.data_text, self.plan_text, language())[2]

    def with_data(self, data: Data, first_stale_phase: int = 4) -> "State":
        """The state with other data. Raises `InputError` unless the library accepts it.

        The plan is stale from `first_stale_phase` on, unless only names and dates have changed.
        """
        changed = replace(self, data_text=json.dumps(data))
        if _unlabelled(changed.problem) == _unlabelled(self.problem):
            return changed
        return changed.outdated(first_stale_phase)

    def with_plan(self, plan: Plan, first_stale_phase: int = 4) -> "State":
        """The state with another plan, which is stale from `first_stale_phase` on.

        The default marks no phase.
        """
        return replace(self, plan_text=json.dumps(plan_data(plan))).outdated(first_stale_phase)

    def outdated(self, first: int) -> "State":
        """The state with its plan marked as stale, and no longer proven, from phase `first` on."""
        phases = {*self.stale, *map(str, range(first, 4))} if self.plan_text else set()
        return replace(self, stale="".join(sorted(phases))).unproven(first)

    def unproven(self, first: int) -> "State":
        """Without the runs from this phase on, since what they proved may no longer hold."""
        if not self.plan_text:
            return self
        plan = json.loads(self.plan_text)
        plan["runs"] = [run for run in plan["runs"] if run["phases"][-1] < first]
        return replace(self, plan_text=json.dumps(plan))


def fingerprint(value: object) -> str:
    """Tells whether something is still as a form showed it."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:16]


def _unlabelled(problem: Problem) -> Problem:
    """Without the names and dates that only reports show, and on which no plan depends.

    The dates may also set the number of weeks, which matters only if some lesson skips any.
    """
    nameless: dict[str, Any] = {
        kind: {key: replace(each, name="") for key, each in getattr(problem, kind).items()}
        for kind in ENTITIES
    }
    calendar = replace(problem.calendar, term=None, holidays=(), timezone=None)
    if not any(s.weeks or any(spec.weeks for spec in s.taught) for s in problem.sections.values()):
        calendar = replace(calendar, weeks=USUAL_WEEKS)
    return replace(problem, name="", calendar=calendar, **nameless)


# Reading a campus takes longer than drawing any page of it, and most requests are about the same few states.
@lru_cache(maxsize=16)
def _problem(text: str, lang: str) -> Problem:
    return problem_from_data(json.loads(text))


@lru_cache(maxsize=16)
def _plans(data_text: str, plan_text: str, lang: str) -> tuple[Plan, Plan, Score] | tuple[None, None, None]:
    problem = _problem(data_text, lang)
    try:
        original = stored_plan(problem, json.loads(plan_text)) if plan_text else None
    except InputError:  # most of its sections have been deleted since
        original = None
    if original is None:
        return None, None, None
    plan = rebased(original, problem)
    return original, plan, score(plan)
