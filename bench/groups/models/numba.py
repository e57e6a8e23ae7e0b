"""The models of examples/models as Numba loops. Gammas and counts come from the built-in generator, as Numba 0.56 needs."""

import math
from collections.abc import Callable

import numpy as np
from model_tools import EXPOSURE, HIGH, LIKELY, LOADING, LOW, THRESHOLD, YEARS, select_quantiles
from numba_tools import Generator, by_generator, compiled

Loop = Callable[[Generator, np.ndarray], np.ndarray]


@compiled
def project(rng: Generator, out: np.ndarray) -> np.ndarray:
    for i in range(len(out)):
        cost = 0.0
        for k in range(len(LOW)):
            u, v = rng.random(), rng.random()
            cost += LOW[k] + (HIGH[k] - LIKELY[k]) * min(u, v) + (LIKELY[k] - LOW[k]) * max(u, v)
        if rng.random() < 0.05:
            cost += math.exp(3 + 0.5 * rng.standard_normal())
        out[i] = cost
    return out


@compiled
def sales(rng: Generator, out: np.ndarray) -> np.ndarray:
    for i in range(len(out)):
        out[i] = np.random.binomial(np.random.poisson(np.random.gamma(4.0, 5.0)), 0.3)
    return out


@compiled
def claims(rng: Generator, out: np.ndarray) -> np.ndarray:
    for i in range(len(out)):
        total = 0.0
        for _ in range(np.random.poisson(20.0)):
            total += max(math.exp(8 + rng.standard_normal()) - 1000, 0.0)
        out[i] = total
    return out


@compiled
def credit(rng: Generator, out: np.ndarray) -> np.ndarray:
    for i in range(len(out)):
        economy, loss = rng.standard_normal(), 0.0
        for k in range(len(EXPOSURE)):
            loss += EXPOSURE[k] * (rng.standard_normal() + LOADING[k] * economy < THRESHOLD[k])
        out[i] = loss
    return out


@compiled
def barrier(rng: Generator, out: np.ndarray) -> np.ndarray:
    for i in range(len(out)):
        x = peak = math.log(100)
        v = 0.04
        for _ in range(100):
            z, w = rng.standard_normal(), rng.standard_normal()
            held = max(v, 0.0)
            spread = math.sqrt(held * 0.01)
            x += (0.03 - 0.5 * held) * 0.01 + spread * z
            v += 0.02 * (0.04 - held) + spread * (-0.18 * z + 0.24 * w)
            peak = max(peak, x)
        out[i] = math.exp(-0.03) * max(math.exp(x) - 100, 0.0) if peak < math.log(130) else 0.0
    return out


@compiled
def epidemic(rng: Generator, out: np.ndarray) -> np.ndarray:
    for i in range(len(out)):
        susceptible, infected = 499, 1
        while infected > 0:
            infected = np.random.binomial(susceptible, 1 - math.exp(-0.003 * infected))
            susceptible -= infected
        out[i] = 500 - susceptible
    return out


@compiled
def savings(rng: Generator, out: np.ndarray) -> np.ndarray:
    wealth = np.empty((YEARS, len(out)))
    for year in range(YEARS):
        for i in range(len(out)):
            balance = wealth[year - 1, i] if year else 100.0
            wealth[year, i] = balance * math.exp(0.04 + 0.12 * rng.standard_normal()) + 10
    return wealth


@compiled
def passage(rng: Generator, out: np.ndarray) -> np.ndarray:
    for i in range(len(out)):
        position, steps = 0.0, 0
        while position >= 0 and steps < 10000:
            position += rng.standard_normal()
            steps += 1
        out[i] = steps
    return out


def summarised(loop: Loop) -> Loop:
    def work(rng: Generator, out: np.ndarray) -> np.ndarray:
        rows = np.atleast_2d(loop(rng, out))
        for row in rows:
            select_quantiles(row)
        return rows[-1]

    return work


LOOPS = project, sales, claims, credit, barrier, epidemic, savings, passage
TABLE = by_generator({loop.__name__: summarised(loop) for loop in LOOPS})
