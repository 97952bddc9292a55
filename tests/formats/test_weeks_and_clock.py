import pytest

import horarium
from horarium.formats.relations_reader import parse_pins
from tests.formats.terms import EVEN, ODD, load, only_fault, placed, section, slots


@pytest.mark.parametrize(
    ("typed", "options"),
    [
        *((word, [ODD]) for word in ("odd", "Ímpar", "semanas ímpares", "Quinzenal I", "odd weeks")),
        *((word, [EVEN]) for word in ("even", "par", "quinzenal II", "pares")),
        *((word, [ODD, EVEN]) for word in ("quinzenal", "ímpar ou par", {"one_of": ["odd", "even", "odd"]})),
        *((word, [{2, 3, 4}]) for word in ("2-4", "2 a 4", "semanas 2–4", "2, 3 e 4", [2, "3-4"])),
        *((word, []) for word in ("semanal", "1-8", ["odd", "even"], "todas as semanas")),
        (3, [{3}]),
        ("2027-03-07..2027-03-15", [{1, 2, 3}]),
        ("08/03/2027 - 02/04/2027", [{2, 3, 4, 5}]),
        ({"one_of": ["1-4", [5, 8]]}, [{1, 2, 3, 4}, {5, 8}]),
    ],
)
def test_weeks_as_people_type_them(typed, options):
    assert list(section(hours=2, weeks=typed).weeks) == options


@pytest.mark.parametrize(
    ("typed", "cause"),
    [
        ("5-9", "there is no week 9: the term has weeks 1 to 8."),
        (0, "there is no week 0"),
        ([], "leaves no week"),
        ({"one_of": []}, "leaves no week"),
        ({"one_of": ["odd", []]}, "leaves no week"),
        ({"oneof": ["odd"]}, 'Did you mean "one_of"?'),
        ("4-2", "ends before it starts"),
        ("sometimes", "names no weeks"),
        ([[1, 2]], "one by one"),
        ("2027-04-01..2027-05-30", "goes beyond the term"),
        ("03/15/2027 - 04/20/2027", "the day is first"),
    ],
)
def test_bad_weeks_name_their_place_and_cause(typed, cause):
    message = only_fault({"hours": 2, "weeks": typed})
    assert message.startswith("section A, weeks") and cause in message


def test_dates_need_a_term():
    assert "need the calendar's `term`" in only_fault({"times": "2M1 (2027-03-08)"}, calendar={"term": None})


@pytest.mark.parametrize(("calendar", "weeks"), [({}, 8), ({"weeks": 6}, 6), ({"term": None}, 15)])
def test_the_weeks_are_stated_or_counted(calendar, weeks):
    assert load({"hours": 1}, calendar=calendar).calendar.weeks == weeks


@pytest.mark.parametrize(
    ("times", "weeks", "warnings"),
    [
        ("segunda das 8:00 às 10:00, quinzenal I; quarta das 8:00 às 10:00, semanal", [[ODD], []], 0),
        ("2M12, 4M12 quinzenal II", [[], [EVEN]], 0),
        ("2M12; 4M12, quinzenal II", [[], [EVEN]], 0),
        (["2M12", "4M12", "quinzenal II"], [[], [EVEN]], 0),
        ("2M12, 4M12, ímpar", [[ODD], [ODD]], 1),
        ("24M12 (03/03/2027 - 12/03/2027)", [[{1, 2}], [{1, 2}]], 0),
        ("2M12 (1-2, 5) 4M12 (quinzenal)", [[{1, 2, 5}], [ODD, EVEN]], 0),
        ("2M12 (1-4) quinzenal I", [[{1, 3}]], 0),
    ],
)
def test_weeks_after_fixed_times(times, weeks, warnings):
    problem = load({"times": times})
    assert [list(spec.weeks) for spec in problem.sections["A"].lessons] == weeks
    assert len(problem.warnings) == warnings


def test_a_slot_named_like_weeks_is_a_slot():
    calendar = {"slots": [{"id": "odd"}, {"id": "x(2)"}]}
    assert placed(section(calendar, times=["Mon odd", "Tue x(2)"])) == [(0, 0, 1), (1, 1, 1)]


