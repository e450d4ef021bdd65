"""The emulated Pico. Tests that take `pico_image` run only on a rig that names one."""

from itertools import product

import pytest

import specbridge
from specbridge import InputError, References
from specbridge.device.ports import open_port
from specbridge_hil.rig import Rig
from specbridge_hil.wire import LineSettings
from tests.display import text_on
from tests.support import ROOT, band


@pytest.fixture
def repl(pico_image):
    """Runs a line of Python on a Pico with no firmware, and gives what it prints."""
    with open_port(f"sim://ultrospec2000?image={pico_image}&bare=1") as port:
        port.bench.run(1)

        def run(line):
            port.reset_input_buffer()
            port.write(line.encode() + b"\r")
            port.bench.run(0.5)
            return port.read(port.in_waiting).decode().splitlines()[1:-1]

        run("from machine import *")
        yield run, port.bench


def test_the_rig_file_takes_its_image_from_the_environment(monkeypatch):
    path = ROOT / "hil/rigs/emulated-pico.toml"
    monkeypatch.delenv("PICO_IMAGE", raising=False)
    with pytest.raises(InputError, match="variable PICO_IMAGE"):
        Rig.load(path)
    monkeypatch.setenv("PICO_IMAGE", "R&D 100%.uf2")
    assert Rig.load(path).image.name == "R&D 100%.uf2"


@pytest.mark.parametrize(
    ("content", "cause"), [(None, "cannot read"), (b"", "not a UF2"), (b"UF2\n" * 128, "not a UF2")]
)
def test_a_bad_image_is_named(workdir, content, cause):
    if content is not None:
        (workdir / "a.uf2").write_bytes(content)
    with pytest.raises(InputError, match=cause):
        specbridge.connect("sim://ultrospec2000?image=a.uf2")


def test_pins_display_and_converter_reach_the_bench(repl):
    run, bench = repl
    run("Pin(13, Pin.OUT, value=1); Pin(2, Pin.OUT, value=0)")
    assert bench.pins == {13: 1, 2: 0}
    bench.panel.pins_low = 1 << 15
    assert run("[Pin(n, Pin.IN, Pin.PULL_UP).value() for n in (14, 15)]") == ["[1, 0]"]
    bench.instrument.volts = lambda now: 1.1
    assert int(*run("ADC(26).read_u16()")) == pytest.approx(0xFFFF / 3, abs=16)
    run(r"i = I2C(0); i.writeto(0x3C, b'\0\x8d\x14\xaf'); i.writeto(0x3C, b'\x40\x07')")
    assert bench.panel.display.pixels[:8, 0].tolist() == [True] * 3 + [False] * 5
    assert "OSError" in run("i.writeto(0x3D, b'0')")[-1]


@pytest.mark.parametrize(("parity", "heard"), [(1, ["READ?"]), (0, [])])
def test_the_uart_has_the_settings_that_the_program_gave_it(repl, parity, heard):
    run, bench = repl
    bench.instrument.line = LineSettings(1200, "7O1")
    run(rf"u = UART(0, 1200, bits=7, parity={parity}); u.write('READ?\r\n')")
    assert bench.instrument.commands == heard


def test_a_starved_watchdog_resets_the_board(repl):
    run, bench = repl
    run("mark = WDT(timeout=2000)")
    bench.run(1)
    assert bench.board.resets == 0
    bench.run(10)
    assert bench.board.resets == 1
    assert "NameError" in run("mark")[-1]


def test_the_flash_outlives_the_run(virtual, pico_image, tmp_path):
    device, bench = virtual(sample=band(360), image=pico_image, flash=tmp_path)
    before = bench.board.cycles
    kept = device.scan(350, 370, keep=True)
    assert bench.board.cycles > before
    device.close()
    assert [path.name for path in tmp_path.iterdir()] == ["data"]
    device, _ = virtual(image=pico_image, flash=tmp_path)
    assert device.fetch(kept.id).spectrum.y == pytest.approx(
        band(360).at(range(350, 371)), abs=1e-4
    )


def test_a_freshly_installed_pico_identifies_among_a_thousand_with_no_pc(
    cli, virtual, pico_image, drugs
):
    port = f"sim://ultrospec2000?image={pico_image}&bare=1&flash=flash"
    print(cli("device install --port", port).out)
    device, bench = virtual(image=pico_image, bare=1, flash="flash", noise=0.001, baseline=0.1)
    shapes = product(range(240, 364), range(3, 11))
    others = [band(nm, width, name=f"band {nm}/{width}") for nm, width in shapes]
    references = References([*drugs.values(), *others])
    assert specbridge.load_library(device, references).entries == 1000

    bench.panel.run_scan("blank")
    assert text_on(bench).startswith("BLANK STORED")
    bench.optics.sample = drugs["caffeine"]
    bench.panel.run_scan("measure")
    assert text_on(bench).startswith("MATCH caffeine (modelled)")
    assert bench.panel.display.pixels[40:55].sum() > 300, "no spectrum is drawn"
    assert bench.board.resets == 0

    scan = device.fetch(device.pending()[-1])
    host = specbridge.identify(scan.spectrum, references)
    assert (scan.verdict, scan.nearest) == (host.verdict, host.hits[0].name)
    assert scan.spectrum.y == pytest.approx(drugs["caffeine"].at(scan.spectrum.x), abs=0.01)
    print(f"{device.health()['heap_free'] // 1000} kB of heap free after identifying")


def test_a_blank_a_reading_and_a_time_course(virtual, pico_image):
    device, bench = virtual(image=pico_image, baseline=0.3, decay=0.05)
    device.read(360, blank="record")
    bench.optics.sample = band(360)
    (course,) = device.follow(360, 4, 1).spectra
    assert course.x == pytest.approx([0, 1, 2, 3, 4], abs=0.05)
    assert course.y / course.y[0] == pytest.approx([1, 0.951, 0.905, 0.861, 0.819], abs=0.003)
    assert device.read(360).blank == "subtracted"
