"""What the commands print of a real term."""

import json

import pytest

from tests import real_term


@pytest.fixture
def files(tmp_path):
    return real_term.write_files(tmp_path)


def test_show_keeps_each_fortnightly_lesson_in_one_piece(horarium, files):
    lines = horarium("show", *files, "--room", "LAB").stdout.splitlines()
    texts = [line.split("|")[1] for line in lines if "|" in line]
    assert texts == ["Optics", "odd weeks", "ODD, bia", "Waves", "even weeks", "EVEN, bia", "ODD", "EVEN"]


def test_show_gives_joint_codes_and_clock_times_in_portuguese(horarium, files):
    shown = horarium("show", *files, "--cohort", "mat", "--lang", "pt-BR").stdout
    assert all(words in shown for words in ("CALC-M + CALC-E", "08:00–10:00", "10:00–12:00", "semanas 1-4"))


@pytest.mark.parametrize("command", ["check", "solve"])
def test_what_was_accepted_is_said_once(horarium, files, command):
    (accepted,) = json.loads(horarium("check", *files, "--json").stdout)["accepted"]
    done = (
        horarium("check", *files) if command == "check" else horarium("solve", files[0], "--method", "exact")
    )
    assert done.returncode == 0
    assert " ".join((done.stdout + done.stderr).split()).count(accepted["message"]) == 1
    assert "Accepted as given" in done.stdout
    assert "Broken hard rules" not in done.stdout


def test_what_no_summary_lists_stays_a_warning(horarium, files):
    (accepted,) = json.loads(horarium("check", *files, "--json").stdout)["accepted"]
    assert accepted["message"] in horarium("check", files[0]).stderr
    assert accepted["message"] in horarium("solve", files[0], "--until", 1).stderr
