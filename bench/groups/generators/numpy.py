"""NumPy's generators."""

import numpy as np
from numpy_tools import Setup, by_block, fill

CASES: dict[str, Setup] = {
    name.lower(): fill(np.random.Generator(getattr(np.random, name)(1)).random)
    for name in ("PCG64", "SFC64", "Philox", "MT19937")
}
TABLE = by_block(CASES)
