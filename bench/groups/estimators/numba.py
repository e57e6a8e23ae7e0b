"""Estimators as Numba loops."""

import math

import numpy as np
from numba_tools import Generator, Moments, by_generator, compiled, moments


@compiled
def integral(rng: Generator, out: np.ndarray) -> Moments:
    total = squares = 0.0
    for _ in range(len(out)):
        x = rng.standard_normal()
        value = math.sqrt(2 * math.pi) * x * x * math.exp(-0.5 * x * x)
        total += value
        squares += value * value
    return moments(total, squares, len(out))


@compiled
def circle(rng: Generator, out: np.ndarray) -> Moments:
    hits = 0
    for _ in range(len(out)):
        x, y = rng.random(), rng.random()
        hits += x * x + y * y <= 1
    return moments(hits, hits, len(out))


TABLE = by_generator({"integral": integral, "pi": circle})
