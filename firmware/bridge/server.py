"""Answers the host's requests: a method for each, named after it."""

import struct

from . import VERSION, instruments, messages
from .dsp import KERNELS
from .errors import BridgeError, describe
from .messages import (
    INCOMING,
    MAX_CHUNK,
    MAX_POINTS,
    PROTOCOL_VERSION,
    SETTINGS_FILE,
    Capability,
    Error,
)
from .wire import unpack

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .app import App


class Server:
    def __init__(self, app: "App") -> None:
        self._app = app

    def serve(self, request: bytes) -> bytes:
        try:
            return self._dispatch(request)
        except Exception as error:
            return messages.failure(*describe(error))

    def _dispatch(self, request: bytes) -> bytes:
        name, layout = INCOMING.get(request[0], ("", ""))
        handler = getattr(self, "on_" + name, None)
        if not handler:
            raise BridgeError(Error.UNKNOWN_REQUEST, "type 0x%02X" % request[0])
        try:
            arguments, end = unpack(layout, request)
        except ValueError:
            raise BridgeError(Error.MALFORMED, name)
        if end != len(request):
            raise BridgeError(Error.MALFORMED, name)
        reply: bytes = handler(*arguments)
        return reply

    def on_hello(self, protocol: int) -> bytes:
        if protocol != PROTOCOL_VERSION:
            detail = "firmware %s has version %d, the host %d"
            raise BridgeError(Error.VERSION, detail % (VERSION, PROTOCOL_VERSION, protocol))
        try:
            instrument = self._app.flash.read_head("settings", SETTINGS_FILE)[0][0]
        except BridgeError:
            instrument = ""
        return messages.welcome(
            PROTOCOL_VERSION,
            Capability.SCAN | Capability.SIGNAL,
            MAX_POINTS,
            VERSION,
            self._app.board.runtime,
            KERNELS,
            " ".join(instruments.NAMES),
            instrument,
        )

    def on_health(self) -> bytes:
        app, link = self._app, self._app.link
        return messages.counters(
            link.frames, link.damaged, link.repeats, app.scanner.started, app.board.heap_free()
        )

    def on_status(self) -> bytes:
        scanner, points = self._app.scanner, self._app.scanner.points
        return messages.state(
            scanner.activity(),
            scanner.scan_id,
            points.done,
            points.count,
            scanner.error,
            scanner.detail,
        )

    def on_start_scan(
        self, instrument: str, start: int, step: int, count: int, blank: int
    ) -> bytes:
        self._app.scanner.start(instrument, start, step, count, blank)
        return self.on_status()

    def on_abort(self) -> bytes:
        self._app.scanner.abort()
        return self.on_status()

    def on_list_scans(self, after: int) -> bytes:
        ids = [scan_id for scan_id in self._app.log.ids if scan_id > after][: MAX_CHUNK // 4]
        return messages.scan_ids(struct.pack("<%dI" % len(ids), *ids))

    def on_fetch(self, scan_id: int, offset: int) -> bytes:
        return messages.chunk(*self._app.log.read(scan_id, offset))

    def on_confirm(self, scan_id: int) -> bytes:
        # A flash write masks interrupts for long enough to lose the instrument's bytes.
        self._app.scanner.require_idle()
        self._app.log.confirm(scan_id)
        return messages.done()

    def on_write_signal(self, offset: int, data: bytes) -> bytes:
        self._app.signal.write(offset, data)
        return self._describe_signal()

    def on_load_signal(self, scan_id: int) -> bytes:
        self._app.scanner.require_idle()
        self._app.log.load(scan_id, self._app.signal)
        return self._describe_signal()

    def on_run_stage(self, stage: int, parameter: int) -> bytes:
        self._app.scanner.require_idle()
        self._app.signal.run(stage, parameter)
        return self._describe_signal()

    def on_read_signal(self, offset: int) -> bytes:
        signal = self._app.signal
        return messages.chunk(4 * signal.count, signal.read(offset, MAX_CHUNK))

    def _describe_signal(self) -> bytes:
        return messages.signal(self._app.signal.count, self._app.signal.shift)
