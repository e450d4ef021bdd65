"""Choosing a port, and all that can go wrong with one."""

import os
import re
from contextlib import closing

import pytest
import serial
from playwright.sync_api import expect
from serial.tools import list_ports
from serial.tools.list_ports_common import ListPortInfo

from specbridge import workflows
from specbridge_hil.protocol_sim import BenchPort
from tests.host.workbench.acts import button, large_numbers, press, saved, setting, visit
from tests.pages import Report
from tests.pty_board import PtyBoard
from tests.support import ROOT, posix_only


@pytest.fixture
def plugged_in(monkeypatch):
    """Stands in for the system's list of ports."""
    ports = []

    def plug_in(name, vid=None, pid=None):
        ports.append(port := ListPortInfo(name, skip_link_detection=True))
        port.vid, port.pid = vid, pid

    monkeypatch.setattr(list_ports, "comports", lambda: ports)
    return plug_in


@pytest.fixture
def cable(plugged_in):
    """The name of a USB-serial cable with nothing at its end."""
    ends = os.openpty()
    plugged_in(name := os.ttyname(ends[1]), 0x0403, 0x6001)
    yield name
    for end in ends:
        os.close(end)


def test_boards_are_listed_first_and_a_cable_is_never_sent_our_frames(plugged_in):
    plugged_in("COM1")
    plugged_in("COM3", 0x0403, 0x6001)
    plugged_in("COM7", 0x2E8A, 0x0005)
    ports = [port for port in workflows.list_ports() if port.kind != "practice"]
    assert [p.url for p in ports] == ["COM7", "direct://COM3", "direct://COM1", "board://COM3"]


def test_with_nothing_plugged_in_the_practice_bench_is_offered(serve, page, plugged_in):
    page.goto(serve().address)
    expect(page.get_by_role("radio", name="Practice bench")).to_be_checked()
    press(page, "Connect")
    expect(button(page, "Blank")).to_be_enabled()
    expect(page.get_by_label("Status")).to_contain_text("Practice")
    expect(setting(page, "Practice cuvette")).to_have_value("caffeine")


def test_a_busy_cable_says_so_and_then_connects(serve, page, cable):
    page.goto(serve().address)
    setting(page, "Instrument").select_option("genesys20")
    expect(page.get_by_text("Utility > RS232")).to_be_visible()
    with serial.Serial(cable, exclusive=True):
        press(page, "Connect")
        expect(page.get_by_text("another program is using it")).to_be_visible()
    press(page, "Connect")
    expect(setting(page, "From (nm)")).to_have_value("325")
    expect(page.get_by_label("Status")).to_contain_text("Genesys 20")
    expect(page.get_by_label("Status")).not_to_contain_text("Practice")
    expect(setting(page, "Practice cuvette")).to_have_count(0)


def test_a_profile_is_uploaded_and_a_broken_one_is_named(serve, page, cable):
    page.goto(serve().address)
    setting(page, "Instrument").select_option("profile")
    profile = (ROOT / "host/specbridge/device/profiles/generic-stepped.toml").read_bytes()

    def connect_with(name, content):
        file = {"name": name, "mimeType": "text/plain", "buffer": content}
        page.locator("input[type=file]").set_input_files(file)
        expect(page.get_by_text(name, exact=True)).to_be_visible()
        press(page, "Connect")

    connect_with("broken.toml", b"[line\n")
    expect(page.locator(".notice.error:visible")).to_contain_text(re.compile("broken.toml", re.I))
    connect_with("ours.toml", profile)
    expect(button(page, "Blank")).to_be_enabled()


@posix_only("a pseudo-terminal")
def test_a_practice_curve_is_not_carried_over_to_a_real_instrument(serve, cable):
    served = serve("sim://uv1601")
    served.wait_until_idle()
    served.post("measure/curve", button="blank", wavelength=595, standards="1 2 3")
    for _ in range(3):
        request = served.wait_for(lambda state: state["request"])["request"]
        served.post("job/answer", number=request["number"], done=True)
    assert served.wait_until_idle()["curve"]
    file = served.request(f"/{served.token}/api/measure/curve/download").read()
    served.post("connect/open", port=f"direct://{cable}", instrument="uv1601")
    state = served.wait_until_idle()
    assert (state["connection"]["status"], state["curve"]) == ("connected", None)
    assert "no curve yet" in served.post("measure/curve", button="measure")["error"]

    served.post("measure/curve/open", file=served.post("upload?name=c.json", file)["value"])
    assert served.state()["curve"]["title"].endswith("(simulated)")
    assert "not for real samples" in served.workbench.curve.quantify([0.5]).warnings[0]


