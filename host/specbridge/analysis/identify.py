"""Names a sample by comparing it with references."""

from collections.abc import Callable, Iterable
from functools import partial

from ..errors import InputError
from ..spectrum import Spectrum
from .hartley import hartley_search
from .references import References
from .search import search
from .verdict import Identification

METHODS: dict[str, Callable[[Spectrum, References, int], Identification]] = {
    "default": search,
    **{f"hartley-{order}": partial(hartley_search, order=order) for order in range(4)},
}


def identify(
    sample: Spectrum,
    references: References | Iterable[Spectrum],
    method: str = "default",
    top: int = 5,
) -> Identification:
    """Rank the references, and say `match`, `ambiguous` or `unknown`."""
    if method not in METHODS:
        raise InputError(f"there is no method '{method}'; choose from {', '.join(METHODS)}")
    return METHODS[method](sample, References.of(references), top)
