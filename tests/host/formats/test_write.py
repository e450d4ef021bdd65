import csv
import warnings
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import specbridge
from specbridge import InputError, Spectrum, files
from specbridge.errors import SpecbridgeWarning
from tests.support import band

NAMES = [
    *("=1+1", "+x", "-x", "@a", "<b>", "12.5", "Abs", "A", "B", "nm", "Wavelength (nm)", "NaN"),
    *("a,b", 'say "b"', "a [absorbance]", "[x]", "two\nlines", "\r", " padded ", "", "'quoted'"),
    *("a;=1", "\t=1", "#1", "Std.Dev.", "sample", "C:\\u0041", "_x0041_", "試料", "same", "same"),
]
UNITS = ["not_stated", "absorbance", "percent_transmittance", "absorbance/nm²", "volts [V]"]
both_formats = pytest.mark.parametrize("suffix", [".csv", ".xlsx"])


def assert_round_trip(spectra, path):
    specbridge.write(spectra, path, overwrite=True)
    for old, new in zip(spectra, specbridge.read(path), strict=True):
        assert (new.name, new.x_unit, new.y_unit) == (old.name, old.x_unit, old.y_unit)
        np.testing.assert_array_equal(new.x, old.x)
        np.testing.assert_array_equal(new.y, old.y)
        assert new.metadata == (old.metadata if path.suffix == ".xlsx" else {})


@st.composite
def any_spectra(draw):
    numbers = st.floats(allow_nan=False, allow_infinity=False)
    x = draw(st.lists(numbers | st.integers(200, 205), min_size=1, max_size=7, unique_by=float))
    text = st.text(max_size=8) | st.sampled_from(NAMES)
    values = st.lists(numbers | st.just(np.nan), min_size=len(x), max_size=len(x))
    x_unit = draw(st.sampled_from(["nm", "cm-1", "mm", "s", "Rf"]))
    metadata = st.dictionaries(text, text, max_size=2)
    one = st.builds(
        Spectrum, st.just(x), values, text, st.just(x_unit), st.sampled_from(UNITS), metadata
    )
    return draw(st.lists(one, min_size=1, max_size=4))


@both_formats
@given(groups=st.lists(any_spectra(), min_size=1, max_size=3))
def test_any_spectra_come_back_exactly(tmp_path_factory, suffix, groups):
    warnings.simplefilter("ignore", SpecbridgeWarning)
    path = tmp_path_factory.getbasetemp() / f"any{suffix}"
    assert_round_trip([spectrum for group in groups for spectrum in group], path)


@both_formats
@pytest.mark.parametrize("unit", UNITS)
def test_awkward_names_come_back(tmp_path, suffix, unit):
    spectra = [Spectrum([1, 2], [0.1 + 0.2, 1], name, y_unit=unit) for name in NAMES]
    assert_round_trip(spectra, tmp_path / f"names{suffix}")


def test_no_name_is_a_formula(tmp_path):
    spectra = [Spectrum([1, 2], [3, 4], name) for name in NAMES]
    specbridge.write(spectra, tmp_path / "a.csv")
    specbridge.write(spectra, tmp_path / "a.xlsx")
    header = next(csv.reader((tmp_path / "a.csv").read_text("utf-8-sig").splitlines()))
    assert not [cell for cell in header if cell.startswith(tuple("=+-@\t\r"))]
    first, second, _ = openpyxl.load_workbook(tmp_path / "a.xlsx").active.rows
    assert {cell.data_type for cell in first} == {"s"}
    assert {cell.data_type for cell in second} == {"n"}


def test_a_csv_is_one_header_line_and_then_numbers(tmp_path):
    specbridge.write([band(), band(300, name="two\nlines")], path := tmp_path / "a.csv")
    assert path.read_text().startswith("Wavelength (nm),band [absorbance],")
    assert np.array_equal(np.loadtxt(path, delimiter=",", skiprows=1)[:, 1], band().y)


@pytest.mark.parametrize("links", [True, False])
def test_a_file_that_appears_meanwhile_is_kept(tmp_path, monkeypatch, links):
    def refuse(*_):
        raise PermissionError

    if not links:
        monkeypatch.setattr(Path, "hardlink_to", refuse)
    path = tmp_path / "a.csv"
    files.write_atomically(path, b"theirs")
    monkeypatch.setattr(files, "_check_target", lambda *_: None)
    with pytest.raises(InputError, match="exists already"):
        files.write_atomically(path, b"ours")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"theirs"]


def test_a_folder_that_takes_no_files_is_noticed_before_the_work(tmp_path, monkeypatch):
    def read_only(*_):
        raise OSError(30, "Read-only file system")

    files.check_writable(tmp_path / "a.csv", overwrite=False)
    assert not list(tmp_path.iterdir())
    monkeypatch.setattr(Path, "touch", read_only)
    monkeypatch.setattr(Path, "unlink", read_only)
    with pytest.raises(InputError, match=r"cannot write .*a\.csv: Read-only"):
        files.check_writable(tmp_path / "a.csv", overwrite=False)


def test_a_name_that_is_too_long_is_refused(tmp_path):
    with pytest.raises(InputError, match="cannot write"):
        specbridge.write(band(), tmp_path / ("a" * 300 + ".csv"))


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    files.write_atomically(path := tmp_path / "a.csv", b"old")
    monkeypatch.setattr(files.os, "fsync", full)
    with pytest.raises(InputError, match="No space"):
        specbridge.write(band(), path, overwrite=True)
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]
