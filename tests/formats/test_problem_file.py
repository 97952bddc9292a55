import json
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import horarium
from horarium.domain.rules import CATALOGUE
from horarium.formats.presets import shipped_presets
from tests.random_problems import Maker

SECTION = "sections: [{id: s, hours: 4}]\n"


@pytest.fixture
def load(tmp_path):
    def write_and_load(content):
        path = tmp_path / "p.yaml"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return horarium.load(path)

    return write_and_load


@pytest.fixture
def faults(load):
    def faults_of(content):
        with pytest.raises(horarium.InputError) as caught:
            load(content)
        assert all(fault.file.endswith(".yaml") for fault in caught.value.faults)
        return [(fault.line, fault.message) for fault in caught.value.faults]

    return faults_of


def test_all_errors_come_at_once_with_line_cause_and_suggestion(faults):
    assert faults(
        """preset: ufes
rules: {teacher_idel: 2, teacher_span: hard}
teachers:
  - {id: ana, must_teach: [calcul], unavailable: [Fry]}
  - {id: ana, role: haed}
cohorts: [{id: eng-1}]
sections:
  - {id: s1, area: calculo, hours: 0, cohorts: [eng1]}
  - {id: s2, hour: 4}
  - {id: s3, lessons: [{length: 7}], shift: nigth}
  - {id: s4, hours: -2, hours: 4}
pins: [{section: s1, teacher: anna}]
"""
    ) == [
        (2, 'rules: unknown rule "teacher_idel". Did you mean "teacher_idle"?'),
        (2, "rule teacher_span, weight: this rule cannot be hard. Give it a number, or turn it off."),
        (
            4,
            'teacher ana, must_teach: unknown section, discipline or area "calcul". Did you mean "calculo"?',
        ),
        (4, 'teacher ana, unavailable: "Fry" names no day or slot of the calendar. Did you mean "Fri"?'),
        (5, 'teacher ana: duplicate id "ana"; the first is on line 4.'),
        (5, 'teacher ana, role: unknown role "haed". Did you mean "head"?'),
        (8, 'section s1, hours: must be more than 0, not "0".'),
        (8, 'section s1, cohorts: unknown cohort "eng1". Did you mean "eng-1"?'),
        (9, 'section s2: unknown key "hour". Did you mean "hours"?'),
        (9, "section s2: it needs `hours` or `lessons`."),
        (10, 'section s3, shift: unknown value "nigth". Did you mean "night"?'),
        (
            10,
            "section s3, lesson 0, length: a lesson of 7 slots is longer than any shift; "
            "the longest has 6 slots.",
        ),
        (11, '"hours" is given twice; the first is on line 11.'),
        (11, 'section s4, hours: must be more than 0, not "-2".'),
        (12, 'pin, teacher: unknown teacher "anna". Did you mean "ana"?'),
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "the file is empty"),
        ("- a\n- b", "is not a problem"),
        ("format: 2\n" + SECTION, "this release reads format 1"),
        ("preset: ufse\n" + SECTION, 'Did you mean "ufes"?'),
        (SECTION, "Give a calendar, or name a preset"),
        ("preset: ufes\n", "sections: the problem has none"),
        ("preset: ufes\nsections: [{id: s", "not valid YAML"),
        ("preset: ufes\nsections:\n\t- id: s", "indented with a tab"),
        ("preset: ufes\n" + SECTION + "---\nname: x", "a second document"),
        ("preset: ufes\nrules: [conflict]\n" + SECTION, "rules: must be a record"),
        ("preset: ufes\nrules: {conflict: -1}\n" + SECTION, "must be at least 0"),
        ("preset: ufes\nrules: {conflict: .nan}\n" + SECTION, "must be a number"),
        ("preset: ufes\nrules: {conflict: hrad}\n" + SECTION, 'Did you mean "hard"?'),
        ("preset: ufes\nrules: {conflict: {weight: 1, only: [s]}}\n" + SECTION, 'unknown key "only"'),
        ("preset: ufes\nrules: {teacher_idle: {only: []}}\n" + SECTION, "needs a weight"),
        ("preset: ufes\nrules: {day_pairs: 1}\n" + SECTION, "needs its `pairs`"),
        ("preset: ufes\nsplits: {4: [{lengths: [2, 3]}]}\n" + SECTION, "add up to 5, not 4"),
        ("preset: upe\nsplits: {4: [[4]]}\n" + SECTION, "longer than any shift"),
        ("preset: ufes\nsections: [{id: s, hours: 3, lessons: [2]}]", "its lessons add up to 2"),
        ("preset: ufes\nsections: [{id: s, hours: 2, students: 1.000}]", "thousands or decimals"),
        ('preset: ufes\nsections: [{id: "s\\e[0m", hours: 2}]', "control characters"),
        ("preset: ufes\nconflicts: [[s, s]]\n" + SECTION, "two different sections"),
        ("preset: ufes\npins: [{section: s}]\n" + SECTION, "pins nothing"),
        ("preset: ufes\npins: [{section: s, lesson: 2, times: Mon}]\n" + SECTION, "at most 2 lessons"),
        (
            "preset: ufes\nteachers: [{id: a, must_teach: s}, {id: b, must_teach: s}]\n" + SECTION,
            "a and b must each",
        ),
        ("preset: ufes\ncalendar: {timezone: America/SaoPaulo}\n" + SECTION, '"America/Sao_Paulo"?'),
        ("preset: ufes\ncalendar: {holidays: [01/02/2027]}\n" + SECTION, "year-month-day"),
        (
            "calendar: {days: [a], slots: [{id: x, start: 8h, end: 9h}, {id: y, start: 7h30, end: 10h}]}\n"
            + SECTION,
            "before x does",
        ),
    ],
)
def test_bad_input_names_its_cause(faults, text, cause):
    ((_, message),) = faults(text)
    assert cause in message


