"""Makes text from files and instruments safe to show and to compare."""

import re
import unicodedata

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str, longest: int | None = None) -> str:
    """Spell out control characters, which could otherwise drive a terminal."""
    shown = _CONTROL.sub(lambda found: ascii(found[0])[1:-1], text)
    return shown if longest is None or len(shown) <= longest else shown[: longest - 1] + "…"


def folded(name: str) -> str:
    """Equal for names that differ only in case, or in how their accents are encoded."""
    return unicodedata.normalize("NFC", name.casefold())
