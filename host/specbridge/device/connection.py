"""A connection to one bridge: the owner of its open port."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import Any, Self

import numpy as np
import serial

from specbridge_protocol import messages
from specbridge_protocol.codes import Capability

from ..arguments import checked
from ..errors import DeviceError, InputError, warn
from ..events import Progress
from . import drivers, scan_run
from .blank import BlankWatch, StoredBlank
from .flash_files import numbers_in_log, store_file
from .guides import guides
from .live_points import OnPoints as OnPoints
from .ports import BoardAddress, find_board, open_port
from .reading import Reading, TimeCourse
from .reading_run import ReadingRun
from .scan import Scan, axis_fields, blank_mode, grid_fields
from .scan_run import OnProgress as OnProgress
from .shared_link import SharedLink
from .surroundings import VIRTUAL_BOARD, Surroundings, surroundings_of
from .witness import Witness

_BLANK_LOST = (
    "no blank was subtracted, because the bridge has lost it (it restarted, or "
    "the blank expired); measure the blank again"
)


def open_device(port: str | None) -> "Device":
    """As `specbridge.connect`, but nothing that the device measures is kept."""
    address = BoardAddress(port or find_board())
    opened = open_port(address.url)
    try:
        return Device(opened, address)
    except BaseException:
        opened.close()
        raise


class Device:
    """A bridge, from `connect`. Use it in a `with` block, or call `close`.

    `firmware` is its version, `runtime` what that runs on, `instruments` its drivers, and
    `instrument` the one that it is set up for.

    Any thread may call it. Scans and other jobs wait their turn, while `status`, `blank`,
    `health` and `cancel` answer during one. If the board is unplugged or restarts, the running
    job fails and the next call reconnects. Every call that asks the bridge raises DeviceError
    if it cannot be reached.
    """

    def __init__(self, port: serial.Serial, address: BoardAddress | None = None) -> None:
        self.link = SharedLink(port, address)
        self._blank = BlankWatch(self.link)
        self.witness = Witness()
        welcome = self.link.welcome
        self.instruments: tuple[str, ...] = tuple(welcome.instruments.split())
        self.instrument: str = welcome.instrument

    @property
    def firmware(self) -> str:
        """The firmware's version."""
        return str(self.link.welcome.firmware)

    @property
    def runtime(self) -> str:
        """The interpreter, board and kernels that the firmware runs on."""
        runtime = f"{self.link.welcome.runtime}, {self.link.welcome.kernels} kernels"
        remark = self.surroundings.remark
        return runtime if remark in runtime else f"{runtime}, {remark}"

    @property
    def is_simulated(self) -> bool:
        """Whether it is the virtual bench."""
        return VIRTUAL_BOARD in self.runtime

    @property
    def connected(self) -> bool:
        """False once closed, and from a call that lost the bridge until one finds it again."""
        return self.link.connected

    @property
    def blank(self) -> StoredBlank | None:
        """The blank that the bridge holds now, with its age in seconds, or None.

        The first release's firmware cannot be asked: there,
        only a blank from this connection is known.
        """
        return self._blank.current()

    @property
    def blank_lost(self) -> bool:
        """True if the bridge held a blank and no longer does, as after a restart."""
        return self._blank.is_lost()

    @property
    def surroundings(self) -> Surroundings:
        """Internal. The port's clock, and whatever changes cuvettes there."""
        return surroundings_of(self.link.port)

    def __repr__(self) -> str:
        return f"<Device {self.instrument or 'with no instrument set'}, firmware {self.firmware}>"

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Cancel the running job and free the port. The device cannot be used again."""
        self.link.close()

    def job(self) -> AbstractContextManager[None]:
        """Make the calls in a `with` block one job, such as a blank and its samples.

        No other thread's scan comes between them, and `cancel` ends them all.
        """
        return self.link.job()

    def cancel(self) -> bool:
        """Stop the running job, which raises DeviceError with the code `ABORTED` in its thread.

        Returns at once, with False if no job is running. A scan that was started with the
        bridge's own button is left to finish.
        """
        return self.link.cancel()

    def status(self) -> Progress:
        """What the bridge is doing (`ready` if nothing), and the points of its latest scan."""
        return scan_run.progress_of(self.link.ask(messages.STATUS))

    @checked
    def scan(
        self,
        start: float,
        stop: float,
        step: float = 1,
        *,
        instrument: str | None = None,
        blank: str = "auto",
        wavelength: float | None = None,
        position: float | None = None,
        across: float | None = None,
        keep: bool = False,
        name: str | None = None,
        on_progress: OnProgress | None = None,
        on_points: OnPoints | None = None,
    ) -> Scan:
        """Scan from `start` to `stop`. Any exception, Ctrl-C included, aborts the scan.

        `blank` is `record` to measure the blank, `auto` to subtract it if there is one,
        `require` or `ignore`. With `keep`, the scan stays on the device until `confirm`.
        A `name` is kept with it there, so that `fetch` and `collect` find it on any PC.
        On a TLC scanner, a `wavelength` makes the scan run along the track, in mm, and a
        `position` takes the spectrum there. Otherwise `start`, `stop` and `step` are in nm.
        With `across`, the stage first moves to the track that lies so many mm across the plate.

        `on_points` gets each point once, as soon as the instrument has sent it. If the scan
        then fails, discard them. The first release's firmware gives them all at the end.

        Raises InputError for a range that cannot be scanned, and DeviceError if the scan fails
        or is cancelled. Warns if the blank has been lost, so that none was subtracted.
        """
        mode = blank_mode(blank)
        fields: dict[str, Any] = {
            **grid_fields(start, stop, step),
            **axis_fields(wavelength, position, across),
        }
        with self.job():
            # A scan that someone else started is left to finish, and stays in the log.
            self.wait_until_idle(on_progress)
            fields |= {"instrument": self.driver(instrument), "blank": mode}
            blank_lost = blank == "auto" and self.blank_lost
            grid = (start + step * np.arange(fields["count"])).tolist()
            self.surroundings.announce(grid)
            if on_progress:
                described = drivers.describe(self.link, fields["instrument"])
                on_progress = scan_run.prompting(on_progress, described, grid)
            scan = scan_run.measure(
                self.link,
                fields,
                self._origin(),
                name=name if keep else None,
                on_new_blank=self._blank.note_replacing,
                on_progress=on_progress,
                on_points=on_points,
            )
            if name:
                scan = replace(scan, spectrum=scan.spectrum.replace(name=name))
            self._blank.note(scan, step, wavelength)
            if blank_lost and scan.blank == "none":
                warn(_BLANK_LOST)
            scan = self.witness.scanned(scan)
            if not keep:
                self.release(scan.id)
        return scan

    @checked
    def read(
        self,
        wavelengths: float | Sequence[float],
        *,
        blank: str = "auto",
        instrument: str | None = None,
        on_progress: OnProgress | None = None,
    ) -> Reading:
        """Read the absorbance once at each of up to 16 wavelengths, in nm.

        `blank` is as for `scan`. The newest blank that covers all the wavelengths is subtracted,
        whether it was a reading or a scan. If none covers any of them, `auto` subtracts nothing.

        Raises InputError for a wavelength that makes no sense. Raises DeviceError if the
        instrument cannot read there, a blank covers only some of the wavelengths, the reading
        fails or is cancelled, or the firmware is too old.
        """
        run = ReadingRun(self.link, np.atleast_1d(wavelengths).tolist())
        reading = run.reading(self._take(run, blank, instrument, on_progress))
        self.witness.read(reading)
        return reading

    @checked
    def follow(
        self,
        wavelengths: float | Sequence[float],
        duration: float,
        interval: float,
        *,
        blank: str = "auto",
        instrument: str | None = None,
        on_points: OnPoints | None = None,
        on_progress: OnProgress | None = None,
    ) -> TimeCourse:
        """Read at the wavelengths (nm) every `interval` s for `duration` s, up to 5 days.

        The bridge times the points, and holds the latest 1,000 or so for a PC that is slow.
        `on_points` gets each point once. Those that it has had stay valid if the run then fails.

        Warns at the start if the instrument cannot keep the interval, and whenever points are
        lost. `blank` and the errors are as for `read`, but `record` is not allowed.
        """
        if blank == "record":
            raise InputError("a time course cannot be the blank; measure the blank with `read`")
        run = ReadingRun(self.link, np.atleast_1d(wavelengths).tolist())

        def carry_out(on_points: OnPoints | None) -> TimeCourse:
            run.repeat(duration, interval, on_points)
            return run.time_course(self._take(run, blank, instrument, on_progress), self._origin())

        return self.witness.follow(carry_out, on_points)

    def _take(
        self, run: ReadingRun, blank: str, instrument: str | None, on_progress: OnProgress | None
    ) -> str:
        """Carry the run out. Returns the name that the device has for the instrument."""
        mode = blank_mode(blank)
        with self.job():
            self.link.require(Capability.READINGS)
            self.wait_until_idle(on_progress)
            driver = self.driver(instrument)
            described = drivers.describe(self.link, driver)
            self.surroundings.announce(run.nm, one_by_one=described.has_single)
            blank_lost = blank == "auto" and (self.blank_lost or self._blank.had_blank(run.nm))
            run.take(driver, mode, on_progress, described.prompt)
            if run.blank()[0] != "none":
                self._blank.note_reading(run.nm)
            elif blank_lost:
                warn(_BLANK_LOST)
        return described.label

    def _origin(self) -> dict[str, str]:
        return {"firmware": self.firmware, "runtime": self.runtime}

    def pending(self) -> list[int]:
        """The numbers of the scans in the device's log."""
        return numbers_in_log(self.link, messages.LIST_SCANS)

    @checked
    def fetch(self, scan_id: int) -> Scan:
        """A scan from the device's log. It stays there until `confirm`.

        Raises DeviceError: `NOT_FOUND` for an unknown number, `STORAGE` for a damaged scan.
        """
        return self.witness.fetched(scan_run.download(self.link, scan_id, self._origin()))

    @checked
    def confirm(self, scan_id: int) -> None:
        """Tell the device that the scan is safe, and may go from its log."""
        with self.job():
            self.wait_until_idle()
            self.link.ask(messages.CONFIRM, scan_id=scan_id)
        self.witness.confirmed(scan_id)

    def release(self, scan_id: int) -> None:
        """Internal. Confirms a scan that is in hand, and must not be lost to an error now."""
        try:
            self.confirm(scan_id)
        except DeviceError as error:
            warn(
                f"scan {scan_id} arrived whole, but may still be in the device's log: {error.cause}"
            )

    def health(self) -> dict[str, int]:
        """The link's counters since the bridge started, and its free heap in bytes."""
        counters = self.link.ask(messages.HEALTH)
        return {field.name: counters[field.name] for field in messages.COUNTERS.fields}

    def wavelength_range(self, instrument: str | None = None) -> tuple[float, float] | None:
        """Internal. The instrument's lowest and highest wavelength in nm, or None if unknown."""
        name = instrument or self.instrument
        return drivers.wavelength_range(self.link, name, self.instruments) if name else None

    def needs_blank(self, instrument: str | None = None) -> bool:
        """Internal. Whether the instrument refuses to measure without a blank."""
        shipped, name = drivers.firmware_module("instruments"), instrument or self.instrument
        return name in shipped.NAMES and bool(shipped.load(name).needs_blank)

    def range_across(self, instrument: str | None = None) -> tuple[float, float] | None:
        """Internal. How far the stage goes across a plate in mm, or None if it cannot."""
        name = instrument or self.instrument
        if not name or name in self.instruments:
            return None
        return drivers.profile_range(self.link, name, self.instruments, "across")

    def pause(self, seconds: float) -> None:
        """Internal. Waits on the port's clock. Raises DeviceError if it is cancelled."""
        end = self.surroundings.now() + seconds
        with self.job():
            while (left := end - self.surroundings.now()) > 1e-6:
                self.link.pause(left)

    def driver(self, instrument: str | None) -> str:
        """Internal. The device's name for the instrument. A profile is sent first."""
        name = instrument or self.instrument
        if not name:
            choices = ", ".join(self.instruments)
            raise InputError(f"name the instrument with --instrument: {choices}, or a profile")
        if name in self.instruments or name == drivers.PROFILE_DRIVER:
            self._require_reach(name)
            return name
        from .profiles import profile_file

        store_file(self.link, profile_file(name, self.instruments))
        return drivers.PROFILE_DRIVER

    def _require_reach(self, driver: str) -> None:
        is_board = self.link.serves(Capability.MAINTENANCE) and not self.surroundings.reaches_usb
        if is_board and (guide := guides().get(driver)) and guide.usb_only:
            raise InputError(
                f"a bridge board cannot reach the USB socket of the {guide.title}; "
                "plug the instrument into the PC, and use --port direct://PORT"
            )

    def wait_until_idle(self, on_progress: OnProgress | None = None) -> Any:
        """Internal. Returns the device's last `state` message."""
        with self.job():
            return scan_run.follow(self.link, on_progress)
