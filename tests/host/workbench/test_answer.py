import re

import numpy as np
import pytest
from playwright.sync_api import expect

import specbridge
from specbridge.device.surroundings import VIRTUAL_BOARD
from tests.host.workbench.acts import (
    HOSTILE,
    NM,
    band,
    choose_file,
    opened,
    paste,
    press,
    saved,
    table_of,
    visit,
)

REFERENCES = table_of(band(HOSTILE, 273), band("other", 320))


def test_blank_scan_and_identify(serve, page):
    visit(page, serve("sim://ultrospec2000?baseline=0.1&noise=0.0004"), "measure")
    readout = page.get_by_label("Readout")
    press(page, "Blank")
    expect(readout).to_contain_text("stored")
    page.get_by_label("Practice cuvette").select_option("piroxicam")
    press(page, "Measure")
    readout.get_by_role("link", name="Identify").click()
    expect(page.locator(".verdict.good")).to_contain_text("matches piroxicam (modelled)")
    expect(page.locator(".verdict")).to_contain_text("Simulated")
    expect(page.locator(".identify .legendtext").nth(1)).to_contain_text("piroxicam")
    page.get_by_role("radio", name="Libraries").check()
    press(page, "Load on the device")
    expect(page.locator(".libraries .notice.good")).to_contain_text("holds 8 references")


def test_a_library_is_made_searched_and_downloaded(serve, page, tmp_path):
    visit(page, serve(), "answer/identify")
    page.get_by_role("link", name="Make one").click()
    page.get_by_label("Name", exact=True).fill("Dyes")
    press(page, "Make")
    choose_file(page, "Spectra", "references.csv", REFERENCES)
    press(page, "Add to the library")
    expect(page.get_by_role("heading", name=HOSTILE)).to_be_visible()
    with specbridge.Library(saved(page, page, "Download", tmp_path)) as library:
        assert [each.name for each in library.spectra()] == [HOSTILE, "other"]

    page.get_by_role("radio", name="Identify").check()
    choose_file(page, "Samples", "sample.csv", table_of(band("tea", 273, 0.4)))
    press(page, "Identify")
    expect(page.locator(".verdict")).to_contain_text(f"“tea” matches {HOSTILE}")
    expect(page.locator(".identify .legendtext")).to_have_count(3)
    expect(page.locator("main img")).to_have_count(0)
    press(page, "None")
    press(page, "Identify")
    expect(page.locator(".identify .notice.error")).to_contain_text("Tick the samples")
    expect(page.locator(".verdict")).to_be_hidden()


def test_the_library_that_was_filled_is_searched_and_named(serve, page):
    visit(page, serve("sim://ultrospec2000"), "answer/identify")
    choose_file(page, "Samples", "sample.csv", table_of(band("tea", 273, 0.4)))
    press(page, "Identify")
    expect(page.locator(".verdict")).to_contain_text("Library: Practice drugs")
    page.get_by_role("radio", name="Libraries").check()
    page.get_by_label("Name", exact=True).fill("Dyes")
    press(page, "Make")
    expect(page.get_by_text("This library is empty")).to_be_visible()
    press(page, "Add to the library")
    expect(page.locator("#toasts")).to_contain_text("to Dyes")
    page.get_by_role("radio", name="Identify").check()
    expect(page.locator(".identify select[name=library]")).to_have_value("Dyes")
    press(page, "Identify")
    expect(page.locator(".verdict")).to_contain_text("Library: Dyes")


def test_a_library_that_misses_the_devices_scan_is_loaded_for_another(serve, page):
    served = serve("sim://jenway6305")
    served.post("library/make", name="A dye")
    short = table_of(band("dye", 273).crop(240, 380))
    served.post("library/add", library="A dye", spectra=opened(served, "r.csv", short))
    before = served.wait_until_idle()["connection"]["scan"]
    visit(page, served, "answer/libraries")
    page.get_by_role("combobox", name="Library").select_option("A dye")
    page.get_by_text("The device's scan").click()
    page.get_by_label("From (nm)").fill("240")
    press(page, "Load on the device")
    expect(page.locator(".libraries .notice.error")).to_contain_text("under “The device's scan”")
    assert served.wait_until_idle()["connection"]["scan"] == before
    page.get_by_label("To (nm)").fill("380")
    press(page, "Load on the device")
    expect(page.locator(".libraries .notice.good")).to_contain_text("holds 1 reference")
    assert served.wait_until_idle()["connection"]["scan"] == [240, 380, 1]


