import pytest

from specbridge_firmware.bridge import instruments
from tests.transcript import ScanFailedError, converse, converse_once

OLD = "004 0.500ABS 31.6%T 09:00:00 01/02/20"
NEW = "005 0.250ABS 56.2%T 09:00:20 01/02/20"


def heading(wavelength="WAVELENGTH:      400.0"):
    rule = "=" * 40
    return (
        f"{rule}\r\nPHOTOMETRICS MODE\r\nINSTRUMENT ID:  67XX V1.64.5\r\n{wavelength}\r\n{rule}\r\n"
    )


def read(*printouts, driver="jenway6705"):
    asked = [(b"#", f"{text}\r\n".encode("latin-1")) for text in printouts]
    return converse_once(driver, 400, [(b"*", b"67XX \r\n"), *asked])


def test_only_a_new_reading_counts():
    assert read(heading() + OLD, OLD, OLD, NEW) == 0.25


def test_the_wavelength_is_remembered_and_found_in_any_language():
    driver = instruments.load("jenway6705")
    assert read(OLD, heading("LONGITUD DE ONDA: 400.0NM\r\nMáXIMO: 3.0") + NEW, driver=driver)
    assert read(NEW, "006 -0.012ABS 102.8%T 09:01:00 01/02/20", driver=driver) == -0.012


@pytest.mark.parametrize("number", ["002", "005"])
def test_a_batch_whose_heading_was_never_seen_has_no_wavelength(number):
    driver = instruments.load("jenway6705")
    read(heading() + OLD, NEW, driver=driver)
    rows = (f"{number} 0.500ABS 31.6%T 09:05:00 01/02/20", "009 0.250ABS 56.2%T 09:05:20 01/02/20")
    with pytest.raises(ScanFailedError, match="REFUSED: it did not print its wavelength"):
        read(*rows, driver=driver)


def test_a_clipped_reading_is_over_range():
    assert read(heading() + OLD, "005 3.000ABS 0.0%T 09:00:20 01/02/20") is None


@pytest.mark.parametrize(
    ("printouts", "error"),
    [
        ((OLD, NEW), "REFUSED: it did not print its wavelength"),
        ((heading() + OLD, heading("WAVELENGTH: 550.0") + NEW), "REFUSED: .* at 550 nm, not 400"),
        ((heading() + OLD, heading("WAVELENGTH: 4#0.0") + NEW), "REFUSED: it did not print"),
        ((heading() + OLD, NEW.replace("0.250", "0.280")), "GARBLED"),
        ((heading() + OLD, NEW.replace("0.250", "0.25")), "GARBLED"),
        ((heading() + "0,-0.001\r\n2,0.000",), "GARBLED: .* choose Photometrics"),
    ],
)
def test_a_doubtful_reading_fails_by_name(printouts, error):
    with pytest.raises(ScanFailedError, match=error):
        read(*printouts)


def test_a_scan_is_refused_with_nothing_sent():
    with pytest.raises(ScanFailedError, match=r"BAD_ARGUMENT: .* use measure"):
        converse("jenway6705", (400, 410, 1), [])
