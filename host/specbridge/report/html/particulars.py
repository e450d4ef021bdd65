"""What a reviewer asks first: who measured, when, with what, and against which blank."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime

from ...storage.origin import BLANK_MEASURED, MEASURED, OPERATOR, SERIAL_NUMBER

NOT_RECORDED = "not recorded"
Origin = Mapping[str, str]

_MOST_LISTED = 4
# Our own key first, then those that instruments' files use.
_KEYS = {
    OPERATOR: (OPERATOR, "operator name", "analyst", "analyst name", "user", "user name"),
    MEASURED: (MEASURED, "longdate", "long date", "date"),
    "instrument": (
        *("instrument", "instrument name", "instrument model", "instrument type"),
        *("spectrometer/data system", "spectrometer", "model name", "model"),
    ),
    SERIAL_NUMBER: (SERIAL_NUMBER, "instrument serial number", "serial no", "serial no.", "serial"),
    "firmware": ("firmware", "firmware version"),
}
_BLANKS = {
    "subtracted": "subtracted",
    "none": "none subtracted by specbridge",
    "recorded": "measured as the blank",
}


def particulars(origins: Sequence[Origin], simulated: bool = False) -> dict[str, str]:
    """From the metadata of each measurement. Nothing is assumed for one that does not say."""
    return {
        "Operator": stated(origins, OPERATOR) or NOT_RECORDED,
        "Measured": _when(_values(origins, MEASURED)) or NOT_RECORDED,
        "Instrument": stated(origins, "instrument") or NOT_RECORDED,
        "Serial number": stated(origins, SERIAL_NUMBER) or NOT_RECORDED,
        "Blank": _blank(origins, simulated) or NOT_RECORDED,
    }


def stated(origins: Sequence[Origin], fact: str) -> str:
    """Each value that the origins have for it, and how many have none. Empty if none has."""
    values = _values(origins, fact)
    known = "; ".join(dict.fromkeys(filter(None, values)))
    return known and known + _gaps(values)


def time_text(time: datetime) -> str:
    return time.strftime("%Y-%m-%d %H:%M") + _zone(time)


def _values(origins: Iterable[Origin], fact: str) -> list[str]:
    folded = ({key.casefold(): value for key, value in origin.items()} for origin in origins)
    return [next(filter(None, map(each.get, _KEYS.get(fact, [fact]))), "") for each in folded]


def _gaps(values: Sequence[str]) -> str:
    silent = values.count("")
    return f" ({NOT_RECORDED} for {silent} of {len(values)} spectra)" if silent else ""


def _when(values: Sequence[str]) -> str:
    """Our own times as one span. Another program's stay as written, since 03/04 has two senses."""
    parsed = {text: _zoned(text) for text in values if text}
    times = [time for time in parsed.values() if time]
    written = [text for text, time in parsed.items() if not time]
    if len(written) > _MOST_LISTED:
        written[_MOST_LISTED:] = [f"and {len(written) - _MOST_LISTED} more"]
    known = "; ".join([_span(min(times), max(times)), *written] if times else written)
    return known and known + _gaps(values)


def _zoned(text: str) -> datetime | None:
    try:
        time = datetime.fromisoformat(text)
    except ValueError:
        return None
    return time if time.tzinfo else None


def _span(first: datetime, last: datetime) -> str:
    if time_text(first) == time_text(last):
        return time_text(first)
    if (first.date(), _zone(first)) == (last.date(), _zone(last)):
        return f"{first:%Y-%m-%d %H:%M} to {last:%H:%M}{_zone(last)}"
    return f"{time_text(first)} to {time_text(last)}"


def _zone(time: datetime) -> str:
    return time.strftime(" (UTC%z)")


def _blank(origins: Sequence[Origin], simulated: bool) -> str:
    states = _values(origins, "blank")
    if not any(states):
        return ""
    blanked = [each for each, state in zip(origins, states, strict=True) if state == "subtracted"]
    taken = _when(_values(blanked, BLANK_MEASURED))
    if taken and simulated:  # The time is worked out from the blank's age on the bench.
        taken += " by the simulator's clock, which does not keep real time"
    parts = []
    for state, count in Counter(states).items():
        part = _BLANKS.get(state, state) or NOT_RECORDED
        if count < len(states):
            part += f" for {count} of {len(states)}"
        if state == "subtracted":
            part += f", taken {taken}" if taken else f", but its time is {NOT_RECORDED}"
        parts.append(part)
    return "; ".join(parts)
