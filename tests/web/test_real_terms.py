"""The keys of a real term survive every form, and joint classes are edited as one."""

import re

import pytest

import horarium
from horarium.domain.plans import with_rooms
from horarium.web import hand_edits
from horarium.web.state import State
from tests import real_term
from tests.web.test_screens import problem_of


@pytest.fixture
def file(tmp_path):
    return real_term.write_files(tmp_path)[0]


@pytest.fixture
def state(tmp_path):
    plan = real_term.load_plan(tmp_path)
    return State.of(plan.problem).with_plan(plan)


def lesson(state, section, index=0):
    return next(each for each in state.plan.lessons if each.key == (section, index))


@pytest.mark.parametrize("lang", ["en", "pt-br"])
def test_saving_every_form_untouched_changes_nothing(coordinator, file, lang):
    term = coordinator.new_term(file)
    coordinator.session.headers["Accept-Language"] = lang
    paths = [f"{term}data/calendar/", f"{term}data/rules/"]
    for kind in ("teachers", "sections", "links"):
        paths += re.findall(r'<th><a href="([^"]+)"', coordinator.text(f"{term}data/{kind}/"))
    answers = [coordinator.submit(path) for path in paths]
    del coordinator.session.headers["Accept-Language"]
    assert len(paths) == 22
    assert [answer.url for answer in answers if answer.status_code != 200] == []
    assert problem_of(coordinator, term) == horarium.load(file)


def test_editing_one_field_leaves_the_others(coordinator, file):
    term, expected = coordinator.new_term(file), real_term.problem_data()
    for kind in ("teachers", "sections"):
        for record in expected[kind]:
            record["name"] = "New"
            coordinator.submit(f"{term}data/{kind}/edit/?key={record['id']}", name="New")
    coordinator.submit(f"{term}data/calendar/", closed="Fri N2")
    coordinator.submit(f"{term}data/rules/", {"teacher_avoid-0-weight": "3"})
    expected["calendar"]["closed"], expected["rules"]["teacher_avoid"] = ["Fri N2"], 3
    assert problem_of(coordinator, term) == horarium.load(expected)


def test_the_questionnaire_shows_and_keeps_what_a_teacher_wants_and_needs(coordinator, file):
    term = coordinator.new_term(file)
    coordinator.post(f"{term}questionnaire/", {"action": "invite"})
    link = re.search(r'value="http://[^/]+(/[^"]+)"', coordinator.text(f"{term}questionnaire/"))[1]
    assert "Wanted times: Mon M1-M5" in coordinator.text(link)
    coordinator.submit(link, {"slot-1-0": "avoid"})
    before, after = horarium.load(file).teachers["ana"], problem_of(coordinator, term).teachers["ana"]
    assert (after.wants, after.needs, after.avoid) == (before.wants, before.needs, {(1, 0)})


def test_the_next_term_starts_with_every_key(coordinator, file):
    number = re.search(r"\d+", coordinator.new_term(file))[0]
    assert problem_of(coordinator, coordinator.new_term(start=f"term:{number}")) == horarium.load(file)


def test_deleting_a_teacher_or_a_section_takes_it_out_of_shares_lessons_and_links(coordinator, file):
    term = coordinator.new_term(file)
    for kind, key in (("teachers", "bia"), ("sections", "PROG-B")):
        seen = coordinator.form(f"{term}data/{kind}/edit/?key={key}")["seen"]
        coordinator.post(f"{term}data/{kind}/delete/?key={key}", {"seen": seen, "anyway": ""})
    problem = problem_of(coordinator, term)
    assert problem.sections["HALF"].shares == {"ana": 0.75}
    assert problem.sections["PROG-A"].lesson_teachers == ("ana",)
    assert [link.sections for link in problem.links] == [("CALC-E", "CALC-M")]


def test_the_plan_pages_show_weeks_codes_and_what_was_accepted(coordinator, file):
    term = coordinator.new_term(file)
    coordinator.run(term, "all")
    page = coordinator.text(f"{term}plan/times/?of=cohort:eng")
    assert all(words in page for words in ("odd weeks", "CALC-E + CALC-M", "Accepted as given: 1"))
    assert "Not a valid plan" not in page
    assert coordinator.text(f"{term}plan/teachers/").count('data-assign="CALC-') == 1


def test_joined_sections_get_the_same_teacher(state):
    pinned = hand_edits.with_teacher(state, "pin", "CALC-M", "eva")
    assert pinned.plan.teachers["CALC-E"] == pinned.plan.teachers["CALC-M"] == ("eva",)
    assert hand_edits.with_teacher(pinned, "release", "CALC-E", "").problem.pins == ()


