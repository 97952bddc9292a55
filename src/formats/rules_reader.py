"""The `rules` of a problem file."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from itertools import pairwise

from immutabledict import immutabledict

from ..domain.calendar import Calendar
from ..domain.meetings import Time
from ..domain.rules import CATALOGUE, Rule, Setting
from ..text.language import tr
from ..text.words import fold
from .cursor import Cursor
from .schema import SettingRecord
from .time_words import TimeWords
from .tree import Node

_HARD = ("hard", "obrigatoria", "obrigatorio")
_OFF = ("off", "false", "no", "desligada", "desligado")  # YAML tools write a bare `off` back as `false`


def is_off(weight: object) -> bool:
    """Whether a setting's weight, as typed, turns it off."""
    return isinstance(weight, str) and fold(weight) in _OFF


class RulesReader:
    """Reads the settings of the rules. `ids` holds, by kind, the ids that a setting's scope may name."""

    def __init__(self, calendar: Calendar, words: TimeWords, ids: Mapping[str, Collection[str]]) -> None:
        self._calendar, self._words, self._ids = calendar, words, ids

    def read(self, at: Cursor) -> tuple[Setting, ...]:
        """The settings that are not off, in the order of the catalogue."""
        for name in at.node.fields:
            at[name].named("rules").is_known("rule", name, CATALOGUE)
        return tuple(
            setting for rule in CATALOGUE.values() for setting in self._settings(at[rule.name], rule)
        )

    def _settings(self, at: Cursor, rule: Rule) -> Iterator[Setting]:
        for entry in at:
            place = entry.as_record("weight").named(f"{tr('rule')} {rule.name}")
            weight = place["weight"].node.value
            word = fold(weight) if isinstance(weight, str) else ""
            fields = self._own_fields(place, rule)
            if is_off(weight):
                continue
            if weight is None:
                place.error(tr("it needs a weight: hard, off or a number."))
            elif word in _HARD and not rule.can_be_hard:
                place["weight"].error(tr("this rule cannot be hard. Give it a number, or turn it off."))
            elif word.isalpha() and word not in _HARD:
                hint = at.findings.suggestion(word, ["hard", "off"])
                place["weight"].error(
                    tr('must be hard, off or a number, not "{weight}".{hint}', weight=weight, hint=hint)
                )
            if word.isalpha():
                del fields["weight"]
            place = replace(place, node=place.node.holding(fields))
            if record := place.parse(SettingRecord):
                yield self._setting(place, rule, record)

    def _own_fields(self, at: Cursor, rule: Rule) -> dict[str, Node]:
        """The given keys that this rule takes, over its defaults. Any other key is reported."""
        allowed = ["weight", *rule.parameters, *(("only", "except") if rule.scope else ())]
        given = {
            key: node
            for key, node in at.node.fields.items()
            if at[key].named(at.label).is_known("key", key, allowed) and node.value is not None
        }
        return Node.of(rule.parameters).fields | given

    def _setting(self, at: Cursor, rule: Rule, record: SettingRecord) -> Setting:
        kind, ids = rule.scope or "", self._ids.get(rule.scope or "", ())
        if rule.name == "day_gap" and record.min > record.max:
            at.error(tr("its min, {min}, is above its max, {max}.", min=record.min, max=record.max))
        if rule.name == "preference" and at["ranks"].node.value == []:
            at["ranks"].error(tr("it needs at least one value."))
        if rule.name in ("slot_cost", "day_pairs") and not at.has(key := next(iter(rule.parameters))):
            at.error(tr("it needs its `{key}`.", key=key))
        return Setting(
            rule.name,
            record.weight,
            only=None if record.only is None else frozenset(at["only"].known(kind, record.only, ids)),
            exempt=frozenset(at["except"].known(kind, record.exempt, ids)),
            max=record.max,
            min=record.min,
            per=record.per,
            hours=frozenset(record.hours) if record.hours else None,
            ranks=tuple(record.ranks),
            unlisted=record.unlisted,
            costs=self._costs(at["costs"], record.costs or {}),
            pairs=tuple(dict.fromkeys(self._pairs(at["pairs"], rule, record.pairs))),
            levels=immutabledict(record.levels),
        )

    def _costs(self, at: Cursor, costs: Mapping[str, float]) -> Mapping[Time, float]:
        """Where two words cover a slot, the narrower one sets its price."""
        priced = [(self._words.word(at[word].named(at.label), word), price) for word, price in costs.items()]
        priced.sort(key=lambda entry: -len(entry[0]))
        return immutabledict({time: price for times, price in priced for time in sorted(times)})

    def _pairs(self, at: Cursor, rule: Rule, pairs: list[list[str]] | None) -> Iterator[tuple[int, int]]:
        if pairs is None and rule.name == "meal_break":  # a meal wherever the shift changes
            for position, (before, after) in enumerate(pairwise(self._calendar.slots)):
                if before.shift != after.shift:
                    yield position, position + 1
        resolve = self._words.day if rule.name == "day_pairs" else self._words.slot
        for place, pair in zip(at, pairs or (), strict=False):
            found = [resolve(place[index], word) for index, word in enumerate(pair)]
            positions = sorted({position for position in found if position is not None})
            if len(positions) == len(pair) == 2:
                yield positions[0], positions[1]
            elif None not in found:
                place.error(tr("a pair names exactly two different things."))
