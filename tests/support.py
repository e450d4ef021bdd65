"""Helpers that several test modules use."""

import os
import shutil
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest

from specbridge import DeviceError, Spectrum
from specbridge.device.install.firmware import firmware_folder
from specbridge_hil.boards.runtimes import NO_MICROPYTHON, find_micropython

ROOT = Path(__file__).parent.parent


def require_micropython():
    """The command that starts MicroPython's unix port. Skips the test if there is none."""
    return find_micropython() or pytest.skip(NO_MICROPYTHON)


def require_wasm():
    """Wine 8 lacks bcryptprimitives.dll, which wasmtime needs and Windows has."""
    try:
        import wasmtime  # noqa: F401
    except OSError:
        pytest.skip("this system cannot load wasmtime")


def require_ruff():
    """It needs the same DLL as wasmtime."""
    if subprocess.run([sys.executable, "-m", "ruff", "--version"], capture_output=True).returncode:
        pytest.skip("this system cannot run ruff")


def posix_only(need):
    return pytest.mark.skipif(os.name == "nt", reason=f"{need} is POSIX")


@contextmanager
def fails_with(code, match=None):
    with pytest.raises(DeviceError, match=match) as caught:
        yield
    assert caught.value.code == code, caught.value


def band(centre=280.0, width=15.0, height=1.0, name="band", x=None):
    """A modelled Gaussian absorbance band."""
    x = np.arange(200.0, 401.0) if x is None else x
    return Spectrum(
        x, height * np.exp(-0.5 * ((x - centre) / width) ** 2), name, "nm", "absorbance"
    )


def firmware_with(folder, module, code):
    """A copy of the firmware in `folder`, with `code` added to the end of one module."""
    firmware = shutil.copytree(firmware_folder(), folder / "firmware")
    with (firmware / "bridge" / module).open("a", encoding="utf-8") as file:
        file.write(f"\n{code}\n")
    return firmware
