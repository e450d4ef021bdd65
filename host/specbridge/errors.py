"""Everything that specbridge raises on purpose. Each message names its cause."""

import warnings


class SpecbridgeError(Exception):
    """The base of all specbridge's errors."""


class InputError(SpecbridgeError, ValueError):
    """A file, spectrum or setting cannot be used."""


class LibraryError(SpecbridgeError):
    """A library cannot be opened or changed."""


class DeviceError(SpecbridgeError):
    """The bridge or its instrument failed. `code` is a name such as `SILENT` or `LINK`."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(code, message)
        self.code = code

    def __str__(self) -> str:
        return f"{self.args[1]} [{self.code}]"


class SpecbridgeWarning(UserWarning):
    """The work went on, but the user should know what was left out or assumed."""


def warn(message: str) -> None:
    warnings.warn(message, SpecbridgeWarning, stacklevel=2)
