"""Prints the coefficients of roughQnorm in assembly/samplers/count-estimates.ts, and its error in single precision.

With t = min(u, 1 - u) and s = sqrt(t (1 - t)), |qnorm(u)| / (1/2 - t) is fitted by a ratio of quartics in s.
"""

import numpy as np
from numpy.polynomial.polynomial import polyval, polyvander
from scipy.special import ndtri

LEAST_TAIL = 2.0**-13
DEGREE = 4


def fit(t: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Linearised least squares, reweighted towards the least greatest error (Lawson, 1961)."""
    target = -ndtri(t) / (0.5 - t)
    powers = polyvander(np.sqrt(t * (1 - t)), DEGREE)
    system = np.hstack([powers, -target[:, None] * powers[:, 1:]])
    weights, below = np.ones_like(t), np.ones_like(t)
    for _ in range(60):
        scale = np.sqrt(weights) / below
        solution = np.linalg.lstsq(system * scale[:, None], target * scale, rcond=None)[0]
        top, bottom = solution[: DEGREE + 1], np.append(1, solution[DEGREE + 1 :])
        below = powers @ bottom
        weights *= np.abs(powers @ top / below - target)
        weights /= weights.mean()
    return top.astype(np.float32), bottom.astype(np.float32)


def worst_error(top: np.ndarray, bottom: np.ndarray, t: np.ndarray) -> float:
    single = t.astype(np.float32)
    s = np.sqrt(single * (1 - single))
    return np.abs((0.5 - single) * polyval(s, top) / polyval(s, bottom) + ndtri(t)).max()


above, under = fit(np.geomspace(LEAST_TAIL, 0.4999, 4000))
print("above", *above)
print("below", *under)
print("error", worst_error(above, under, np.geomspace(LEAST_TAIL, 0.5, 4_000_000)))
