"""Ways to use the dashboard in a browser, and to read what it shows."""

import csv
import json
from pathlib import Path

import pytest


def settle(page):
    page.wait_for_selector("body[data-drawn=all]", state="attached")


def choose(page, **choices):
    for name, chosen in choices.items():
        control = page.locator(f"[data-choice={name}]:visible").first
        control.fill(str(chosen)) if isinstance(chosen, int) else control.select_option(chosen)
    settle(page)


def show(page, view):
    page.click(f"[data-view={view}]")
    settle(page)


def go_to(page, choices):
    """Type another address after the #."""
    change = """hash => new Promise(done => {
        addEventListener("hashchange", () => done(), {once: true});
        location.hash = hash;
    })"""
    page.evaluate(change, choices)


def marks(page):
    """Count the marks of data that lie within the frame of each chart in sight."""
    in_sight = """figure => [...figure.querySelectorAll(".role-mark > *")].filter(mark => {
        const [box, frame] = [mark, figure].map(part => part.getBoundingClientRect());
        return box.right > frame.left && box.left < frame.right && box.bottom > frame.top && box.top < frame.bottom;
    }).length"""
    figures = page.locator("figure:visible").all()
    return {figure.get_attribute("data-slot"): figure.evaluate(in_sight) for figure in figures}


def column(page, table, number):
    place = "last-child" if number == "last" else f"nth-child({number})"
    return page.locator(f"{table} tbody td:{place}").all_text_contents()


def stations(page):
    return sorted(column(page, "#chosen", 3))


def boats(page):
    """Return the boats behind the sentence, before they are rounded."""
    return float(page.get_attribute("#answer", "data-boats"))


def figures(page):
    """Return the shares behind the sentence, before they are rounded, under the names that a plan gives them."""
    shown = json.loads(page.get_attribute("#answer", "data-figures"))
    return {name: figure for name, figure in shown.items() if figure is not None}


def figures_of(plan):
    names = ["share_inspected", "share_low", "share_high", "share_inspected_today", "gain_low", "gain_high", "hours"]
    return pytest.approx(
        {name: figure for name in names if (figure := getattr(plan, name)) is not None}, rel=1e-6, abs=1e-7
    )


def toggle(page, site):
    """Add or remove a station from the lists."""
    if site not in stations(page):
        page.fill("#find-site", site)
    page.locator("#chosen, #candidates").get_by_label(f"({site})").click()


def download(page):
    """Save the plan, and return the file and its rows."""
    with page.expect_download() as started:
        page.click("#download")
    path = Path(started.value.suggested_filename)
    started.value.save_as(path)
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return path, list(csv.DictReader(stream))
