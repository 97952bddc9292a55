"""A problem's times, rooms or both, compiled once into the tables that every search of it starts from."""

from ..classes.layouts import Bundle, Layout, bundles_of, settled_kinds
from ..common.groups import group
from ..domain.plans import Assignment, Schedule
from ..domain.rules import CATALOGUE
from ..runtime.limits import UNLIMITED, Limits
from .draft import Draft
from .kernel.records import HARD
from .kinds import KindTable
from .lower_bound import lower_bound
from .rules import add_links, add_setting
from .tables import Tables


class Space:
    """A stage compiled into the tables that every search of it starts from.

    `phases` are those whose cost is minimised: (2,), (2, 3), or (3,) for the times of a `Schedule`. Lessons
    get rooms under the hard rules even when only times are priced, so every timetable found leaves rooms.
    """

    def __init__(
        self, given: Assignment | Schedule, phases: tuple[int, ...], limits: Limits = UNLIMITED
    ) -> None:
        self.assignment, self.problem, self.phases = given.assignment, given.problem, phases
        settings = [
            setting
            for setting in self.problem.settings
            if (phase := CATALOGUE[setting.rule].phase) in phases or (phase == 3 and setting.is_hard)
        ]
        self.bundles = _settled(given) if isinstance(given, Schedule) else list(bundles_of(given))
        draft = Draft(self.assignment, self.bundles, settings)
        for setting in settings:
            limits.check()
            add_setting(draft, setting)
        if 2 in phases:
            add_links(draft)
        self.scale, self.rooms = draft.scale, list(self.problem.rooms)
        self.room_numbers: dict[str | None, int] = {room: number for number, room in enumerate(self.rooms)}
        self.smallest_price = min((draft.price(s) for s in settings if s.weight), default=1) or 1
        self._kinds = KindTable(draft, settled=isinstance(given, Schedule))
        self.kinds = self._kinds.kinds
        self.layouts = self._layouts(limits)
        self.least_cost = lower_bound(draft, self._kinds, self.layouts)
        tables = Tables(draft, self._kinds, self.layouts, phases)
        self.lessons_of = tables.lessons_of
        self.tables, self.constants = tables.build(limits)

    @property
    def is_infeasible(self) -> bool:
        """Whether some section is plainly left without any way to be taught."""
        idle = [section for section in self.problem.sections.values() if not section.hours]
        pinned = any(pin.times for section in idle for pin in self.problem.pins_of(section.id))
        return self.least_cost >= HARD or (pinned and 2 in self.phases)

    @property
    def bound(self) -> float:
        """A cost that no plan can beat. Prices that had to be rounded prove nothing."""
        return self.least_cost / self.scale if isinstance(self.scale, int) else 0

    def _layouts(self, limits: Limits) -> list[list[list[int]]]:
        """For each bundle its layouts, the most promising first; and for each of those its rows of kinds."""
        found = []
        for bundle in self.bundles:
            limits.check()
            rows = [self._kinds.add_layout(bundle, layout) for layout in bundle.layouts]
            found.append(
                sorted(
                    (own for own in rows if self._kinds.least_cost(own) < HARD), key=self._kinds.least_cost
                )
            )
        return found


def _settled(schedule: Schedule) -> list[Bundle]:
    """A timetable's classes, bundled by their codes."""
    by_codes = group((kind for kind, _ in settled_kinds(schedule)), lambda kind: kind.spec.sections)
    return [Bundle([Layout(dict.fromkeys(kinds, 1))], codes) for codes, kinds in by_codes.items()]
