"""Who gains and who loses in a comparison, in words and as a table."""

from collections.abc import Callable, Sequence

from ..domain.effects import Effect, Standing
from ..text.language import tr
from .comparison import TextTable
from .figures import figure, signed


def gain_lines(effects: Sequence[Effect]) -> list[str]:
    """A line for each way of gaining or losing that applies to anybody, with the largest first."""
    by_hours = sorted(effects, key=lambda effect: -abs(effect.hours))
    by_preference = sorted(effects, key=lambda effect: -abs(effect.preference))
    groups = {
        tr("More hours"): [f"{e.name} {signed(e.hours)}" for e in by_hours if e.hours > 0],
        tr("Fewer hours"): [f"{e.name} {signed(e.hours)}" for e in by_hours if e.hours < 0],
        tr("Preferences better met"): [e.name for e in by_preference if e.preference < 0],
        tr("Preferences less well met"): [e.name for e in by_preference if e.preference > 0],
    }
    return [f"{title}: {'; '.join(names)}." for title, names in groups.items() if names]


def gain_rows(effects: Sequence[Effect]) -> TextTable:
    """A row for each teacher who fares differently, with the figures before and after."""
    columns: dict[str, Callable[[Standing], float]] = {
        tr("Hours"): lambda standing: standing.hours,
        tr("Workload"): lambda standing: standing.workload,
        tr("1st choices"): lambda standing: standing.first_choices,
        tr("Not asked for"): lambda standing: standing.unlisted,
    }
    rows = [
        [effect.name, *(_from_to(effect, measure) for measure in columns.values()), _verdict(effect)]
        for effect in effects
    ]
    return TextTable("", [tr("Teacher"), *(f">{name}" for name in columns), ">" + tr("Preferences")], rows)


def _from_to(effect: Effect, measure: Callable[[Standing], float]) -> str:
    before, after = (figure(measure(each) if each else None) for each in (effect.before, effect.after))
    return "=" if before == after else f"{before} → {after}"


def _verdict(effect: Effect) -> str:
    if effect.before is None or effect.after is None:
        return ""
    return (
        "=" if not effect.preference else tr("better met") if effect.preference < 0 else tr("less well met")
    )
