import numpy as np
import pytest

import specbridge
from tests.support import fails_with


def test_a_scan_has_every_point_and_reports_progress(scan, rig):
    seen = []
    spectrum = scan(on_progress=seen.append).spectrum
    assert spectrum.x.tolist() == list(range(rig.range[0], rig.range[1] + 1))
    assert np.isfinite(spectrum.y).all()
    assert {progress.total for progress in seen} == {len(spectrum.x)}


def test_a_scan_less_its_blank_is_near_zero(scan):
    assert scan(blank="record").blank == "recorded"
    result = scan(blank="require")
    assert result.blank == "subtracted"
    assert np.abs(result.spectrum.y).max() < 0.02


def test_the_device_keeps_a_scan_until_it_is_confirmed(device, scan):
    kept = scan(keep=True)
    assert kept.id in device.pending()
    assert np.array_equal(device.fetch(kept.id).spectrum.y, kept.spectrum.y)
    device.confirm(kept.id)
    assert kept.id not in device.pending()
    with fails_with("NOT_FOUND"):
        device.fetch(kept.id)


def test_an_aborted_scan_leaves_nothing_and_the_next_one_works(device, scan, rig):
    def press_ctrl_c(progress):
        if progress.activity == "scanning":
            raise KeyboardInterrupt

    logged = device.pending()
    with pytest.raises(KeyboardInterrupt):
        scan(on_progress=press_ctrl_c)
    assert scan().spectrum.span == tuple(rig.range)
    assert device.pending() == logged


def test_the_arithmetic_is_exact(device):
    result = specbridge.validate(device)
    assert [check for check in result.checks if not check.passed] == []
    assert result.values > 20_000
