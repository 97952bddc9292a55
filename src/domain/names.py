"""What staff call the people, sections, rooms and rules that a message is about."""

from collections import Counter
from collections.abc import Iterable, Mapping

from ..text.language import tr
from ..text.words import listing, named
from .entities import Cohort, Room, Section, Teacher
from .problem import Problem
from .rules import CATALOGUE, Setting

_MOST_NAMED = 6


class Names:
    """Names for the entities of one problem. An id is added where the name might be another's too."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._uses: dict[str, Counter[str]] = {}

    def of(self, kind: str, entity_id: str, *facts: str) -> str:
        """`Ana Prado` or `Calculus (C1)`, with any `facts` in the brackets."""
        name = self._entities(kind)[entity_id].name or entity_id
        if kind not in self._uses:
            self._uses[kind] = Counter(each.name or each.id for each in self._entities(kind).values())
        needs_id = name != entity_id and (kind == "section" or self._uses[kind][name] > 1)
        notes = [entity_id, *facts] if needs_id else facts
        return f"{name} ({', '.join(notes)})" if notes else name

    def subject(self, kind: str, entity_id: str) -> str:
        """`Teacher Ana Prado`, to begin a sentence."""
        return named(kind, self.of(kind, entity_id))

    def some(self, kind: str, ids: Iterable[str]) -> str:
        """The first few, and how many more there are."""
        return listing((self.of(kind, each) for each in dict.fromkeys(ids)), most=_MOST_NAMED)

    def every(self, kind: str, ids: Iterable[str], joiner: str = "and") -> str:
        """All of them, for a sentence that is to be followed to the letter."""
        return in_full((self.of(kind, each) for each in dict.fromkeys(ids)), joiner)

    def taught(self, subjects: Iterable[str]) -> list[str]:
        """The entries of a teacher's list, which may be sections, disciplines or areas."""
        return [self.of("section", each) if each in self._problem.sections else each for each in subjects]

    def _entities(self, kind: str) -> Mapping[str, Teacher | Section | Cohort | Room]:
        entities: Mapping[str, Teacher | Section | Cohort | Room] = getattr(self._problem, f"{kind}s")
        return entities


def in_full(items: Iterable[str], joiner: str = "and") -> str:
    """A listing that is never cut short."""
    entries = list(items)
    return listing(entries, joiner, most=len(entries))


def requirement(setting: Setting) -> str:
    """What a hard setting demands, in plain words, and the name under which the rule is found."""
    sentence = tr(CATALOGUE[setting.rule].requirement, min=setting.min, max=setting.max)
    return f"“{sentence}” ({setting.rule})"
