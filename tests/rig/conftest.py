"""These tests see only a port, so they run on any rig, a real board included."""

import pytest

import specbridge


@pytest.fixture
def device(rig):
    with specbridge.connect(rig.port) as connected:
        yield connected


@pytest.fixture
def scan(device, rig):
    return lambda **options: device.scan(*rig.range, instrument=rig.instrument, **options)
