"""Writing files so that a failure loses nothing."""

import os
import uuid
from pathlib import Path

from ..common.errors import refusal
from ..text.language import tr


def write_atomically(path: Path, content: str | bytes) -> None:
    """Replace `path` in one step, so that a failed or killed run leaves the earlier file whole."""
    draft = path.with_name(f".{path.name}.{uuid.uuid4().hex[:8]}.tmp")
    make_folder(path.parent)
    try:
        try:
            with draft.open("xb") as file:
                file.write(content.encode() if isinstance(content, str) else content)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise refusal(path, tr("the file cannot be written: {strerror}.", strerror=error.strerror)) from None


def make_folder(path: Path) -> None:
    """Create it with its parents, and refuse one that cannot be written to."""
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise refusal(
            path, tr("the folder cannot be created: {strerror}.", strerror=error.strerror)
        ) from None
    if not os.access(path, os.W_OK):
        raise refusal(path, tr("the folder cannot be written to."))
