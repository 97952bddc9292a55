"""Runs the manual. On each page, in order:

- a block that names a file after its language is saved under that name;
- each line of an `sh` block is run, and must exit 0 unless a comment says otherwise;
- each line of a `text` block must be in what the last command printed;
- a `pycon` block is a doctest.

Threads race to one of the equally cheap plans, so what an example shows must hold for all of them.
"""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

import horarium as library
from horarium.domain.rules import CATALOGUE

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+) ?(\S*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
WITH_EXAMPLES = [page for page in PAGES if re.search("^```(sh|pycon)", page.read_text("utf-8"), re.MULTILINE)]


def run_commands(horarium, body):
    for line in body.splitlines():
        program, *args = shlex.split(line.split("  #")[0])
        done = horarium(*args)
        status = re.search(r"# exits (\d)", line)
        assert (program, done.returncode) == ("horarium", int(status[1]) if status else 0), done.stderr
    return done.stdout + done.stderr


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: page.name)
def test_the_examples_run(page, horarium, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    printed, names = "", {}
    for language, file, body in BLOCK.findall(page.read_text("utf-8")):
        if file:
            (tmp_path / file).write_text(body, "utf-8")
        elif language == "sh":
            printed = run_commands(horarium, body)
        elif language == "text":
            for line in body.splitlines():
                assert " ".join(line.split()) in " ".join(printed.split())
        elif language == "pycon":
            example = doctest.DocTestParser().get_doctest(body, names, page.name, None, 0)
            assert doctest.DocTestRunner().run(example, clear_globs=False).failed == 0
            names = example.globs


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in headings]


def test_every_rule_and_exported_name_is_documented():
    def missing(names, page):
        return [name for name in names if f"`{name}" not in (ROOT / "docs" / page).read_text("utf-8")]

    assert missing(CATALOGUE, "rules.md") == missing(CATALOGUE, "models.md") == []
    assert missing(library.__all__, "api.md") == []
    assert f"There are {len(CATALOGUE)} rules" in (ROOT / "README.md").read_text("utf-8")


def test_the_department_example_has_the_size_of_the_one_at_ufes():
    problem = library.load(ROOT / "examples" / "department.yaml")
    areas = {section.area for section in problem.sections.values()}
    sizes = [
        len(each) for each in (problem.teachers, problem.sections, areas, problem.cohorts, problem.rooms)
    ]
    assert (sizes, problem.warnings) == ([18, 49, 29, 36, 16], ())
