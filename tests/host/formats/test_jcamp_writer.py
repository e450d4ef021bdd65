import io

import jcamp
import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import specbridge
from specbridge import InputError, Spectrum
from specbridge.formats import registry
from specbridge.formats.jcamp import encode
from specbridge.formats.stated_units import settled
from tests.support import band

AWKWARD = ["$$", "##", "##END=", "\n", "\r", " ", "  ", "é", "β", "\\", '"', "=", "\x1a", "a" * 70]
AWKWARD += ["TITLE", "DATA TYPE", "ORIGIN", "SPECBRIDGE", "$", "NPOINTS", "1", "LINK", "SPECTRUM"]
TEXTS = st.lists(st.sampled_from(AWKWARD), max_size=5).map("".join) | st.text(max_size=90)
FINITE = st.floats(allow_nan=False, allow_infinity=False)
Y_UNITS = ["absorbance", "percent_transmittance", "transmittance_fraction", "not_stated", "A", "µV"]


@st.composite
def spectra(draw):
    even = st.integers(1, 30).map(lambda points: list(range(200, 200 + points)))
    x = draw(even | st.lists(FINITE, min_size=1, max_size=9, unique=True))
    y = draw(st.lists(FINITE | st.just(np.nan), min_size=len(x), max_size=len(x)))
    units = st.sampled_from(["nm", "cm-1", "mm", "Å"]), st.sampled_from(Y_UNITS)
    metadata = draw(st.dictionaries(TEXTS, TEXTS, max_size=3))
    return Spectrum(x, y, draw(TEXTS), *map(draw, units), metadata)


def everything(spectrum):
    units = spectrum.x_unit, spectrum.y_unit
    return repr((spectrum.x.tolist(), spectrum.y.tolist())), spectrum.name, units, spectrum.metadata


@given(st.lists(spectra(), min_size=1, max_size=3))
@example(
    [band().replace(y_unit=unit, y=k * band().y) for k, unit in ((1, Y_UNITS[2]), (9, Y_UNITS[2]))]
)
def test_a_round_trip_loses_nothing(written):
    content = encode(written)
    assert max(map(len, content.decode("ascii").split("\r\n"))) <= 80
    found = settled(registry.decode(content, "stem"), None, None)
    assert list(map(everything, found)) == list(map(everything, written))


@pytest.mark.parametrize(
    "written",
    [
        [band(width=80).replace(metadata={"ORIGIN": "a lab", "note": "two\nlines " * 20})],
        [band(height=-1e-7, width=80, x=np.linspace(200, 300, 77))],
        [band(width=2), band(name="uneven", x=np.geomspace(200, 400, 9)), band(x=np.array([280]))],
    ],
)
def test_the_jcamp_package_reads_the_same(written, capsys):
    parsed = jcamp.read(io.BytesIO(encode(written)))
    for block, spectrum in zip(parsed.get("children", [parsed]), written, strict=True):
        assert (block["title"], block["xunits"]) == (spectrum.name, "NANOMETERS")
        assert (list(block["x"]), list(block["y"])) == (list(spectrum.x), list(spectrum.y))
    assert not capsys.readouterr().out  # Where it reports failed checks.


@pytest.mark.parametrize("name", ["a.jdx", "a.dx", "A.JCM"])
def test_ordinary_names_and_metadata_are_ordinary_records(tmp_path, name):
    spectrum = band(width=80).replace(metadata={"STATE": "solution", "solvent": "water"})
    specbridge.write(spectrum, tmp_path / name)
    lines = set((tmp_path / name).read_text().splitlines())
    assert {"##TITLE=band", "##STATE=solution", "##$solvent=water"} <= lines
    assert {"##XYDATA=(X++(Y..Y))", '##$SPECBRIDGE={"version":1}'} <= lines


@pytest.mark.parametrize(
    ("record", "cause"), [(b'"version":2', "version 2.*newer"), (b'"version":1,"y":1', "damaged")]
)
def test_a_private_record_that_is_not_understood_is_refused(read, record, cause):
    with pytest.raises(InputError, match=cause):
        read(encode([band()]).replace(b'"version":1', record))
