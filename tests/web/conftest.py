"""A real server in its own process, on SQLite or on the PostgreSQL that `HORARIUM_TEST_POSTGRES` names."""

import os
import uuid

import psycopg
import pytest

from tests.web.client import Server, require


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request):
    if request.param == "sqlite":
        yield ""
        return
    url, name = os.environ.get("HORARIUM_TEST_POSTGRES"), f"test_{uuid.uuid4().hex}"
    require(url, "HORARIUM_TEST_POSTGRES does not name a PostgreSQL server")
    with psycopg.connect(f"{url}/postgres", autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        yield f"{url}/{name}"
        connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def empty_server(tmp_path):
    with Server(tmp_path / "data") as server:
        yield server


@pytest.fixture(scope="module")
def coordinator(tmp_path_factory):
    """Signed in, at a server that a module's tests share."""
    with Server(tmp_path_factory.mktemp("data")) as server:
        yield server.first_account()
