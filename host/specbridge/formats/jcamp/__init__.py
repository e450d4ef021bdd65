"""JCAMP-DX, the IUPAC's text format for spectra."""

import re

from ...spectrum import Spectrum

_HEAD = 2**16
_LABEL = rb"(?:^|[\r\n\xbf\xfe\xff])[ \t]*##[ \t]*(?:%b)[ \t]*="
# Some tables borrow a few labels, as SoftMax Pro's does ##BLOCKS, but none of these.
_OWN_LABEL = re.compile(
    _LABEL % rb"JCAMP[-_ ]?(?:DX|CS)|NTUPLES|XY[-_ ]?(?:DATA|POINTS)|(?:PEAK|DATA)[-_ ]?TABLE",
    re.I,
)


def recognise(content: bytes) -> bool:
    head = content[:_HEAD].replace(b"\0", b"")  # Which makes UTF-16 legible.
    return b"##" in head and bool(_OWN_LABEL.search(head))


def decode(content: bytes, stem: str) -> list[Spectrum]:
    from .reader import spectra_in

    return spectra_in(content, stem)


def encode(spectra: list[Spectrum]) -> bytes:
    from .writer import lines_of

    return "".join(f"{line}\r\n" for line in lines_of(spectra)).encode("ascii")
