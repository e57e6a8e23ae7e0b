"""Paths in NumPy."""

import math
from collections.abc import Callable

import numpy as np
from numpy_tools import Setup, by_block, rng
from protocol import Work

STEPS = 252


def asian(size: int, block: int) -> Work:
    """The same steps as ours, a price and the sum of its logarithms, in place over a block of paths."""
    block = min(block, size)
    price, logs, z = np.empty((3, block))

    def payoffs() -> np.ndarray:
        price.fill(100)
        logs.fill(0)
        for _ in range(STEPS):
            rng.standard_normal(out=z)
            np.multiply(z, 0.2 / math.sqrt(STEPS), out=z)
            np.add(z, 0.03 / STEPS, out=z)
            np.multiply(price, np.exp(z, out=z), out=price)
            np.add(logs, np.log(price, out=z), out=logs)
        return math.exp(-0.05) * np.maximum(np.exp(logs / STEPS) - 100, 0)

    return lambda: [payoffs() for _ in range(size // block)]


def path(steps: Callable[[int], np.ndarray]) -> Setup:
    return lambda size, _block: lambda: steps(size).cumsum()


def thinning(size: int, _block: int) -> Work:
    def work() -> np.ndarray:
        times = rng.exponential(0.5, 2 * size).cumsum()
        return times.compress(2 * rng.random(2 * size) < 1 + 0.1 * np.sin(times))

    return work


CASES: dict[str, Setup] = {
    "asian": asian,
    "events": path(rng.standard_exponential),
    "thinning": thinning,
    "walk": path(lambda count: 2 * rng.integers(0, 2, count, dtype=np.int32) - 1),
    "brownian": path(rng.standard_normal),
}
TABLE = by_block(CASES)
