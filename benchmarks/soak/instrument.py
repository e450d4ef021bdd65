"""Faults between the bridge and the instrument, where there is no checksum."""

from collections import Counter
from collections.abc import Callable

import numpy as np

from specbridge_hil.bench import Bench

from .outcomes import EXACT, random_sample, scan_outcome, virtual_bench

INSTRUMENTS = ("ultrospec2000", "uvmini1240", "uv1601", "genesys20", "jenway6305", "spectronic1001")
NEXT_FAILED = "the next scan failed"
_X = np.arange(340.0, 371.0)
_TOLERANCE = 0.0002

Random = np.random.Generator
# Gets a reply, and how many replies have passed since the fault began.
Fault = Callable[[bytes, int, Bench, Random], bytes]


def _silence(reply: bytes, since: int, bench: Bench, random: Random) -> bytes:
    return b""


def _noise(reply: bytes, since: int, bench: Bench, random: Random) -> bytes:
    """One bit of one reply."""
    damaged = bytearray(reply)
    if not since:
        damaged[random.integers(len(reply))] ^= 1 << int(random.integers(7))
    return bytes(damaged)


def _power_off(reply: bytes, since: int, bench: Bench, random: Random) -> bytes:
    """Half a reply, a glitch, and nothing more."""
    return b"" if since else reply[: len(reply) // 2] + random.bytes(2)


def _over_range(reply: bytes, since: int, bench: Bench, random: Random) -> bytes:
    """Something blocks the beam."""
    sample = bench.optics.sample
    assert sample
    bench.optics.sample = sample.replace(y=np.full(len(sample.x), 8.0))
    return reply


def _overrun(reply: bytes, since: int, bench: Bench, random: Random) -> bytes:
    """The bytes from within one reply to within the next but one are lost."""
    cut = random.integers(len(reply) + 1)
    return (reply[:cut], b"", reply[cut:], reply)[min(since, 3)]


FAULTS: dict[str, Fault] = {
    "silence": _silence,
    "noise": _noise,
    "power-off": _power_off,
    "over-range": _over_range,
    "overrun": _overrun,
}


def faulty_scans(instrument: str, fault: str, trials: int, seed: int = 1) -> Counter[str]:
    """The fault begins at a random reply of a scan. A sound scan follows each."""
    random = np.random.default_rng(seed)
    outcomes: Counter[str] = Counter()
    with virtual_bench(instrument) as (device, bench):
        replies = 0

        def scan(first_faulty: float) -> str:
            nonlocal replies
            replies = 0
            bench.optics.sample = sample = random_sample(random, _X)

            def tamper(reply: bytes) -> bytes:
                nonlocal replies
                since, replies = replies - first_faulty, replies + 1
                return reply if since < 0 else FAULTS[fault](reply, int(since), bench, random)

            bench.instrument.tamper = tamper
            return scan_outcome(device, sample, _TOLERANCE)

        scan(np.inf)
        usual = replies
        for _ in range(trials):
            outcomes[scan(int(random.integers(usual)))] += 1
            if fault == "power-off":
                bench.power_cycle_instrument()
            outcomes[NEXT_FAILED] += scan(np.inf) != EXACT
    return +outcomes
