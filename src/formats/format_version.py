"""The check that a problem, plan or scenario file is in the format that this release reads."""

from ..common.errors import refusal
from ..text.language import tr
from .cursor import Cursor
from .schema import FORMAT


def check_format(at: Cursor, kind: str) -> None:
    """Refuse at once what is not a record, or was written by a later release."""
    if not isinstance(at.node.value, dict):
        cause = (
            tr("is empty")
            if at.node.value is None
            else tr("is not a {kind}, which is made of keys and values", kind=tr(kind))
        )
        raise refusal(at.node.file, tr("the file {cause}.", cause=cause), at.node.line)
    version = at["format"].node
    if version.value not in (None, str(FORMAT), f"{FORMAT}.0"):
        cause = tr(
            'this {kind} says it has format "{plain}"; this release reads format {format}.',
            kind=tr(kind),
            plain=version.plain(),
            format=FORMAT,
        )
        raise refusal(version.file, cause, version.line)
