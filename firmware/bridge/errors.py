"""The exceptions that the firmware raises on purpose."""

from .usb.messages import Error

_LONGEST_DETAIL = 100


class BridgeError(Exception):
    """Raised as `BridgeError(code, detail)`, where the code is an `Error`."""


class AdvisedError(BridgeError):
    """Its detail ends in a driver's advice, which the display prefers to its own guess."""


def describe(error: Exception) -> "tuple[int, str]":
    """The code and detail that the host is told, for any exception."""
    if isinstance(error, BridgeError):
        code, detail = error.args
    else:
        code = Error.STORAGE if isinstance(error, OSError) else Error.INTERNAL
        detail = repr(error)
    return code, detail[:_LONGEST_DETAIL]


def require(condition: object, detail: str) -> None:
    """Raises BAD_ARGUMENT with `detail` unless the condition holds."""
    if not condition:
        raise BridgeError(Error.BAD_ARGUMENT, detail)