def bomb():
    levels = [f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]" for n in range(1, 12)]
    return "\n".join(["a0: &a0 [x]", *levels])


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: "#" * (20 * 1024 * 1024 + 1), "20 MB"),
        (lambda: "sections:\n" + "- s\n" * 20_001, "20,000 sections"),
        (lambda: f"preset: upe\ncalendar: {{days: {list(range(15))}}}\n" + SECTION, "14 days"),
        (lambda: f"calendar: {{days: [d], slots: {[{'id': n} for n in range(65)]}}}\n" + SECTION, "64 slots"),
        (bomb, "aliases expand"),
        (lambda: "a: &a [*a]", "names nothing that ends before it"),
        (lambda: "a: " + "[" * 100_000, "nest"),
        (lambda: "a: " + "[" * 40 + "]" * 40, "nested more than"),
        (
            lambda: "a0: &a0 x\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}]\n" for n in range(50)),
            "nested more than",
        ),
        (lambda: b"GIF89a\x00\x00" + bytes(range(1, 120)), "not a text file"),
        (lambda: "name: Cálculo\n".encode() + "x: Álgebra".encode("cp1252"), "mixes encodings"),
    ],
)
def test_oversized_and_runaway_files_are_refused(faults, make, cause):
    ((_, message),) = faults(make())
    assert cause in message


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_every_encoding_reads_alike(load, small, encoding):
    text = small.read_text("utf-8")
    assert load(text.replace("\n", "\r\n").encode(encoding)) == horarium.load(small)


def test_composed_and_decomposed_accents_are_one_id(load):
    decomposed = unicodedata.normalize("NFD", "joão")
    problem = load(
        f"preset: upe\nteachers: [{decomposed}]\nsections: [{{id: s, hours: 1, teachers: [joão]}}]"
    )
    assert problem.sections["s"].teachers == tuple(problem.teachers) == ("joão",)


def test_ids_stay_the_text_that_was_typed(load):
    problem = load(
        "preset: upe\nrooms: [{id: 007}, {id: NO}, {id: 14:00}, {id: 1.10}, {id: null}]\n" + SECTION
    )
    assert list(problem.rooms) == ["007", "NO", "14:00", "1.10", "null"]


def test_anchors_and_merge_keys_work(load):
    problem = load("preset: ufes\nsections:\n- &a {id: a, hours: 4, shift: noite}\n- {<<: *a, id: b}")
    assert (problem.sections["b"].hours, problem.sections["b"].shift) == (4, "night")


