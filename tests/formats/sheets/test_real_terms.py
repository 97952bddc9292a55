"""The keys of real terms in tables, and the plans that have them."""

import json
from pathlib import Path

import pandas as pd
import pytest

import horarium
from horarium.formats.plan_file import read_plan, stored_plan
from horarium.formats.plan_writer import plan_data
from horarium.formats.sheets.plan_sheets import plan_tables
from horarium.formats.sheets.writers import csv_bytes, workbook_bytes
from horarium.text.language import speaking
from tests.formats.terms import CLOCK, EVEN, ODD, load, slots, together
from tests.random_problems import rules_of
from tests.random_terms import TermMaker

SAMPLES = Path(__file__).parents[2] / "samples"


def framed(columns, calendar=()):
    week = {"days": ["Mon", "Tue", "Wed"], "slots": slots(CLOCK), "weeks": 8, **dict(calendar)}
    frame = pd.DataFrame([{"Código": "A", **columns}])
    teachers = pd.DataFrame({"id": ["Ana", "bia"]})
    return horarium.load({"calendar": week, "teachers": teachers, "sections": frame})


@pytest.mark.parametrize("sample", ["term-1.xlsx", "term-1-csv"])
def test_the_samples_open_whole(sample):
    problem = horarium.load(SAMPLES / sample)
    assert problem == horarium.load(SAMPLES / "term-1.yaml")
    assert (problem.sections["NET1"].shares, problem.calendar.weeks) == ({"caio": 1.5, "eva": 0.5}, 18)


@pytest.mark.parametrize("lang", ["en", "pt-BR"])
@pytest.mark.parametrize("name", ["term.xlsx", "term", "term.yaml"])
def test_random_terms_come_back_the_same(tmp_path, name, lang):
    for seed in range(12):
        maker = TermMaker(seed * len(name + lang), sections=5)
        maker.problem(dict.fromkeys(rules_of(1, 2, 3), False), open_share=0.5, relations=0.8)
        problem = horarium.load(maker.data | {"name": "Term"})
        horarium.save_problem(problem, tmp_path / name, lang=lang)
        assert horarium.load(tmp_path / name) == problem, seed


@pytest.mark.parametrize("cell", ["ana = 1,5; bia = 0,5", "ANA: 1.5, bia: 0.5", "ana: 1,5h\nbia: 0,5h"])
def test_shares_in_a_cell(cell):
    assert framed({"CH semanal": 2, "Docentes": cell}).sections["A"].shares == {"Ana": 1.5, "bia": 0.5}


def test_weeks_and_patterns_in_cells():
    own = framed({"Horário": "seg 8h-10h; qua 8h-10h, quinzenal II; 3M1 (1, 2)"}).sections["A"]
    assert [list(spec.weeks) for spec in own.lessons] == [[], [{1, 2}], [EVEN]]
    own = framed({"Semanas": "ímpar ou par", "Padrões": "24M1; Mon M2, Tue M2 = 0,5"}).sections["A"]
    assert (list(own.weeks), [pattern.cost for pattern in own.patterns]) == ([ODD, EVEN], [0, 0.5])


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"Docentes": "ana = 1; bia"}, '"bia" has no share'),
        ({"Docentes": "ana = -1,5"}, "must be at least 0"),
        ({"Semanas": pd.Timestamp("2027-09-01")}, "made a date of it"),
        ({"Semanas": "1-9"}, "there is no week 9"),
    ],
)
def test_a_bad_cell_is_named(columns, cause):
    with pytest.raises(horarium.InputError) as caught:
        framed({"CH semanal": 2, **columns})
    assert [(fault.cell, cause in fault.message) for fault in caught.value.faults] == [("sections!C2", True)]


def test_a_bare_number_of_weeks_is_not_read_in_silence():
    assert "week 8 alone" in framed({"CH semanal": 2, "Semanas": 8}).warnings[0].message
    assert framed({"CH semanal": 2, "Semanas": "semana 8"}).warnings == ()


def test_semester_hours_are_divided_by_the_stated_weeks():
    assert framed({"CH semestral": 72}, {"weeks": 18}).sections["A"].hours == 4
    unstated = {"weeks": None, "term": {"start": "2027-03-01", "end": "2027-07-02"}}
    assert framed({"CH semestral": 60}, unstated).sections["A"].hours == 4
    with pytest.raises(horarium.InputError, match="multiple of 36"):
        framed({"CH semestral": 54}, {"weeks": 18, "slot_hours": 2})


