"""Setting each rule to hard, off or a weight."""

from dataclasses import dataclass
from functools import partial

from django.http import HttpResponse

from ...domain.rules import CATALOGUE, Rule
from ...formats.problem_source import effective_data
from ...formats.sheets import vocabulary as words
from ...text.language import later, tr
from .. import fields as form
from ..fields import FormField
from ..state import Data, State, fingerprint
from ..store import StaleVersion, note
from .common import Visit, term_view
from .records import data_tabs


@dataclass(frozen=True)
class RuleLine:
    """One setting of a rule. `extras` are its parameters and scope."""

    rule: Rule
    prefix: str
    mode: FormField
    weight: FormField
    extras: list[FormField]


@term_view
def rules(visit: Visit) -> HttpResponse:
    """Show and save the form that sets all the rules."""
    settings = _settings(visit.state)
    rows, refusal = _rows(settings), None
    if visit.is_post:
        every = [each for row in rows for each in (row.mode, row.weight, *row.extras)]
        refusal = visit.save(note(later("Rules edited")), partial(_saved, posted=visit.posted), every)
        if not refusal:
            return visit.go("rules", said=tr("Saved."))
    return visit.form_page("rules.html", settings, refusal, kind="rules", tabs=data_tabs(), rows=rows)


def _settings(state: State) -> dict[str, list[Data]]:
    given = effective_data(state.problem).get("rules") or {}
    listed = {name: given.get(name) or "off" for name in CATALOGUE}
    lists = {name: value if isinstance(value, list) else [value] for name, value in listed.items()}
    return {
        name: [each if isinstance(each, dict) else {"weight": each} for each in own]
        for name, own in lists.items()
    }


def _columns(rule: Rule) -> list[words.Column]:
    return [words.RULES[key] for key in (*rule.parameters, *(("only", "except") if rule.scope else ()))]


def _rows(settings: dict[str, list[Data]]) -> list[RuleLine]:
    rows = []
    for name, own in settings.items():
        rule = CATALOGUE[name]
        modes = [
            ("off", tr("Off")),
            ("weight", tr("Weight")),
            *([("hard", tr("Hard"))] if rule.can_be_hard else []),
        ]
        for number, setting in enumerate(own):
            prefix, weight = f"{name}-{number}-", str(setting["weight"])
            word = next(
                (each.key for each in words.WORDS["weight"] if words.plain(weight) in each.spellings), None
            )
            extras = list(form.fields_of(_columns(rule), setting, {}))
            for each in extras:
                each.name = prefix + each.name
            mode = FormField(f"{prefix}mode", tr("Setting"), word or "weight", options=modes)
            rows.append(
                RuleLine(
                    rule,
                    prefix,
                    mode,
                    FormField(f"{prefix}weight", tr("Weight"), "1" if word else weight),
                    extras,
                )
            )
    return rows


def _saved(state: State, posted: form.Posted) -> State:
    """Only the rules that were touched are written, so the others go on following the preset."""
    settings, data = _settings(state), state.data
    if fingerprint(settings) != posted.get("seen"):
        raise StaleVersion(
            tr(
                "Somebody else saved this page while you were editing, and yours was not saved. Save "
                "again to replace theirs."
            )
        )
    rows = _rows(settings)
    fields = ((row.rule, each) for row in rows for each in (row.mode, row.weight, *row.extras))
    touched = {rule.name: rule for rule, each in fields if posted.get(each.name, each.value) != each.value}
    data["rules"] = (data.get("rules") or {}) | {name: [] for name in touched}
    places: dict[tuple[str | int, ...], str] = {}
    for row in (row for row in rows if row.rule.name in touched):
        own = {
            name.removeprefix(row.prefix): value
            for name, value in posted.items()
            if name.startswith(row.prefix)
        }
        weight = own.get("weight", "") if own.get("mode") == "weight" else own.get("mode")
        setting = form.updated({"weight": weight}, form.record_from(_columns(row.rule), own))
        path = ("rules", row.rule.name, len(data["rules"][row.rule.name]))
        places |= {path: f"{row.prefix}weight"} | {(*path, key): row.prefix + key for key in setting}
        data["rules"][row.rule.name].append(setting)
    form.validate(data, places)
    return (
        state.with_data(data, min((rule.phase for rule in touched.values()), default=4)) if touched else state
    )
