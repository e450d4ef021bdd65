"""The inner loops. `make generate` derives kernels_viper.py from this file.

To suit viper, a kernel uses only integers, indexing and literals, and calls nothing. Every
intermediate value stays below 2**30, where MicroPython would start to allocate.
"""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array

    Words = array[int] | memoryview  # signed, 32 bits
    Halves = array[int]  # unsigned, 16 bits


def peak(x: "Words", count: int) -> int:
    largest = 0
    for i in range(count):
        value = x[i]
        if value < 0:
            value = 0 - value
        if value > largest:
            largest = value
    return largest


def convolve(
    x: "Words", out: "Words", count: int, weights: "Words", width: int, divisor: int
) -> None:
    """`count` weighted sums, each divided and rounded half up. Exact for |x| <= 2**25.

    Each value is split at bit 12, and the two sums are divided as in long division.
    """
    for i in range(count):
        high = 0
        low = divisor >> 1
        for j in range(width):
            value = x[i + j]
            weight = weights[j]
            high += (value >> 12) * weight
            low += (value & 4095) * weight
        quotient = high // divisor
        out[i] = (quotient << 12) + (((high - quotient * divisor) << 12) + low) // divisor


def resample(x: "Words", out: "Words", count: int, start: int, stride: int) -> None:
    """Each output is the mean of 16 interpolated values, `stride` / 2**19 points apart."""
    position = start + (stride >> 1)
    for i in range(count):
        total = 8
        for _ in range(16):
            index = position >> 19
            left = x[index]
            total += left + (((x[index + 1] - left) * ((position >> 12) & 127) + 64) >> 7)
            position += stride
        out[i] = total >> 4


def mirror(x: "Words", size: int) -> None:
    """Extend x[0 .. size/2] to an even sequence, which has no jump where its ends meet."""
    for i in range(1, size >> 1):
        x[size - i] = x[i]


def reorder(x: "Words", out: "Words", size: int, shift: int) -> None:
    """Copy in bit-reversed order, scaled up by 2**shift."""
    j = 0
    for i in range(size):
        out[j] = x[i] << shift
        bit = size >> 1
        while j & bit:
            j ^= bit
            bit >>= 1
        j |= bit


def hartley(x: "Words", size: int, sines: "Halves") -> None:
    """Radix-2 Hartley transform of reordered data, divided by `size`. Needs |x| < 2**26.

    Each pass halves its results, so none exceeds the peak by more than a factor of √2.
    `sines` holds a quarter wave in 512 steps, scaled by 2**16. To multiply by it within 30
    bits, values are split at bit 13.
    """
    i = 0
    while i < size:  # The first two passes need no multiplication.
        a = x[i]
        b = x[i + 1]
        c = x[i + 2]
        d = x[i + 3]
        x[i] = (a + b + c + d + 2) >> 2
        x[i + 1] = (a - b + c - d + 2) >> 2
        x[i + 2] = (a + b - c - d + 2) >> 2
        x[i + 3] = (a - b - c + d + 2) >> 2
        i += 4
    half = 4
    turn = 256
    while half < size:
        length = half << 1
        for k in range(2):  # Nor do the angles of 0 and 90 degrees.
            i = k * (half >> 1)
            while i < size:
                a = x[i] + 1
                b = x[i + half]
                x[i] = (a + b) >> 1
                x[i + half] = (a - b) >> 1
                i += length
        for k in range(1, half >> 1):
            sine = sines[k * turn]
            cosine = sines[512 - k * turn]
            i = k
            j = half - k
            while i < size:
                a = x[i + half]
                b = x[j + half]
                a_low = a & 8191
                b_low = b & 8191
                a >>= 13
                b >>= 13
                c = (a * cosine + b * sine + ((a_low * cosine + b_low * sine) >> 13) + 4) >> 3
                d = (a * sine - b * cosine + ((a_low * sine - b_low * cosine) >> 13) + 4) >> 3
                a = x[i]
                x[i] = (a + c) >> 1
                x[i + half] = (a - c) >> 1
                a = x[j]
                x[j] = (a + d) >> 1
                x[j + half] = (a - d) >> 1
                i += length
                j += length
        half = length
        turn >>= 1


def scale(
    source: "Words", target: "Words", count: int, origin: int, factor: int, down: int
) -> None:
    for i in range(count):
        target[i] = (source[i] - origin) * factor >> down


def dot(a: "Words", b: "Words", count: int) -> int:
    """The dot product over 2**6. Needs values within 2**14, and at most 255 of them."""
    total = 0
    for i in range(count):
        total += (a[i] * b[i] + 32) >> 6
    return total


def weigh(a: "Words", weights: "Words", count: int) -> None:
    for i in range(count):
        a[i] = (a[i] * weights[i] + 8192) >> 14


def blend(a: "Words", b: "Words", count: int, of_a: int, of_b: int) -> None:
    for i in range(count):
        a[i] = (a[i] * of_a + b[i] * of_b + 8192) >> 14


def score(
    records: "Halves", count: int, terms: int, rows: "Words", shifts: int, end: int, best: "Words"
) -> None:
    """Keep in `best` the nearest substance's misfit and number, and the next one's misfit.

    `rows` has rows of `terms` values: spare room, the weights, the directions to discount, and
    from `shifts` on, the sample at each shift. No term 0 is used: in its place a record has its
    substance's number, and a shift its cost. 2**14 stands for 1.
    """
    at = 0
    for _ in range(count):
        energy = 0
        for k in range(1, terms):
            value = ((records[at + k] - 32768) * rows[terms + k] + 8192) >> 14
            rows[k] = value
            energy += value * value
        nearest = 16384
        row = terms << 1
        while row < end:
            product = 8192
            for k in range(1, terms):
                product += rows[k] * rows[row + k]
            product >>= 14
            if row < shifts:
                energy -= product * product
            elif product > 0 and energy > 16384 and product * product > energy >> 2:
                misfit = (energy - product * product) // (energy >> 14) + rows[row]
                if misfit < nearest:
                    nearest = misfit
            elif row == shifts:
                break  # Over 60 degrees away, and no shift makes up for that.
            row += terms
        if nearest < 0:
            nearest = 0
        substance = records[at]
        if nearest < best[0]:
            if substance != best[1]:
                best[2] = best[0]
            best[0] = nearest
            best[1] = substance
        elif nearest < best[2] and substance != best[1]:
            best[2] = nearest
        at += terms
