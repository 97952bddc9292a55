"""Every export is read back by another library than the one that wrote it, and must match the plan."""

import csv
from collections import Counter
from datetime import date, datetime
from html.parser import HTMLParser
from itertools import product

import openpyxl
import pypdf
import pytest
import vobject
import yaml

import horarium as library
from horarium.reports.week_grids import WeekGrids
from horarium.studies.moves import moved
from tests.conftest import ROOT

HOSTILE = "=cmd|<script>alert(1)</script>"
TERM = {"term": {"start": "2027-03-01", "end": "2027-03-31"}, "holidays": ["2027-03-02", "2027-03-18"]}


@pytest.fixture(scope="module")
def plan():
    data = yaml.safe_load((ROOT / "examples" / "small.yaml").read_text("utf-8"))
    data["calendar"] = TERM | {"timezone": "America/New_York"}  # whose clocks change inside the term
    data["sections"][0]["name"] = HOSTILE
    data["cohorts"] += [{"id": "../up"}, {"id": "UP"}]
    return library.solve(library.load(data), method="exact")


def expected_rows(plan):
    calendar = plan.problem.calendar
    return sorted(
        (x.section, calendar.days[x.day], calendar.slots[x.start].id, x.length, x.room or "")
        for x in plan.lessons
    )


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.text = [], []
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.text.append(data)


def test_the_page_is_self_contained_and_has_every_lesson_and_penalty(plan, tmp_path):
    library.export(plan, tmp_path / "r.html")
    page = Page((tmp_path / "r.html").read_text("utf-8"))
    blocks = [attrs for _, attrs in page.tags if attrs.get("class", "").startswith("lesson")]
    in_rooms = sum(lesson.room is not None for lesson in plan.lessons)
    assert len(blocks) == 2 * len(plan.lessons) + 3 * in_rooms  # cohort and all; teacher, room and room type
    assert [tag for tag, attrs in page.tags if "src" in attrs or tag in ("script", "link")] == ["script"]
    assert HOSTILE in page.text
    assert all(
        each.message in "".join(page.text) for each in library.score(plan).penalties if each.amount > 0
    )


def test_blocks_span_their_slots_and_never_cover_each_other(cases):
    problem = library.load(cases / "ufrgs-2014-1.yaml")
    crowded = library.load_plan(problem, cases / "ufrgs-2014-1.published.json")
    weeks = list(WeekGrids(crowded))
    for week in weeks:
        spans = (
            product(range(c.row, c.row + c.rows), range(c.column, c.column + c.columns)) for c in week.cells
        )
        assert max(Counter(place for span in spans for place in span).values()) == 1
        assert all((c.columns if week.turned else c.rows) == c.lesson.length for c in week.cells if c.lesson)
    assert {week.turned for week in weeks} == {True, False}


def test_the_workbook_lists_the_lessons_and_holds_no_formula(plan, tmp_path):
    library.export(plan, tmp_path / "t.xlsx")
    book = openpyxl.load_workbook(tmp_path / "t.xlsx")
    rows = list(book["Timetable"].values)[1:]
    assert sorted((r[0], r[3], r[4], r[5], r[6] or "") for r in rows) == expected_rows(plan)
    assert [r[7] for r in rows if r[0] == "FIS1"] == ["3M34", "5M34"]
    assert {r[0]: r[3] for r in list(book["Assignment"].values)[1:]} == {
        s: ", ".join(t) or None for s, t in plan.teachers.items()
    }
    assert not [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.data_type == "f"]
    assert sum("Física I" in str(value) for row in book["By cohort"].values for value in row) == 2


@pytest.mark.parametrize(("lang", "separator", "monday"), [("en", ",", "Mon"), ("pt-BR", ";", "Seg")])
def test_csv_is_what_excel_expects_in_that_language(plan, tmp_path, lang, separator, monday):
    library.export(plan, tmp_path / "t.csv", lang=lang)
    assert (tmp_path / "t.csv").read_bytes().startswith(b"\xef\xbb\xbf")
    rows = list(csv.reader((tmp_path / "t.csv").read_text("utf-8-sig").splitlines(), delimiter=separator))[1:]
    assert len(rows) == len(plan.lessons)
    assert sum(row[3] == monday for row in rows) == sum(lesson.day == 0 for lesson in plan.lessons)
    assert rows[0][1] == f"'{HOSTILE}"


