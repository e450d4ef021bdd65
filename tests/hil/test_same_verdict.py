"""The device's fixed-point search against the host's."""

import numpy as np
import pytest

import specbridge
from benchmarks.accuracy.data import truth_rows
from specbridge import References
from tests.support import band


def verdicts_agree(scan, references):
    host = specbridge.identify(scan.spectrum, references)
    assert scan.verdict == host.verdict, (scan, host)
    if scan.verdict != "unknown":
        (hit,) = (hit for hit in host.hits if hit.name == scan.nearest)
        assert scan.angle == pytest.approx(hit.score, abs=1.5 if host.warnings else 0.4)
        assert hit.score < min(other.score for other in host.hits) + 0.1


@pytest.fixture(scope="module")
def measured(shared):
    folder = shared / "data/identify-cross-instrument"
    library = specbridge.read(folder / "references.csv", shared / "data/druglike/library.csv")
    truth = dict(truth_rows(folder))
    assert (len(library), len(truth)) == (12 + 932, 35)
    return library, specbridge.read(folder / "samples.csv"), truth


def test_measured_spectra_arrive_whole_and_the_device_names_them(virtual, measured):
    library, samples, truth = measured
    references = References([*library, *(band(nm, 4, name=str(nm)) for nm in range(240, 300))])
    device, bench = virtual()
    assert specbridge.load_library(device, references).entries > 1000
    right = 0
    for sample in samples:
        bench.optics.sample = sample
        scan = device.scan(225, 400)
        assert scan.spectrum.x.tolist() == sample.x.tolist()
        assert scan.spectrum.y == pytest.approx(sample.y, abs=0.0002)
        verdicts_agree(scan, references)
        right += scan.nearest == truth[sample.name]
    print(f"{right} of {len(samples)} first")
    assert right >= 0.95 * len(samples)


def test_they_agree_on_absent_saturated_shifted_and_noisy_samples(virtual, measured):
    library, samples, truth = measured
    references = References(entry for entry in library if entry.name != truth["s001"])
    device, bench = virtual()
    specbridge.load_library(device, references)
    seen = set()
    for number, sample in enumerate(samples):
        y, noise = sample.y, 0
        match number % 5:
            case 0:
                y = y * 3.6 / y.max()
            case 1:
                y = np.minimum(y, 0.8 * y.max())
            case 2:
                y = np.interp(sample.x + 1.7, sample.x, y)
            case 3:
                noise = 0.01
            case 4:
                y = np.where(sample.x < 231, np.nan, y)
        bench.optics.sample, bench.optics.noise = sample.replace(y=y), noise
        scan = device.scan(225, 400)
        verdicts_agree(scan, references)
        seen.add(scan.verdict)
    assert seen == {"match", "ambiguous", "unknown"}


@pytest.mark.parametrize("runtime", ["micropython", "wasm"])
@pytest.mark.parametrize("scan", [(200, 400, 0.1), (200, 400, 2), (240, 300, 1), (190, 900, 1)])
def test_they_agree_on_any_grid(virtual, drugs, runtime, scan):
    wide = np.arange(190.0, 901.0)
    library = [d.replace(x=wide, y=np.interp(wide, d.x, d.y)) for d in drugs.values()]
    references = References([*library, library[1].replace(y=library[1].y ** 1.1)])
    device, bench = virtual(runtime=runtime, noise=0.002)
    specbridge.configure(device, span=scan[:2], step=scan[2])
    specbridge.load_library(device, references)
    for factor in (1, 3.2):
        bench.optics.sample = library[1].replace(y=factor * library[1].y)
        result = device.scan(*scan)
        assert result.nearest == library[1].name
        verdicts_agree(result, references)