def test_the_file_merges_over_its_preset_key_by_key(load):
    problem = load(
        """preset: ufes
hour_factor: 2
roles: {head: {max_hours: 8}}
splits: {4: [[1, 3]]}
rules:
  day_gap: 5
  cohort_one_shift: off
  teacher_days: [{weight: hard}, {max: 2, only: [b]}]
teachers: [{id: a, role: head, unavailable: [Fri]}, {id: b, min_hours: 2}]
"""
        + SECTION
    )
    head, regular = problem.teachers.values()
    (day_gap,) = problem.settings_of("day_gap")
    assert (head.min_hours, head.max_hours, regular.min_hours, regular.max_areas) == (4, 8, 2, 3)
    assert problem.calendar.labels(head.unavailable) == ["Mon T2-T5", "Wed M3-M6", "Thu T3-T6", "Fri"]
    assert (day_gap.weight, day_gap.min, day_gap.max, day_gap.hours) == (5, 2, 3, {4, 5})
    assert [(s.is_hard, s.max, s.only) for s in problem.settings_of("teacher_days")] == [
        (True, 4, None),
        (True, 2, {"b"}),
    ]
    assert not problem.settings_of("cohort_one_shift")
    assert [split.lengths for split in problem.sections["s"].splits] == [(3, 1)]
    assert problem.hour_factor == 2


def test_a_preset_can_be_a_file_beside_the_problem_but_not_for_a_mapping(load, tmp_path):
    (tmp_path / "ours.yaml").write_text("calendar: {days: [seg], slots: [{id: a}]}\nrules: {teacher_idle: 4}")
    assert load("preset: ours.yaml\n" + SECTION).settings[0].weight == 4
    with pytest.raises(horarium.InputError, match="unknown preset"):
        horarium.load({"preset": str(tmp_path / "ours.yaml"), "sections": [{"id": "s", "hours": 1}]})


@pytest.mark.parametrize("preset", ["itc2007", "uerj", "ufes", "ufrgs", "upe"])
def test_every_shipped_preset_loads_without_warnings(load, preset):
    calendar = "calendar: {days: [d0], slots: [{id: p0}]}\n" * (preset == "itc2007")
    problem = load(f"preset: {preset}\n{calendar}{SECTION}")
    assert preset in shipped_presets()
    assert problem.settings
    assert problem.warnings == ()


def test_data_that_only_an_off_rule_reads_gets_a_warning(load):
    problem = load(
        "preset: ufes\nrules: {teacher_avoid: off}\nteachers: [{id: t, avoid: [Fri]}]\n"
        "sections: [{id: a, hours: 2}, {id: b, hours: 2}]\nconflicts: [[a, b]]"
    )
    assert [(w.line, w.message.split("`")[1]) for w in problem.warnings] == [
        (5, "conflict"),
        (3, "teacher_avoid"),
    ]


def test_preset_times_that_a_changed_calendar_lacks_are_left_out_with_a_warning(load):
    problem = load("preset: ufes\ncalendar: {days: [Mon, Tue, Wed]}\n" + SECTION)
    assert '"Thu T3-T6" names no day or slot' in problem.warnings[0].message


def paths(value, path=()):
    yield path
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from paths(value[key], (*path, key))


JUNK = st.sampled_from(
    [None, "", "x", -1, 0, 1e300, True, [], [[]], [None], {}, {"id": None}, "Mon-", ["s0", {}], "²"]
)


@settings(max_examples=300, deadline=None, derandomize=True, database=None)
@given(st.integers(0, 5), st.data(), JUNK)
def test_junk_in_any_field_loads_or_is_an_input_error(seed, data, junk):
    maker = Maker(seed)
    maker.problem(dict.fromkeys(CATALOGUE, False), relations=1)
    document = json.loads(json.dumps(maker.data | {"preset": "ufes"}))
    *parents, last = data.draw(st.sampled_from(list(paths(document))[1:]))
    holder = document
    for key in parents:
        holder = holder[key]
    holder[last] = junk
    try:
        assert horarium.load(document).sections
    except horarium.InputError as error:
        assert error.faults


def test_lettered_slots_without_times_still_take_a_lesson_longer_than_their_shifts():
    calendar = {"days": ["Mon"], "slots": [{"id": name} for name in ("M1", "M2", "T1", "T2")]}
    short, long = (
        horarium.load({"calendar": calendar, "sections": [{"id": "s", "lessons": [n]}]}) for n in (2, 3)
    )
    assert (short.calendar.across_shifts, short.warnings) == (False, ())
    assert long.calendar.across_shifts
    assert "longer than any shift" in long.warnings[0].message
