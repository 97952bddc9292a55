"""`horarium serve` and `horarium reset-password`."""

from pathlib import Path

import typer
from platformdirs import user_data_path

from ..text.language import tr
from ..web.server import reset_password, serve


def run_serve(folder: Path | None, host: str, port: int, public_url: str | None, browser: bool) -> None:
    """Serve the web application on the data in `folder`, or in the default folder, until it is stopped."""
    serve(_data_folder(folder), host, port, public_url, browser, lambda line: print(line, flush=True))


def run_reset_password(folder: Path | None, username: str) -> None:
    """Prompt for an account's new password, and store it."""

    def ask() -> str:
        return str(typer.prompt(tr("New password"), hide_input=True, confirmation_prompt=True))

    reset_password(_data_folder(folder), username, ask)
    print(tr("Saved."))


def _data_folder(given: Path | None) -> Path:
    return given or user_data_path("horarium", appauthor=False)
