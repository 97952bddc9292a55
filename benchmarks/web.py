"""How quickly the web application answers while it solves, and whether simultaneous answers all arrive."""

import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import yaml

import horarium
from tests.web.client import Server, User

_PAGES = (
    "",
    "data/teachers/",
    "data/sections/",
    "data/sections/edit/",
    "data/rules/",
    "data/calendar/",
    "questionnaire/",
    "plan/teachers/",
    "plan/times/",
    "plan/rooms/",
    "what-if/",
    "history/",
    "publish/",
)
_ROUNDS, _TEACHERS = 5, 20


def web_table(case: Path) -> Iterator[str]:
    with tempfile.TemporaryDirectory() as folder, Server(Path(folder)) as server:
        user = server.first_account()
        term = user.new_term(case)
        user.run(term, "all", time_limit=30)
        user.post(f"{term}questionnaire/", {"action": "invite"})
        status = user.start(term, "all")
        time.sleep(3)
        slowest = max(_seconds(user, term + page) for page in _PAGES for _ in range(_ROUNDS))
        yield f"The slowest of {len(_PAGES)} pages, each asked for {_ROUNDS} times, took {slowest:.2f} s."
        links, began = user.links(f"{term}questionnaire/", "answer")[:_TEACHERS], time.monotonic()
        with ThreadPoolExecutor(len(links)) as pool:
            answers = [pool.submit(User(server).submit, link, {"slot-0-0": "avoid"}) for link in links]
            meanwhile = [_seconds(user, f"{term}plan/teachers/")]
            while not all(answer.done() for answer in answers):
                meanwhile.append(_seconds(user, f"{term}plan/teachers/"))
        seconds = time.monotonic() - began
        problem = horarium.load(yaml.safe_load(user.text(f"{term}problem.yaml")))
        kept = sum((0, 0) in teacher.avoid for teacher in problem.teachers.values())
        yield f"{kept} of {len(links)} simultaneous answers were stored, in {seconds:.1f} s."
        yield f"The slowest page meanwhile took {max(meanwhile):.2f} s."
        if not user.get(status).json()["active"]:
            yield "The solve had ended by then."


def _seconds(user: User, path: str) -> float:
    began = time.monotonic()
    user.text(path)
    return time.monotonic() - began
