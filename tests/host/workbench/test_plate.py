import numpy as np
import pytest
from playwright.sync_api import expect

from specbridge import Logbook, Spectrum
from tests.host.workbench.acts import (
    choose_file,
    choose_mode,
    paste,
    press,
    saved,
    setting,
    table_of,
    visit,
)

MM = np.arange(0, 60.1, 0.2).round(1)


def track(number, ng):
    noise = np.random.default_rng(number).normal(0, 2e-4, len(MM))
    y = 0.05 + noise + ng / 1000 * np.exp(-0.5 * ((MM - 30) / 1.5) ** 2)
    return Spectrum(MM, y, f"track {number}", "mm")


def test_a_dragged_limit_changes_the_amount_and_is_kept(serve, page, tmp_path):
    visit(page, serve(), "answer/plate")
    tracks = [track(number, ng) for number, ng in enumerate((50, 150, 300, 200), start=1)]
    choose_file(page, "Tracks", "plate.csv", table_of(*tracks))
    paste(page.get_by_label("Substances, row 1, column 1"), "substance\tposition\ndye\t30\n")
    expect(page.get_by_label("Amounts, heading, column 3")).to_have_value("dye")
    paste(page.get_by_label("Amounts, row 1, column 3"), "50\n150\n300")
    page.get_by_label("Amounts by").select_option("Area")
    page.get_by_label("Fit").select_option("Linear")
    press(page, "Evaluate")
    cell = page.locator(".board").get_by_role("cell").last

    def amount():
        return float(cell.inner_text().rstrip(" *"))

    assert amount() == pytest.approx(200, abs=3)
    page.get_by_role("combobox", name="Track").select_option("track 4")
    handle = page.get_by_role("slider", name="End of the band")
    handle.scroll_into_view_if_needed()
    box, end = handle.bounding_box(), float(handle.get_attribute("aria-valuenow"))
    per_mm = page.locator(".nsewdrag").bounding_box()["width"] / 60
    before = cell.inner_text()
    page.mouse.move(box["x"] + 9, box["y"] + 12)
    page.mouse.down()
    page.mouse.move(box["x"] + 9 - (end - 30) * per_mm, box["y"] + 12, steps=3)
    page.mouse.up()
    expect(cell).not_to_have_text(before)
    expect(page.get_by_label("End", exact=True)).to_have_value("30")
    assert amount() == pytest.approx(100, abs=3)  # The band is cut at its middle.

    before = cell.inner_text()
    handle.press("Shift+ArrowRight")
    # A change elsewhere, before that one has been evaluated, must not displace it.
    page.get_by_role("combobox", name="Track").select_option("track 1")
    handle.press("ArrowRight")
    expect(page.get_by_role("cell", name="limits of dye")).to_have_count(2)
    expect(cell).not_to_have_text(before)
    assert amount() == pytest.approx(149.5, abs=3)  # And then 2/3 of a deviation past it.
    (kept,) = Logbook().open(Logbook().search()[0].id).result[3]["adjustments"]
    assert (kept["track"], kept["substance"], kept["end"]) == ("track 4", "dye", 31)

    page.reload()
    expect(page.get_by_label("Amounts, row 3, column 3")).to_have_value("300")
    assert "to 31" in saved(page, page, "CSV", tmp_path).read_text(encoding="utf-8")
    page.get_by_role("combobox", name="Track").select_option("track 4")
    before = cell.inner_text()
    press(page, "Reset these limits")
    expect(cell).not_to_have_text(before)
    assert amount() == pytest.approx(200, abs=3)


def test_a_plate_is_scanned_and_its_spots_are_named(serve, page):
    visit(page, serve("sim://generic-tlc?noise=0.001"), "measure")
    page.get_by_role("radio", name="TLC plate").check()
    expect(page.get_by_text("Not needed", exact=True)).to_be_visible()
    for label, value in {"From (mm)": "15", "To (mm)": "40", "Step (mm)": "0.5"}.items():
        page.get_by_label(label).fill(value)
    page.get_by_label("Name the spots from").select_option(index=1)
    press(page, "Scan the plate")
    expect(page.get_by_role("slider")).to_have_count(2)
    expect(page.locator(".verdict")).to_contain_text("1 spot: caffeine (modelled)")


def test_the_practice_plate_needs_only_the_window_and_stays_with_its_scanner(serve, page):
    served = serve("sim://ultrospec2000")

    def connect(port):
        page.get_by_role("link", name="Connect", exact=True).click()
        page.get_by_role("radio", name=port).check()
        press(page, "Connect")

    visit(page, served, "measure")
    choose_mode(page, "Kinetics")
    connect("Practice TLC scanner")
    expect(page.get_by_role("radio", name="TLC plate")).to_be_checked()
    expect(page.get_by_text("holds 250 ng of each")).to_be_visible()
    expect(page.get_by_label("Amounts, row 7, column 3")).to_have_value("500")
    setting(page, "Tracks").fill("6")
    press(page, "Scan the plate")
    row = page.locator(".board").get_by_role("row").filter(has_text="track 3")
    expect(row).to_be_visible()
    found = [float(text.rstrip(" *")) for text in row.get_by_role("cell").all_inner_texts()[1:]]
    assert found == pytest.approx([250] * 3, rel=0.04)

    connect("The port that the workbench was started with")
    expect(page.get_by_role("radio", name="Kinetics")).to_be_checked()
    choose_mode(page, "TLC plate")
    for _ in range(2):
        expect(setting(page, "First at")).to_have_value("")
        expect(setting(page, "Origin")).to_have_value("")
        expect(page.get_by_label("Amounts, row 1, column 3")).to_have_value("")
        served.wait_for(lambda state: "caffeine" not in str(state["controls"]))
        page.reload()


def test_a_file_does_not_inherit_the_practice_plates_standards(serve, page):
    visit(page, serve(), "connect")
    page.get_by_role("radio", name="Practice TLC scanner").check()
    press(page, "Connect")
    setting(page, "Tracks").fill("2")
    press(page, "Scan the plate")
    expect(page.locator(".board")).to_contain_text("track 2")
    page.evaluate("location.hash = '#answer/plate'")
    first = page.get_by_label("Amounts, row 1, column 3").filter(visible=True)
    expect(page.get_by_role("button", name="Evaluate", exact=True)).to_be_visible()
    expect(first).to_have_value("100")
    choose_file(page, "Tracks", "plate.csv", table_of(track(1, 50), track(2, 150)))
    expect(first).to_have_value("")
