"""The firmware that ships inside the wheel."""

import subprocess
import tempfile
from importlib.util import find_spec
from pathlib import Path

import mpy_cross

from ..errors import DeviceError

ARCHITECTURES = {"Pico": "armv6m", "Pico 2": "armv7emsp", "ESP32": "xtensawin"}


def firmware_folder() -> Path:
    spec = find_spec("specbridge_firmware.bridge")
    assert spec
    assert spec.origin
    return Path(spec.origin).parent.parent


def compile_module(source: Path, architecture: str) -> bytes:
    """The content of the module's .mpy file."""
    with tempfile.TemporaryDirectory() as folder:
        target = Path(folder, "module.mpy")
        options = [f"-march={architecture}", "-s", source.name, "-o", str(target)]
        done = subprocess.run([mpy_cross.mpy_cross, *options, source], capture_output=True)
        if done.returncode:
            cause = " ".join(done.stderr.decode(errors="replace").split())
            raise DeviceError("INSTALL", f"cannot compile {source.name}: {cause}")
        return target.read_bytes()