def test_libraries_stay_in_their_folder_and_are_never_replaced(serve, home):
    served = serve()
    name = served.post("library/make", name="../../dyes")["value"]
    assert "already" in served.post("library/make", name=name.upper())["error"]
    served.post("library/add", library=name, spectra=opened(served, "r.csv", REFERENCES))
    (file,) = home.rglob("*.db")
    assert file.parent == home / "libraries"
    assert "no library" in served.get(f"library/download?library=../libraries/{name}")["error"]

    def adopt(content):
        key = served.post(f"upload?name={file.name}", content)["value"]
        return served.post("library/adopt", upload=key)

    assert adopt(b"text" * 99) == {"error": f"{file.name} is not a specbridge library"}
    assert adopt(file.read_bytes())["value"] == f"{name}-2"
    served.post("library/remove", library=name, substance="other")
    counts = [
        len(served.get(f"library/substances?library={n}")["value"]) for n in (name, f"{name}-2")
    ]
    assert counts == [1, 2]


def test_an_assay_with_pasted_amounts(serve, page, tmp_path):
    random = np.random.default_rng(1)

    def solution(name, amount, haze=0.0):
        clear = band(name, 273, amount / 20)
        return clear.replace(y=clear.y + haze * (220 / NM) ** 2 + random.normal(0, 2e-4, len(NM)))

    visit(page, serve(), "answer/assay")
    standards = [solution(f"std {amount}", amount) for amount in (2.5, 5, 10, 15)]
    choose_file(page, "Standards", "standards.csv", table_of(*standards))
    choose_file(page, "Samples", "samples.csv", table_of(solution("tea", 8, haze=0.2)))
    press(page, "Assay")
    expect(page.locator(".assay .notice.error")).to_contain_text("Amounts")
    expect(page.get_by_label("Amounts, row 4, column 1")).to_have_value("std 15")
    page.get_by_label("Amounts, heading, column 2").fill("caffeine (mg/L)")
    paste(page.get_by_label("Amounts, row 1, column 2"), "2,5\r\n5\r\n10\r\n15\r\n")
    press(page, "Assay")
    expect(page.locator(".verdict")).to_contain_text("tea: caffeine")
    expect(page.locator(".verdict")).to_contain_text("Standards: standards.csv")
    expect(page.locator(".result figure img")).to_have_count(2)
    row = page.locator(".result").get_by_role("row").filter(has_text="smooth").first
    assert float(row.get_by_role("cell").nth(2).inner_text()) == pytest.approx(8, abs=0.05)
    assert len(saved(page, page, "CSV", tmp_path).read_text(encoding="utf-8").splitlines()) == 2
    (entry,) = specbridge.Logbook().search("tea", kind="quantify")
    record = specbridge.Logbook().open(entry.id)
    assert record.result[0]["amounts"]["caffeine"]["value"] == pytest.approx(8, abs=0.05)
    assert [each.name for each in record.spectra] == ["tea", *(each.name for each in standards)]


