"""The values that the user supplies to a method, and the results that they allow."""

import math
from collections.abc import Mapping
from dataclasses import replace

from ...errors import InputError
from ..cuvette import doubts_about_cuvette
from ..names import nearest_names
from .formula import name_key
from .method import DILUTION, PATH_LENGTH, Method, Value


def value_named(method: Method, name: str) -> Value:
    """Raises InputError unless the method has this value, and a formula uses it."""
    used = {value.key: value for value in method.values if method.uses(value.key)}
    if value := used.get(name_key(name)):
        return value
    if not method.results:
        raise InputError(f"'{name}' would have no effect on plain readings; give a method")
    raise InputError(
        f"no formula of {method.name} uses '{name}'; {nearest_names(name, list(used))}"
    )


def keyed_values(method: Method, given: Mapping[str, float]) -> dict[str, float]:
    """The values by key. Raises InputError for an unknown name, or a number not above zero."""
    keyed = {}
    for name, number in given.items():
        if not 0 < number < math.inf:
            raise InputError(f"{name} must be a number above zero, not {number:g}")
        if (key := value_named(method, name).key) in keyed:
            raise InputError(f"{name} is given twice")
        keyed[key] = float(number)
    return keyed


def applicable(
    method: Method,
    given: Mapping[str, float],
    remedy: str = "--set {}=NUMBER, or a column in the --samples list",
) -> Method:
    """The method without the results for which no optional value is given.

    `given` is by key. Raises InputError if a value is missing otherwise, and advises `remedy`.
    """
    by_key = {value.key: value for value in method.values}
    needs: dict[str, set[str]] = {key: {key} for key in by_key}
    results = []
    for result in method.results:
        needs[result.key] = {key for name in result.formula.names for key in needs.get(name, ())}
        open_ = [v for k, v in by_key.items() if k in needs[result.key] and v.default is None]
        missing = [value for value in open_ if value.key not in given]
        optional = [value for value in open_ if value.optional]
        if not missing:
            results.append(result)
        elif missing != optional:
            raise InputError(
                f"{result.name} needs {', '.join(map(described_value, missing))}; "
                f"give {remedy.format(missing[0].name)}"
            )
    return replace(method, results=tuple(results))


def values_used(method: Method, given: Mapping[str, float]) -> dict[str, float]:
    """Each value that a formula uses, by its name: as `given` by key, or else its default."""
    numbers = {v.name: given.get(v.key, v.default) for v in method.values if method.uses(v.key)}
    return {name: number for name, number in numbers.items() if number is not None}


def doubts_about_values(method: Method, given: Mapping[str, float]) -> list[str]:
    """Warnings of a default that is only a guess, and of figures that look mistaken."""
    doubts = [
        f"{value.name} is taken as {value.default:g}: {value.caution}"
        for value in method.values
        if value.caution and value.key not in given and method.uses(value.key)
    ]
    if given.get(DILUTION, 1) < 1:
        doubts.append("a dilution below 1 means that the sample was concentrated; 1 in 10 is 10")
    return doubts + doubts_about_cuvette(given.get(PATH_LENGTH, 1))


def described_value(value: Value) -> str:
    """Such as `weight (of the powder taken, mg)`."""
    about = ", ".join(filter(None, (value.about, value.unit)))
    return f"{value.name} ({about})" if about else value.name
