"""Starting the application, and what an administrator does from outside it."""

import secrets
import signal
import webbrowser
from collections.abc import Callable
from pathlib import Path

import waitress
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured, ValidationError
from django.core.management import call_command
from django.core.wsgi import get_wsgi_application
from django.db import DatabaseError

from ..common.errors import InputError
from ..formats.files import MAX_BYTES
from ..text.language import tr
from .settings import configure

_THREADS = 24  # a department's teachers may all answer the questionnaire at once


def serve(
    folder: Path, host: str, port: int, public_url: str | None, browser: bool, say: Callable[[str], None]
) -> None:
    """Runs until interrupted."""
    _open_database(folder, host, public_url)
    from django.contrib.auth.models import User

    from .runner import RUNNER

    scheme = "https" if (public_url or "").startswith("https") else "http"
    try:
        server = waitress.create_server(
            get_wsgi_application(),
            host=host,
            port=port,
            threads=_THREADS,
            url_scheme=scheme,
            max_request_body_size=MAX_BYTES + 2**20,
        )
    except (OSError, ValueError) as error:
        raise InputError(
            tr(
                "{host} cannot be served on port {port}: {error}. Try another --port.",
                host=host,
                port=port,
                error=error,
            )
        ) from None
    shown = {"0.0.0.0": "127.0.0.1", "::": "[::1]"}.get(host, f"[{host}]" if ":" in host else host)
    address = settings.PUBLIC_URL or f"http://{shown}:{getattr(server, 'effective_port', port)}"
    settings.SETUP_TOKEN = None if User.objects.exists() else secrets.token_urlsafe(32)
    RUNNER.start()
    say(
        tr(
            "Horarium is at {address}, with its data in {folder}. Ctrl-C stops it.",
            address=address,
            folder=folder,
        )
    )
    if settings.SETUP_TOKEN:
        address += f"/setup/{settings.SETUP_TOKEN}/"
        say(tr("Create the first account with this one-time link: {address}", address=address))
    if browser:
        webbrowser.open(address)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    server.run()


def reset_password(folder: Path, username: str, ask: Callable[[], str]) -> None:
    """Set an account's password to what `ask` returns, and lift any lock-out. A weak one is refused."""
    _open_database(folder)
    from axes.utils import reset
    from django.contrib.auth.models import User
    from django.contrib.auth.password_validation import validate_password

    user = User.objects.filter(username=username).first()
    if user is None:
        raise InputError(tr('there is no account "{name}" in {folder}.', name=username, folder=folder))
    try:
        validate_password(password := ask(), user)
    except ValidationError as error:
        raise InputError(" ".join(error.messages)) from None
    user.set_password(password)
    user.save()
    reset(username=username)


def _open_database(folder: Path, host: str = "127.0.0.1", public_url: str | None = None) -> None:
    try:
        configure(folder, host, public_url)
        call_command("migrate", verbosity=0, interactive=False)
    except ImproperlyConfigured as error:
        raise InputError(
            tr('{error}. For PostgreSQL, run `pip install ".[postgres]"`.', error=error)
        ) from None
    except DatabaseError as error:
        raise InputError(tr("the database cannot be opened: {error}", error=error)) from None
