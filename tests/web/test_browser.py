"""A term from an empty database to a published timetable, in a real Chromium."""

import os
import re
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

import horarium
from tests.web.client import PASSWORD, require

expect.set_options(timeout=180_000)


@pytest.fixture
def browser():
    path = os.environ.get("HORARIUM_CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    require(path, "there is no chromium on the PATH, nor in HORARIUM_CHROMIUM")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-background-networking"])


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def open_tab(page, name):
    page.locator(".links").get_by_role("link", name=name).click()


def step(page, number):
    return page.locator(".steps a").nth(number - 1)


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def places(page):
    return page.locator(".board .lesson").evaluate_all(
        "all => all.map(each => each.textContent + each.style.gridArea)"
    )


def grab_a_movable_lesson(page):
    """Several timetables are optimal, and which lessons are hemmed in differs from one to the next."""
    for lesson in page.locator(".board .lesson").all():
        page.mouse.move(*centre(lesson))
        page.mouse.down()
        expect(page.locator(".target").first).to_be_visible()
        if page.locator(".target:not(.barred)").count():
            return
        page.mouse.up()
        page.keyboard.press("Escape")
    pytest.fail(f"no lesson can move: {places(page)}")


def solved_and_opened(coordinator, browser, data, folder, path):
    horarium.save_problem(horarium.load(data), folder / "term.yaml")
    term = coordinator.new_term(folder / "term.yaml")
    coordinator.run(term, "all")
    page, url = browser.new_page(viewport={"width": 1280, "height": 1200}), coordinator.server.url
    cookies = coordinator.session.cookies.items()
    page.context.add_cookies([{"name": name, "value": value, "url": url} for name, value in cookies])
    page.goto(f"{url}{term}{path}")
    return page, term


def test_a_joint_class_lands_where_it_is_dropped_below_a_divided_slot(coordinator, browser, tmp_path):
    given = {"teachers": [], "cohorts": ["c"]}
    sections = [
        *({"id": name, "weeks": "odd", "lessons": [{"length": 2}], **given} for name in "AB"),
        {"id": "EARLY", "times": "Fri 7:00-8:15", **given},
        {"id": "LATE", "times": "Fri 8:15-9:30", **given},
    ]
    data = {"format": 1, "preset": "ufes", "cohorts": [{"id": "c"}], "sections": sections}
    data["links"] = [{"kind": "together", "sections": ["A", "B"]}]
    page, term = solved_and_opened(coordinator, browser, data, tmp_path, "plan/times/?of=cohort:c")
    block = page.locator(".board .lesson", has_text="A + B")
    page.mouse.move(*centre(block))
    page.mouse.down()
    target = page.locator(".target:not(.barred)[title*=' M4-M5 (odd weeks)']").first
    top = target.bounding_box()["y"]
    assert top == pytest.approx(page.locator(".slot", has_text="M4").bounding_box()["y"], abs=5)
    page.mouse.move(*centre(target), steps=3)
    with page.expect_navigation():
        page.mouse.up()
    lessons = coordinator.get(f"{term}timetable.json").json()["lessons"]
    assert [(each["start"], each["weeks"][:2]) for each in lessons[:2]] == [("M4", [1, 3])] * 2


def test_the_dialog_replaces_the_teacher_in_whose_row_it_was_opened(coordinator, browser, tmp_path):
    teachers = [{"id": "ana", "must_teach": ["S"]}, {"id": "bia", "must_teach": ["S"]}, {"id": "caio"}]
    data = {"format": 1, "preset": "ufes", "teachers": teachers, "rules": {"teaching_hours": "off"}}
    data["sections"] = [{"id": "S", "hours": 4, "teacher_count": 2}]
    page, term = solved_and_opened(coordinator, browser, data, tmp_path, "plan/teachers/")
    page.locator("[data-assign][data-teacher=ana]").click()
    page.select_option("#teacher", "caio")
    with page.expect_navigation():
        press(page, "Assign")
    assert coordinator.get(f"{term}timetable.json").json()["teachers"]["S"] == ["bia", "caio"]