def test_one_of_several_teachers_is_replaced_and_the_others_stay(state):
    state = hand_edits.with_teacher(state, "pin", "SEM", "eva", replaces="eva")
    state = hand_edits.with_teacher(state, "pin", "SEM", "davi", replaces="caio")
    assert set(state.plan.teachers["SEM"]) == {pin.teacher for pin in state.problem.pins} == {"davi", "eva"}
    assert hand_edits.with_teacher(state, "assign", "SEM", "", replaces="eva").plan.teachers["SEM"] == (
        "davi",
    )
    with pytest.raises(horarium.InputError, match="eva already teaches SEM"):
        hand_edits.with_teacher(state, "assign", "SEM", "eva", replaces="davi")


def test_a_lessons_own_teacher_stays_when_the_sections_is_changed():
    section = {"id": "S", "lessons": [{"length": 2}, {"length": 2, "teachers": ["bia"]}]}
    teachers = [{"id": name} for name in ("ana", "bia", "caio")]
    state = State.of(
        horarium.load({"format": 1, "preset": "ufes", "teachers": teachers, "sections": [section]})
    )
    for teacher in ("ana", "caio"):
        state = hand_edits.with_teacher(state, "assign", "S", teacher)
    assert [state.plan.assignment.teachers_in("S", index) for index in (0, 1)] == [("caio",), ("bia",)]


def test_a_joint_class_changes_room_as_one(state):
    after = hand_edits.with_move(state, lesson(state, "CALC-M"), "0:0:R2")
    assert [lesson(after, code).room for code in ("CALC-E", "CALC-M")] == ["R2", "R2"]
    assert after.verdict.feasible


def test_a_joint_class_changes_time_as_one():
    sections = [{"id": name, "hours": 2, "weeks": "odd", "teachers": []} for name in "AB"]
    links = [{"kind": "together", "sections": ["A", "B"]}]
    problem = horarium.load({"format": 1, "preset": "ufes", "sections": sections, "links": links})
    lessons = tuple(horarium.Lesson(name, 0, 0, 0, 2) for name in "AB")
    state = State.of(problem).with_plan(horarium.Schedule(horarium.Assignment(problem, {}), lessons))
    after = hand_edits.with_move(state, lesson(state, "B"), "3:2:")
    assert {(each.time, each.weeks) for each in after.plan.lessons} == {((3, 2), tuple(range(1, 16, 2)))}


@pytest.mark.parametrize("key", ["times", "room"])
def test_a_pin_under_one_code_shows_and_is_lifted_under_the_other(state, key):
    pinned = hand_edits.with_pin(state, lesson(state, "PROG-A"), key, True)
    assert hand_edits.pinned_lessons(pinned.plan, key) == {("PROG-A", 0), ("PROG-B", 0)}
    assert pinned.verdict.feasible
    assert hand_edits.with_pin(pinned, lesson(state, "PROG-B"), key, False).problem.pins == ()


def test_a_room_pin_holds_the_selected_lesson_of_times_typed_out_of_order():
    section = {"id": "S", "times": ["Thu M1-M2", "Mon M1-M2"], "teachers": []}
    problem = horarium.load({"format": 1, "preset": "ufes", "rooms": ["R1", "R2"], "sections": [section]})
    lessons = [horarium.Lesson("S", 0, 0, 0, 2, "R1"), horarium.Lesson("S", 1, 3, 0, 2, "R2")]
    state = State.of(problem).with_plan(with_rooms(horarium.Assignment(problem, {}), lessons))
    pinned = hand_edits.with_pin(state, lessons[0], "room", True)
    (key,) = hand_edits.pinned_lessons(pinned.plan, "room")
    assert (lesson(pinned, *key).day, pinned.verdict.feasible) == (0, True)


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (("accept_given",), "false"),
        (("patterns",), {"4": ["24M12"]}),
        (("calendar", "weeks"), "9"),
        (("calendar", "across_shifts"), "false"),
        (("teachers", 0, "wants"), ["Mon"]),
        (("teachers", 0, "needs"), []),
        (("sections", 0, "weeks"), "even"),
        (("sections", 2, "teachers"), {"ana": "0.5", "bia": "0.5"}),
        (("sections", 5, "teacher_count"), "3"),
        (("links",), []),
    ],
)
def test_each_new_key_puts_the_plan_out_of_date(state, path, value):
    data = parent = state.data
    for step in path[:-1]:
        parent = parent[step]
    parent[path[-1]] = value
    after = state.with_data(data, 1)
    assert (state.stale, after.stale) == ("", "123")
    assert len(after.plan.lessons) == len(state.plan.lessons)


def test_a_plan_outlives_a_term_that_gets_shorter(state):
    data = state.data
    data["calendar"]["weeks"], data["sections"][6]["lessons"][1]["weeks"] = "6", "1-2"
    after = state.with_data(data, 1)
    assert lesson(after, "ODD").weeks == (1, 3, 5)
    assert lesson(after, "PROG-A", 1).weeks == (1, 2)
