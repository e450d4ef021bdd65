"""Faults between the host and the bridge."""

from collections import Counter
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import serial

import specbridge
from specbridge import Device, DeviceError
from specbridge_hil.bench import Bench
from specbridge_hil.modelled import modelled_drugs
from specbridge_protocol import messages
from specbridge_protocol.framing import Frame
from specbridge_protocol.schema import BLOB, TEXT, Field

from .outcomes import EXACT, WRONG, random_sample, scan_outcome, virtual_bench

X = np.arange(225.0, 401.0)
RECOVERED, LOST = "recovered", "lost"
INTERRUPTIONS = ("unplugged", "device reset", "host killed")
_SCAN_S = 5.5


@dataclass(frozen=True)
class NoisyRun:
    """`heap` is the free heap in bytes after each scan."""

    outcomes: Counter[str]
    faults: int
    measured_twice: int
    heap: list[int]


def noisy_link(scans: int, rate: float, seed: int = 1) -> NoisyRun:
    """Each scan is of another sample, and the device searches its library after each."""
    random = np.random.default_rng(seed)
    outcomes: Counter[str] = Counter()
    twice, heap = 0, []
    with virtual_bench(f"ultrospec2000?seed={seed}") as (device, bench):
        specbridge.load_library(device, modelled_drugs().values())
        for _ in range(scans):
            bench.optics.sample = sample = random_sample(random, X)
            bench.instrument.commands.clear()
            bench.faults.rate = rate
            outcomes[scan_outcome(device, sample)] += 1
            bench.faults.rate = 0
            twice += sum(line.startswith("SCAN") for line in bench.instrument.commands) > 1
            device.wait_until_idle()
            for scan_id in device.pending():
                outcomes[WRONG] += not _holds(device, scan_id, sample)
                device.confirm(scan_id)
            heap.append(device.health()["heap_free"])
        return NoisyRun(+outcomes, bench.faults.injected, twice, heap)


class _Killed(BaseException):
    pass


def interrupted_scans(kind: str, trials: int, seed: int = 1) -> Counter[str]:
    """Breaks in at a random moment. The next connection must scan, and find what was finished."""
    random = np.random.default_rng(seed)
    outcomes: Counter[str] = Counter()
    with virtual_bench("ultrospec2000") as (device, bench):
        for _ in range(trials):
            bench.optics.sample = kept = random_sample(random, X)
            kept_id = device.scan(*kept.span, keep=True).id
            bench.optics.sample = sample = random_sample(random, X)
            _interrupt(device, bench, kind, random.uniform(0.1, _SCAN_S))
            device = Device(device.link.port)
            device.wait_until_idle()
            others = [scan_id for scan_id in device.pending() if scan_id != kept_id]
            # Only a reset stops the scan itself, and then only if it has not ended yet.
            sound = len(others) == 1 or (not others and kind == "device reset")
            sound &= _holds(device, kept_id, kept) and all(
                _holds(device, i, sample) for i in others
            )
            for scan_id in device.pending():
                device.confirm(scan_id)
            bench.optics.sample = after = random_sample(random, X)
            outcomes[RECOVERED if sound and scan_outcome(device, after) == EXACT else LOST] += 1
    return outcomes


def _interrupt(device: Device, bench: Bench, kind: str, seconds: float) -> None:
    """Starts a scan, and leaves it as that kind of break would."""
    moment, port = bench.now + seconds, device.link.port
    write = port.write

    def write_until_the_break(data: bytes) -> int | None:
        if bench.now < moment:
            return write(data)
        if kind == "device reset":
            del port.write
            bench.board.reset()
            return write(data)
        write(data[: len(data) // 2])
        raise _Killed if kind == "host killed" else serial.SerialException("unplugged")

    port.write = write_until_the_break  # type: ignore[method-assign, assignment]
    with suppress(DeviceError, _Killed):
        device.scan(X[0], X[-1], keep=True)
    vars(port).pop("write", None)


def _holds(device: Device, scan_id: int, sample: specbridge.Spectrum) -> bool:
    return np.allclose(device.fetch(scan_id).spectrum.y, sample.y, rtol=0, atol=1e-9)


def malformed_frames(frames: int, seed: int = 1) -> Counter[str]:
    """Garbage, and sealed requests with wild or cut fields. The next request must be answered."""
    random = np.random.default_rng(seed)
    requests = [request for request in messages.REQUESTS if request is not messages.MAINTAIN]
    outcomes: Counter[str] = Counter()
    with virtual_bench("ultrospec2000") as (device, bench):
        port = device.link.port
        for _ in range(frames):
            request = requests[random.integers(len(requests))]
            message = bytes([request.code]) + b"".join(_wild(f, random) for f in request.fields)
            match random.integers(8):
                case 0:
                    message = message[: random.integers(1, len(message) + 1)]
                case 1:
                    message = random.bytes(int(random.integers(1, 300)))
                case 2:
                    port.write(random.bytes(int(random.integers(2000))))
            if message[0] != messages.MAINTAIN.code or len(message) > 1:
                port.write(Frame(0, 0, messages.HELLO.build(protocol=1)).encode())
                port.write(Frame(0, 1, message).encode())
            bench.run(0.01)
            device = Device(port)
            outcomes["answered"] += 1
        device.link.ask(messages.ABORT)
        bench.optics.sample = sample = random_sample(random, X)
        outcomes[f"the scan after them: {scan_outcome(device, sample)}"] += 1
    return outcomes


def _wild(field: Field, random: np.random.Generator) -> bytes:
    if field.kind in (TEXT, BLOB):
        words = b"ultrospec2000", b"profile", b"8N1", b"", b"../log", b"\xc1", b"\xc3\x01"
        data = words[random.integers(len(words))] + random.bytes(random.choice([0, 0, 3, 200]))
        return len(data).to_bytes(2, "little") + data
    size = field.kind.construct.sizeof()
    values = 0, 1, 2, int(random.integers(300)), 2048, 1000, 300_000, 2**31, 2**32 - 1
    return (values[random.integers(len(values))] % 256**size).to_bytes(size, "little")
