"""Single readings on every simulator, and the blanks that go with them."""

import math

import pytest

from specbridge import DeviceError, InputError, Spectrum

DRIVERS = ["ultrospec2000", "uvmini1240", "uv1601", "genesys20", "jenway6305", "spectronic1001"]
SERIAL = [*DRIVERS, "generic-stepped", "generic-printer"]
SOLUTIONS = [*SERIAL, "generic-recorder"]
RAMP = Spectrum([300, 500], [0, 2], "ramp")


def profile_for(name):
    return {"instrument": name} if name.startswith("generic") else {}


@pytest.mark.parametrize("name", SOLUTIONS)
def test_a_blank_is_right_at_each_of_its_wavelengths(virtual, name):
    device, bench = virtual(name, baseline=0.6)
    assert device.read([420, 340], blank="record", **profile_for(name)).blank == "recorded"
    bench.optics.sample = RAMP
    bench.run(5)
    reading = device.read([340, 420], **profile_for(name))
    assert reading.absorbance == pytest.approx([0.4, 1.2], abs=0.003)
    assert (reading.nm, reading.instrument, reading.blank) == ((340, 420), name, "subtracted")
    assert 4 <= reading.blank_age < 10


def test_a_tlc_scanner_reads_where_its_stage_stands(virtual):
    device, bench = virtual("generic-tlc")
    (value,) = device.read(254, instrument="generic-tlc").absorbance
    assert value == pytest.approx(bench.instrument.plate.signal(0, 254), abs=1e-4)


@pytest.mark.parametrize("name", [name for name in SERIAL if name not in DRIVERS[3:5]])
def test_a_fraction_of_a_nanometre_is_read_there(virtual, name):
    device, _ = virtual(name, sample=RAMP)
    reading = device.read([340.7, 341], **profile_for(name))
    assert reading.absorbance == pytest.approx([0.407, 0.41], abs=0.001)


@pytest.mark.parametrize(
    ("name", "nm", "cause"),
    [
        ("genesys20", 340.5, "steps of 1 nm, so not at 340.5"),
        ("uvmini1240", 340.25, "steps of 0.1 nm"),
        ("generic-stepped", 340.25, "too few decimals"),
        ("genesys20", 260, "325 to 1100"),
    ],
)
def test_a_wavelength_out_of_reach_is_refused_before_any_command(virtual, name, nm, cause):
    device, bench = virtual(name)
    with pytest.raises(DeviceError, match=cause):
        device.read(nm, **profile_for(name))
    assert not bench.instrument.commands


@pytest.mark.parametrize("wavelengths", [[], [-1], [math.nan], [260.0001], list(range(300, 317))])
def test_senseless_wavelengths_are_refused(virtual, wavelengths):
    with pytest.raises(InputError):
        virtual()[0].read(wavelengths)


@pytest.mark.parametrize("name", ["ultrospec2000", "uvmini1240"])
def test_blanks_cover_only_their_own_wavelengths(virtual, name):
    device, bench = virtual(name, baseline=0.6)
    device.read(340, blank="record")
    device.scan(330, 350, 2, blank="record")
    device.read([600, 700], blank="record")
    bench.optics.sample = RAMP
    assert device.read(340).absorbance == pytest.approx([0.4], abs=0.002)
    assert device.read(600).absorbance == pytest.approx([2], abs=0.002)
    assert device.scan(330, 350, 2).blank == "subtracted"
    assert (device.read(341).blank, device.read(341).blank_age) == ("none", None)
    with pytest.raises(DeviceError, match="does not cover 340 nm"):
        device.read([340, 600])
    with pytest.raises(DeviceError, match="measure a blank at 500 nm"):
        device.read(500, blank="require")


def test_the_newest_blank_is_used(virtual):
    device, bench = virtual()
    device.scan(330, 350, 2, blank="record")
    bench.optics.sample = RAMP
    device.read(340, blank="record")
    assert device.read(340).absorbance == (0,)
    bench.optics.sample = None
    device.scan(330, 350, 2, blank="record")
    assert device.read(340).absorbance == (0,)


def test_a_new_baseline_in_the_instrument_ends_the_blanks_read_against_the_old(virtual):
    device, _ = virtual("uvmini1240", baseline=0.6)
    device.read(341, blank="record")
    device.scan(330, 350, 2, blank="record")
    assert device.read(341).blank == "none"


