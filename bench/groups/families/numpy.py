"""Further families in NumPy, and copulas through SciPy's functions or its tables of the quantile."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np
from further_laws import FURTHER_LAWS
from numpy_tools import Setup, allocate, by_block, rng
from scipy import special, stats
from scipy.stats.sampling import NumericalInversePolynomial

Curve = Callable[[np.ndarray], np.ndarray]

FACTOR = np.linalg.cholesky(0.5 + 0.5 * np.eye(4))


def scores(count: int, df: float | None) -> np.ndarray:
    """`count` numbers, as a row for each of four coordinates."""
    values = FACTOR @ rng.standard_normal((4, count // 4))
    if df:
        values *= np.sqrt(df / rng.chisquare(df, count // 4))
    return values


def closed(count: int) -> np.ndarray:
    """Each marginal by the shortest way from its score."""
    values = scores(count, None)
    values[1] = -np.log(special.ndtr(-values[1]))
    special.ndtr(values[2], out=values[2])
    np.exp(0.25 * values[3], out=values[3])
    return values


def functions() -> list[Curve]:
    return [
        partial(special.gammaincinv, 2),
        partial(special.betaincinv, 2, 5),
        lambda u: 4 * special.betaincinv(2, 4, u),
        partial(special.stdtrit, 10),
    ]


@cache
def tables() -> list[Curve]:
    laws = stats.gamma(2), stats.beta(2, 5), stats.beta(2, 4, scale=4), stats.t(10)
    # The set-up asks for the gamma's density at infinity.
    with np.errstate(invalid="ignore"):
        return [NumericalInversePolynomial(law, center=law.median(), domain=law.support()).ppf for law in laws]


def copula(prepare: Callable[[], list[Curve]], df: float | None) -> Setup:
    def make(quantiles: list[Curve], count: int) -> np.ndarray:
        values = special.stdtr(df, scores(count, df)) if df else special.ndtr(scores(count, df))
        for row, quantile in zip(values, quantiles):
            row[:] = quantile(row)
        return values.ravel()

    return lambda size, block: allocate(partial(make, prepare()))(size, block)


TABLE = by_block(
    {
        **{name: allocate(partial(*law(0.3))) for name, law in FURTHER_LAWS.items()},
        "multivariate-t": allocate(lambda count: scores(count, 10).ravel()),
        "copula-closed": allocate(lambda count: closed(count).ravel()),
        "copula": copula(functions, None),
        "copula-t": copula(functions, 4),
    },
    NumericalInversePolynomial={"copula": copula(tables, None), "copula-t": copula(tables, 4)},
)
