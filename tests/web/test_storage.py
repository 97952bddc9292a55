"""Nothing that was saved is lost, on either database."""

import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import psutil
import yaml

import horarium
from tests.conftest import ROOT
from tests.web.client import Server, User, wait_for


def problem_of(user, term):
    return horarium.load(yaml.safe_load(user.text(f"{term}problem.yaml")))


def test_edits_at_the_same_moment_lose_nothing(database, tmp_path):
    with Server(tmp_path, database) as server:
        first = server.first_account()
        second, term = server.sign_in(), first.new_term(start="example:department")
        path = f"{term}data/rooms/edit/?key=A101"
        forms = first.form(path), second.form(path)
        assert first.post(path, forms[0] | {"capacity": "61"}).status_code == 200
        refused = second.post(path, forms[1] | {"name": "Sala grande"})
        assert (refused.status_code, "Capacity: 61" in refused.words, "Sala grande" in refused.words) == (
            409,
            True,
            True,
        )

        first.post(f"{term}questionnaire/", {"action": "invite"})
        links = first.links(f"{term}questionnaire/", "answer")
        with ThreadPoolExecutor(len(links)) as pool:
            answers = pool.map(
                lambda link: User(server).submit(link, {"slot-2-15": "avoid"}).status_code, links
            )
        problem = problem_of(first, term)
        assert list(answers) == [200] * 18
        assert all((2, 15) in teacher.avoid for teacher in problem.teachers.values())
        assert (problem.rooms["A101"].capacity, problem.rooms["A101"].name) == (61, "")

        for seen in (20, 21, 21):  # the last is a second click on a stale page
            first.post(f"{term}history/undo/", {"seen": seen})
        assert sum((2, 15) in teacher.avoid for teacher in problem_of(first, term).teachers.values()) == 16
        first.post(f"{term}history/restore/", {"number": 20})
        assert problem_of(first, term) == problem

        def enlarge(room):  # unlike teachers' answers, only the database keeps these in turn
            tab = User(server)  # a session is not safe to share between threads
            tab.session.cookies.update(second.session.cookies)
            return tab.submit(f"{term}data/rooms/edit/?key={room}", capacity="99").status_code

        with ThreadPoolExecutor(len(problem.rooms)) as pool:
            assert set(pool.map(enlarge, problem.rooms)) == {200}
        assert {room.capacity for room in problem_of(first, term).rooms.values()} == {99}
        assert "Start a term" in first.post(f"{term}delete/", {"name": problem.name}).text
        assert first.get(term).status_code == 404


def test_a_server_killed_in_a_run_keeps_its_data_and_leaves_no_solver(database, tmp_path):
    with Server(tmp_path, database) as server:
        user = server.first_account()
        term = user.new_term(start="example:department")
        user.submit(f"{term}data/rooms/edit/?key=A101", capacity="61")
        status = user.start(term, "tradeoff")
        wait_for(lambda: user.get(status).json()["label"].startswith("Phase"))
        children = psutil.Process(server.process.pid).children(recursive=True)
    assert children
    wait_for(
        lambda: all(not child.is_running() or child.status() == psutil.STATUS_ZOMBIE for child in children)
    )
    with Server(tmp_path, database) as server:
        user = server.sign_in()
        assert user.get(status).json()["status"] == "interrupted"
        assert "was interrupted" in user.text(f"{term}what-if/")
        assert problem_of(user, term).rooms["A101"].capacity == 61


def test_the_database_of_the_first_release_opens_whole(tmp_path):
    with closing(sqlite3.connect(tmp_path / "horarium.sqlite3")) as database:
        database.executescript((ROOT / "tests/samples/database-1.sql").read_text("utf-8"))
    with Server(tmp_path) as server:
        user, term = server.sign_in(), "/terms/1/"
        assert problem_of(user, term).teachers["ana"].avoid == {(0, 0)}
        assert "Ana answered the questionnaire" in user.text(f"{term}history/")
        assert "Ana on leave" in user.text(f"{term}what-if/")
        assert "optimal" in user.text(f"{term}plan/rooms/")
        assert "Cálculo Numérico" in User(server).text(user.links(f"{term}publish/", "public")[0])
