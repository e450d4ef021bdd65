"""Folders, units, and the real files."""

import csv
import subprocess
import sys
import warnings

import numpy as np
import pytest

import specbridge
from specbridge import InputError
from specbridge.errors import SpecbridgeWarning
from specbridge.formats import files_in

ROWS = "250,50\n251,60\n"


def test_a_folder_gives_its_visible_files_in_name_order(saved, tmp_path):
    for name in "b.xlsx", "a.spc", ".hidden", "~$lock.xlsx":
        saved(ROWS, name)
    (tmp_path / "inner").mkdir()
    assert [path.name for path in files_in([tmp_path])] == ["a.spc", "b.xlsx"]
    assert [s.name for s in specbridge.read(tmp_path)] == ["a", "b"]


def test_another_file_is_skipped_in_a_folder_but_an_error_when_named(saved, tmp_path):
    notes = saved("Remember the lamp.\n", "notes.txt")
    with pytest.warns(SpecbridgeWarning), pytest.raises(InputError, match="no spectrum in"):
        specbridge.read(tmp_path)
    saved(ROWS)
    with pytest.warns(SpecbridgeWarning, match=r"skipped .*notes\.txt: there is no table"):
        assert len(specbridge.read(tmp_path)) == 1
    with pytest.raises(InputError, match=r"notes\.txt"):
        specbridge.read(notes)


@pytest.mark.parametrize(
    ("heading", "unit"),
    [
        ("Abs.", "absorbance"),
        ("Absorbance (a.u.)", "absorbance"),
        ("10mm Absorbance", "absorbance"),
        ("Absorbance (mAU)", "mAU"),
        ("blank [Abs]", "absorbance"),
        ("T%", "percent_transmittance"),
        ("Transmittance", "percent_transmittance"),
        ("blank %T", "percent_transmittance"),
        ("Reflectance (%)", "percent_reflectance"),
        ("R [%]", "percent_reflectance"),
        ("F(R)", "kubelka_munk"),
        ("Intensity (a.u.)", "intensity"),
        ("a.u.", "not_stated"),
        ("y", "not_stated"),
    ],
)
def test_y_units(read, heading, unit):
    assert read(f"nm,{heading}\n{ROWS}")[0].y_unit == unit


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("Wavenumber,y\n" + ROWS, "cm-1"),
        ("cm⁻¹,y\n" + ROWS, "cm-1"),
        ("Wavelength [µm],y\n2.5,1\n2.6,1\n", "um"),
        ("Wavelength (Å),y\n2500,1\n2600,1\n", "angstrom"),
        ("Position (mm),y\n0,1\n1,1\n", "mm"),
        ("Time (s),y\n" + ROWS, "s"),
        ("650,1\n4000,1\n", "cm-1"),
        ("0,1\n1,1\n", "not_stated"),
    ],
)
def test_x_units(read, text, unit):
    assert read(text)[0].x_unit == unit


def test_an_axis_that_could_be_either_asks_for_its_unit(read):
    with pytest.warns(SpecbridgeWarning, match="--x-unit"):
        read("800,1\n1800,1\n")
    assert read("800,1\n1800,1\n", x_unit="1/cm")[0].x_unit == "cm-1"


@pytest.mark.parametrize(
    ("given", "unit"),
    [("%T", "percent_transmittance"), ("T", "transmittance_fraction"), ("a", "absorbance")],
)
def test_a_given_unit_fills_a_gap(read, given, unit):
    assert read(ROWS, y_unit=given)[0].y_unit == unit
    assert read(ROWS, y_unit=unit)[0].y_unit == unit


def test_a_given_unit_says_whether_transmittance_is_in_percent(read):
    dark = "nm,Transmittance\n250,0.5\n251,0.6\n"
    assert read(dark)[0].y_unit == "transmittance_fraction"
    assert read(dark, y_unit="%T")[0].y_unit == "percent_transmittance"


@pytest.mark.parametrize(
    ("units", "cause"),
    [
        ({"y_unit": "%T"}, "in absorbance, but --y-unit says percent_transmittance"),
        ({"x_unit": "cm-1"}, "in nm, but --x-unit says cm-1"),
        ({"y_unit": "volts"}, "not a known y unit"),
    ],
)
def test_a_wrong_unit_is_an_error_even_in_a_folder(saved, tmp_path, units, cause):
    saved("nm,Abs\n" + ROWS)
    with pytest.raises(InputError, match=cause):
        specbridge.read(tmp_path, **units)


def test_a_small_csv_needs_no_heavy_library(saved):
    script = "import sys, specbridge; specbridge.read(sys.argv[1]); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script, saved(ROWS)], text=True)
    assert not {"scipy", "pandas", "openpyxl", "matplotlib"} & set(loaded.split())


def test_instruments_own_files(shared):
    with (shared / "formats/expected.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) == 62
    warnings.simplefilter("ignore", SpecbridgeWarning)
    for row in rows:
        spectra = specbridge.read(shared / "formats" / row["path"])
        first = spectra[0]
        found = len(spectra), len(first.x), first.x_unit, first.y_unit
        assert found == (int(row["n_spectra"]), int(row["n_points"]), row["x_unit"], row["y_unit"])
        ends = sorted((float(row[f"x_{e}"]), float(row[f"y_{e}"])) for e in ("first", "last"))
        np.testing.assert_allclose(np.c_[first.x, first.y][[0, -1]], ends, rtol=1e-5)
        assert first.y.max() == pytest.approx(float(row["y_max"]), rel=1e-5), row["path"]


def test_a_folder_of_published_spectra(shared):
    with pytest.warns(SpecbridgeWarning, match="O10.*given again"):
        assert len(specbridge.read(shared / "data/named-library")) == 341