def test_a_lesson_that_fits_nowhere_else_says_so(coordinator, browser, tmp_path):
    sections = [
        {"id": "HELD", "teachers": [], "cohorts": ["c"], "lessons": [{"length": 2, "at": ["Tue M3"]}]},
        {"id": "FREE", "teachers": [], "cohorts": ["c"], "hours": 2},
    ]
    data = {"format": 1, "preset": "ufes", "cohorts": [{"id": "c"}], "sections": sections}
    page, _ = solved_and_opened(coordinator, browser, data, tmp_path, "plan/times/?of=cohort:c")
    for section, hint in (("HELD", "This lesson fits nowhere else."), ("FREE", "Drag a lesson")):
        page.locator(f".lesson[data-section={section}]").press("Enter")
        expect(page.locator(".target").first).to_be_visible()
        assert page.locator("#hint").text_content().startswith(hint)


def test_a_term_from_upload_to_publishing(empty_server, browser, small, tmp_path):
    page, faults = browser.new_page(viewport={"width": 1280, "height": 1200}), []
    page.on("pageerror", lambda error: faults.append(error))
    page.goto(empty_server.url)
    expect(page.get_by_role("heading", name="Sign in")).to_be_visible()
    page.goto(empty_server.setup_link())
    for name, value in {"username": "coordinator", "password1": PASSWORD, "password2": PASSWORD}.items():
        page.fill(f"[name={name}]", value)
    press(page, "Save")

    horarium.save_problem(horarium.load(small), tmp_path / "term.xlsx", lang="pt-BR")
    page.set_input_files("#file", tmp_path / "term.xlsx")
    press(page, "Upload")
    open_tab(page, "Questionnaire")
    press(page, "Create the links")
    phone = browser.new_page(viewport={"width": 390, "height": 800}, has_touch=True, locale="pt-BR")
    phone.goto(page.get_by_role("row", name="Carla").get_by_label("Link").input_value())
    phone.get_by_label("3ª opção").select_option("geometria")
    phone.get_by_label("Sex N4").tap()
    press(phone, "Enviar")
    expect(phone.get_by_label("Sex N4: indisponível")).to_be_visible()
    page.reload()
    expect(page.get_by_text("1 of 5 teachers have answered.")).to_be_visible()

    open_tab(page, "Plan")
    press(page, "Choose the teachers")
    expect(step(page, 1)).to_contain_text("optimal")
    page.locator("[data-assign=CALC3]").click()
    page.locator("#teacher").select_option("davi")
    press(page, "Assign and pin")
    expect(page.get_by_role("row", name="Davi").locator("[data-assign=CALC3][data-pinned]")).to_be_visible()
    press(page, "Choose the teachers")
    expect(step(page, 1)).to_contain_text("optimal")
    expect(page.get_by_role("row", name="Davi")).to_contain_text("CALC3")
    for number, button in ((2, "Choose the times"), (3, "Choose the rooms")):
        step(page, number).click()
        press(page, button)
        expect(step(page, number)).to_contain_text("optimal")

    step(page, 2).click()
    page.goto(f"{page.url}?of=cohort:mat-3")
    before = places(page)
    page.locator(".board .lesson[data-section=NUM]").first.press("Enter")
    expect(page.locator(".target.barred").first).to_have_attribute("title", re.compile("outside its shift"))
    page.keyboard.press("Escape")
    grab_a_movable_lesson(page)
    page.mouse.move(*centre(page.locator(".target:not(.barred)").first), steps=4)
    with page.expect_navigation():
        page.mouse.up()
    assert places(page) != before
    expect(step(page, 3)).to_contain_text("Out of date")
    with page.expect_navigation():
        page.get_by_role("button", name="Undo").click()
    assert places(page) == before
    page.locator(".board .lesson").first.focus()
    page.keyboard.press("Enter")
    press(page, "Pin it here")
    expect(page.locator(".board [data-pinned]")).to_have_count(1)

    open_tab(page, "What-if")
    form = page.locator("form", has_text="Other extra hours")
    form.get_by_label("Teacher").select_option("bruno")
    form.get_by_label("Hours").fill("20")
    form.get_by_role("button").click()
    press(page, "Compare the scenarios")
    expect(page.get_by_role("cell", name="Bruno with 20 extra hours")).to_be_visible()
    page.get_by_label("Adopt").select_option(label="Bruno with 20 extra hours")
    press(page, "Adopt")

    open_tab(page, "Publish")
    press(page, "Publish this version")
    phone.goto(page.get_by_label("Link").input_value())
    phone.get_by_role("searchbox").fill("numerico")
    expect(phone.locator(".lesson.found").first).to_contain_text("Cálculo Numérico")
    page.once("dialog", lambda dialog: dialog.accept())
    with page.expect_navigation():
        press(page, "Revoke")
    assert phone.reload().status == 404
    assert faults == []
