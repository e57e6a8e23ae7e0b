"""The models of examples/models in NumPy, over a block of runs at a time. Runs that have ended are dropped."""

import math
from collections.abc import Callable

import numpy as np
from model_tools import EXPOSURE, HIGH, LIKELY, LOADING, LOW, THRESHOLD, YEARS, select_quantiles
from numpy_tools import Setup, by_block, rng
from protocol import Work

# Fills a block of the output, which has a row for each year if it has years.
Model = Callable[[np.ndarray], None]


def project(cost: np.ndarray) -> None:
    cost.fill(0)
    for low, likely, high in zip(LOW, LIKELY, HIGH):
        # A triangular value is a weighted sum of the lesser and the greater of two uniforms (Stein and Keblis, 2009).
        u, v = rng.random((2, len(cost)))
        cost += (high - likely) * np.minimum(u, v)
        cost += (likely - low) * np.maximum(u, v, out=u)
    cost += LOW.sum()
    setbacks = np.flatnonzero(rng.random(len(cost)) < 0.05)
    cost[setbacks] += rng.lognormal(3, 0.5, len(setbacks))


def sales(out: np.ndarray) -> None:
    out[:] = rng.binomial(rng.poisson(rng.gamma(4, 5, len(out))), 0.3)


def claims(total: np.ndarray) -> None:
    counts = rng.poisson(20, len(total))
    ends = counts.cumsum()
    # The last, of 0, lets a run with no claims come last.
    sizes = rng.standard_normal(ends[-1] + 1)
    sizes += 8
    np.exp(sizes, out=sizes)
    sizes -= 1000
    np.maximum(sizes, 0, out=sizes)
    sizes[-1] = 0
    np.multiply(np.add.reduceat(sizes, ends - counts), counts > 0, out=total)


def credit(loss: np.ndarray) -> None:
    economy = rng.standard_normal(len(loss))
    own, level = np.empty((2, len(loss)))
    loss.fill(0)
    for exposure, loading, threshold in zip(EXPOSURE, LOADING, THRESHOLD):
        rng.standard_normal(out=own)
        own += np.multiply(economy, loading, out=level)
        loss += np.multiply(own < threshold, exposure, out=level)


def barrier(payoff: np.ndarray) -> None:
    x, peak = np.full((2, len(payoff)), math.log(100))
    v = np.full(len(payoff), 0.04)
    noises = np.empty((2, len(payoff)))
    z, w = noises
    held, spread, term = np.empty((3, len(payoff)))
    for _ in range(100):
        rng.standard_normal(out=noises)
        np.sqrt(np.maximum(v, 0, out=held), out=spread)
        noises *= spread
        x += np.multiply(z, 0.1, out=term)
        x -= np.multiply(held, 0.005, out=term)
        x += 0.0003
        v -= np.multiply(held, 0.02, out=term)
        v -= np.multiply(z, 0.018, out=term)
        v += np.multiply(w, 0.024, out=term)
        v += 0.0008
        np.maximum(peak, x, out=peak)
    payoff[:] = (peak < math.log(130)) * math.exp(-0.03) * np.maximum(np.exp(x) - 100, 0)


def epidemic(cases: np.ndarray) -> None:
    runs = np.arange(len(cases))
    susceptible, infected = np.full(len(cases), 499), np.ones(len(cases), int)
    while len(runs):
        infected = rng.binomial(susceptible, 1 - np.exp(-0.003 * infected))
        susceptible -= infected
        cases[runs] = 500 - susceptible
        going = np.flatnonzero(infected)
        runs, susceptible, infected = runs[going], susceptible[going], infected[going]


def savings(wealth: np.ndarray) -> None:
    balance = 100.0
    for year in wealth:
        rng.standard_normal(out=year)
        year *= 0.12
        year += 0.04
        np.exp(year, out=year)
        year *= balance
        year += 10
        balance = year


def passage(steps: np.ndarray) -> None:
    """The longer the walks have lasted, the more steps they take at once."""
    runs, position, taken = np.arange(len(steps)), np.zeros(len(steps)), 0
    while len(runs) and taken < 10000:
        stride = min(1 + taken // 4, 10000 - taken)
        paths = rng.standard_normal((len(runs), stride))
        paths[:, 0] += position
        below = paths.cumsum(axis=1, out=paths) < 0
        first = below.argmax(axis=1)
        steps[runs] = taken + 1 + first
        going = np.flatnonzero(~below[np.arange(len(runs)), first])
        runs, position, taken = runs[going], paths[going, -1], taken + stride
    steps[runs] = 10000


def summarised(model: Model, rows: int = 1) -> Setup:
    def setup(size: int, block: int) -> Work:
        out = np.empty((rows, size))
        pieces = np.split(out if rows > 1 else out[0], max(size // block, 1), axis=-1)

        def work() -> np.ndarray:
            for piece in pieces:
                model(piece)
            for row in out:
                select_quantiles(row)
            return out[-1]

        return work

    return setup


MODELS = project, sales, claims, credit, barrier, epidemic, passage
TABLE = by_block({**{model.__name__: summarised(model) for model in MODELS}, "savings": summarised(savings, YEARS)})
