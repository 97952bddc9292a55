"""Weeks, the real clock, joint classes and shared teaching, as the reports show them."""

from collections import Counter
from dataclasses import replace
from datetime import date
from itertools import product

import openpyxl
import pypdf
import pytest
import vobject

import horarium as library
from horarium.domain.plans import Assignment, with_rooms
from horarium.reports.left_out import left_out
from horarium.reports.loads import load_figures, teaching_of
from horarium.reports.pages import report_page
from horarium.reports.room_use import room_use
from horarium.reports.week_grids import WeekGrids
from tests import real_term
from tests.conftest import ROOT


@pytest.fixture(scope="module")
def plan(tmp_path_factory):
    return real_term.load_plan(tmp_path_factory.mktemp("term"))


def week_of(plan, kind, name):
    return next(week for week in WeekGrids(plan) if (week.kind, week.id) == (kind, name))


def cells_of(plan, kind, name):
    return {cell.lesson.key: cell for cell in week_of(plan, kind, name).cells if cell.lesson}


def test_no_block_covers_another(plan):
    for week in (*WeekGrids(plan), *map(WeekGrids(plan).rooms_on, range(5))):
        spans = (
            product(range(c.row, c.row + c.rows), range(c.column, c.column + c.columns)) for c in week.cells
        )
        assert max(Counter(place for span in spans for place in span).values()) == 1


def test_fortnightly_lessons_share_a_cell_and_say_their_weeks(plan):
    cells = cells_of(plan, "room", "LAB")
    odd, even = cells["ODD", 0], cells["EVEN", 0]
    assert (odd.weeks, even.weeks) == ("odd weeks", "even weeks")
    assert (even.row, even.column) == (odd.row, odd.column + 1)
    assert week_of(plan, "room", "LAB").subtitle == "2 lessons · 2 slots in an average week"


def test_a_joint_class_is_one_block_led_by_the_viewers_own_code(plan):
    assert [cell.lines for cell in cells_of(plan, "teacher", "davi").values()] == [
        ("Calculus", "CALC-E + CALC-M", "eng, mat", "R1", "85 students")
    ] * 2
    assert cells_of(plan, "cohort", "mat")["PROG-B", 0].lines[0] == "PROG-B + PROG-A"


def test_a_lesson_shows_only_the_teachers_who_are_busy_in_it(plan):
    cells = cells_of(plan, "cohort", "eng")
    assert [cells["PROG-A", index].lines[2] for index in (0, 1)] == ["Ana", "Bia"]
    assert ("PROG-A", 1) not in cells_of(plan, "teacher", "ana")


def test_lessons_that_hand_over_inside_a_slot_follow_each_other(plan):
    cells = cells_of(plan, "cohort", "mat")
    early, late = cells["EARLY", 0], cells["LATE", 0]
    assert (early.remark, late.remark) == ("08:00–10:00", "10:00–12:00")
    assert (late.column, late.row) == (early.column, early.row + early.rows)
    assert week_of(plan, "cohort", "mat").slot_sizes == [1, 1, 0.5, 0.5, 1, 1]


def test_lessons_in_slots_that_overlap_stand_side_by_side(plan):
    cells = cells_of(plan, "teacher", "gil")
    assert cells["NIGHT", 0].column == cells["DUSK", 0].column + 1


def test_loads_show_shares_and_count_a_joint_class_once(plan):
    def entries(teacher):
        own = teaching_of(plan.assignment, plan.problem.teachers[teacher])
        return {entry.codes: entry.note for entry in own}

    assert entries("davi") == {"CALC-E + CALC-M": "1st"}
    assert entries("caio") == {"SEM": "1st: 1 h"}
    assert entries("bia") == {
        "ODD": "given: 1 h",
        "EVEN": "given: 1 h",
        "HALF": "given: 0.25 h",
        "PROG-A": "given: 1 h",
    }
    assert entries("ana")["PROG-A + PROG-B"] == "given: 3 h"
    figures = load_figures(plan.assignment)
    assert (figures.first_choices, figures.chosen_sections) == (2, 2)


def test_room_use_counts_a_lesson_by_its_weeks_and_a_joint_class_once(plan):
    use = {each.room.id: each.shares for each in room_use(plan)}
    tuesday_morning, wednesday_morning = 3, 6
    assert use["LAB"][tuesday_morning] == 2 / 5
    assert use["R1"][wednesday_morning] == 3 / 5


