import pytest

from tests.transcript import ScanFailedError, converse, converse_once

CONTROL = b"CONTROL\r\n", b"E00\r\n"
RELEASE = b"RELEASE\r\n", b"E00\r\n"
SCAN = b"SCAN 400 404 2.0 FAST TEXT\r\n"


def scan(reply, release=RELEASE):
    return converse("ultrospec2000", (400, 404, 2), [CONTROL, (SCAN, reply), release])


def test_a_scan():
    assert scan(b"E00\r\n0.0002\r\n-0.0000\r\n1.2345\r\n") == [0.0002, 0, 1.2345]


def test_padding_a_closing_status_and_a_silent_release_are_tolerated():
    reply = b"E00 OK\r\n 0.1000\r\n-0.2000 \r\n0.3000\r\nE00\r\n"
    assert scan(reply, (b"RELEASE\r\n", b"")) == [0.1, -0.2, 0.3]


@pytest.mark.parametrize("late", [b"E00\r\n", b"E00 OK\r\n", b"REMOTE\r\n"])
def test_a_late_reply_to_an_earlier_command_is_not_the_scans(late):
    values = late + b"E00\r\n0.1000\r\n0.2000\r\n0.3000\r\n"
    transcript = [(CONTROL[0], b""), (SCAN, values), RELEASE]
    assert converse("ultrospec2000", (400, 404, 2), transcript) == [0.1, 0.2, 0.3]


def test_a_reading():
    transcript = [
        CONTROL,
        (b"WAVE 400\r\n", b"E00\r\n"),
        (b"READ?\r\n", b"E00 0.1234\r\n"),
        RELEASE,
    ]
    assert converse_once("ultrospec2000", 400, transcript) == 0.1234


@pytest.mark.parametrize(
    ("reply", "error"),
    [
        (b"", "SILENT: no reply to WAVE 400"),
        (b"E00\r\nE93 Busy\r\n", "REFUSED: E93 Busy"),
        (b"E#3 Busy\r\n", "GARBLED"),
        (b"E00\r\n" * 7, "GARBLED"),
    ],
)
def test_nothing_is_read_after_a_doubtful_move(reply, error):
    with pytest.raises(ScanFailedError, match=error):
        converse_once("ultrospec2000", 400, [(CONTROL[0], b""), (b"WAVE 400\r\n", reply)])


def test_the_deuterium_lamp_is_struck_for_the_ultraviolet():
    transcript = [
        CONTROL,
        (b"DON\r\n", b""),
        (b"SCAN 324 325 0.5 FAST TEXT\r\n", b"E00\r\n0.1000\r\n0.2000\r\n0.3000\r\n"),
        RELEASE,
    ]
    assert converse("ultrospec2000", (324, 325, 0.5), transcript) == [0.1, 0.2, 0.3]


@pytest.mark.parametrize(
    ("reply", "error"),
    [
        (b"", "SILENT"),
        (b"E94 Bad argument\r\n", "REFUSED: E94 Bad argument"),
        (b"E93 Busy\r\n", "REFUSED: E93 Busy"),
        (b"\xfe\x80\r\n", "GARBLED"),
        (b"0.1000\r\n0.2000\r\n0.3000\r\n", "GARBLED"),
        (b"E00\r\nE93 Busy\r\n", "REFUSED: E93 Busy"),
        (b"E00\r\n0.1000\r\n0.2000\r\n", "MISSING_POINT: 2 of 3"),
        (b"E00\r\n0.1000\r\n0.200\r\n0.3000\r\n", "GARBLED"),
        (b"E00\r\n0.1000\r\n00.2000\r\n0.3000\r\n", "GARBLED"),
        (b"E00\r\n0.10000.2000\r\n0.3000\r\n", "GARBLED"),
        (b"E00\r\n0.1000\r\n0.1000\r\n0.2000\r\n0.3000\r\n", "EXTRA_POINT"),
    ],
)
def test_a_faulty_reply_fails_by_name(reply, error):
    with pytest.raises(ScanFailedError, match=error):
        scan(reply)


@pytest.mark.parametrize(
    ("span", "cause"),
    [((180, 400, 1), "190 to 1100"), ((400, 700, 30), "one of 0.1"), ((400.5, 402.5, 1), "whole")],
)
def test_an_impossible_scan_sends_nothing(span, cause):
    with pytest.raises(ScanFailedError, match=f"BAD_ARGUMENT: .*{cause}"):
        converse("ultrospec2000", span, [])
