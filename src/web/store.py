"""Changing a term. Changes queue up on a lock, and each is made to the state that the last one left."""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from django.db import transaction

from ..domain.problem import Problem
from ..text.language import later
from .models import Term, Version
from .state import State


class StaleVersion(Exception):
    """Somebody else has changed what this change was based on. Its argument says so."""


class Note(NamedTuple):
    """What a version changed.

    The sentence is stored untranslated, so that each reader gets their language.
    """

    text: str
    values: dict[str, Any]


def note(text: str, **values: Any) -> Note:
    """A `Note`, from a sentence marked with `later` and the values of its fields."""
    return Note(text, values)


def create_term(problem: Problem, author: str) -> Term:
    """Store a new term, with the problem as its first version."""
    with transaction.atomic():
        term: Term = Term.objects.create(name=problem.name)
        _add(term, None, State.of(problem), author, note(later("Term created")))
    return term


def head(term: Term) -> Version:
    """The latest version of a term."""
    version: Version = term.versions.latest("number")
    return version


def state_of(version: Version) -> State:
    """The problem and plan that a version stores."""
    return State(version.data, version.plan, version.stale)


def change(term: Term, author: str, what: Note, edit: Callable[[State], State]) -> None:
    """Store what `edit` makes of the latest state as a new version.

    An edit that changes nothing makes none.
    """
    with locked(term) as latest:
        if (state := edit(state_of(latest))) != state_of(latest):
            _add(term, latest, state, author, what)


def undo(term: Term, author: str, seen: int) -> bool:
    """Go back one step, unless `seen` is no longer the latest version. Undoing again goes further back."""
    with locked(term) as latest:
        if latest.number != seen or latest.parent is None:
            return False
        earlier = latest.parent
        _add(
            term,
            earlier.parent,
            state_of(earlier),
            author,
            note(later("Undo, back to version {n}"), n=earlier.number),
        )
    return True


@contextmanager
def locked(term: Term) -> Iterator[Version]:
    """A transaction in which nobody else can change the term. It gives the latest version."""
    with transaction.atomic():
        Term.objects.select_for_update().get(pk=term.pk)
        yield head(term)


def _add(term: Term, parent: Version | None, state: State, author: str, what: Note) -> None:
    number = term.versions.count() + 1
    content = {"data": state.data_text, "plan": state.plan_text, "stale": state.stale}
    term.versions.create(number=number, parent=parent, author=author, note=json.dumps(what), **content)
    term.name = state.problem.name
    term.save(update_fields=("name", "changed"))
