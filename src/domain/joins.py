"""Which sections and lessons the `together` links make into one."""

from collections.abc import Iterator, Mapping, Sequence

from ..common.groups import connected, group_many
from .entities import LessonKey, Link, Section


class Joins:
    """The `together` links of a problem, followed through. Members are always in the order of the file.

    Sections that are joined whole either all list their lessons or none does. A section of which single
    lessons are joined lists its lessons.
    """

    def __init__(self, sections: Mapping[str, Section], links: Sequence[Link]) -> None:
        self._sections = sections
        place = {section: position for position, section in enumerate(sections)} if links else {}
        self._codes: dict[str, tuple[str, ...]] = {}
        for ties in connected((link.sections for link in links if not link.lessons), iter):
            codes = tuple(sorted({code for tie in ties for code in tie}, key=place.__getitem__))
            self._codes.update(dict.fromkeys(codes, codes))
        self._members: dict[LessonKey, tuple[LessonKey, ...]] = {}
        for lessons in connected(self._joined_lessons(links), iter):
            keys = sorted({key for tie in lessons for key in tie}, key=lambda key: (place[key[0]], key[1]))
            self._members.update(dict.fromkeys(keys, tuple(keys)))
        self._classes = group_many(dict.fromkeys(self._members.values()), lambda keys: dict(keys))

    def __contains__(self, section: str) -> bool:
        """Whether the section, or any lesson of it, is joined to another."""
        return section in self._codes or section in self._classes

    def codes(self, section: str) -> tuple[str, ...]:
        """The sections that are joined whole with this one, itself among them."""
        return self._codes.get(section) or (section,)

    def members(self, section: str, index: int) -> tuple[LessonKey, ...]:
        """The lessons that are one class with this one, itself among them."""
        return self._members.get((section, index)) or tuple((code, index) for code in self.codes(section))

    def partners(self, section: str) -> tuple[str, ...]:
        """The sections that share any class with this one, itself among them."""
        by_lesson = (code for keys in self._classes.get(section, ()) for code, _ in keys)
        return tuple(dict.fromkeys((*self.codes(section), *by_lesson)))

    def _joined_lessons(self, links: Sequence[Link]) -> Iterator[Sequence[LessonKey]]:
        for link in links:
            if link.lessons:
                yield list(zip(link.sections, link.lessons, strict=True))
        for codes in dict.fromkeys(self._codes.values()):
            for index in range(len(self._sections[codes[0]].taught)):
                yield [(code, index) for code in codes]
