"""The laws of ../further-laws.js. Each takes u, a number or an array, and gives a sampler and its arguments."""

from collections.abc import Callable

import numpy as np
from numpy_tools import rng

Law = Callable[[float | np.ndarray], tuple]


def pareto(shape: float | np.ndarray, size: int) -> np.ndarray:
    """NumPy's own starts at 0."""
    values = rng.pareto(shape, size)
    values += 1
    return values


FURTHER_LAWS: dict[str, Law] = {
    "triangular": lambda u: (rng.triangular, 0, u, 1),
    "laplace": lambda u: (rng.laplace, u, 1 + u),
    "gumbel": lambda u: (rng.gumbel, u, 1 + u),
    "pareto": lambda u: (pareto, 10 + u),
    "rayleigh": lambda u: (rng.rayleigh, 1 + u),
    "inverse-gaussian": lambda u: (rng.wald, 1 + u, 5),
    "von-mises": lambda u: (rng.vonmises, 0, 1 + 4 * u),
    "zipf": lambda u: (rng.zipf, 2 + u),
    "noncentral": lambda u: (rng.noncentral_chisquare, 3, 1 + 10 * u),
}
