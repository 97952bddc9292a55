import pytest

from horarium.domain.entities import Link, Need
from horarium.formats.scenario_file import read_scenarios
from tests.formats.terms import load, only_fault, placed, section, together


def test_teachers_as_shares_and_on_lessons():
    shared = section(hours=2, teachers={"ana": "1,5", "bia": 0.5})
    assert (shared.teachers, shared.shares) == (("ana", "bia"), {"ana": 1.5, "bia": 0.5})
    assert section(lessons=[{"teachers": "ana"}, {}]).is_open
    assert section(lessons=[{"teachers": "ana"}, {"teachers": []}]).teachers == ()


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"teachers": {"ana": -1}}, 'section A, teachers, ana: must be at least 0, not "-1".'),
        ({"teachers": {"anna": 1}}, 'section A, teachers: unknown teacher "anna". Did you mean "ana"?'),
        (
            {"teacher_count": 4},
            "section A, teacher_count: it asks for 4 teachers, but only ana, bia and caio",
        ),
        ({"teacher_count": 2, "teachers": "ana"}, "section A, teacher_count: it says how many teachers"),
    ],
)
def test_bad_teachers(fields, message):
    assert only_fault({"hours": 2, **fields}).startswith(message)


def test_no_more_must_teach_a_class_than_it_takes():
    both = [{"id": "ana", "must_teach": "A"}, {"id": "bia", "must_teach": ["A", "B"]}]
    problem = load({"hours": 1, "teacher_count": 2}, {"hours": 1}, teachers=both)
    assert problem.obliged_to(problem.sections["A"]) == ["ana", "bia"]
    one_each = [{"id": "ana", "must_teach": "A"}, {"id": "bia", "must_teach": "B"}]
    message = only_fault({"hours": 1}, {"hours": 1}, teachers=one_each, links=together("A B"))
    assert "must each teach section A + B, which takes one teacher" in message


def test_a_teachers_lists_may_name_what_is_not_offered():
    ana = {
        "id": "ana",
        "prefers": ["TOPO", "CALC"],
        "can_teach": ["CALK"],
        "wants": "Mon M1",
        "needs": "ramp",
    }
    problem = load({"hours": 1, "area": "CALC"}, teachers=[ana], rules={"preference": 1})
    teacher, offered = problem.teachers["ana"], problem.sections["A"]
    assert (teacher.rank(offered), teacher.can(offered)) == (1, False)
    assert (teacher.wants, teacher.needs) == ({(0, 0)}, (Need("ramp"),))
    first, second, third = (warning.message for warning in problem.warnings)
    assert '"TOPO" is offered this term' in first and 'Did you mean "CALC"?' in second
    assert "the rule `teacher_avoid` is off" in third


def test_a_whole_join_passes_on_times_teachers_and_shares():
    given = {"times": "Wed M1, Mon 8:30-10:30", "teachers": {"ana": 1, "bia": 2}}
    problem = load({"hours": 3}, {"lessons": [2, 1]}, given, links=together("A B", "B C"))
    for own in problem.sections.values():
        assert (placed(own), own.lessons[0].clock, own.hours) == ([(0, 0, 3), (2, 0, 1)], (510, 630), 3)
        assert (own.teachers, own.shares, own.splits) == (("ana", "bia"), {"ana": 1, "bia": 2}, ())


def test_a_whole_join_passes_on_a_lessons_teachers():
    given = {"teachers": "ana", "lessons": [1, {"teachers": "bia"}]}
    taken = load({"hours": 2}, given, links=together("A B")).sections["A"]
    assert (taken.teachers, [spec.teachers for spec in taken.lessons]) == (("ana",), [None, ("bia",)])


def test_a_whole_join_passes_on_patterns_and_the_number_of_teachers():
    stating = {"patterns": ["2M12", "3M12"], "teacher_count": 2}
    first, second = load({"hours": 2}, stating, links=together("A B"), patterns={2: "4M12"}).sections.values()
    assert (first.patterns, first.teacher_count) == (second.patterns, 2) and len(first.patterns) == 2


def test_single_lessons_are_joined_by_number_or_by_a_bare_id():
    problem = load({"hours": 3}, {"times": "3M1"}, links=together("A#1 B"), splits={3: [[2, 1]]})
    assert problem.links == (Link("together", ("A", "B"), (1, 0)),)
    assert [(spec.length, spec.at) for spec in problem.sections["A"].lessons] == [(2, None), (1, {(1, 0)})]


