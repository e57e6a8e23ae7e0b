"""Paths as Numba loops."""

import math

import numpy as np
from numba_tools import Generator, Moments, by_generator, compiled, moments

STEPS = 252


@compiled
def asian(rng: Generator, out: np.ndarray) -> Moments:
    """The same steps as ours: a price and the sum of its logarithms."""
    total = squares = 0.0
    for _ in range(len(out)):
        price, logs = 100.0, 0.0
        for _ in range(STEPS):
            price *= math.exp(0.03 / STEPS + 0.2 / math.sqrt(STEPS) * rng.standard_normal())
            logs += math.log(price)
        payoff = math.exp(-0.05) * max(math.exp(logs / STEPS) - 100, 0.0)
        total += payoff
        squares += payoff * payoff
    return moments(total, squares, len(out))


@compiled
def events(rng: Generator, out: np.ndarray) -> np.ndarray:
    time = 0.0
    for i in range(len(out)):
        time += rng.standard_exponential()
        out[i] = time
    return out


@compiled
def thinning(rng: Generator, out: np.ndarray) -> np.ndarray:
    """Keeps an event by moving past it: a branch would be mispredicted."""
    time, kept = 0.0, 0
    while kept < len(out):
        time += 0.5 * rng.standard_exponential()
        out[kept] = time
        kept += 2 * rng.random() < 1 + 0.1 * math.sin(time)
    return out


@compiled
def walk(rng: Generator, out: np.ndarray) -> np.ndarray:
    position = 0
    for i in range(len(out)):
        position += 2 * (rng.random() < 0.5) - 1
        out[i] = position
    return out


@compiled
def brownian(rng: Generator, out: np.ndarray) -> np.ndarray:
    position = 0.0
    for i in range(len(out)):
        position += rng.standard_normal()
        out[i] = position
    return out


TABLE = by_generator({"asian": asian, "events": events, "thinning": thinning, "walk": walk, "brownian": brownian})
