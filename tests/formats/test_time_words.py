import pytest

import horarium


def unavailable(word, preset="ufes"):
    problem = horarium.load({"preset": preset, "sections": [{"id": "s", "hours": 1, "unavailable": [word]}]})
    return problem.calendar.labels(problem.sections["s"].unavailable)


@pytest.mark.parametrize(
    ("word", "meaning"),
    [
        ("Fri", ["Fri"]),
        ("SEXTA-FEIRA", ["Fri"]),
        ("6ª feira", ["Fri"]),
        ("seg a ter", ["Mon", "Tue"]),
        ("Mon M3", ["Mon M3"]),
        ("m3 seg.", ["Mon M3"]),
        ("Thu T3 – T6", ["Thu T3-T6"]),
        ("Mon-Tue morning", ["Mon M1-M6", "Tue M1-M6"]),
        ("Terça manhã", ["Tue M1-M6"]),
        ("terca NOITE", ["Tue N1-N4"]),
        ("qua 7:30-12:00", ["Wed M1-M6"]),
        ("qua 7:50-8:40", ["Wed M2"]),
        ("qua 8h às 10h", ["Wed M2-M4"]),
        ("Ter 08:00", ["Tue M2"]),
        ("Ter 07:50", ["Tue M2"]),
        ("14h", ["Mon T2", "Tue T2", "Wed T2", "Thu T2", "Fri T2"]),
        ("24M12", ["Mon M1-M2", "Wed M1-M2"]),
        ("3t45 6N1", ["Tue T4-T5", "Fri N1"]),
        ("Mon M1, Fri N4", ["Mon M1", "Fri N4"]),
    ],
)
def test_times_as_people_type_them(word, meaning):
    assert unavailable(word) == meaning


@pytest.mark.parametrize(
    "word", ["Sat", "M7", "Fri-Mon", "Mon 12:30", "7M1", "2N5", "12:00-8:00", "Mon Tue", "25h"]
)
def test_a_word_that_names_nothing_in_the_calendar_is_an_error(word):
    with pytest.raises(horarium.InputError, match="names no day or slot"):
        unavailable(word)


def test_a_shift_that_the_calendar_lacks_is_an_error():
    with pytest.raises(horarium.InputError, match='"night" names no day or slot'):
        unavailable("night", preset="upe")


@pytest.mark.parametrize(
    ("word", "meant"), [("Thru M1", "Thu M1"), ("Fry", "Fri"), ("Mon mornin", "Mon morning")]
)
def test_a_near_miss_gets_a_suggestion(word, meant):
    with pytest.raises(horarium.InputError, match=f'Did you mean "{meant}"'):
        unavailable(word)


def test_a_sigaa_code_in_a_pin_asks_for_a_start_on_each_of_its_days():
    data = {
        "preset": "ufes",
        "sections": [{"id": "s", "hours": 4}],
        "pins": [{"section": "s", "times": "24M34"}],
    }
    assert horarium.load(data).pins[0].times == (frozenset({(0, 2)}), frozenset({(2, 2)}))
