"""What NumPy and Numba share in the group `models`: the data of examples/models, and the quantiles."""

from statistics import NormalDist

import numpy as np

LOW = np.array([8.0, 15, 4, 20, 10, 6, 12, 3])
LIKELY = np.array([10.0, 20, 5, 30, 12, 9, 15, 4])
HIGH = np.array([16.0, 35, 9, 55, 20, 15, 27, 8])

OBLIGORS = np.arange(200)
EXPOSURE = 1.0 + OBLIGORS % 10
RHO = 0.1 + 0.05 * (OBLIGORS % 3)
# An obligor defaults where own + LOADING * economy < THRESHOLD.
LOADING = np.sqrt(RHO / (1 - RHO))
THRESHOLD = np.array([NormalDist().inv_cdf(0.005 * (1 + i % 7)) for i in OBLIGORS]) / np.sqrt(1 - RHO)

YEARS = 30


def select_quantiles(values: np.ndarray) -> None:
    """Puts the median and the 0.99-quantile in their places. One place at a time is sooner than `np.quantile`."""
    middle = len(values) // 2
    values.partition(middle)
    values[middle + 1 :].partition(int(0.99 * len(values)) - middle - 1)
