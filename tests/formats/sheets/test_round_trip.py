import random
from pathlib import Path

import pandas as pd
import pytest

import horarium as library
from tests.random_problems import Maker, rules_of

SAMPLES = Path(__file__).parents[2] / "samples"
AWKWARD = [
    "a, b",
    'say "hi"',
    "007",
    "101.0",
    "1,5",
    "=1+1",
    "-",
    "none",
    "x; y",
    "'q",
    "@ç",
    "a: 2",
    "N e M",
    "Sim",
    "(a)",
    "A+B",
]


def renamed(value, names):
    if isinstance(value, dict):
        return {names.get(key, key): renamed(item, names) for key, item in value.items()}
    return (
        [renamed(item, names) for item in value]
        if isinstance(value, list | tuple)
        else names.get(value, value)
    )


def random_problem(seed):
    """Every field, with ids that a spreadsheet or a list in a cell could mangle."""
    maker = Maker(seed, sections=5)
    maker.problem(dict.fromkeys(rules_of(1, 2, 3), False) | {"day_gap": True}, open_share=0.5, relations=0.8)
    plain = [name for names in maker.ids.values() for name in names] + ["d0", "a0", "computer", "north"]
    names = (
        dict(zip(maker.some(plain, 16, 16), AWKWARD, strict=True)) | {"a1": "Área", "a2": "area"}
        if seed % 3
        else {}
    )
    data = renamed(maker.data, names) | {"name": "=Term 1", "joint": bool(seed % 2), "hour_factor": 1.125}
    data["calendar"] |= {
        "term": {"start": "2027-03-01", "end": "2027-07-02"},
        "holidays": ["2027-04-02", "2027-05-01"],
        "timezone": "America/Recife",
    }
    data["roles"] = {
        "head": {
            "max_hours": 5,
            "min_hours": 1,
            "max_areas": 2,
            "balanced": False,
            "fill": True,
            "unavailable": ["Mon"],
        }
    }
    data["teachers"][0] |= {"role": "head", "name": "+Zé, o 1º"}
    data["sections"].append({"id": "fixed", "times": ["24M12", "Tue 14:00-15:00"], "teachers": []})
    data["sections"].append({"id": "placed", "lessons": [{"length": 2, "at": ["Thu N1"]}, {"at": "Mon M1"}]})
    return library.load(data)


@pytest.mark.parametrize("lang", ["en", "pt-BR"])
@pytest.mark.parametrize("name", ["term.xlsx", "term", "term.yaml"])
def test_random_problems_come_back_the_same(tmp_path, name, lang):
    for seed in random.Random(name + lang).sample(range(1000), 10):  # other problems for each format
        problem = random_problem(seed)
        library.save_problem(problem, tmp_path / name, lang=lang)
        again = library.load(tmp_path / name)
        for field in (
            "calendar",
            "teachers",
            "cohorts",
            "rooms",
            "sections",
            "settings",
            "conflicts",
            "links",
            "pins",
        ):
            assert getattr(again, field) == getattr(problem, field), (seed, field)
        assert again == problem
        assert len(again.warnings) == len(problem.warnings)


@pytest.mark.parametrize("sample", ["problem-1.xlsx", "problem-1-csv"])
def test_the_samples_of_format_1_open_whole(sample):
    assert library.load(SAMPLES / sample) == library.load(SAMPLES / "problem-1.yaml")


def test_convert_goes_all_the_way_round(horarium, tmp_path):
    steps = [SAMPLES / "problem-1.yaml", "a.xlsx", "b", "c.yaml"]
    assert [horarium("convert", *steps[n : n + 2]).returncode for n in range(3)] == [0, 0, 0]
    assert library.load(tmp_path / "c.yaml") == library.load(steps[0])
    assert "cannot be written as" in horarium("convert", "c.yaml", "d.ods").stderr
    assert "outros arquivos CSV" in horarium("convert", "c.yaml", "b", "--lang", "pt").stderr


@pytest.mark.parametrize("lang", ["en", "pt-BR"])
@pytest.mark.parametrize("preset", ["ufes", "ufrgs", "uerj", "upe", "itc2007"])
def test_a_starter_solves_as_it_stands(tmp_path, preset, lang):
    from horarium.cli.files import run_init
    from horarium.cli.terminal import Terminal

    for name in ("start.xlsx", "start.yaml"):
        with Terminal(lang=lang) as terminal:
            run_init(terminal, tmp_path / name, preset)
    problem = library.load(tmp_path / "start.xlsx")
    assert (problem, problem.warnings) == (library.load(tmp_path / "start.yaml"), ())
    assert library.solve(problem, time_limit=600).phase == 3


def test_a_starter_has_notes_and_lists_and_replaces_nothing(horarium, tmp_path):
    from openpyxl import load_workbook

    assert [horarium("init", "t.xlsx", "--lang", "pt-BR").returncode for _ in range(2)] == [0, 2]
    book = load_workbook(tmp_path / "t.xlsx")
    assert all(cell.comment for sheet in book for cell in sheet[1])
    assert '"manhã,tarde,noite,diurno,qualquer"' in [
        v.formula1 for v in book["Turmas"].data_validations.dataValidation
    ]
    assert book["Regras"].max_row == 44


def test_a_problem_is_built_from_data_frames():
    sections = pd.DataFrame(
        {"id": [101, 102], "hours": [4, 2], "students": [30, None], "cohorts": [["a, b"], None]}
    )
    teachers = pd.DataFrame({"1st choice": ["101"], "max_hours": [8.0]}, index=pd.Index(["ana"], name="id"))
    framed = library.load({"preset": "ufes", "cohorts": ["a, b"], "sections": sections, "teachers": teachers})
    records = [{"id": "101", "hours": 4, "students": 30, "cohorts": ["a, b"]}, {"id": "102", "hours": 2}]
    staff = [{"id": "ana", "prefers": ["101"], "max_hours": 8}]
    assert framed == library.load(
        {"preset": "ufes", "cohorts": ["a, b"], "sections": records, "teachers": staff}
    )