@pytest.mark.parametrize("lang", ["en", "pt-BR"])
@pytest.mark.parametrize("name", ["t.xlsx", "t.csv"])
def test_an_export_is_a_plan(plan, tmp_path, name, lang):
    library.export(plan, tmp_path / name, lang=lang)
    assert library.load_plan(plan.problem, tmp_path / name) == plan


def test_a_workbook_edited_by_hand_is_taken_as_edited(horarium, small, tmp_path):
    horarium("solve", small, "--method", "exact")
    book = openpyxl.load_workbook(tmp_path / "out/timetable.xlsx")
    next(row for row in book["Assignment"].iter_rows() if row[0].value == "GEO-E")[3].value = "Carla"
    moved = next(row for row in book["Timetable"].iter_rows() if row[0].value == "NUM")
    moved[3].value, moved[4].value = "sexta", "17:30"
    book.save(tmp_path / "out/timetable.xlsx")
    edited = (tmp_path / "out/timetable.xlsx").read_bytes()
    checked = horarium("check", small, "out/timetable.xlsx")
    assert "Section NUM at Fri T6" in checked.stdout
    assert "gives GEO-E other teachers" in checked.stderr
    assert "The day and the start are what count" in checked.stderr
    assert (
        horarium(
            "solve", small, "--from", "out/timetable.xlsx", "--keep", "teachers", "--until", 1
        ).returncode
        == 0
    )
    assert library.load_plan(library.load(small), tmp_path / "out/plan.json").teachers["GEO-E"] == ("carla",)
    assert (tmp_path / "out/timetable.previous.xlsx").read_bytes() == edited


def test_the_pdf_has_a_page_for_each_week_with_its_accents(plan, tmp_path):
    library.export(plan, tmp_path / "t.pdf", lang="pt-BR")
    pages = [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(tmp_path / "t.pdf").pages]
    assert len(pages) == len(list(WeekGrids(plan)))
    assert pages[0].startswith("Matemática, 1º período (mat-1)")
    assert pages[0].count("Física I") == 2
    library.export(plan.assignment, tmp_path / "a.pdf")
    assert "NUM (1st)" in pypdf.PdfReader(tmp_path / "a.pdf").pages[0].extract_text()


def events(path):
    return vobject.readOne(path.read_text("utf-8")).contents.get("vevent", [])


def test_calendars_recur_over_the_term_without_holidays(plan, tmp_path):
    paths = library.export(plan, tmp_path / "cal.ics")
    assert len(set(paths)) == 1 + 5 + 6 + 4
    assert {path.parent for path in paths[1:]} == {tmp_path / "cal"}
    physics = [event for event in events(tmp_path / "cal/cohort-mat-1.ics") if "FIS1" in event.summary.value]
    starts = sorted(start for event in physics for start in event.getrruleset())
    assert [start.date() for start in starts] == [date(2027, 3, day) for day in (4, 9, 11, 16, 23, 25, 30)]
    assert {f"{start:%H:%M}" for start in starts} == {"08:40"}
    assert [event.dtstart.params.get("X-VOBJ-ORIGINAL-TZID") for event in physics] == [
        ["America/New_York"]
    ] * 2
    assert isinstance(physics[0].dtend.value, datetime)
    assert len(events(paths[0])) == len(plan.lessons)


def test_ids_stay_the_same_when_a_lesson_moves(plan, tmp_path):
    # Any lesson: which ones can move differs between equally good plans.
    offered = (move for lesson in plan.lessons for move in library.moves(plan, *lesson.key))
    other = moved(plan, next(move for move in offered if move.cost is not None).lesson)
    ids = [
        {e.uid.value for e in events(library.export(each, tmp_path / "c.ics")[0])} for each in (plan, other)
    ]
    assert ids[0] == ids[1]
    assert len(ids[0]) == len(plan.lessons)


def test_a_folder_gets_everything_and_a_wrong_ending_nothing(plan, small, tmp_path):
    names = {path.name for path in library.export(plan, tmp_path / "all")}
    assert {"report.html", "timetable.pdf", "timetable.xlsx", "assignment.csv", "room-lab1.ics"} <= names
    assert library.load_plan(plan.problem, tmp_path / "all") == plan
    with pytest.raises(library.InputError, match=r'ends in "\.doc"'):
        library.export(plan, tmp_path / "t.doc")
    undated = library.load_plan(library.load(small), tmp_path / "all")
    with pytest.raises(library.InputError, match="first and last day"):
        library.export(undated, tmp_path / "t.ics")
