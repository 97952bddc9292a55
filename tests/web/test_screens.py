import re

import pytest
import yaml

import horarium
from tests.conftest import ROOT
from tests.web.client import wait_for

SAMPLE = ROOT / "tests/samples/problem-1.yaml"


def problem_of(user, term):
    return horarium.load(yaml.safe_load(user.text(f"{term}problem.yaml")))


@pytest.mark.parametrize("lang", ["en", "pt-br"])
def test_saving_every_form_untouched_changes_nothing(coordinator, lang):
    term = coordinator.new_term(SAMPLE)
    coordinator.session.headers["Accept-Language"] = lang
    paths = [f"{term}data/calendar/", f"{term}data/rules/"]
    for kind in ("teachers", "sections", "cohorts", "rooms", "conflicts", "links", "pins"):
        paths += re.findall(r'<th><a href="([^"]+)"', coordinator.text(f"{term}data/{kind}/"))
    answers = [coordinator.submit(path) for path in paths]
    del coordinator.session.headers["Accept-Language"]
    assert len(paths) == 21
    assert [answer.url for answer in answers if answer.status_code != 200] == []
    assert problem_of(coordinator, term) == horarium.load(SAMPLE)


def test_records_are_added_searched_and_checked_by_field(coordinator):
    term = coordinator.new_term()
    bad = coordinator.submit(f"{term}data/sections/edit/", id="TOP", hours="x", cohorts="mat1")
    assert bad.status_code == 400
    assert 'id="e-hours">Must be a number' in bad.words
    assert 'id="e-cohorts">Unknown cohort "mat1". Did you mean "mat-1"?' in bad.words
    coordinator.submit(
        f"{term}data/sections/edit/", {"slot-4-0": "unavailable"}, id="TOP", name="Topologia", times="24M12"
    )
    section = problem_of(coordinator, term).sections["TOP"]
    assert (section.hours, section.unavailable) == (4, {(4, 0)})
    assert re.findall(r"\?key=(\w+)", coordinator.text(f"{term}data/sections/?q=TOPOLOGÍA")) == ["TOP"]
    assert (
        'duplicate id "top"'
        in coordinator.submit(f"{term}data/sections/edit/", id="TOP", hours="4").words.lower()
    )


def test_deleting_what_is_in_use_says_what_uses_it(coordinator):
    term = coordinator.new_term()
    seen, path = (
        coordinator.form(f"{term}data/cohorts/edit/?key=lic-1")["seen"],
        f"{term}data/cohorts/delete/?key=lic-1",
    )
    refused = coordinator.post(path, {"seen": seen})
    assert (refused.status_code, "section FUND, cohorts" in refused.words) == (409, True)
    coordinator.post(path, {"seen": seen, "anyway": ""})
    assert problem_of(coordinator, term).sections["FUND"].cohorts == ()


def test_rules_and_the_calendar_are_edited(coordinator):
    term = coordinator.new_term()
    changes = {
        "teacher_days-0-mode": "weight",
        "teacher_days-0-weight": "2,5",
        "teacher_days-0-max": "3",
        "day_gap-0-mode": "off",
    }
    assert (
        'id="e-teacher_days-0-weight"'
        in coordinator.submit(f"{term}data/rules/", changes | {"teacher_days-0-weight": "-1"}).text
    )
    coordinator.submit(f"{term}data/rules/", changes)
    assert 'id="e-slots0-id"' in coordinator.submit(f"{term}data/calendar/", {"slots0-end": "06:00"}).text
    coordinator.submit(
        f"{term}data/calendar/", {"days": "Mon, Tue, Wed, Thu, Fri, Sat", "roles0-min_hours": "6"}
    )
    problem = problem_of(coordinator, term)
    assert [(setting.weight, setting.max) for setting in problem.settings_of("teacher_days")] == [(2.5, 3)]
    assert (
        problem.settings_of("day_gap"),
        len(problem.calendar.days),
        problem.teachers["davi"].min_hours,
    ) == ((), 6, 6)
    assert "day_gap" in coordinator.text(f"{term}history/compare/?from=1&to=3")


def test_upload_errors_are_listed_by_cell(coordinator):
    files = [
        ("file", ("Geral.csv", "Item;Valor\nModelo;ufes")),
        ("file", ("Turmas.csv", "Código;CH semanal\nA;muitas")),
    ]
    response = coordinator.post("/", files=files)
    assert re.search(r"Turmas.csv</td><th[^>]*>B2</th><td>section A, hours", response.words)