@pytest.mark.parametrize("name", SOLUTIONS)
def test_an_opaque_sample_is_over_range(virtual, name):
    device, _ = virtual(name, sample=Spectrum([300, 500], [6, 6]))
    assert math.isnan(device.read(400, **profile_for(name)).absorbance[0])


def test_a_print_only_instrument_asks_for_its_key(virtual):
    device, _ = virtual("generic-printer", sample=RAMP, print_every=2)
    seen = []
    reading = device.read([340, 595], instrument="generic-printer", on_progress=seen.append)
    assert reading.absorbance == (0.4, 2)
    assert "set the instrument to 595 nm and press Print" in [step.activity for step in seen]
    assert len(device.scan(300, 320, 0.5, instrument="generic-printer").spectrum.x) == 41


def test_a_print_at_another_wavelength_is_refused(virtual):
    device, bench = virtual("generic-printer", print_every=2)
    bench.instrument.set_up_for = lambda *_: None
    with pytest.raises(DeviceError, match="it is at 500 nm, not 340 nm"):
        device.read(340, instrument="generic-printer")


def test_a_blank_that_a_restart_took_is_missed(virtual):
    device, bench = virtual()
    device.read(340, blank="record")
    bench.board.reset()
    with pytest.warns(UserWarning, match="blank"):
        assert device.read(340).blank == "none"


@pytest.mark.parametrize(
    ("name", "runtime"), [("ultrospec2000", "cpython"), ("uvmini1240", "auto")]
)
def test_a_bench_that_is_left_on_keeps_its_blanks(virtual, tmp_path, name, runtime):
    options = {"baseline": 0.6, "flash": tmp_path, "runtime": runtime}
    device, bench = virtual(name, **options)
    device.scan(330, 350, 2, blank="record")
    device.read(341, blank="record")
    bench.run(100)
    device.close()
    virtual(name, **options)[0].close()
    device, bench = virtual(name, sample=RAMP, **options)
    reading = device.read(341)
    assert reading.absorbance == pytest.approx([0.41], abs=0.002)
    assert 100 <= reading.blank_age <= device.blank.age < 200
    assert device.scan(330, 350, 2).spectrum.at(340) == pytest.approx(0.4, abs=0.002)
    bench.board.reset()
    device.close()
    assert virtual(name, **options)[0].read(341).blank == "none"


def test_the_longest_blank_is_kept(virtual, tmp_path):
    device, _ = virtual(baseline=0.6, flash=tmp_path)
    device.scan(300, 504, 0.1, blank="record")
    device.close()
    device, _ = virtual(baseline=0.6, flash=tmp_path)
    assert not device.scan(300, 504, 0.1, blank="require").spectrum.y.any()


ASKING = """format = 1
[line]
baud = 19200
command_end = "\\r\\n"
ok = "E00{*}"
[commands]
before = "CONTROL"
after = "RELEASE"
[wavelength]
range = [325, 900]
[single]
method = "ask"
move = { send = "WAVE {nm:0}", wait = 2 }
ask = "READ?"
reply = "E00 {value:any}"
"""


def test_a_profile_that_only_reads(virtual, tmp_path):
    (profile := tmp_path / "reads.toml").write_text(ASKING)
    device, bench = virtual(sample=RAMP)
    reading = device.read([340, 420], instrument=str(profile))
    assert reading.absorbance == pytest.approx([0.4, 1.2], abs=0.001)
    sent = ["CONTROL", "WAVE 340", "READ?", "WAVE 420", "READ?", "RELEASE"]
    assert bench.instrument.commands[-6:] == sent
    with pytest.raises(DeviceError, match="method"):
        device.scan(340, 350, instrument=str(profile))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('ask = "READ?"', "", "needs 'ask'"),
        ("move = ", "# move = ", "nothing says where"),
        ('"ask"', '"listen"', "no use with"),
    ],
)
def test_a_faulty_single_table_is_explained(virtual, tmp_path, old, new, cause):
    (profile := tmp_path / "reads.toml").write_text(ASKING.replace(old, new))
    with pytest.raises(InputError, match=cause):
        virtual()[0].read(340, instrument=str(profile))
