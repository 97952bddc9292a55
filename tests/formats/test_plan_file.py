import json
import os
from pathlib import Path

import pytest

import horarium
from horarium.domain.plans import up_to
from horarium.formats.plan_file import read_plan

SAMPLES = Path(__file__).parent.parent / "samples"


@pytest.fixture
def problem():
    return horarium.load(SAMPLES / "problem-1.yaml")


@pytest.fixture
def plan(problem):
    return horarium.load_plan(problem, SAMPLES / "plan-1.json")


@pytest.fixture
def edited(tmp_path):
    def edit(old, new):
        text = (SAMPLES / "plan-1.json").read_text("utf-8")
        assert old in text
        (tmp_path / "plan.json").write_text(text.replace(old, new, 1), "utf-8")
        return tmp_path / "plan.json"

    return edit


def test_the_samples_of_format_1_open_whole_and_score_as_when_they_were_saved(problem, plan):
    assert problem.warnings == ()
    assert horarium.score(plan).to_dict() == json.loads((SAMPLES / "plan-1.json").read_bytes())["score"]


@pytest.mark.parametrize("phase", [1, 2, 3])
def test_a_plan_of_each_phase_comes_back_the_same(problem, plan, tmp_path, phase):
    horarium.save_plan(up_to(plan, phase), tmp_path / "new" / "plan.json")
    data = json.loads((tmp_path / "new" / "plan.json").read_bytes())
    assert ("lessons" in data, "room" in data.get("lessons", [{}])[0]) == (phase > 1, phase > 2)
    assert horarium.load_plan(problem, tmp_path / "new" / "plan.json") == up_to(plan, phase)


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ('"CALC1-A": ["t1"]', '"CALC1-A": ["t11"]', 4, 'unknown teacher "t11". Did you mean "t1"?'),
        ('"CALC1-A": ["t1"]', '"CALC1A": ["t1"]', 4, 'unknown section "CALC1A". Did you mean "CALC1-A"?'),
        ('"room": "A101"', '"room": "A110"', 11, 'unknown room "A110"'),
        ('"day": "Mon"', '"day": "Sun"', 11, '"Sun" names no day'),
        ('"length": 2', '"lenght": 2', 11, 'Did you mean "length"?'),
        ('"format": 1,', '"format": 1', 3, "not valid JSON"),
        ('"TCC": ["t2"]', '"TCC": ["t2"],', 8, "no comma after the last entry"),
        ('"format": 1,', '"format": 7,', 2, "this release reads format 1"),
        ('"TCC": [', '"ALG": [', 8, '"ALG" is given twice'),
    ],
)
def test_a_faulty_plan_names_the_line_and_cause(problem, edited, old, new, line, cause):
    with pytest.raises(horarium.InputError) as caught:
        horarium.load_plan(problem, edited(old, new))
    (fault,) = caught.value.faults
    assert fault.line == line
    assert cause in fault.message


def test_a_plan_for_another_problem_is_said_to_be_that(small):
    with pytest.raises(horarium.InputError, match="made for another problem"):
        horarium.load_plan(horarium.load(small), SAMPLES / "plan-1.json")


def test_a_plan_with_lessons_missing_is_read_and_not_feasible(problem, tmp_path):
    data = json.loads((SAMPLES / "plan-1.json").read_bytes())
    del data["lessons"][0]
    (tmp_path / "plan.json").write_text(json.dumps(data, indent="\t"))
    assert not horarium.score(horarium.load_plan(problem, tmp_path / "plan.json")).feasible


def test_an_outdated_plan_still_knows_what_the_problem_no_longer_has(problem, plan, edited):
    outdated, warnings = read_plan(problem, edited('"CALC1-A": ["t1"]', '"CALC1-A": ["gone"]'), True)
    assert [change.message for change in horarium.diff(outdated, plan)] == ["CALC1-A goes from gone to t1."]
    assert outdated.lessons == plan.lessons
    assert [warning.message for warning in warnings] == ['the problem no longer has teacher "gone".']


def test_a_failed_write_leaves_the_earlier_plan_whole(plan, tmp_path, monkeypatch):
    (tmp_path / "plan.json").write_text("earlier")

    def disk_full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(horarium.InputError, match="No space left"):
        horarium.save_plan(plan, tmp_path / "plan.json")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("plan.json", "earlier")]
