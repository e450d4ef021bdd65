"""A scan, prepared for the search: the host's `analysis/query.py` in integers."""

from array import array

from .dsp import kernels, words
from .dsp.vectors import ONE, remove, rescale, root
from .messages import MILLI

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .dsp.signal import Signal
    from .dsp.vectors import Vectors
    from .library import Library
    from .points import Points

_SHIFTS_NM = (0, -1, 1, -2, 2)


class Query:
    """`rows` is what `kernels.score` needs. `noise` is the misfit that noise alone would cause."""

    def __init__(
        self, points: "Points", missing: "list[int]", library: "Library", signal: "Signal"
    ) -> None:
        self._library, self._signal, self._points = library, signal, points
        terms = library.terms
        self._pad = -(-max(_SHIFTS_NM) * MILLI // points.step)
        values = _padded(points, missing, self._pad)
        gaps = _gap_pieces(missing, max(points.count // (2 * terms), 1))
        # Each free direction gets a coordinate of its own, in which using it has a cost.
        self._size = terms + 2 + len(gaps)
        self._free: "list[array[int]]" = []

        shape, size = self._shape_at(values, 0)
        self._weights = self._weigh_noise(size)
        self._add_free(self._extended(library.blank_tail), library.tail_freedom)
        own = shape[:]
        kernels.weigh(own, self._weights, terms)
        rescale(own)
        self._add_free(self._band_tops(values), library.top_freedom, (own,))
        for first, stop in gaps:
            self._add_free(self._box(first, stop), library.gap_freedom)

        self.rows = words(terms) + self._weights
        for direction in self._free:
            self.rows += direction[:terms]
        self.first_shift = len(self.rows)
        remaining = self._add_shift(shape, 0)
        for shift in _SHIFTS_NM[1:]:
            self._add_shift(self._shape_at(values, shift)[0], shift)
        drowned = terms * ONE - (kernels.dot(self._weights, self._weights, terms) >> 8)
        self.noise = (drowned * library.term_error << 8) // max(remaining * remaining, 1)
        self.noise = self.noise if size else ONE

    def _shape_at(self, values: "array[int]", shift_nm: int) -> "tuple[array[int], int]":
        self._signal.values[: len(values)] = values
        return self._shape(
            ((self._pad * self._points.step + shift_nm * MILLI) << 19) // self._points.step
        )

    def _shape(self, start: int = 0) -> "tuple[array[int], int]":
        """The signal's emphasized terms at length `ONE`, and their length in its own scale."""
        signal, library = self._signal, self._library
        signal.count, signal.shift = self._points.count + 2 * self._pad, 0
        signal.signature(library.transform_size, start, self._points.count)
        signal.values[0] = 0
        peak, down = kernels.peak(signal.values, library.terms), 0
        while peak >> down >= ONE:
            down += 1
        shape = self._extended(
            array("i", [term >> down for term in signal.values[: library.terms]])
        )
        kernels.weigh(shape, library.emphasis, library.terms)
        return shape, rescale(shape) << down

    def _weigh_noise(self, size: int) -> "array[int]":
        """Measures the noise in the terms beyond the shape, which the signal still holds."""
        library = self._library
        beyond = self._signal.values[library.terms : 2 * library.terms]
        squares = sum((term * scale >> 8) ** 2 for term, scale in zip(beyond, library.noise_scale))
        noise = min((root(squares // library.terms, 1 << 40) << 14) // max(size, 1), 1 << 24)
        ratios = [gain * noise >> 16 for gain in library.noise_gain]
        return array("i", [(ONE << 10) // root((1 << 20) + r * r, 1024 + r) for r in ratios])

    def _add_free(self, direction: "array[int]", freedom: int, apart_from: "Vectors" = ()) -> None:
        terms = self._library.terms
        kernels.weigh(direction, self._weights, terms)
        remove(direction, apart_from)
        rescale(direction)
        direction[terms + len(self._free)] = ONE // freedom
        remove(direction, self._free)
        rescale(direction)
        self._free.append(direction)

    def _add_shift(self, shape: "array[int]", shift_nm: int) -> int:
        """Returns how much of the shape's length is left once it is whitened."""
        kernels.weigh(shape, self._weights, self._library.terms)
        remove(shape, self._free)
        remaining = rescale(shape)
        shape[0] = self._library.shift_cost * shift_nm * shift_nm
        self.rows += shape[: self._library.terms]
        return remaining

    def _extended(self, terms: "array[int]") -> "array[int]":
        return terms + array("i", [0] * (self._size - len(terms)))

    def _band_tops(self, values: "array[int]") -> "array[int]":
        """The shape of the eighth power of the values, once they run from 0 to 1."""
        count, tops = self._points.count, self._signal.values
        inside = memoryview(values)[self._pad : self._pad + count]
        low = min(inside)
        kernels.scale(inside, tops, count, low, (1 << 29) // max(max(inside) - low, 1), 15)
        for _ in range(3):
            kernels.weigh(tops, tops, count)
        self._clear(count)
        return self._shape()[0]

    def _box(self, first: int, stop: int) -> "array[int]":
        self._clear(0)
        for index in range(first, stop):
            self._signal.values[index] = 1 << 20
        return self._shape()[0]

    def _clear(self, first: int) -> None:
        rest = memoryview(self._signal.values)[first : self._points.count + 2 * self._pad]
        kernels.scale(rest, rest, len(rest), 0, 0, 0)


def _padded(points: "Points", missing: "list[int]", pad: int) -> "array[int]":
    """The values with their gaps bridged, reflected through each end, and quartered to fit."""
    last = pad + points.count - 1
    values = words(last + pad + 1)
    kernels.scale(points.values, memoryview(values)[pad:], points.count, 0, 1, 2)
    for first, stop in _gap_pieces(missing, points.count):
        before = values[pad + (first - 1 if first else stop)]
        after = values[pad + stop] if stop < points.count else before
        for index in range(first, stop):
            rise = (after - before) * (index - first + 1)
            values[pad + index] = before + rise // (stop - first + 1)
    for reach in range(1, pad + 1):
        values[pad - reach] = 2 * values[pad] - values[pad + reach]
        values[last + reach] = 2 * values[last] - values[last - reach]
    return values


def _gap_pieces(missing: "list[int]", longest: int) -> "list[list[int]]":
    pieces: "list[list[int]]" = []
    for index in missing:
        if pieces and pieces[-1][1] == index and index - pieces[-1][0] < longest:
            pieces[-1][1] += 1
        else:
            pieces.append([index, index + 1])
    return pieces
