"""Shimadzu UV-1800.

`b1` may take a baseline, and is not sent. The one known program expects a pitch of 0.5 nm. `f1101`
is assumed to be accepted when fewer points are stored, as on the UV-1601.
"""

from ..errors import AdvisedError, BridgeError, require
from ..rs232.steps import Pause
from ..usb.messages import Error
from . import uv1601
from .shimadzu import SETTING_MS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from ..measure.points import ScanPoints
    from ..rs232.steps import Steps

# Its one known driver rests this long after each command.
_REST_MS = 500


class Driver(uv1601.Driver):
    """As the UV-1601, but no command for the mode is known, so the panel has to be set to Abs."""

    set_up = ()
    most_records = 1101

    def check(self, points: "ScanPoints") -> None:
        """Also refuse more points than a transfer is known to hold."""
        super().check(points)
        most = self.most_records
        require(points.count <= most, "the instrument sends %d points at most" % most)

    def scan(self, points: "ScanPoints") -> "Steps[None]":
        """A transfer that ends early was cut off by a pitch that is too fine for the range."""
        try:
            yield from super().scan(points)
        except BridgeError as error:
            code, detail = error.args
            if code == Error.MISSING_POINT and detail.endswith("came"):
                detail += "; narrow the range, or set a wider pitch at the panel"
                raise AdvisedError(code, detail)
            raise

    def act(self, command: str, ms: int = SETTING_MS) -> "Steps[None]":
        """Give a command, wait until it has been carried out, and rest."""
        yield from super().act(command, ms)
        yield Pause(_REST_MS)
