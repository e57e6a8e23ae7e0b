"""Densities and tails of R's main families from mpmath at 80 digits, from the centre out to tails of 1e-200.

    python3 test/oracles/accuracy.py

The families, parameters and points x are read from test/data/accuracy.jsonl, and every other figure in it is computed
anew. To add a point, add a row with "dist", "params" and "x". `p` is a probability in the smaller tail whose quantile
is x: for a count, it lies halfway up the step at x.
"""

import json
from collections.abc import Callable
from pathlib import Path

from mpmath import atan2, binomial, exp, expm1, inf, log, loggamma, mp, mpf, ncdf, npdf, pi

Values = tuple[mpf, mpf, mpf]  # the density, P(X <= x) and P(X > x)
DATA = Path(__file__).parent.parent / "data" / "accuracy.jsonl"


def series(first: mpf, ratio: Callable[[int], mpf]) -> mpf:
    """The sum of positive terms, each `ratio(n)` times the one before."""
    term = total = first
    n = 0
    while term > total * mp.eps:
        term *= ratio(n)
        total += term
        n += 1
    return total


def gamma(x: mpf, shape: mpf, scale: mpf) -> Values:
    """DLMF 8.7.1, with enough further digits that a far upper tail survives the subtraction."""
    with mp.extradps(220):
        z = x / scale
        front = exp(shape * log(z) - z - loggamma(shape))
        lower = series(front / shape, lambda n: z / (shape + n + 1))
        return front / x, lower, 1 - lower


def beta_at(x: mpf, y: mpf, a: mpf, b: mpf) -> Values:
    """DLMF 8.17.8, from the end at which it converges sooner. y is 1 - x."""
    if x > y:
        density, upper, lower = beta_at(y, x, b, a)
        return density, lower, upper
    front = exp(a * log(x) + b * log(y) + loggamma(a + b) - loggamma(a) - loggamma(b))
    lower = series(front / a, lambda n: x * (a + b + n) / (a + 1 + n))
    return front / (x * y), lower, 1 - lower


def beta(odds: mpf, a: mpf, b: mpf) -> Values:
    """The beta law at odds / (1 + odds), with its density in the odds."""
    with mp.extradps(220):
        density, lower, upper = beta_at(odds / (1 + odds), 1 / (1 + odds), a, b)
        return density / (1 + odds) ** 2, lower, upper


def scaled(values: Values, slope: mpf) -> Values:
    return values[0] * slope, values[1], values[2]


def normal(x: mpf, mean: mpf, sd: mpf) -> Values:
    z = (x - mean) / sd
    return npdf(z) / sd, ncdf(z), ncdf(-z)


def weibull(x: mpf, shape: mpf, scale: mpf) -> Values:
    hazard = (x / scale) ** shape
    return shape / x * hazard * exp(-hazard), -expm1(-hazard), exp(-hazard)


def cauchy(x: mpf, location: mpf, scale: mpf) -> Values:
    z = (x - location) / scale
    return 1 / (pi * scale * (1 + z * z)), atan2(1, -z) / pi, atan2(1, z) / pi


def logistic(x: mpf, location: mpf, scale: mpf) -> Values:
    z = (x - location) / scale
    lower, upper = 1 / (1 + exp(-z)), 1 / (1 + exp(z))
    return lower * upper / scale, lower, upper


def student_t(x: mpf, df: mpf) -> Values:
    density, inside, outside = beta(x * x / df, mpf(1) / 2, df / 2)
    far, near = outside / 2, inside + outside / 2
    return (density * abs(x) / df, far, near) if x < 0 else (density * x / df, near, far)


def count(x: mpf, mass: mpf, step: Callable[[mpf], mpf], low: mpf = mpf(0), high: mpf = inf) -> Values:
    """Sums outward from x, where step(k) is P(k + 1) / P(k)."""
    lower = series(mass, lambda n: 1 / step(x - n - 1) if x - n > low else 0)
    upper = series(mass * step(x), lambda n: step(x + n + 1) if x + n + 1 < high else 0)
    return mass, lower, upper


def negative_binomial(x: mpf, size: mpf, prob: mpf) -> Values:
    mass = binomial(x + size - 1, x) * prob**size * (1 - prob) ** x
    return count(x, mass, lambda k: (k + size) * (1 - prob) / (k + 1))


def hypergeometric(x: mpf, successes: mpf, failures: mpf, draws: mpf) -> Values:
    mass = binomial(successes, x) * binomial(failures, draws - x) / binomial(successes + failures, draws)
    return count(
        x,
        mass,
        lambda k: (successes - k) * (draws - k) / ((k + 1) * (failures - draws + k + 1)),
        max(0, draws - failures),
        min(draws, successes),
    )


CONTINUOUS: dict[str, Callable[..., Values]] = {
    "normal": normal,
    "logNormal": lambda x, meanlog, sdlog: scaled(normal(log(x), meanlog, sdlog), 1 / x),
    "exponential": lambda x, rate: weibull(x, 1, 1 / rate),
    "weibull": weibull,
    "cauchy": cauchy,
    "logistic": logistic,
    "gamma": gamma,
    "chiSquared": lambda x, df: gamma(x, df / 2, 2),
    "beta": lambda x, shape1, shape2: scaled(beta(x / (1 - x), shape1, shape2), (1 - x) ** -2),
    "studentT": student_t,
    "fisherF": lambda x, df1, df2: scaled(beta(x * df1 / df2, df1 / 2, df2 / 2), df1 / df2),
}
COUNTS: dict[str, Callable[..., Values]] = {
    "binomial": lambda x, size, prob: count(
        x,
        binomial(size, x) * prob**x * (1 - prob) ** (size - x),
        lambda k: (size - k) * prob / ((k + 1) * (1 - prob)),
        high=size,
    ),
    "poisson": lambda x, rate: count(x, exp(x * log(rate) - rate - loggamma(x + 1)), lambda k: rate / (k + 1)),
    "geometric": lambda x, prob: (prob * (1 - prob) ** x, 1 - (1 - prob) ** (x + 1), (1 - prob) ** (x + 1)),
    "negativeBinomial": negative_binomial,
    "hypergeometric": hypergeometric,
}


def complete(row: dict) -> dict:
    name, params, x = row["dist"], row["params"], row["x"]
    pdf, cdf, upper = {**CONTINUOUS, **COUNTS}[name](mpf(x), *map(mpf, params.values()))
    half_step = pdf / 2 if name in COUNTS else 0
    lower_tail = bool(cdf <= upper)
    p = cdf - half_step if lower_tail else upper + half_step
    figures = {"pdf": float(pdf), "cdf": float(cdf), "upper": float(upper), "p": float(p)}
    return {"dist": name, "params": params, "x": x, **figures, "lowerTail": lower_tail}


if __name__ == "__main__":
    mp.dps = 80
    rows = [complete(json.loads(line)) for line in DATA.read_text().splitlines()]
    DATA.write_text("".join(json.dumps(row) + "\n" for row in rows))
