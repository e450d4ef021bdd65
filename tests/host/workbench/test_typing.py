"""What is typed stays where it was typed, and applies to nothing else."""

import pytest
from playwright.sync_api import expect

from tests.host.workbench.acts import (
    choose_cuvette,
    choose_mode,
    large_numbers,
    press,
    setting,
    type_in,
    visit,
)

SCANNER = "sim://generic-tlc?noise=0.001"
SHORT_TRACKS = {"From (mm)": 15, "To (mm)": 40, "Step (mm)": 0.5, "First at": 15, "Spacing": 10}


def amount_cell(page, row, column=3):
    return page.get_by_label(f"Amounts, {f'row {row}' if row else 'heading'}, column {column}")


def held_back(page, route):
    """The list that this route's requests wait in, until they are let through."""
    waiting = []
    page.route(f"**/{route}", lambda held: waiting.append(held))
    return waiting


def test_a_cell_that_is_clicked_takes_the_typing_though_its_table_changes(serve, page):
    served = serve(SCANNER)
    visit(page, served, "measure")
    choose_mode(page, "TLC plate", Tracks=6)
    type_in(page.get_by_label("Substances, row 1, column 1"), "caffeine\t0.23")
    type_in(amount_cell(page, 1), "100\n200")
    type_in(setting(page, "Spacing"), "12")
    type_in(amount_cell(page, 4), "3")
    served.wait_for(lambda state: "'12'" in str(state["controls"]))
    page.keyboard.type("00", delay=50)
    for row, text in enumerate(["caffeine", "100", "200", "", "300"]):
        expect(amount_cell(page, row)).to_have_value(text)

    served.wait_for(lambda state: "300" in str(state["controls"]))
    page.reload()
    expect(amount_cell(page, 4)).to_have_value("300")


def test_a_typed_heading_stays_and_a_later_substance_gets_its_column(serve, page):
    visit(page, serve(), "answer/plate")
    type_in(page.get_by_label("Substances, row 1, column 1"), "dye\t")
    type_in(amount_cell(page, 0), " (ng)")
    type_in(page.get_by_label("Substances, row 1, column 2"), "0.5\t")
    expect(amount_cell(page, 0)).to_have_value("dye (ng)")
    type_in(amount_cell(page, 1, 1), "1\t\t50")
    type_in(page.get_by_label("Substances, row 2, column 1"), "tar\t")
    expect(amount_cell(page, 0, 4)).to_have_value("tar")
    expect(amount_cell(page, 1)).to_have_value("50")


def test_a_result_does_not_replace_what_was_typed_while_it_was_awaited(serve, page):
    visit(page, serve(SCANNER), "measure")
    choose_mode(page, "TLC plate", Tracks=2, **SHORT_TRACKS)
    scans, evaluations = held_back(page, "measure/plate"), held_back(page, "plate/evaluate")
    press(page, "Scan the plate")
    type_in(setting(page, "Origin"), "10")
    type_in(amount_cell(page, 1), "100")
    scans.pop().continue_()
    expect(page.get_by_role("slider")).to_have_count(2)
    expect(setting(page, "Origin")).to_have_value("10")
    expect(amount_cell(page, 1)).to_have_value("100")

    start, end = (page.get_by_label(name, exact=True) for name in ("Start", "End"))
    start.fill("24")
    with page.expect_request("**/plate/evaluate"):
        end.fill("31")
    page.wait_for_timeout(50)
    evaluations.pop().continue_()
    expect(page.get_by_role("button", name="Reset these limits")).to_be_enabled()
    expect(start).to_have_value("24")
    expect(end).to_have_value("31")


def test_a_methods_values_are_its_own_and_stand_in_its_table(serve, page):
    served = serve("sim://ultrospec2000?noise=0.0002")
    visit(page, served, "measure")
    choose_mode(page, "Stored method")
    setting(page, "Method").select_option("dsdna")
    choose_cuvette(page, "DNA")
    press(page, "Blank", "Measure")
    large_numbers(page, "Sample 1")
    choose_mode(page, "Stored method", Dilution=50, Repeats=2, **{"Path length": 0.5})
    press(page, "Measure")
    assert large_numbers(page, "Sample 2")["concentration"] == pytest.approx(3095, rel=0.01)
    table = page.locator(".result table").first
    expect(table.locator("th:nth-child(5)")).to_have_text("path length (cm)")
    expect(table.locator("td:nth-child(5)")).to_have_text(["1", "0.5"])

    setting(page, "Method").select_option("bradford")
    for label in ("Dilution", "Repeats"):
        expect(setting(page, label)).to_have_value("")
    setting(page, "Method").select_option("dsdna")
    expect(setting(page, "Dilution")).to_have_value("50")


def test_a_dilution_ends_with_its_curve(serve, page):
    visit(page, serve("sim://ultrospec2000"), "measure")
    choose_mode(page, "Standard curve")
    table = b"sample,concentration,A595\na,1,0.1\nb,2,0.2\nc,3,0.301\n"
    file = {"name": "curve.csv", "mimeType": "text/plain", "buffer": table}
    for _ in range(2):
        page.get_by_label("Open a saved curve").set_input_files(file)
        expect(setting(page, "Dilution")).to_have_value("1")
        setting(page, "Dilution").fill("50")
        press(page, "New curve")
        expect(setting(page, "Standards")).to_be_visible()


def test_an_enzymes_values_are_not_folded_away_by_a_reload(serve, page):
    visit(page, served := serve("sim://ultrospec2000"), "measure")
    choose_mode(page, "Kinetics")
    page.get_by_text("Enzyme activity").click()
    type_in(setting(page, "Epsilon"), "6220\t")
    served.wait_for(lambda state: "6220" in str(state["controls"]))
    page.reload()
    expect(setting(page, "Epsilon")).to_have_value("6220")
