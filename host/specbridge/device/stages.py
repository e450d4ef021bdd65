"""Runs the device's fixed-point stages from the host."""

from typing import NamedTuple

import numpy as np

from specbridge_protocol import messages
from specbridge_protocol.codes import MICRO, Stage

from ..analysis.signature import term_count, transform_size
from ..arrays import Floats, Integers
from .client import Device
from .scan import Scan


class Fixed(NamedTuple):
    """Integers that are scaled up by 2**shift."""

    values: Integers
    shift: int = 0

    def real(self) -> Floats:
        return self.values / 2.0**self.shift


def write_signal(device: Device, values: Integers) -> None:
    device.link.upload(messages.WRITE_SIGNAL, values.astype("<i4").tobytes())


def run_stage(device: Device, stage: Stage, parameter: int = 0) -> Fixed:
    shift = device.link.ask(messages.RUN_STAGE, stage=stage, parameter=parameter).shift
    data = device.link.download(messages.READ_SIGNAL)
    return Fixed(np.frombuffer(data, "<i4").astype(np.int64), shift)


def device_signature(device: Device, scan: Scan) -> Floats:
    """The signature that the device computes for a scan that is still in its log."""
    terms = term_count((scan.spectrum.x[0], scan.spectrum.x[-1]))
    device.link.ask(messages.LOAD_SIGNAL, scan_id=scan.id)
    return run_stage(device, Stage.SIGNATURE, transform_size(terms)).real()[:terms] / MICRO
