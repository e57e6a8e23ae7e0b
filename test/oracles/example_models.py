"""Writes test/data/example-models.json: the mean, the variance and some of the cdf of each model in examples/models.

All are exact but those with `runs`, whose cdf comes from that many runs in NumPy. So do the barrier option's moments.
"""

import json
from pathlib import Path

import numpy as np
from scipy import stats

RUNS = 4_000_000
rng = np.random.default_rng(1)


def from_masses(masses: np.ndarray, points: list[int]) -> dict:
    values = np.arange(len(masses))
    mean = masses @ values
    return {"mean": mean, "variance": masses @ (values - mean) ** 2, "cdf": [[x, masses[: x + 1].sum()] for x in points]}


def from_runs(values: np.ndarray, points: list[int], **exact: float) -> dict:
    cdf = [[x, np.mean(values <= x)] for x in points]
    return {"mean": values.mean(), "variance": values.var(), "cdf": cdf, "runs": RUNS, **exact}


def project() -> dict:
    sides = [(8, 10, 16), (15, 20, 35), (4, 5, 9), (20, 30, 55), (10, 12, 20), (6, 9, 15), (12, 15, 27), (3, 4, 8)]
    tasks = [stats.triang((mode - low) / (high - low), low, high - low) for low, mode, high in sides]
    rework = stats.lognorm(0.5, scale=np.exp(3))
    cost = sum(rng.triangular(*own, RUNS) for own in sides) + (rng.random(RUNS) < 0.05) * rng.lognormal(3, 0.5, RUNS)
    mean = sum(task.mean() for task in tasks) + 0.05 * rework.mean()
    variance = sum(task.var() for task in tasks) + 0.05 * rework.moment(2) - (0.05 * rework.mean()) ** 2
    return from_runs(cost, [105, 123, 155], mean=mean, variance=variance)


def sales() -> dict:
    return from_masses(stats.nbinom(4, 0.4).pmf(np.arange(200)), [0, 5, 18])


def claims() -> dict:
    def above(power: int) -> float:
        """E[size^power; size > 1000]."""
        return np.exp(8 * power + power**2 / 2) * stats.norm.cdf(8 + power - np.log(1000))

    counts = rng.poisson(20, RUNS)
    total = sum((counts > i) * np.maximum(rng.lognormal(8, 1, RUNS) - 1000, 0) for i in range(counts.max()))
    mean, variance = 20 * (above(1) - 1000 * above(0)), 20 * (above(2) - 2000 * above(1) + 1e6 * above(0))
    return from_runs(total, [30_000, 75_000, 180_000], mean=mean, variance=variance)


def credit() -> dict:
    """Given the economy the obligors are independent, so their losses are convolved at each node of a quadrature."""
    economy, weights = np.polynomial.hermite_e.hermegauss(150)
    masses = np.zeros((150, 1101))
    masses[:, 0] = 1
    for i in range(200):
        rho, level = 0.1 + 0.05 * (i % 3), stats.norm.ppf(0.005 * (1 + i % 7))
        chance = stats.norm.cdf((level - np.sqrt(rho) * economy) / np.sqrt(1 - rho))[:, None]
        masses = (1 - chance) * masses + chance * np.roll(masses, 1 + i % 10, axis=1)
    return from_masses(weights @ masses / weights.sum(), [0, 14, 120])


def barrier() -> dict:
    x, v, peak = np.log(100), 0.04, np.log(100)
    for _ in range(100):
        z, w = rng.standard_normal((2, RUNS))
        held = np.maximum(v, 0)
        x = x + (0.03 - held / 2) / 100 + np.sqrt(held) * z / 10
        v = v + 2 * (0.04 - held) / 100 + 0.03 * np.sqrt(held) * (0.8 * w - 0.6 * z)
        peak = np.maximum(peak, x)
    return from_runs((peak < np.log(130)) * np.exp(-0.03) * np.maximum(np.exp(x) - 100, 0), [0, 10, 25])


def epidemic() -> dict:
    """chances[s, i] is that of ever having s susceptible and i infected."""
    chances = np.zeros((500, 500))
    chances[499, 1] = 1
    for s in range(499, -1, -1):
        new = np.arange(s + 1)
        infected = np.arange(1, 501 - s)[:499]
        steps = stats.binom.pmf(new, s, 1 - np.exp(-0.003 * infected)[:, None])
        chances[s - new, new] += chances[s, infected] @ steps
    return from_masses(np.append(0, chances[::-1, 0]), [1, 100, 290, 345])


def savings() -> dict:
    growth = stats.lognorm(0.12, scale=np.exp(0.04))
    mean, square, balance = 100.0, 1e4, 100.0
    for _ in range(30):
        mean, square = mean * growth.mean() + 10, square * growth.moment(2) + 20 * mean * growth.mean() + 100
        balance = balance * rng.lognormal(0.04, 0.12, RUNS) + 10
    return from_runs(balance, [400, 900, 3000], mean=mean, variance=square - mean**2)


def passage() -> dict:
    """By Sparre Andersen's theorem, a walk lasts beyond n steps with probability choose(2n, n) / 4^n."""
    beyond = np.append(np.cumprod(np.append(1, 1 - 0.5 / np.arange(1, 10000))), 0)
    return from_masses(np.append(0, -np.diff(beyond)), [1, 10, 1000, 9999])


MODELS = project, sales, claims, credit, barrier, epidemic, savings, passage
answers = {model.__name__: model() for model in MODELS}
(Path(__file__).parent.parent / "data" / "example-models.json").write_text(json.dumps(answers) + "\n")
