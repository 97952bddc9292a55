import json
from pathlib import Path

import pytest

import horarium as library
from horarium.formats.scenario_file import read_scenarios
from tests.brute_force import assignments, valid
from tests.random_problems import Maker, rules_of
from tests.tiny_terms import tiny_term

SAMPLES = Path(__file__).parents[1] / "samples"


def test_scenarios_are_set_beside_the_base_and_saved(horarium, small, tmp_path):
    done = horarium("whatif", small, SAMPLES / "scenarios-1.yaml", "--time-limit", 600, "--method", "exact")
    entries = json.loads((tmp_path / "out/comparison.json").read_bytes())
    base, leave, hire, research, impossible, lab = entries
    assert done.returncode == 0
    assert [entry["feasible"] for entry in entries] == [True, True, True, True, False, True]
    assert (base["name"], "ana" in leave["teachers"], hire["teachers"]["new"]["hours"]) == ("base", False, 4)
    assert research["teachers"]["bruno"]["workload"] == 20 + 2.5 * research["teachers"]["bruno"]["hours"]
    assert "6 hours of Cálculo I (CALC1-M) can go only to Ana" in impossible["message"]
    assert lab["changes"]["changes"] == []  # many plans tie, and the base's is among them
    assert "Ana on leave" in done.stdout
    gone, new = ({e["teacher"]: e for e in entry["effects"]} for entry in (leave, hire))
    assert (gone["ana"]["after"], gone["ana"]["hours"]) == (None, -base["teachers"]["ana"]["hours"])
    assert (new["new"]["before"], new["new"]["hours"], lab["effects"]) == (None, 4, [])
    assert "More hours: new +4" in done.stdout
    assert "More hours: new +4" in (tmp_path / "out/comparison.html").read_text("utf-8")
    assert horarium("check", f"out/{hire['problem']}", f"out/{hire['plan']}").returncode == 0
    assert horarium("solve", small, "--from", f"out/{hire['plan']}", "--until", 1).returncode == 0


def test_each_scenario_reaches_its_own_least_cost_whatever_the_bound_of_the_base():
    scenarios = [
        {"name": "pin", "add": {"pins": [{"section": "s0", "not_teacher": "t0"}]}},
        {"name": "unpin", "remove": {"pins": ["s1"]}},
        {"name": "later", "set": {"rules": {"teacher_idle": 3}}},
        {"name": "leave", "remove": {"teachers": ["t2"]}},
        {"name": "weight", "set": {"rules": {"lowest_load": 90}}},
    ]
    for seed in range(3):
        data = tiny_term(seed, sections=3) | {"pins": [{"section": "s1", "not_teacher": "t1"}]}
        data["rules"]["lowest_load"] = 20
        outcomes = library.whatif(library.load(data), scenarios, until=1, threads=1, time_limit=600)
        for outcome in outcomes:
            every = list(valid(assignments(outcome.problem)))
            least = min((library.score(each).cost for each in every), default=None)
            assert (
                (outcome.plan and outcome.plan.run.bound) == (outcome.plan and outcome.plan.run.cost) == least
            )
            if outcome.changes:  # no plan with the same cost under each rule is nearer to the base
                ties = (
                    each for each in every if library.score(each).rules == library.score(outcome.plan).rules
                )
                assert len(outcome.changes) == min(len(library.diff(outcomes[0].plan, tie)) for tie in ties)


@pytest.mark.parametrize(
    ("scenario", "cause"),
    [
        ({"remove": {"teachers": ["davy"]}}, 'unknown teacher "davy". Did you mean "davi"'),
        ({"set": {"teachers": {"ana": {"extra_hour": 2}}}}, 'unknown key "extra_hour"'),
        ({"set": {"rules": {"lowest_lod": 2}}}, 'unknown rule "lowest_lod"'),
        ({"set": {"teachers": ["ana"]}}, "give each id with the fields"),
        ({"add": {"teacher": [{"id": "x"}]}}, 'unknown key "teacher"'),
        ({"add": {"teachers": [{"id": "ana"}]}}, 'duplicate id "ana"'),
        ({"add": {"pins": [{"section": "ALG", "teacher": "zed"}]}}, 'unknown teacher "zed"'),
        ({"drop": {}}, 'unknown key "drop"'),
        ({"name": "Fine"}, "already taken"),
    ],
)
def test_a_faulty_scenario_is_refused_before_anything_runs(small, scenario, cause):
    steps = []
    with pytest.raises(library.InputError, match=f"scenario .*{cause}"):
        library.whatif(
            library.load(small), [{"name": "fine"}, {"name": "bad"} | scenario], progress=steps.append
        )
    assert steps == []


@pytest.mark.parametrize("kind", ["teachers", "cohorts", "rooms", "sections"])
def test_any_record_can_be_removed_whatever_refers_to_it(kind):
    for seed in range(25):
        maker = Maker(seed, sections=4)
        problem = maker.problem(dict.fromkeys(rules_of(1, 2, 3), False), open_share=0.5, relations=0.9)
        for name in getattr(problem, kind):
            (scenario,) = read_scenarios(problem, [{"name": "less", "remove": {kind: [name]}}])
            assert list(getattr(scenario.problem, kind)) == [
                each for each in getattr(problem, kind) if each != name
            ]


def test_a_scenario_keeps_the_parameters_of_a_rule_that_it_reweighs():
    data = {"preset": "ufes", "rules": {"teacher_days": {"max": 2}}, "sections": [{"id": "s", "hours": 2}]}
    (scenario,) = read_scenarios(
        library.load(data), [{"name": "soft", "set": {"rules": {"teacher_days": 7}}}]
    )
    (setting,) = scenario.problem.settings_of("teacher_days")
    assert (setting.weight, setting.max) == (7, 2)


def test_a_problem_is_saved_with_the_pins_added_since(small, tmp_path):
    plan = library.solve(
        library.load(small), until=1, pins=["ALG:times=Tue T1-T3,Thu"], forbids=["EST:room=A101"]
    )
    library.save_problem(plan.problem, tmp_path / "again.yaml")
    assert library.load(tmp_path / "again.yaml") == plan.problem
