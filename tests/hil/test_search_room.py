"""The device's search fits its heap and flash, and a search that fails says why."""

import numpy as np
import pytest

import specbridge
from specbridge import InputError, References
from specbridge_firmware.bridge.search.matcher import SPARE_HEAP
from specbridge_firmware.bridge.search.query import heap_needed
from tests.display import text_on
from tests.hil.test_same_verdict import verdicts_agree
from tests.support import band, fails_with, firmware_with

# Start, stop and step; then the share that is saturated, and in how many runs.
HARD_SCANS = {
    "a quarter saturated": ((200, 600, 1), 0.25, 1),
    "the most pieces for the fewest points": ((200, 708, 2), 0.49, 1),
    "the most points": ((190, 1100, 0.5), 0.49, 1),
    "the most gaps": ((200, 1000, 0.5), 0.49, 40),
}


def library_for(x):
    """Each has narrow bands all along the scan, so that half a scan can still be named."""
    random = np.random.default_rng(1)
    for number in range(12):
        y = sum(band(nm, 12, x=x).y for nm in random.uniform(x[0], x[-1], 20))
        yield band(name=f"modelled {number}", x=x).replace(y=y / y.max())


def saturated(spectrum, share, runs):
    place = np.arange(len(spectrum.x)) * runs / len(spectrum.x) % 1
    return spectrum.replace(y=np.where(place < share, 9, spectrum.y))


def search_hard_scan(device, bench, scan, share, runs):
    library = list(library_for(np.arange(scan[0], scan[1] + 0.1, scan[2])))
    specbridge.configure(device, span=scan[:2], step=scan[2], shift=6)
    specbridge.load_library(device, library)
    bench.optics.sample = saturated(library[3], share, runs)
    result = device.scan(*scan)
    assert len(result.over_range) > 0.95 * share * len(result.spectrum.x)
    assert result.nearest == "modelled 3"
    verdicts_agree(result, References(library), shift=6)


@pytest.mark.parametrize("case", HARD_SCANS)
def test_the_hardest_scans_fit(virtual, case):
    search_hard_scan(*virtual(runtime="micropython"), *HARD_SCANS[case])


@pytest.mark.parametrize("case", HARD_SCANS)
def test_they_fit_a_pico_with_no_more_heap_than_load_asks_for(virtual, pico_image, tmp_path, case):
    free = virtual(image=pico_image)[0].health()["heap_free"]
    # `configure` loads the driver before `load` looks at the heap.
    ballast = free - heap_needed(64) - SPARE_HEAP - 4000
    firmware = firmware_with(tmp_path, "app.py", f"ballast = bytearray({ballast})")
    device, bench = virtual(image=pico_image, firmware=firmware)
    search_hard_scan(device, bench, *HARD_SCANS[case])
    assert bench.board.resets == 0
    print(f"{case}: fits with {ballast // 1000} kB of {free // 1000} set aside")


def test_load_refuses_a_search_that_might_not_fit_and_keeps_the_library(virtual, tmp_path):
    firmware = firmware_with(tmp_path, "board.py", "Board.heap_free = lambda self: 45_000")
    device, _ = virtual(firmware=firmware)
    wide = [band(x=np.arange(200.0, 601.0))]
    specbridge.load_library(device, wide)
    specbridge.configure(device, span=(200, 600))
    with fails_with("BAD_ARGUMENT", r"needs \d+ kB of memory, and 45 are free; scan a narrower"):
        specbridge.load_library(device, wide)
    assert device.scan(225, 400).verdict == "unknown"


@pytest.mark.parametrize(
    ("error", "shown", "told"),
    [
        ("MemoryError", "Out of memory", "ran out of memory"),
        ("OSError", "Library damaged", "library cannot be read"),
        ("IndexError", "The search failed", "search failed"),
    ],
)
def test_a_failed_search_keeps_the_scan_and_names_its_cause(virtual, tmp_path, error, shown, told):
    code = f"def _saturated(*_):\n    raise {error}"
    device, bench = virtual(
        sample=band(), firmware=firmware_with(tmp_path, "search/matcher.py", code)
    )
    specbridge.load_library(device, [band()])
    with pytest.warns(UserWarning, match=told):
        scan = device.scan(225, 400)
    assert (scan.verdict, len(scan.spectrum.x)) == (None, 176)
    assert text_on(bench).startswith(f"NOT SEARCHED {shown}")


def test_a_damaged_library_and_one_for_another_scan_are_told_apart(virtual):
    device, bench = virtual()
    specbridge.load_library(device, [band()])
    specbridge.configure(device, span=(300, 320))
    bench.run(0.1)
    assert "Reload library" in text_on(bench)
    device.scan(300, 320)
    assert text_on(bench).startswith("SCANNED No library for this range")
    (bench.flash / "data/library").write_bytes(b"\xc3 rubbish")
    bench.board.reset()
    assert "Library damaged" in text_on(bench)
    with pytest.warns(UserWarning, match="library cannot be read"):
        device.scan(300, 320)
    assert text_on(bench).startswith("NOT SEARCHED Library damaged")


def test_load_refuses_what_the_flash_has_no_room_for(virtual, tmp_path):
    firmware = firmware_with(tmp_path, "storage/flash.py", "Flash.free_bytes = lambda self: 58_000")
    device, _ = virtual(firmware=firmware)
    bands = [band(nm, name=str(nm)) for nm in range(240, 380)]
    with pytest.raises(InputError, match=r"need 19 kB, .* room for 13 kB, which is about 98 of"):
        specbridge.load_library(device, bands)
    assert specbridge.load_library(device, bands[:90]).entries == 90


def test_a_flash_that_is_full_of_other_files_is_not_called_a_full_log(virtual, tmp_path):
    firmware = firmware_with(tmp_path, "storage/flash.py", "Flash.free_bytes = lambda self: 0")
    _, bench = virtual(firmware=firmware)
    bench.panel.run_scan("blank")
    assert text_on(bench).startswith("FLASH FULL")


def test_a_library_must_fit_the_flash_that_a_pico_has_free(virtual, pico_image, tmp_path):
    (tmp_path / "another program").write_bytes(bytes(840_000))
    device, _ = virtual(image=pico_image, flash=tmp_path)
    bands = [band(nm, name=f"{nm:.2f}") for nm in np.linspace(240, 380, 1000)]
    with pytest.raises(InputError, match=r"room for \d+ kB, which is about (\d+)") as refusal:
        specbridge.load_library(device, bands)
    fitting = int(str(refusal.value).split("about ")[1].split()[0])
    assert specbridge.load_library(device, bands[: fitting - 40]).entries > 100
    assert device.scan(225, 400).verdict
