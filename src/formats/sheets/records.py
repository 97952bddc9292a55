"""Finding the table in a sheet, and reading each of its rows as a record."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ...text.language import tr
from ...text.words import fold
from ..cursor import Cursor, Findings
from ..tree import Node, clean
from .cells import DASHES, QuotedWord, UnreadableCell, is_blank, read_cell
from .grids import Grid
from .vocabulary import CHOICE, ORDINALS, Column, Sheet, plain

_HEADER_ROWS = 30  # how far down the header may be
_STANDS_IN_FOR_ID = ("turma", "disciplina", "discipline", "course", "name", "nome")


@dataclass(frozen=True)
class Heading:
    """What one column of a grid holds. `rank` numbers the columns of choices."""

    position: int
    text: str
    column: Column
    rank: int | None = None


class Spellings:
    """Matches a word to the id or label that it spells, whatever its case and accents."""

    def __init__(self) -> None:
        self._exact: dict[str, set[str]] = {}
        self._loose: dict[tuple[str, str], set[str]] = {}

    def add(self, kind: str, name: str, alias: str = "") -> None:
        """Make an id known among those of its kind, and let `alias` stand for it too."""
        self._exact.setdefault(kind, set()).add(name)
        for spelling in filter(None, (name, alias)):
            self._loose.setdefault((kind, fold(spelling)), set()).add(name)

    def find(self, kind: str, word: str) -> str:
        """The id that a word spells. A word that is quoted, unknown or ambiguous comes back as it is."""
        if isinstance(word, QuotedWord) or word in self._exact.get(kind, ()):
            return word
        found = self._loose.get((kind, fold(word)), set())
        return min(found) if len(found) == 1 else word

    def find_among(self, kinds: Sequence[str], word: str) -> str:
        """Like `find`, for a word of any of these kinds. An exact match in any wins over a loose one."""
        if any(word in self._exact.get(kind, ()) for kind in kinds):
            return word
        return next((found for kind in kinds if (found := self.find(kind, word)) != word), word)

    def label(self, kind: str, word: str) -> str:
        """A label has no list of its own, so its first spelling is taken as the right one."""
        self.add(kind, name := self.find(kind, word))
        return name


class SheetRecords:
    """The rows under the header, with merged cells filled in."""

    def __init__(self, grid: Grid, sheet: Sheet, findings: Findings) -> None:
        self.grid, self.sheet, self._findings = grid, sheet, findings
        self._rows, self._merged = _unmerged(grid)
        scores = [known_headers(sheet, row) for row in self._rows[:_HEADER_ROWS]]
        self._header = scores.index(max(scores)) if any(scores) else -1
        self.headings = self._headings() if any(scores) else []
        self.day_first = any(plain(h.text) not in _english(h.column) for h in self.headings)
        if not self.headings and not all(is_blank(cell) for row in self._rows for cell in row):
            expected = ", ".join(column.title for column in sheet.columns[:3])
            self.at(0).error(
                tr("no row of headers was found. One should name columns such as {names}.", names=expected)
            )

    def at(self, row: int, column: int | None = None, label: str = "") -> Cursor:
        """A cursor at a cell, or at a whole row, for reporting a fault there."""
        return Cursor(self.grid.node(row, column), self._findings, label)

    def __iter__(self) -> Iterator[tuple[int, list[tuple[Heading, Any]]]]:
        """Each row that says something, with its cells that are not blank."""
        header = [plain(heading.text) for heading in self.headings]
        for number in range(self._header + 1, len(self._rows)) if self.headings else ():
            row = self._rows[number]
            cells = [
                (h, row[h.position])
                for h in self.headings
                if h.position < len(row) and not is_blank(row[h.position])
            ]
            own = [h for h, _ in cells if (number, h.position) not in self._merged]
            if not own or (len(header) > 1 and header == [plain(str(value)) for _, value in cells]):
                continue  # the rest of a merged record, or the header again at the top of a page
            if len(cells) == 1 and len(header) > 2 and (number, cells[0][0].position + 2) in self._merged:
                self.at(number).warn(
                    tr("this row is merged across the table, so it is taken as a heading and skipped.")
                )
            elif _is_total([value for _, value in cells]):
                self.at(number).warn(tr("this row is taken as a total, and skipped."))
            else:
                yield number, cells

    def value(self, row: int, heading: Heading, cell: Any, column: Column | None = None) -> Any:
        """What the cell says; None if it is unreadable, which is then reported."""
        column, at = column or heading.column, self.at(row, heading.position, heading.text)
        try:
            if column.kind == "shares" and cell in DASHES:
                raise UnreadableCell(
                    tr("a dash is unclear here. Leave it blank to have a teacher chosen, or write none.")
                )
            return read_cell(cell, column.kind, self.day_first)
        except UnreadableCell as error:
            at.error(str(error))
            return None

    def _headings(self) -> list[Heading]:
        texts = [clean(str(cell)) if not is_blank(cell) else "" for cell in self._rows[self._header]]
        texts += [""] * (max(map(len, self._rows)) - len(texts))
        found = [
            heading
            for position, text in enumerate(texts)
            if (heading := _heading(self.sheet, position, text))
        ]
        found = self._with_id(_ranked(found))
        seen: dict[tuple[str, int | None], Heading] = {}
        for heading in found:
            if (first := seen.setdefault((heading.column.key, heading.rank), heading)) is not heading:
                text = tr(
                    '"{this}" means the same as the column "{first}". Keep one.',
                    this=heading.text,
                    first=first.text,
                )
                self.at(self._header, heading.position).error(text)
        for position in sorted(set(range(len(texts))) - {heading.position for heading in found}):
            self._warn_of_unread(position, texts[position])
        return list(seen.values())

    def _with_id(self, found: list[Heading]) -> list[Heading]:
        """Without a column of codes, that of names serves."""
        if self.sheet.columns[0].key != "id" or any(heading.column.key == "id" for heading in found):
            return found
        by_text = {plain(heading.text): heading for heading in found}
        stand_in = next((by_text[text] for text in _STANDS_IN_FOR_ID if text in by_text), None)
        return [replace(h, column=self.sheet.columns[0]) if h is stand_in else h for h in found]

    def _warn_of_unread(self, position: int, text: str) -> None:
        below = range(self._header + 1, len(self._rows))
        filled = next(
            (n for n in below if not all(map(is_blank, self._rows[n][position : position + 1]))), None
        )
        if text:
            hint = self._findings.suggestion(text, [column.title for column in self.sheet.columns])
            self.at(self._header, position).warn(
                tr('the column "{name}" is not one of ours, and is ignored.', name=text) + hint
            )
        elif filled is not None and self.grid.is_whole_file and position >= len(self._rows[self._header]):
            self.at(filled, position).error(
                tr("this row has more cells than the header. Is a separator inside a value?")
            )
        elif filled is not None:
            self.at(filled, position).warn(tr("this column has no header, and is ignored."))


def known_headers(sheet: Sheet, row: Sequence[Any]) -> int:
    """How many different columns of `sheet` a row names, which tells whether it is the header."""
    headings = (_heading(sheet, 0, cell) for cell in row[:200] if isinstance(cell, str))
    return len({(heading.column.key, heading.rank) for heading in headings if heading})


def node_of(value: Any, place: Node) -> Node:
    """Plain data as nodes that all stand in one cell."""
    if isinstance(value, Mapping):
        return place.holding({str(key): node_of(item, place) for key, item in value.items()})
    if isinstance(value, list | tuple):
        return place.holding([node_of(item, place) for item in value])
    return place.holding(Node.of(value).value)


def _heading(sheet: Sheet, position: int, text: str) -> Heading | None:
    for name in dict.fromkeys([plain(text), plain(re.sub(r"\(.*\)", "", text))]):
        if column := next((column for column in sheet.columns if name in column.spellings), None):
            return Heading(position, text, column)
        for number, words in enumerate(ORDINALS, start=1):
            name = re.sub(rf"^({words})\b", f"{number}a", name)
        if (
            sheet.key == "teachers"
            and (match := CHOICE.fullmatch(name))
            and not name.isdecimal()
            and int(match[1])
        ):
            return Heading(position, text, sheet["prefers"], int(match[1]) - 1)
    return None


def _ranked(headings: list[Heading]) -> list[Heading]:
    """One header over several columns of preferences makes them the 1st, 2nd and 3rd choice."""
    lists = [heading for heading in headings if heading.column.key == "prefers" and heading.rank is None]
    return [replace(h, rank=lists.index(h)) if len(lists) > 1 and h in lists else h for h in headings]


def _is_total(values: Sequence[Any]) -> bool:
    figures = (re.fullmatch(r"[\d.,]+", str(value).strip()) for value in values[1:])
    return str(values[0]).strip(" :").lower() in ("total", "totais", "soma", "sum") and all(figures)


def _english(column: Column) -> set[str]:
    return {plain(column.key), plain(column.names.split("|")[0])}


def _unmerged(grid: Grid) -> tuple[list[list[Any]], set[tuple[int, int]]]:
    """A merged value holds for each of its rows. It stays in its own column, unless it heads preferences."""
    rows, merged = [list(row) for row in grid.rows], set()
    for (top, left), (bottom, right) in grid.merges:
        value = rows[top][left] if top < len(rows) and left < len(rows[top]) else None
        spreads = isinstance(value, str) and plain(value).startswith("prefer")
        for row in range(top, min(bottom + 1, len(rows))):
            for column in range(left, min(right + 1, len(rows[row]))):
                if (row, column) != (top, left):
                    merged.add((row, column))
                    rows[row][column] = value if column == left or spreads else None
    return rows, merged
