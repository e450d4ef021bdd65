"""The short run of what `make soak` does at length."""

import numpy as np
import pytest

import specbridge
from benchmarks.soak import flash, instrument, library, modes, usb
from benchmarks.soak.outcomes import EXACT, NAMED, WRONG
from specbridge.device.flash_files import store_file
from specbridge.device.scan import grid_fields
from specbridge_protocol import messages
from specbridge_protocol.files import build_file
from tests.support import band, posix_only, require_micropython


def test_a_noisy_link_changes_nothing_and_the_heap_stays_level():
    require_micropython()
    run = usb.noisy_link(25, 1 / 1000)
    assert (run.outcomes, run.measured_twice) == ({EXACT: 25}, 0)
    assert run.faults > 50
    assert np.ptp(run.heap[5:]) < 2000 < min(run.heap)


def test_on_a_dreadful_link_a_scan_is_exact_or_fails_by_name():
    run = usb.noisy_link(8, 1 / 20)
    assert run.outcomes[EXACT] + run.outcomes[NAMED] == run.outcomes.total() == 8
    assert run.measured_twice == 0


@pytest.mark.parametrize("kind", usb.INTERRUPTIONS)
def test_the_next_connection_recovers(kind):
    assert usb.interrupted_scans(kind, 4) == {usb.RECOVERED: 4}


def test_no_frame_stops_the_firmware():
    assert usb.malformed_frames(300) == {"answered": 300, "the scan after them: exact": 1}


@pytest.mark.parametrize("name", instrument.INSTRUMENTS)
@pytest.mark.parametrize("fault", instrument.FAULTS)
def test_an_instrument_fault_is_named_and_the_next_scan_works(name, fault):
    outcomes = instrument.faulty_scans(name, [fault] * 2)
    assert not outcomes[instrument.NEXT_FAILED]
    # A changed last digit is a number like any other.
    assert fault == "noise" or not outcomes[WRONG]
    assert fault != "silence" or outcomes[NAMED]


@pytest.mark.parametrize("name", instrument.SHORT_SCANS)
def test_so_it_is_in_short_scans(name):
    outcomes = instrument.faulty_scans(name, ["power-off", "overrun"])
    assert outcomes[EXACT] + outcomes[NAMED] == outcomes.total() == 2


@pytest.mark.parametrize("mode", modes.MODES)
def test_a_bench_mode_loses_nothing(mode):
    outcomes = modes.faulty_line("ecros5300", mode, ["power-off", "overrun"])
    assert outcomes[EXACT] + outcomes[NAMED] + outcomes[modes.GAPS] == outcomes.total() == 2
    outcomes, hit = modes.noisy_link(mode, 3, 1 / 200)
    assert (outcomes, hit > 0) == ({EXACT: 3}, True)


def test_a_changed_digit_is_flagged_as_implausible(virtual):
    device, bench = virtual(sample=band(350, 20), noise=0.001)
    seen = []

    def tamper(reply):
        seen.append(reply)
        return reply.replace(b"0.", b"1.") if len(seen) == 100 else reply

    assert device.scan(225, 400).implausible == ()
    bench.instrument.tamper = tamper
    scan = device.scan(225, 400)
    assert scan.implausible == (scan.spectrum.x[scan.spectrum.y.argmax()],)


def test_a_scan_is_kept_even_if_the_search_fails(virtual):
    device, _ = virtual(sample=band())
    fields = {field.name: 1 for field in messages.LIBRARY_FILE.fields if field.name != "format"}
    fields |= grid_fields(225, 400, 1) | {"ceiling": 3_000_000, "plateau": 200}
    store_file(device.link, build_file(messages.LIBRARY_FILE, bytes(100), **fields))
    with pytest.warns(specbridge.SpecbridgeWarning, match="the search failed"):
        scan = device.scan(225, 400)
    assert (scan.verdict, scan.spectrum.y.max()) == (None, 1)


def test_a_scan_in_hand_is_returned_even_if_the_link_then_fails(virtual, monkeypatch):
    device, bench = virtual(sample=band())
    release = device.release

    def break_then_release(scan_id):
        bench.faults.rate = 1
        release(scan_id)

    monkeypatch.setattr(device, "release", break_then_release)
    with pytest.warns(specbridge.SpecbridgeWarning, match="may still be in the device's log"):
        assert device.scan(225, 400).spectrum.y.max() == 1


@pytest.mark.parametrize("change", flash.changes(0))
def test_a_power_cut_leaves_the_old_or_the_new_state(change):
    assert set(flash.power_cuts(flash.changes(40)[change])) == {flash.OLD, flash.NEW}


def test_so_does_one_in_a_log_that_fills_several_of_littlefs_directory_blocks():
    assert set(flash.power_cuts(flash.changes(0)["log write"], 40)) == {flash.OLD, flash.NEW}


def test_writing_in_place_would_not_survive_the_power_cuts():
    def in_two_steps(storage):
        for part in (b"first", b"second"):
            with storage.flash.create("settings") as file:
                file.write(part)

    assert flash.power_cuts(in_two_steps)[flash.OTHER]


@posix_only("a limit on the size of files")
@pytest.mark.parametrize("killed", [True, False])
def test_a_broken_write_leaves_the_old_or_the_new_library(tmp_path, killed):
    assert library.broken_writes(tmp_path, 5, killed) == {flash.OLD: 4, flash.NEW: 1}


def test_two_processes_share_a_library(tmp_path):
    assert library.shared_library(tmp_path, 15) == 30


def test_a_damaged_library_is_refused_by_name(tmp_path):
    outcomes = library.damaged_files(tmp_path, 200)
    assert outcomes[library.REFUSED] > 100
    assert not outcomes[flash.OTHER]
