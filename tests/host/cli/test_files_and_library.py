import pytest

import specbridge
from tests.support import band


@pytest.fixture(autouse=True)
def _files(workdir, drugs):
    specbridge.write(drugs.values(), "drugs.csv")
    specbridge.write(band(280.4), "band.csv")


def test_show_gives_an_ascending_axis_and_null_for_a_gap(cli, workdir):
    (workdir / "gap.csv").write_text("nm,a\n3,0.3\n2,\n1,0.1\n")
    (shown,) = cli("show gap.csv --json").json
    assert (shown["name"], shown["x_unit"]) == ("a", "nm")
    assert (shown["x"], shown["y"]) == ([1, 2, 3], [0.1, None, 0.3])


def test_convert_loses_nothing_and_replaces_only_when_asked(cli):
    cli("convert band.csv drugs.csv -o all.csv")
    assert cli("show all.csv --json").json == cli("show band.csv drugs.csv --json").json
    assert "exists already" in cli("convert band.csv -o all.csv", code=1).err
    assert "1 spectrum" in cli("convert band.csv -o all.csv --force").out


def test_process_writes_a_derivative_and_a_plot(cli, workdir):
    cli("process band.csv --smooth 7 --derivative 2 -o second.csv --plot plot.png")
    (second,) = specbridge.read("second.csv")
    assert second.y.min() == pytest.approx(-1 / 15**2, rel=0.01)
    assert (workdir / "plot.png").read_bytes().startswith(b"\x89PNG")


def test_process_finds_peaks_and_reads_off_values(cli):
    (result,) = cli("process band.csv --peaks --at 265.4 --json").json
    assert [peak["x"] for peak in result["extrema"]] == pytest.approx([280.4], abs=0.01)
    reading = result["at"][0]
    assert [reading["y"], reading["d1"]] == pytest.approx([0.6065, 0.6065 / 15], rel=0.003)


def test_a_library_is_built_searched_edited_and_exported(cli):
    assert "Added 8 spectra" in cli("library add lib.db drugs.csv").out
    results = cli("identify drugs.csv --library lib.db --json").json
    assert all(r["verdict"] == "match" and r["hits"][0]["name"] == r["sample"] for r in results)
    cli("library remove lib.db", "piroxicam (modelled)")
    assert len(cli("library list lib.db --json").json) == 7
    assert "piroxicam (modelled): unknown" in cli("identify drugs.csv --library lib.db").out
    cli("library export lib.db -o out.csv")
    assert len(specbridge.read("out.csv")) == 7


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("show absent.csv", "cannot read absent.csv"),
        ("convert band.csv -o nowhere/out.csv", "no folder nowhere"),
        ("process band.csv --smooth 4", "odd"),
        ("process band.csv --at 900", "outside 'band'"),
        ("process band.csv --range wide", "not a range"),
        ("identify band.csv --library absent.db", "no library absent.db"),
    ],
)
def test_a_mistake_gets_one_line(cli, command, cause):
    outcome = cli(command, code=1)
    assert cause in outcome.err
    assert (outcome.out, outcome.err.count("\n")) == ("", 1)