def test_hours_are_the_busiest_week_and_the_load_is_the_mean():
    lessons = [{"length": 2}, {"length": 2, "weeks": "odd"}, {"length": 1, "weeks": "even"}]
    for stated in (None, 4, 5):
        own = section(hours=stated, lessons=lessons)
        assert (own.hours, own.load_hours) == (4, 3.5)
    assert section(hours=4, weeks={"one_of": ["1-2", "3-6"]}).load_hours == 1.5
    assert section(weeks="odd", lessons=[{"weeks": "semanal"}, 1]).load_hours == 1.5


@pytest.mark.parametrize(
    ("times", "where", "clock", "hours"),
    [
        ("Mon 8:00-10:00", (0, 0, 2), None, 2),
        ("Mon 8:30-10:30", (0, 0, 3), (510, 630), 2),
        ("Mon 8:00-9:30", (0, 0, 2), (480, 570), 2),
        ("Mon 11:00-15:00", (0, 3, 2), None, 2),
        ("Mon 18:00-20:00", (0, 5, 2), None, 2),
        ("Mon 19:10-21:00", (0, 7, 2), None, 2),
        ("Mon 19:30-21:00", (0, 6, 3), (1170, 1260), 2),
        ("Mon 19:10", (0, 7, 1), None, 1),
        ("2T23", (0, 5, 2), None, 2),
    ],
)
def test_a_fixed_time_is_one_lesson_on_or_off_the_grid(times, where, clock, hours):
    for own in (section(times=times), section(lessons=[{"time": times}])):
        assert (placed(own), own.lessons[0].clock, own.hours) == ([where], clock, hours)


def test_a_time_between_slots_counts_for_the_nearest_with_a_warning():
    problem = load({"times": "Mon 12:45-13:45"})
    assert placed(problem.sections["A"]) == [(0, 4, 1)]
    assert "touches no slot" in problem.warnings[0].message


def test_slots_of_two_shifts_are_one_lesson_only_across_shifts():
    problem, across = load({"times": "Mon M4-T1"}), {"across_shifts": True}
    assert placed(problem.sections["A"]) == [(0, 3, 1), (0, 4, 1)]
    assert "separate lessons" in problem.warnings[0].message
    assert placed(section(across, times="Mon M4-T1")) == [(0, 3, 2)]
    assert placed(section(across, times="2M4 2T1")) == [(0, 3, 1), (0, 4, 1)]
    assert section(across, lessons=[7]).hours == 7


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"times": "Mon T3-N1"}, "slots T3 and N1 overlap"),
        ({"times": "quinzenal I, 2M12"}, "must follow the time"),
        ({"times": "2M12 (odd) (2)"}, "none in common"),
        ({"lessons": [{"time": "24M12"}]}, "makes 2 lessons"),
        ({"lessons": [{"time": "2M12", "at": "Mon M1"}]}, "not both"),
        ({"lessons": [{"time": "2M12 (odd)", "weeks": "even"}]}, "Give them once"),
        ({"lessons": [5]}, "the most is 4 slots"),
        ({"hours": 2.5}, "must be a whole number"),
        ({"hours": 4, "times": "Mon 8:30-10:30"}, "add up to 2"),
    ],
)
def test_bad_times(fields, cause):
    assert cause in only_fault(fields)


@pytest.mark.parametrize(
    ("clock", "shifts", "warnings"),
    [
        ({"M6": "12:00-13:00", "T6": "18:00-19:00", "X": "19:00-20:00"}, "morning afternoon night", 0),
        ({"T1": "07:00-08:00", "T2": "13:00-14:00"}, "morning afternoon", 1),
        ({"N1": "08:00-09:00", "M1": "13:00-14:00"}, "morning afternoon", 1),
    ],
)
def test_the_letter_of_a_slot_is_its_shift_where_that_follows_the_day(clock, shifts, warnings):
    problem = load({"hours": 1}, calendar={"slots": slots(clock)})
    assert [slot.shift for slot in problem.calendar.slots] == shifts.split()
    assert len(problem.warnings) == warnings