def test_the_forms_outlive_a_reload(serve, page):
    served = serve()
    for name in ("dyes", "teas"):
        served.post("library/make", name=name)

    def reload_once_kept(text):
        served.wait_for(lambda state: text in str(state["controls"]))
        page.reload()

    visit(page, served, "answer/assay")
    choose_file(page, "Standards", "standards.csv", REFERENCES)
    choose_file(page, "Samples", "samples.csv", table_of(band("tea", 273)))
    page.locator(".assay summary", has_text="Options").click()
    page.get_by_label("Dilution").fill("25")
    page.get_by_label("Amounts, heading, column 2").fill("dye (mg/L)")
    page.get_by_label("Amounts, row 2, column 2").fill("12.5")
    reload_once_kept("12.5")
    expect(page.get_by_label("Amounts, row 2, column 2")).to_have_value("12.5")
    expect(page.get_by_label("Amounts, row 1, column 1")).to_have_value(HOSTILE)
    expect(page.get_by_role("textbox", name="Dilution")).to_have_value("25")
    for role in ("Standards", "Samples"):
        ticked = page.get_by_role("group", name=role).get_by_role("checkbox", checked=True)
        expect(ticked).to_have_accessible_name(re.compile(f"{role.lower()}.csv"))

    for tab, kept in (("Identify", "'teas'"), ("Libraries", '"teas"')):
        page.get_by_role("radio", name=tab).check()
        library = page.locator(f".{tab.lower()} select[name=library]")
        library.select_option("teas")
        reload_once_kept(kept)
        expect(library).to_have_value("teas")

    page.get_by_role("radio", name="TLC plate").check()
    page.get_by_label("Substances, row 1, column 2").fill("0.45")
    reload_once_kept("0.45")
    expect(page.get_by_label("Substances, row 1, column 2")).to_have_value("0.45")


def test_fingerprints_are_grouped_and_compared(serve, page):
    random = np.random.default_rng(1)
    spectra = [band(f"s{n}", 270 + 30 * (n % 2) + random.normal(0, 0.3)) for n in range(12)]
    visit(page, serve(), "answer/fingerprints")
    choose_file(page, "Samples", "batches.csv", table_of(*spectra))
    press(page, "Find the groups")
    expect(page.locator(".verdict")).to_contain_text("12 spectra fall into 2 groups")
    expect(page.locator(".legendtext").first).to_have_text("Group 1 (6)")
    page.get_by_label("Or compare each with").select_option("s3")
    press(page, "Compare")
    expect(page.locator(".verdict")).to_contain_text("11 spectra compared with “s3”")
    assert {each.kind for each in specbridge.Logbook().search("batches")} == {
        "cluster",
        "similarity",
    }


def test_a_doubt_about_a_sample_reaches_its_answer(serve):
    served = serve()
    served.post("library/make", name="dyes")
    served.post("library/add", library="dyes", spectra=opened(served, "r.csv", REFERENCES))
    key = served.workbench.results.add("scan", "t", spectra=[band("t", 273)], warnings=["no blank"])
    answer = served.post("answer/identify", library="dyes", samples=[f"{key}:0"])["value"]
    shown = served.get(f"result/page?id={answer}")["value"]
    assert (shown["tone"], shown["warnings"]) == ("doubtful", ["no blank"])
    (entry,) = specbridge.Logbook().search("dyes", kind="identify")
    assert (entry.summary, entry.warnings) == (shown["headline"], ("no blank",))
    reopened = served.post("logbook/open", entry=entry.id)["value"]
    assert "matches" in served.get(f"result/page?id={reopened}")["value"]["headline"]


def test_practice_spectra_among_real_ones_are_named(serve):
    served = serve()
    practice = band("practice", 273).replace(metadata={"runtime": VIRTUAL_BOARD})
    picks = [f"{served.workbench.results.add('scan', 'practice', spectra=[practice])}:0"]
    served.post("library/make", name="dyes")
    assert "simulated" in str(served.post("library/add", library="dyes", spectra=picks))
    samples = opened(served, "tea.csv", table_of(band("tea", 273, 0.5)))
    amounts = "standard\tcaffeine\npractice\t10"
    served.post("answer/assay", standards=picks, samples=samples, amounts=amounts)
    (entry,) = specbridge.Logbook().search(kind="quantify")
    assert entry.simulated
    assert "these spectra were simulated, unlike the others: practice" in entry.warnings


def test_an_answer_is_given_though_the_logbook_fails(serve):
    served = serve()
    specbridge.Logbook().path.mkdir(parents=True)
    samples = opened(served, "r.csv", REFERENCES)
    reply = served.post("answer/differences", samples=samples, reference="other")
    assert reply["value"]
    assert "was not logged" in str(reply)