def test_semester_hours_under_long_slots_say_what_was_assumed():
    calendar = {"weeks": 15, "slots": slots({"M1": "08:00-10:00", "M2": "10:00-12:00"})}
    assumed, stated = (framed({"CH semestral": 60}, calendar | {"slot_hours": n}) for n in (None, 2))
    assert (assumed.sections["A"].slots, stated.sections["A"].slots, stated.warnings) == (4, 2, ())
    assert "120 minutes is taken as one class hour" in assumed.warnings[0].message


PLAN = {
    "teachers": {"A": ["caio", "bia"], "B": ["ana"], "C": ["bia", "caio"]},
    "lessons": [
        {"section": "A", "index": 0, "day": "Tue", "start": "M1", "length": 1},
        {"section": "A", "index": 1, "day": "Wed", "start": "M1", "length": 2, "weeks": [1, 2, 5]}
        | {"begins": "08:30", "ends": "09:30"},
        {"section": "B", "index": 0, "day": "Tue", "start": "M1", "length": 1},
        {"section": "C", "index": 0, "day": "Mon", "start": "M1", "length": 1, "weeks": [2, 4, 6, 8]},
    ],
}


@pytest.fixture
def problem():
    return load(
        {"lessons": [1, {"time": "Wed 8:30-9:30 (1-2, 5)", "teachers": "bia"}]},
        {"hours": 1, "teachers": "ana"},
        {"hours": 1, "weeks": "quinzenal", "teacher_count": 2},
        links=together("A#0 B"),
    )


def test_a_plan_file_states_weeks_and_clock_times_only_where_needed(problem):
    data = plan_data(stored_plan(problem, PLAN))
    assert {key: data[key] for key in PLAN} == PLAN


@pytest.mark.parametrize("lang", ["en", "pt-BR"])
def test_a_plans_tables_come_back_the_same(problem, tmp_path, lang):
    plan = stored_plan(problem, PLAN)
    with speaking(lang):
        tables = plan_tables(plan)
        (tmp_path / "both.xlsx").write_bytes(workbook_bytes(tables))
        (tmp_path / "lessons.csv").write_bytes(csv_bytes(tables[1]))
    assert [row[-2] for row in tables[1].rows] == ["caio, ana", "bia", "caio, ana", "bia, caio"]
    for name in ("both.xlsx", "lessons.csv"):
        assert read_plan(problem, tmp_path / name) == (plan, [])


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"weeks": [9]}, "there is no week 9"),
        ({"weeks": []}, "leaves no week"),
        ({"weeks": "quinzenal"}, "no choice of weeks"),
        ({"begins": "08:10"}, "give both"),
        ({"begins": "09:00", "ends": "08:10"}, "not after its start"),
    ],
)
def test_bad_weeks_or_clock_times_in_a_plan(problem, tmp_path, fields, cause):
    (tmp_path / "plan.json").write_text(json.dumps(PLAN | {"lessons": [PLAN["lessons"][3] | fields]}))
    with pytest.raises(horarium.InputError, match=cause):
        read_plan(problem, tmp_path / "plan.json")


@pytest.mark.parametrize("source", ["clock-1-plan.json", "clock-1-plan.xlsx", "database"])
def test_a_plan_that_was_rounded_cut_and_numbered_as_typed_opens_as_valid(source):
    problem = horarium.load(SAMPLES / "clock-1.yaml")
    if source == "database":
        plan = stored_plan(problem, json.loads((SAMPLES / "clock-1-plan.json").read_bytes()))
    else:
        plan = horarium.load_plan(problem, SAMPLES / source)
    assert [(*each.key, each.day, each.start, each.length, each.begins) for each in plan.lessons] == [
        ("ROUNDED", 0, 0, 0, 2, 570),
        ("NOON", 0, 1, 2, 3, None),
        ("EVENING", 0, 0, 5, 2, None),
        ("LUNCH", 0, 0, 3, 1, None),
        ("LUNCH", 1, 0, 4, 1, None),
        ("BACKWARDS", 0, 1, 0, 1, None),
        ("BACKWARDS", 1, 2, 0, 2, None),
        ("PINNED", 0, 2, 4, 1, None),
        ("PINNED", 1, 1, 1, 1, None),
    ]
    assert horarium.score(plan).violations == ()
