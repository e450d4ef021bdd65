import sqlite3
from contextlib import closing

import numpy as np
import pytest

from specbridge import InputError, Library, LibraryError, Spectrum
from tests.support import band


@pytest.fixture
def library(tmp_path):
    with Library(tmp_path / "library.db", create=True) as opened:
        yield opened


def test_entries_come_back_exactly(library):
    entry = Spectrum([1.5, 2.25], [np.pi, np.nan], "ünï '\"", "cm-1", "absorbance", {"lot": "7"})
    library.add([entry])
    with Library(library.path) as reopened:
        (found,) = reopened.spectra()
    np.testing.assert_equal(vars(found), vars(entry))


def test_a_copy_is_skipped_a_replicate_is_kept_and_replace_drops_both(library):
    assert library.add([band(), band(), band(height=2)]) == 2
    assert library.add([band(height=3)], replace=True) == 1
    assert [entry.y.max() for entry in library.spectra()] == [3]


def test_a_failed_change_changes_nothing(library):
    library.add([band(name="kept")])
    with pytest.raises(InputError, match="no values"):
        library.add([band(), Spectrum([1], [np.nan], "kept")], replace=True)
    with pytest.raises(LibraryError, match="no entry named 'absent'"):
        library.remove("kept", "absent")
    assert [entry.name for entry in library.spectra()] == ["kept"]


def test_references_follow_another_programs_change(library):
    library.add([band()])
    assert library.references() is library.references()
    with Library(library.path) as other:
        other.add([band(name="new")])
    assert list(library.references().groups[0].names) == ["band", "new"]


def test_a_newer_format_is_refused(library):
    with closing(sqlite3.connect(library.path)) as db:
        db.execute("PRAGMA user_version = 99")
    with pytest.raises(LibraryError, match="format 99, which needs a newer"):
        Library(library.path)


def test_another_kind_of_file_is_refused_and_left_alone(tmp_path):
    path = tmp_path / "spectra.csv"
    path.write_text("nm,a\n1,2\n" * 50)
    with pytest.raises(LibraryError, match="not a specbridge library"):
        Library(path, create=True)
    assert path.read_text() == "nm,a\n1,2\n" * 50


def test_a_missing_library_is_not_made_by_opening_it(tmp_path):
    with pytest.raises(LibraryError, match="there is no library"):
        Library(tmp_path / "typo.db")
    assert not list(tmp_path.iterdir())