def test_a_dead_end_links_to_the_records_to_mend_and_applies_a_remedy(coordinator):
    term = coordinator.new_term()
    coordinator.submit(f"{term}data/pins/edit/", section="CALC1-M", teacher="ana")
    coordinator.run(term, "1")
    page = coordinator.text(f"{term}plan/teachers/")
    assert f"{term}data/teachers/edit/?key=ana" in page
    (address,) = re.findall(r'action="([^"]+/remedy/)"', page)
    (number,) = re.findall(
        r'Raise the maximum hours of Ana from 5 to 6.</span><button[^>]*value="(\d)"', page
    )
    coordinator.post(address, {"remedy": number})
    assert coordinator.form(f"{term}data/teachers/edit/?key=ana")["max_hours"] == "6"
    assert "The data has changed since" in coordinator.post(address, {"remedy": number}).words


def test_stop_keeps_the_best_so_far_and_edits_made_meanwhile_stay(coordinator):
    term = coordinator.new_term(start="example:department")
    status = coordinator.start(term, "all")
    coordinator.submit(f"{term}data/rooms/edit/?key=A101", capacity="61")
    assert "already running" in coordinator.post(f"{term}run/", {"what": "1"}).text
    wait_for(lambda: coordinator.get(status).json().get("cost", "-") != "-")
    coordinator.post(f"{status}stop/")
    wait_for(lambda: not coordinator.get(status).json()["active"])
    assert len(coordinator.get(f"{term}timetable.json").json()["teachers"]) == 49
    assert problem_of(coordinator, term).rooms["A101"].capacity == 61
    assert "Out of date" in coordinator.text(f"{term}plan/teachers/")


def test_a_point_of_the_trade_off_is_adopted_and_every_export_downloads(coordinator):
    term = coordinator.new_term(SAMPLE)
    coordinator.run(term, "tradeoff")
    adopt = re.search(r'action="([^"]+adopt/)"', coordinator.text(f"{term}what-if/"))[1]
    assert "Who gains and who loses" in coordinator.text(f"{term}what-if/")
    assert "Adopted: Point 1" in coordinator.post(adopt, {"choice": 0}).text
    coordinator.run(term, "rest")
    starts = {"pdf": b"%PDF", "xlsx": b"PK", "zip": b"PK", "html": b"<!doctype", "csv": b"\xef\xbb\xbf"}
    assert all(
        coordinator.get(f"{term}timetable.{ending}").content.startswith(start)
        for ending, start in starts.items()
    )
    coordinator.submit(f"{term}data/rooms/edit/?key=A101", capacity="61")
    assert "Run it again" in coordinator.post(adopt, {"choice": 0}).text


def test_a_kept_step_is_not_called_optimal_once_the_data_has_changed(coordinator):
    term = coordinator.new_term()
    coordinator.run(term, "1")
    assert len(coordinator.get(f"{term}timetable.json").json()["runs"]) == 1
    coordinator.submit(f"{term}data/teachers/edit/?key=bruno", extra_hours="20")
    coordinator.run(term, "2")
    assert [run["phases"] for run in coordinator.get(f"{term}timetable.json").json()["runs"]] == [[2]]


def test_names_and_dates_leave_the_plan_current_and_give_it_calendars(coordinator):
    term = coordinator.new_term()
    coordinator.run(term, "all")
    assert "The link will have no calendars" in coordinator.text(f"{term}publish/")
    edits = {
        "calendar/": {"name": "2027/2", "term_start": "2027-08-02", "term_end": "2027-12-10"},
        "teachers/edit/?key=ana": {"name": "Ana Maria"},
        "sections/edit/?key=ALG": {"name": "Álgebra"},
        "cohorts/edit/?key=mat-1": {"name": "Calouros"},
        "rooms/edit/?key=A101": {"name": "Auditório"},
    }
    for page, changes in edits.items():
        assert "Saved." in coordinator.submit(f"{term}data/{page}", changes).text
        assert "Out of date" not in coordinator.text(f"{term}plan/teachers/"), page
    assert [run["status"] for run in coordinator.get(f"{term}timetable.json").json()["runs"]] == [
        "optimal"
    ] * 3
    assert "The link will have no calendars" not in coordinator.text(f"{term}publish/")
    coordinator.submit(f"{term}data/calendar/", closed="Fri")
    assert coordinator.text(f"{term}plan/teachers/").count("Out of date") == 3