def test_what_is_left_out_counts_once_and_by_its_share(plan):
    assignment = Assignment(plan.problem, {"SEM": ("caio",)})
    kept = [each for each in plan.lessons if each.index == 0 or not each.section.startswith("CALC")]
    partial = with_rooms(assignment, [replace(x, room=None) if x.section == "ODD" else x for x in kept])
    assert [(each.message, each.hours) for each in left_out(partial)] == [
        ("ODD has no room at Tue M1-M2 (odd weeks).", 2),
        ("CALC-E + CALC-M has no teacher.", 4),
        ("CALC-E + CALC-M lacks 2 of its 4 slots.", 2),
        ("SEM lacks 1 of its 2 teachers.", 1),
    ]
    assert load_figures(assignment).unstaffed_hours == 5
    assert list(left_out(plan)) == []


@pytest.mark.parametrize(("lang", "odd"), [("en", "odd weeks"), ("pt-BR", "semanas ímpares")])
def test_the_page_the_pdf_and_the_workbook_all_say_it(plan, tmp_path, lang, odd):
    library.export(plan, tmp_path, lang=lang)
    book = openpyxl.load_workbook(tmp_path / "timetable.xlsx")
    texts = [
        (tmp_path / "report.html").read_text("utf-8"),
        " ".join(page.extract_text() for page in pypdf.PdfReader(tmp_path / "timetable.pdf").pages),
        " ".join(str(value) for row in book.worksheets[-1].values for value in row),
    ]
    for text, words in product(texts, (odd, "CALC-E + CALC-M", "10:00–12:00")):
        assert words in " ".join(text.split())


def test_the_report_lists_what_was_accepted_once_and_the_public_page_does_not(plan):
    (accepted,) = library.score(plan).accepted
    page = report_page(plan)
    assert page.count(accepted.message) == 1
    assert "Valid plan" in page
    assert accepted.message not in report_page(plan, public=True)


@pytest.fixture(scope="module")
def calendars(plan, tmp_path_factory):
    paths = library.export(plan, tmp_path_factory.mktemp("calendars") / "all.ics")
    return {path.stem: vobject.readOne(path.read_text("utf-8")).vevent_list for path in paths}


@pytest.mark.parametrize(
    ("calendar", "summary", "days", "clock"),
    [
        # Week 1 has no Tuesday in the term, and that of week 5 is a holiday.
        ("room-LAB", "Optics (ODD)", [(3, 16), (4, 13)], "08:00-09:40"),
        ("room-LAB", "Waves (EVEN)", [(3, 9), (3, 23), (4, 6), (4, 20)], "08:00-09:40"),
        ("cohort-mat", "HALF", [(3, 3), (3, 10), (3, 17), (3, 24)], "10:30-12:10"),
        ("teacher-bia", "PROG-A", [(3, 8), (4, 5), (4, 19)], "10:30-12:10"),
        # The last week's Friday is after the term.
        ("cohort-mat", "LATE", [(3, 5), (3, 12), (3, 19), (3, 26), (4, 2), (4, 9), (4, 16)], "10:00-12:00"),
    ],
)
def test_calendars_repeat_on_exactly_the_right_dates(calendars, calendar, summary, days, clock):
    events = {name.lower(): own for name, own in calendars.items()}[calendar.lower()]
    (event,) = (event for event in events if event.summary.value == summary)
    starts, length = list(event.getrruleset()), event.dtend.value - event.dtstart.value
    assert [start.date() for start in starts] == [date(2027, *day) for day in days]
    assert {f"{start:%H:%M}-{start + length:%H:%M}" for start in starts} == {clock}


def test_a_joint_class_is_one_event_for_its_teacher_and_one_a_code_in_the_whole(calendars, plan):
    assert [event.summary.value for event in calendars["teacher-davi"]] == ["Calculus (CALC-E + CALC-M)"] * 2
    assert len({event.uid.value for event in calendars["all"]}) == len(plan.lessons)


def test_a_chosen_teacher_who_is_given_under_the_other_code_has_one_entry():
    example = library.load(ROOT / "examples" / "term.yaml")
    assignment = Assignment(example, {"PROG-CS": ("bia",)})
    notes = {
        teacher: [(each.codes, each.note) for each in teaching_of(assignment, example.teachers[teacher])]
        for teacher in ("bia", "davi")
    }
    assert notes["bia"] == [("PROG-CS + PROG-ENG", "1st: 2 h")]
    assert notes["davi"] == [("PROG-CS", "given: 1 h"), ("PROG-ENG", "given: 1 h")]  # his labs are apart
