"""Fixed-point signal processing, on viper kernels wherever the runtime can compile them."""

from array import array

TYPE_CHECKING = False
if TYPE_CHECKING:
    from . import kernels as kernels

    KERNELS = ""
else:
    try:
        from . import kernels_viper as kernels

        KERNELS = "viper"
    except (ImportError, SyntaxError, ValueError):  # CPython, no emitter, another architecture
        from . import kernels as kernels

        KERNELS = "plain"
    try:
        from .kernels_thumb import project, weigh_records

        kernels.project, kernels.weigh_records = project, weigh_records
    except (ImportError, SyntaxError, ValueError):  # not an ARM core
        pass


def words(count: int) -> "array[int]":
    """A buffer of 32-bit integers. A range has a length, so this allocates only once."""
    return array("i", range(count))
