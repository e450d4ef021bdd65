"""Folders, metadata, replicates and the library check."""

import pytest

import specbridge
from tests.support import band


@pytest.fixture
def folder(workdir):
    (workdir / "in").mkdir()
    for stem, centre in (("a", 280), ("b", 280.2), ("c", 330)):
        specbridge.write(band(centre, name=stem), f"in/{stem}.csv")
    return workdir / "in"


def listed(cli):
    return {entry["name"]: entry["metadata"] for entry in cli("library list lib.db --json").json}


def test_a_table_in_the_folder_names_and_describes_its_files(cli, folder):
    (folder / "about.csv").write_text("Stock\n\nCAS;File;NAME\n1-2-3;in\\A.CSV;alpha\n;b;alpha\n")
    (folder / "notes.txt").write_text("Measured on Monday.")
    warnings = cli("library add lib.db in --metadata in/about.csv").err
    assert "skipped" in warnings
    assert "notes.txt" in warnings
    assert "no row for 1 spectra, such as c.csv" in warnings
    with specbridge.Library("lib.db") as library:
        assert [entry.name for entry in library.spectra()] == ["alpha", "alpha", "c"]
        assert library.references().metadata["alpha"]["cas"] == "1-2-3"


def test_without_a_file_column_rows_pick_spectra_by_name(cli, folder, workdir):
    (workdir / "about.csv").write_text("name,Rf\nA,0.4\nb,0.5\nc,0.6\n")
    cli("library add lib.db in --metadata about.csv")
    assert [known["rf"] for known in listed(cli).values()] == ["0.4", "0.5", "0.6"]


def test_a_file_listed_twice_is_refused_and_nothing_is_made(cli, folder, workdir):
    (workdir / "about.csv").write_text("file,name\na.csv,x\na.csv,y\n")
    error = cli("library add lib.db in --metadata about.csv", code=1).err
    assert "line 3: 'a.csv' is also in line 2" in error
    assert not (workdir / "lib.db").exists()


def test_the_check_lists_twins_but_not_replicates(cli, folder):
    cli("library add lib.db in")
    assert [pair["names"] for pair in cli("library check lib.db --json").json] == [["a", "b"]]
    assert "no reference covers" in cli("library check lib.db --range 500:600", code=1).err
    cli("library add other.db in/a.csv in/b.csv --name one")
    assert "can be told" in cli("library check other.db").out


def test_the_named_library_loads_with_its_metadata(cli, shared):
    folder = shared / "data/named-library"
    cli("library add lib.db", folder, "--metadata", folder.with_suffix(".csv"))
    assert len(listed(cli)) == 339
    assert listed(cli)["Toluene"]["cas"] == "108-88-3"
    (result,) = cli("identify --library lib.db --json", folder / "A02.absorption.txt").json
    assert result["hits"][0]["name"] == "Toluene"