@pytest.mark.parametrize(
    ("first", "second", "links", "cause"),
    [
        ({"hours": 2}, {"hours": 3}, ["A B"], "different hours (A: 2; B: 3)"),
        ({"lessons": [2]}, {"lessons": [1, 1]}, ["A B"], "different lengths (A: 2; B: 1+1)"),
        ({"lessons": [2]}, {"lessons": [1]}, ["A B"], "different lengths (A#0: 2 slots; B#0: 1 slot)"),
        ({"hours": 1, "weeks": "odd"}, {"hours": 1}, ["A B"], "weeks (A: odd weeks; B: every week)"),
        ({"times": "2M1 (odd)"}, {"times": "2M1 (even)"}, ["A#0 B#0"], "A#0: odd weeks; B#0: even weeks"),
        ({"times": "2M1"}, {"times": "3M1"}, ["A B"], "different times (A#0: Mon M1; B#0: Tue M1)"),
        ({"times": "2M1"}, {"times": "Mon 8:10-9:00"}, ["A B"], "B#0: Mon 08:10–09:00"),
        ({"lessons": [{"at": "Mon"}]}, {"lessons": [{"at": "Tue"}]}, ["A B"], "different times"),
        ({"patterns": "2M1"}, {"patterns": "3M1"}, ["A B"], "different patterns"),
        ({"patterns": "2M1"}, {"times": "3M1"}, ["A B"], "A must take one of its patterns"),
        ({"patterns": ["2M1", "3M1"]}, {"hours": 1}, ["A#0 B#0"], "List its `lessons`"),
        ({"lessons": [1, 1]}, {"hours": 1}, ["A#0 B#0", "A#1 B#0"], "two are of the same section"),
        ({"lessons": [1, 1]}, {"hours": 1}, ["A B#0"], "say which lesson of A"),
        ({"lessons": [1, 1]}, {"hours": 1}, ["A#2 B#0"], "A has at most 2 lessons"),
        ({"hours": 1}, {"hours": 1}, ["A#0 D#0"], 'unknown section "D"'),
        ({"hours": 1, "teacher_count": 2}, {"hours": 1, "teacher_count": 3}, ["A B"], "numbers of teachers"),
        ({"hours": 1, "teacher_count": 2}, {"hours": 1, "teachers": "ana"}, ["A B"], "its teachers given"),
    ],
)
def test_joined_sections_that_disagree(first, second, links, cause):
    message = only_fault(first, second, links=together(*links))
    assert message.startswith("link") and cause in message


def test_a_faulty_section_is_not_also_blamed_for_its_link():
    assert only_fault({"hours": "many"}, {"hours": 2}, links=together("A B")).startswith("section A, hours")


def changed(problem, **changes):
    return read_scenarios(problem, [{"name": "x", **changes}])[0].problem


def test_removing_a_teacher_leaves_no_share_or_lesson_of_theirs():
    sections = [{"teachers": {"ana": 1, "bia": 1}}, {"teachers": {"ana": 2}}]
    problem = load(*({"hours": 2, **own} for own in sections), {"lessons": [{"teachers": "ana"}]})
    without = changed(problem, remove={"teachers": ["ana"]})
    shared, alone, by_lesson = without.sections.values()
    assert (shared.shares, alone.is_open, by_lesson.is_open) == ({"bia": 1}, True, True)
    assert len(without.warnings) == 2


def test_removing_a_section_takes_its_lessons_out_of_links():
    problem = load(*[{"lessons": [1, 1]}] * 3, links=together("A#0 B#0 C#0", "A#1 B#1"))
    assert changed(problem, remove={"sections": ["A"]}).links == (Link("together", ("B", "C"), (0, 0)),)
    assert changed(problem, remove={"links": ["C"]}).links == (Link("together", ("A", "B"), (1, 1)),)


def test_a_scenario_sets_the_keys_of_real_terms():
    settings = {"accept_given": True, "patterns": {2: ["2M12"]}, "calendar": {"weeks": 4}}
    problem = changed(load({"hours": 2}), set=settings | {"sections": {"A": {"weeks": "1"}}})
    own = problem.sections["A"]
    assert (problem.accept_given, len(own.patterns), own.load_hours) == (True, 1, 0.5)