def test_hours_are_class_hours_and_lengths_are_slots():
    calendar = {"slot_hours": 1.5}
    own = load({"hours": 4.5}, calendar=calendar, splits={4.5: [[2, 1]]}).sections["A"]
    assert (own.hours, own.load_hours, own.splits[0].lengths) == (4.5, 4.5, (2, 1))
    assert "no whole number of slots makes 4" in only_fault({"hours": 4}, calendar=calendar)
    assert "Lengths are in slots" in only_fault({"hours": 3}, calendar=calendar, splits={3: [[3]]})


def test_a_presets_splits_give_way_to_longer_slots():
    data = {"preset": "ufes", "calendar": {"slot_hours": 2}, "sections": [{"id": "A", "hours": 4}]}
    problem = horarium.load(data)
    assert [split.lengths for split in problem.sections["A"].splits] == [(1, 1)]
    assert ["are left out" in warning.message for warning in problem.warnings] == [True]


def test_a_saved_pin_still_names_the_same_lesson(tmp_path):
    problem = load({"times": "Wed M1, Mon M1, Tue M1"}, rooms=["R"])
    assert placed(problem.sections["A"]) == [(0, 0, 1), (1, 0, 1), (2, 0, 1)]
    horarium.save_problem(problem.with_pins(parse_pins(problem, ["A#0:room=R"])), tmp_path / "p.yaml")
    again = horarium.load(tmp_path / "p.yaml")
    assert placed(again.sections["A"])[again.pins[0].lesson] == (0, 0, 1)


def test_patterns_stand_in_place_of_splits():
    general = {4: [{"times": "24T23", "cost": 2}, "Wed M1-M2, Mon M1-M2", {"times": "24M12", "cost": 1}]}
    problem = load({"hours": 4}, {"patterns": ["3M123"]}, {"hours": 4, "patterns": []}, patterns=general)
    first, own, without = problem.sections.values()
    assert [(each.lessons, each.cost) for each in first.patterns] == [
        ((((0, 0), 2), ((2, 0), 2)), 0),
        ((((0, 5), 2), ((2, 5), 2)), 2),
    ]
    assert (first.splits, own.hours, len(own.patterns)) == ((), 3, 1)
    assert (without.patterns, without.splits[0].lengths) == ((), (1, 1, 1, 1))


@pytest.mark.parametrize(
    ("pattern", "cause"),
    [
        ("24M123", "this pattern has 6 hours, not 4."),
        ("24M12 (odd)", "no weeks of its own"),
        ("Mon 8:30-10:30, 4M12", "begin and end with slots"),
        ("Mon 11:00-15:00, 4M12", "needs `across_shifts`"),
        ("2M12, 2M23", "overlap"),
        ({"cost": 1}, "needs its times"),
        ("27M12", "names no day or slot"),
    ],
)
def test_bad_patterns(pattern, cause):
    message = only_fault({"hours": 4}, patterns={4: [pattern]})
    assert message.startswith("patterns for 4 hours: ") and cause in message


@pytest.mark.parametrize(
    ("first", "second", "teachers"),
    [
        ("2M1 (03/03/2027 - 26/03/2027)", "2M1 (29/03/2027 - 23/04/2027)", 1),
        ("segunda das 8:00 às 10:00, quinzenal I", "segunda das 8:00 às 10:00, quinzenal II", 1),
        ("seg 8:00-9:30", "seg 9:30-11:00", 1),
        ("seg 11:00-15:00", "2T23", 1),
        ("2T23", "2N12", 2),
    ],
)
def test_typed_times_clash_only_in_a_shared_week_and_minute(first, second, teachers):
    ana = {"id": "ana", "prefers": "CALC"}
    problem = load(
        {"times": first, "area": "CALC"},
        {"times": second, "area": "CALC"},
        teachers=[ana, "bia"],
        rules={"preference": 1, "one_lesson_a_day": "hard"},
    )
    plan = horarium.solve(problem, time_limit=600)
    assert (len(set(plan.teachers.values())), len(plan.lessons)) == (teachers, 2)
