"""Who may see what. The routes come from the application itself, so a new one cannot be forgotten."""

import json
import re
import stat
import subprocess
import sys

import pytest

from tests.web.client import PASSWORD, User

ROUTES = """
import json, sys, pathlib
from horarium.web.settings import configure
configure(pathlib.Path(sys.argv[1]))
from horarium.web.urls import urlpatterns
print(json.dumps({route.name: "/" + str(route.pattern) for route in urlpatterns}))
"""
PRIVATE = (
    "Sections (choice)",
    "unavailable",
    "workload",
    "Load",
    "1st",
    "extra_hours",
    "Compromises",
    "/answer/",
    "/terms/",
)


@pytest.fixture(scope="module")
def links(coordinator):
    term = coordinator.new_term()
    dates = {"term_start": "2027-03-01", "term_end": "2027-07-02"}
    assert "Saved." in coordinator.submit(f"{term}data/calendar/", dates).text
    coordinator.run(term, "all")
    coordinator.post(f"{term}questionnaire/", {"action": "invite"})
    coordinator.post(f"{term}publish/")
    return (
        term,
        coordinator.links(f"{term}questionnaire/", "answer")[0],
        coordinator.links(f"{term}publish/", "public")[0],
    )


@pytest.mark.parametrize("holder", ["stranger", "teacher", "public"])
def test_every_route_shows_only_what_its_visitor_may_see(coordinator, links, holder, tmp_path):
    term, answer, public = links
    routes = json.loads(subprocess.check_output([sys.executable, "-c", ROUTES, tmp_path]))
    token = {"stranger": "guess", "teacher": answer.split("/")[2], "public": public.split("/")[2]}[holder]
    values = {
        "term_id": term.split("/")[2],
        "task_id": "1",
        "kind": "teachers",
        "ending": "xlsx",
        "name": "teacher-ana",
        "token": token,
    }
    visitor, reached = User(coordinator.server), set()
    visitor.get({"stranger": "/", "teacher": answer, "public": public}[holder])
    history = coordinator.text(f"{term}history/").count("<tr>")
    for name, route in routes.items():
        path = re.sub(r"<\w+:(\w+)>", lambda match: values[match[1]], route)
        seen = visitor.get(path, allow_redirects=False)
        if seen.status_code == 200:
            reached.add(name)
        elif name != "language":
            for response in (seen, visitor.post(path, {"what": "all", "seen": 1}, allow_redirects=False)):
                assert response.status_code == 404 or response.headers["Location"].startswith("/sign-in/"), (
                    name
                )
    assert (
        reached
        == {"sign_in"} | {"stranger": set(), "teacher": {"answer"}, "public": {"public", "feed"}}[holder]
    )
    assert coordinator.text(f"{term}history/").count("<tr>") == history


def test_the_public_page_and_a_teachers_form_hold_nothing_else(coordinator, links):
    _, answer, public = links
    visitor = User(coordinator.server)
    page = visitor.text(public).partition("<body>")[2]
    assert "Cálculo Numérico" in page
    assert [word for word in PRIVATE if word in page] == []
    assert "BEGIN:VEVENT" in visitor.text(public + re.search(r'class="feed" href="([^"]+)"', page)[1])
    form = visitor.text(answer)
    assert "Ana" in form
    assert [name for name in ("Bruno", "Carla", "/terms/") if name in form] == []


def test_a_teachers_link_changes_only_their_own_answers_until_it_is_closed_or_revoked(coordinator):
    term = coordinator.new_term()
    coordinator.post(f"{term}questionnaire/", {"action": "invite"})
    link, teacher = coordinator.links(f"{term}questionnaire/", "answer")[0], User(coordinator.server)
    before = coordinator.text(f"{term}problem.yaml")
    teacher.submit(
        link,
        {"prefers.0": "numerico", "slot-0-0": "avoid", "id": "bruno", "max_hours": "1", "prefers.1": "zzz"},
    )
    changed = set(coordinator.text(f"{term}problem.yaml").splitlines()) - set(before.splitlines())
    assert changed == {"  - {id: ana, name: Ana, role: head, prefers: [numerico], avoid: [Mon M1]}"}
    coordinator.post(f"{term}questionnaire/", {"action": "close"})
    assert teacher.post(link).status_code == 403
    coordinator.post(f"{term}questionnaire/", {"action": "revoke", "teacher": "ana"})
    assert teacher.get(link).status_code == 404


def test_forged_requests_and_foreign_hosts_are_refused(coordinator, links):
    url = coordinator.server.url
    assert coordinator.session.post(f"{url}{links[0]}publish/", {"action": "revoke"}).status_code == 403
    assert coordinator.get("/", headers={"Host": "elsewhere.invalid"}).status_code == 400
    assert User(coordinator.server).get(coordinator.used_link).url.endswith("/sign-in/")
    if sys.platform != "win32":
        assert stat.S_IMODE((coordinator.server.folder / "secret.key").stat().st_mode) == 0o600


def test_an_upload_cannot_name_a_file_of_the_server(coordinator, tmp_path):
    (tmp_path / "mine.yaml").write_text("calendar: {days: [Mon], slots: [{id: M1}]}")
    problem = f"preset: {tmp_path / 'mine.yaml'}\nsections: [{{id: s, hours: 1}}]"
    response = coordinator.post("/", files={"file": ("term.yaml", problem)})
    assert (response.status_code, "unknown preset" in response.text) == (400, True)


def test_colleagues_are_added_throttled_and_reset(coordinator):
    server = coordinator.server
    coordinator.submit("/colleagues/", username="colleague", password1=PASSWORD, password2=PASSWORD)
    assert server.sign_in("colleague").get("/colleagues/").status_code == 403
    assert [server.sign_in("colleague", "wrong").answer.status_code for _ in range(5)] == [200] * 4 + [429]
    assert server.sign_in("colleague").answer.status_code == 429
    command = [sys.executable, "-m", "horarium", "reset-password", "colleague", "--data", server.folder]
    new = "another invented one"
    subprocess.run(
        command, input=f"{new}\n{new}\n", text=True, check=True, env=server.env, start_new_session=True
    )
    assert "Start a term" in server.sign_in("colleague", new).answer.text


def test_a_bad_address_is_an_error(horarium, coordinator):
    taken = coordinator.server.url.rpartition(":")[2]
    assert "Try another --port" in horarium("serve", "--no-browser", "--data", "d", "--port", taken).stderr
    assert horarium("serve", "--no-browser", "--data", "d", "--public-url", "example.org").returncode == 2
