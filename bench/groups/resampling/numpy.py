"""Resampling in NumPy, a block of resamples at a time. It gives only the percentile interval, with no jackknife."""

from collections.abc import Callable

import numpy as np
from numpy_tools import Setup, by_block, rng
from protocol import Work

Statistic = Callable[[np.ndarray, np.ndarray, np.ndarray], np.ndarray]


def dot(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    return np.einsum("ij,ij->i", a, b)


def correlation(x: np.ndarray, y: np.ndarray, rows: np.ndarray) -> np.ndarray:
    a, b = x.take(rows), y.take(rows)
    a -= a.mean(1, keepdims=True)
    b -= b.mean(1, keepdims=True)
    return dot(a, b) / np.sqrt(dot(a, a) * dot(b, b))


def ratio(x: np.ndarray, y: np.ndarray, rows: np.ndarray) -> np.ndarray:
    weights = y.take(rows)
    return dot(weights, x.take(rows)) / weights.sum(1)


STATISTICS: dict[str, Statistic] = {
    "mean": lambda x, _y, rows: x.take(rows).mean(1),
    "median": lambda x, _y, rows: np.median(x.take(rows), 1, overwrite_input=True),
    "cor": correlation,
    "ratio": ratio,
}


def batches(size: int, block: int, rows: int) -> list[int]:
    most = max(1, block // rows)
    return [min(most, size - done) for done in range(0, size, most)]


def bootstrap(statistic: Statistic, rows: int) -> Setup:
    def setup(size: int, block: int) -> Work:
        x = (np.arange(rows) + 0.5) / rows
        y = x * x

        def work() -> tuple[float, float]:
            parts = [statistic(x, y, rng.integers(0, rows, (k, rows))) for k in batches(size, block, rows)]
            return np.quantile(np.concatenate(parts), [0.025, 0.975]).mean(), 0

        return work

    return setup


def permutation(rows: int) -> Setup:
    def setup(size: int, block: int) -> Work:
        x = (np.arange(rows) + 0.5) / rows
        counts = batches(size, block, 2 * rows)
        pool = np.tile(np.concatenate([x, x * x]), (counts[0], 1))

        def differences(count: int) -> np.ndarray:
            dealt = rng.permuted(pool[:count], axis=1, out=pool[:count])
            return dealt[:, :rows].mean(1) - dealt[:, rows:].mean(1)

        return lambda: (np.concatenate([differences(count) for count in counts]).mean(), 0)

    return setup


def quantile(size: int, _block: int) -> Work:
    values = rng.random(size)
    return lambda: (np.quantile(values, [0.025, 0.5, 0.975])[1], 0)


CASES: dict[str, Setup] = {"quantile": quantile}
for length in 20, 1000, 100_000:
    CASES |= {f"bootstrap-{name}-{length}": bootstrap(own, length) for name, own in STATISTICS.items()}
    CASES[f"permutation-{length}"] = permutation(length)
TABLE = by_block(CASES)
