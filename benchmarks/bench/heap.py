"""The free heap of an emulated Pico that holds a full library and as many methods as it takes."""

import shutil
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote

import specbridge
from benchmarks.soak.outcomes import virtual_bench
from specbridge.device.install.firmware import firmware_folder
from specbridge.device.methods.entry import MOST_READINGS, MOST_RESULTS, MOST_WAVELENGTHS
from specbridge.device.methods.loading import MOST_METHODS
from specbridge.device.methods.logged import pending_results
from specbridge_hil.bench import Bench

from .images import STOCK
from .measure import Row, judged, modelled_rows, spectra_of

_WORK = f"Free heap with 1,000 references and {MOST_METHODS} methods"
_TARGET = 40_000
_HOLD_S, _GLANCE_S, _MOST_GLANCES = 1.2, 5, 100


def heap(folder: Path) -> Iterator[Row]:
    """Runs a scan and the largest methods from the buttons.

    The host can ask only between the firmware's steps. So the target's bytes are taken from the
    heap throughout, and a peak within a step that needed them would lose its result.
    """
    if not (image := STOCK.find()):
        yield Row(_WORK, STOCK.lacking, "", "")
        return
    references = spectra_of(modelled_rows(1000))
    port = f"ultrospec2000?noise=0.001&flash={quote(str(folder / 'heap'))}"
    with virtual_bench(port) as (device, _):
        # Waiting takes no heap, but many minutes to emulate.
        specbridge.configure(device, line=specbridge.LineChanges(settle=0))
        specbridge.load_library(device, references)
        specbridge.load_methods(device, list(_largest_methods(folder)))
    port += f"&image={quote(str(image))}&firmware={quote(str(_with_ballast(folder)))}"
    with virtual_bench(port) as (device, bench):
        free: list[int] = []
        for sample in references[:4]:
            free += _measure_and_move_on(device, bench, sample)
        verdict = device.fetch(device.pending()[-1]).nearest
        is_whole = (verdict, len(pending_results(device))) == (references[0].name, 3)
    yield Row(
        _WORK,
        f"{(min(free) + _TARGET) // 1000} kB",
        f"before any measurement: {(free[0] + _TARGET) // 1000} kB",
        judged(
            "all ran with 40 kB set aside" if is_whole else "a run failed", "target 40 kB", is_whole
        ),
    )


def _measure_and_move_on(
    device: specbridge.Device, bench: Bench, sample: specbridge.Spectrum
) -> Iterator[int]:
    yield device.health()["heap_free"]
    bench.optics.sample = None
    bench.panel.run_scan("blank")
    bench.optics.sample = sample
    bench.panel.press("measure")
    for _ in range(_MOST_GLANCES):
        commands = len(bench.instrument.commands)
        bench.run(_GLANCE_S)
        yield device.health()["heap_free"]
        if len(bench.instrument.commands) == commands:
            break
    bench.run(_GLANCE_S)
    bench.panel.press("measure", _HOLD_S)


def _largest_methods(folder: Path) -> Iterator[Path]:
    """In turn: the most readings of a rate, the most repeats, and the most formulas."""
    wavelengths = [250 + 10 * place for place in range(MOST_WAVELENGTHS)]
    formula = f"sqrt({' + '.join(f'A{nm} ^ 2' for nm in wavelengths)})"
    kinds = [
        f"wavelengths = [260]\nrate = {{ duration = {(MOST_READINGS - 1) / 2}, interval = 0.5 }}\n"
        "[results.slope]\nformula = 'rate'",
        f"wavelengths = {wavelengths}\nrepeats = {MOST_READINGS // MOST_WAVELENGTHS}",
        f"wavelengths = {wavelengths}\n"
        + "".join(
            f"[results.r{n}]\nformula = '{formula}'\npass = [1, 2]\n" for n in range(MOST_RESULTS)
        ),
    ]
    for number in range(MOST_METHODS):
        path = folder / f"method-{number}.toml"
        path.write_text(f"format = 1\n{kinds[number % len(kinds)]}", "utf-8")
        yield path


def _with_ballast(folder: Path) -> Path:
    firmware = Path(shutil.copytree(firmware_folder(), folder / "firmware"))
    with (firmware / "bridge/app.py").open("a", encoding="utf-8") as file:
        file.write(f"ballast = bytearray({_TARGET})\n")
    return firmware
