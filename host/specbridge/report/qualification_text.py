"""A qualification's figures in words, for tables and plots."""

from ..analysis.qualification.limits import SPECIFIC_ABSORBANCE, Limit
from ..analysis.qualification.results import Check

OUTCOME_WORDS = {
    "pass": "passed",
    "fail": "FAILED",
    "not_checked": "not checked",
    "measured": "no limit given",
}
_TITLES = {"wavelength": "Wavelength accuracy", "absorbance": "Absorbance accuracy"}
_DIGITS = {"nm": ".2f", SPECIFIC_ABSORBANCE: ".2f", "ratio": ".3f", "A/h": "+.5f"}


def title_of(test: str) -> str:
    return _TITLES.get(test, test.replace("_", " ").capitalize())


def value_text(check: Check) -> str:
    if check.value is None:
        return "-"
    digits = ".5f" if check.test == "noise" else _DIGITS.get(check.unit, ".4f")
    return f"{check.value:{digits}} {check.unit}".removesuffix(" ratio")


def limit_text(limit: Limit) -> str:
    if limit.high is None:
        return f"at least {limit.low:g}"
    return f"at most {limit.high:g}" if limit.low is None else f"{limit.low:g} to {limit.high:g}"
