"""What is stored.

Documents are JSON in text columns, since PostgreSQL's JSON type would reorder their keys.
"""

import json
import secrets
from typing import Any

from django.db import models

from ..text.language import tr


def new_token() -> str:
    """An unguessable secret for a link that works without signing in."""
    return secrets.token_urlsafe(24)


class Term(models.Model):
    """One problem that is being planned, with its history. Its present state is its latest version."""

    name = models.CharField(max_length=1000)
    questionnaire_open = models.BooleanField(default=True)
    public_token = models.CharField(max_length=64, null=True, unique=True)
    published = models.ForeignKey("Version", models.SET_NULL, null=True, related_name="+")
    changed = models.DateTimeField(auto_now=True)


class Version(models.Model):
    """The whole problem and plan after one change. It is never altered. Undo leads to `parent`."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="versions")
    number = models.PositiveIntegerField()
    parent = models.ForeignKey("self", models.DO_NOTHING, null=True, related_name="+")
    data = models.TextField()
    plan = models.TextField(default="")
    stale = models.CharField(max_length=3, default="")  # the phases that are out of date, as digits
    note = models.TextField()  # a sentence in English and its values, to be worded in the reader's language
    author = models.CharField(max_length=1000)
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        constraints = (models.UniqueConstraint(fields=("term", "number"), name="one_version_a_number"),)

    @property
    def description(self) -> str:
        """What this version changed, in the current language."""
        text, values = json.loads(self.note)
        return tr(text, **values)


class Invitation(models.Model):
    """A teacher's private link to the questionnaire."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="invitations")
    teacher = models.CharField(max_length=200)
    token = models.CharField(max_length=64, null=True, unique=True, default=new_token)  # null once revoked
    answered = models.DateTimeField(null=True)

    class Meta:
        constraints = (models.UniqueConstraint(fields=("term", "teacher"), name="one_invitation_a_teacher"),)


class Scenario(models.Model):
    """A stored what-if scenario of a term. `read_scenarios` turns it into the library's own."""

    term = models.ForeignKey(Term, models.CASCADE, related_name="scenarios")
    record = models.TextField()  # as in a scenario file

    @property
    def content(self) -> Any:
        """The scenario as the data that a scenario file would hold."""
        return json.loads(self.record)


class Task(models.Model):
    """A solve, a what-if or a trade-off, on the data of one version."""

    ACTIVE = ("queued", "running")

    term = models.ForeignKey(Term, models.CASCADE, related_name="tasks")
    version = models.ForeignKey(Version, models.CASCADE, related_name="+")
    kind = models.CharField(max_length=20)
    request = models.TextField()
    status = models.CharField(max_length=20, default="queued")  # then running; done, failed or interrupted
    result = models.TextField(default="{}")
    author = models.CharField(max_length=1000)
    created = models.DateTimeField(auto_now_add=True)

    @property
    def outcome(self) -> Any:
        """The task's result, decoded from JSON."""
        return json.loads(self.result)
