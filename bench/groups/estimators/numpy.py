"""Estimators in NumPy and SciPy."""

import math

import numpy as np
from numpy_tools import Setup, average, by_block, rng
from protocol import Work


def integral_sums(x: np.ndarray, y: np.ndarray, _mask: np.ndarray) -> tuple[float, float]:
    rng.standard_normal(out=x)
    x *= x
    np.multiply(x, -0.5, out=y)
    np.exp(y, out=y)
    y *= x
    return math.sqrt(math.tau) * y.sum(), math.tau * y.dot(y)


def circle_sums(x: np.ndarray, y: np.ndarray, mask: np.ndarray) -> tuple[float, float]:
    rng.random(out=x)
    rng.random(out=y)
    x *= x
    y *= y
    x += y
    hits = np.count_nonzero(np.less_equal(x, 1.0, out=mask))
    return hits, hits


def total(engine: object, count: int, block: int) -> float:
    result = 0.0
    for _ in range(0, count, block):
        points = engine.random(min(block, count))
        values = points[:, 0] + points[:, 1]
        values *= values
        result += np.exp(values, out=values).sum()
    return result


def sobol(_size: int, block: int) -> Work:
    from scipy.stats import qmc

    def work() -> tuple[float, float]:
        engines = [qmc.Sobol(2, rng=rng) for _ in range(8)]
        count = 4096
        sums = np.array([total(engine, count, block) for engine in engines])
        while sums.std(ddof=1) / count / math.sqrt(8) > 1e-6:
            sums += [total(engine, count, block) for engine in engines]
            count *= 2
        return sums.mean() / count, 0

    return work


def bare_sobol(_size: int, block: int) -> Work:
    """2^18 is the least power of 2 whose root mean square error is below 1e-6."""
    from scipy.stats import qmc

    return lambda: (total(qmc.Sobol(2, rng=rng), 2**18, block) / 2**18, 0)


CASES: dict[str, Setup] = {
    "integral": average(integral_sums),
    "pi": average(circle_sums),
    "sobol": sobol,
    "sobol-bare": bare_sobol,
}
TABLE = by_block(CASES)
