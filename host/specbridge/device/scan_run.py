"""One scan on the link: starts it, follows it and fetches it."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from specbridge_protocol import messages
from specbridge_protocol.codes import Activity, Blank, Capability, Error

from ..errors import warn
from ..events import Progress
from .drivers import Description
from .link import device_error
from .live_points import LivePoints, OnPoints
from .scan import Scan, axis_unit, name_field, parse_scan
from .shared_link import POLL_S, SharedLink

OnProgress = Callable[[Progress], None]


def measure(
    link: SharedLink,
    fields: dict[str, Any],
    origin: dict[str, str],
    *,
    name: str | None,
    on_new_blank: Callable[[], None],
    on_progress: OnProgress | None,
    on_points: OnPoints | None,
) -> Scan:
    """Scan with the `fields` of `start_scan`. `on_new_blank` hears that the old one is gone."""
    request = messages.START_SCAN
    if "across" in fields:
        link.require(Capability.ACROSS)
        request = messages.START_SCAN_ACROSS
    with link.aborting_on_error():
        scan_id = link.ask(request, **fields).scan_id
        if name:
            _name_scan(link, scan_id, name)
        if fields["blank"] == Blank.RECORD:
            on_new_blank()
        unit = axis_unit(fields["axis"])
        live = LivePoints(link, scan_id, unit, on_points) if on_points else None
        state = follow(link, on_progress, live)
    if state.scan_id == scan_id and state.error != Error.NONE:
        raise device_error(state.error, state.detail)
    scan = download(link, scan_id, origin)
    if live:
        live.finish(scan.spectrum)
    return scan


def follow(link: SharedLink, on_progress: OnProgress | None, live: LivePoints | None = None) -> Any:
    """Wait until the device is idle. Returns its last `state` message."""
    while (state := link.ask(messages.STATUS)).activity != Activity.IDLE:
        if live:
            live.catch_up(state.done)
        if on_progress:
            on_progress(progress_of(state))
        link.pause(POLL_S)
    return state


def download(link: SharedLink, scan_id: int, origin: dict[str, str]) -> Scan:
    """A scan from the device's log, with `origin` in its metadata."""
    file = link.download(messages.FETCH, scan_id=scan_id)
    named = link.serves(Capability.NAMES)
    name = link.ask(messages.READ_NAME, scan_id=scan_id).name if named else ""
    return parse_scan(file, origin, name)


def prompting(on_progress: OnProgress, described: Description, grid: list[float]) -> OnProgress:
    """Where a person takes each point, tell them which is next."""

    def tell(progress: Progress) -> None:
        if progress.activity == Activity.SCANNING.meaning and progress.done < len(grid):
            progress = replace(progress, activity=described.prompt(grid[progress.done]))
        on_progress(progress)

    return tell if described.scans_by_hand else on_progress


def progress_of(state: Any) -> Progress:
    """What a `state` message says."""
    return Progress(Activity(state.activity).meaning, state.done, state.total)


def _name_scan(link: SharedLink, scan_id: int, name: str) -> None:
    if link.serves(Capability.NAMES):
        link.ask(messages.NAME_SCAN, scan_id=scan_id, name=name_field(name))
    else:
        warn(
            "the bridge's firmware is too old to keep the scan's name in its log; "
            "upgrade it with `specbridge device install`"
        )
