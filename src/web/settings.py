"""Django's settings, worked out from the folder of data and the address."""

import os
import secrets
import socket
from datetime import timedelta
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import dj_database_url
import django
from django.conf import settings

from ..common.errors import InputError
from ..runtime.writing import make_folder
from ..text.language import tr

_HERE = Path(__file__).parent
_LOOPBACK = ["localhost", "127.0.0.1", "[::1]"]
_PASSWORD_CHECKS = ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")


def configure(folder: Path, host: str = "127.0.0.1", public_url: str | None = None) -> None:
    """Set Django up to keep its data in `folder`, which is made if need be. A process can do so only once."""
    make_folder(folder)
    settings.configure(
        SECRET_KEY=_secret_key(folder / "secret.key"),
        DATABASES={"default": _database(folder)},
        DEFAULT_AUTO_FIELD="django.db.models.BigAutoField",
        ROOT_URLCONF=f"{__package__}.urls",
        INSTALLED_APPS=[
            *(
                f"django.contrib.{app}"
                for app in ("auth", "contenttypes", "sessions", "messages", "staticfiles")
            ),
            "axes",
            __package__,
        ],
        MIDDLEWARE=[
            "django.middleware.security.SecurityMiddleware",
            "whitenoise.middleware.WhiteNoiseMiddleware",
            "django.contrib.sessions.middleware.SessionMiddleware",
            "django.middleware.locale.LocaleMiddleware",
            f"{__package__}.middleware.in_language",
            f"{__package__}.middleware.guarded",
            "django.middleware.common.CommonMiddleware",
            "django.middleware.csrf.CsrfViewMiddleware",
            "django.contrib.auth.middleware.AuthenticationMiddleware",
            "django.contrib.auth.middleware.LoginRequiredMiddleware",
            "django.contrib.messages.middleware.MessageMiddleware",
            "django.middleware.clickjacking.XFrameOptionsMiddleware",
            "axes.middleware.AxesMiddleware",
        ],
        TEMPLATES=[
            {
                "BACKEND": "django.template.backends.jinja2.Jinja2",
                "DIRS": [_HERE / "templates"],
                "OPTIONS": {"environment": f"{__package__}.templating.environment"},
            }
        ],
        LANGUAGES=[("en", "English"), ("pt-br", "Português")],
        LANGUAGE_CODE="en",
        TIME_ZONE="UTC",  # the browser shows moments in its own zone
        STATIC_URL="/static/",
        WHITENOISE_USE_FINDERS=True,
        DATA_UPLOAD_MAX_NUMBER_FIELDS=5000,
        LOGGING={
            "version": 1,
            "disable_existing_loggers": False,
            "handlers": {"console": {"class": "logging.StreamHandler", "level": "ERROR"}},
            "root": {"handlers": ["console"]},
        },
        **_sign_in(),
        **_address(host, public_url),
    )
    django.setup()


def _sign_in() -> dict[str, Any]:
    return {
        "LOGIN_URL": "sign_in",
        "LOGIN_REDIRECT_URL": "terms",
        "LOGOUT_REDIRECT_URL": "sign_in",
        "AUTHENTICATION_BACKENDS": [
            "axes.backends.AxesStandaloneBackend",
            "django.contrib.auth.backends.ModelBackend",
        ],
        "AUTH_PASSWORD_VALIDATORS": [
            {"NAME": f"django.contrib.auth.password_validation.{name}Validator"} for name in _PASSWORD_CHECKS
        ],
        "AXES_FAILURE_LIMIT": 5,
        "AXES_COOLOFF_TIME": timedelta(minutes=15),
        # By account, since behind a proxy everybody has the same address.
        "AXES_LOCKOUT_PARAMETERS": ["username"],
        "AXES_RESET_ON_SUCCESS": True,
        "AXES_LOCKOUT_CALLABLE": f"{__package__}.views.accounts.locked_out",
        "SILENCED_SYSTEM_CHECKS": ["axes.W006"],
    }


def _address(host: str, public_url: str | None) -> dict[str, Any]:
    hosts = [
        *_LOOPBACK,
        *([socket.gethostname(), f"{socket.gethostname()}.local"] if host in ("0.0.0.0", "::") else [host]),
    ]
    if public_url is None:
        return {"ALLOWED_HOSTS": hosts, "PUBLIC_URL": None}
    url = urlsplit(public_url)
    if url.scheme not in ("http", "https") or not url.hostname or url.path.strip("/"):
        raise InputError(
            tr('the public address must look like https://horarium.example.org, not "{url}".', url=public_url)
        )
    origin, secure = f"{url.scheme}://{url.netloc}", url.scheme == "https"
    cookies = dict.fromkeys(("SESSION_COOKIE_SECURE", "CSRF_COOKIE_SECURE"), secure)
    return {
        "ALLOWED_HOSTS": [*hosts, url.hostname],
        "PUBLIC_URL": origin,
        "CSRF_TRUSTED_ORIGINS": [origin],
        **cookies,
    }


def _database(folder: Path) -> dict[str, Any]:
    if url := os.environ.get("DATABASE_URL"):
        if not url.startswith(("postgres://", "postgresql://")):
            raise InputError(tr("DATABASE_URL must begin with postgresql://. Unset it to use SQLite."))
        return dict(dj_database_url.parse(url, conn_max_age=60, conn_health_checks=True))
    path = folder / "horarium.sqlite3"
    path.touch(0o600)
    # A transaction takes the write lock as it begins, so writers queue up instead of failing halfway.
    options = {"transaction_mode": "IMMEDIATE", "timeout": 60, "init_command": "PRAGMA journal_mode=WAL"}
    return {"ENGINE": "django.db.backends.sqlite3", "NAME": path, "OPTIONS": options}


def _secret_key(path: Path) -> str:
    path.touch(0o600)
    if not path.read_text().strip():
        path.write_text(secrets.token_urlsafe(50))
    return path.read_text().strip()
