"""Short names for the array types in use."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
AnyFloats = NDArray[np.float64] | NDArray[np.float32]
Integers = NDArray[np.int64]
Mask = NDArray[np.bool_]
Span = tuple[float, float]
