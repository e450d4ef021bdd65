"""Byte-level instrument simulators, written from the protocols and sharing no code with drivers."""

from .base import Simulator
from .ultrospec2000 import Ultrospec2000

SIMULATORS: dict[str, type[Simulator]] = {"ultrospec2000": Ultrospec2000}