def test_a_bare_board_is_given_its_firmware(serve, plugged_in, tmp_path):
    with closing(PtyBoard(tmp_path)) as board:
        plugged_in(board.port, 0x2E8A, 0x0005)
        served = serve()
        served.post("connect/install", port=board.port, instrument="uv1601")
        state = served.wait_until_idle()
        served.workbench.connection.disconnect()
    assert [notice["tone"] for notice in state["notices"]] == ["good"]
    assert (state["connection"]["status"], state["connection"]["instrument"]) == (
        "connected",
        "uv1601",
    )


def test_a_silent_line_brings_the_doctor(serve, page):
    page.goto(serve("sim://jenway6305?wiring=swapped").address)
    press(page, "Blank")
    expect(page.get_by_role("heading", name="The line is silent")).to_be_visible()
    expect(page.locator("main")).to_contain_text(re.compile("does not answer.*null-modem.*542 009"))


def test_an_unplugged_board_is_shown_and_found_again(serve, page, monkeypatch):
    def gone(*_):
        raise serial.SerialException("the device is gone")

    page.goto(serve("sim://ultrospec2000?speed=60").address)
    status = page.get_by_label("Status")
    press(page, "Blank")
    expect(status).to_contain_text("old")
    setting(page, "Step").fill("0.1")
    press(page, "Blank")
    expect(page.get_by_label("Readout")).to_contain_text("measuring")
    with monkeypatch.context() as unplugged:
        for method in ("start", "deliver", "run"):
            unplugged.setattr(BenchPort, method, gone)
        expect(status).to_contain_text("Unplugged")
        expect(page.get_by_text("check that it is plugged in")).to_be_visible()
        expect(button(page, "Measure")).to_be_disabled()
    expect(status).to_contain_text(re.compile("Connected.*BlankNone"))
    setting(page, "Step").fill("1")
    press(page, "Blank", "Measure")
    assert list(large_numbers(page, "Sample 1")) == ["273.0 nm"]


def test_the_operator_and_serial_number_reach_a_scans_report(page, serve, tmp_path):
    served = serve("sim://ultrospec2000")
    visit(page, served, "connect")
    setting(page, "Serial number").fill("0471")
    setting(page, "Operator").fill("QC 2")
    press(page, "Save")
    expect(page.get_by_text("made by QC 2")).to_be_visible()
    visit(page, served, "measure")
    press(page, "Blank", "Measure")
    found = Report(saved(page, page, "Report", tmp_path)).particulars
    assert (found["Operator"], found["Serial number"]) == ("QC 2", "0471")
    assert found["Blank"].startswith("subtracted, taken 2")


def test_names_typed_before_connecting_are_kept_and_lead_back_to_their_boxes(
    page, serve, plugged_in
):
    page.goto(serve().address)
    setting(page, "Operator").fill("Zoë")
    setting(page, "Serial number").fill("0471")
    press(page, "Connect")
    expect(button(page, "Blank")).to_be_enabled()
    status = page.get_by_label("Status")
    expect(status.get_by_role("link", name="Operator")).to_contain_text("Zoë")
    status.get_by_role("link", name="0471").click()
    expect(setting(page, "Serial number")).to_be_focused()
    setting(page, "Serial number").fill("0472")
    page.keyboard.press("Enter")
    expect(status).to_contain_text("0472")

    page.get_by_role("radio", name="Practice TLC scanner").check()
    press(page, "Connect")
    expect(status).to_contain_text("add serial no.")
    assert list(workflows.set_who().serial_numbers.values()) == ["0472"]


def test_a_sound_line_is_checked_and_the_log_collected(serve, page):
    served = serve("sim://jenway6305")
    served.wait_until_idle()
    page.goto(f"{served.address}#connect")
    press(page, "Collect the board's log")
    expect(page.locator("main")).to_contain_text("log is empty")
    device = served.workbench.connection.device
    workflows.scan_sample(device, (250, 255), 1, blank="ignore", leave=True)
    press(page, "Collect the board's log")
    expect(page.locator("main")).to_contain_text("Moved 1 measurement")
    press(page, "Check the line")
    expect(page.locator("main")).to_contain_text("If Blank works, the line is sound")
