"""Prints test/data/copula.json: densities by mpmath, and correlations by SciPy's quadrature over conditional laws."""
import json

import mpmath as mp
import numpy as np
from scipy import integrate, special, stats

mp.mp.dps = 400


def log_t(location: list, scale: list, df: float, x: list) -> mp.mpf:
    sigma, gap, nu, size = mp.matrix(scale), mp.matrix(x) - mp.matrix(location), mp.mpf(df), len(x)
    peak = mp.loggamma((nu + size) / 2) - mp.loggamma(nu / 2) - mp.log(mp.det(nu * mp.pi * sigma)) / 2
    return peak - (nu + size) / 2 * mp.log1p((gap.T * sigma**-1 * gap)[0] / nu)


def t_density(location: list, scale: list, df: float, x: list) -> dict:
    options = {"location": location, "scale": scale, "df": df}
    return {"options": options, "x": x, "logPdf": float(log_t(location, scale, df, x))}


def copula_density(df: int | None, x: list) -> dict:
    """Of an exponential and a Weibull(2), with a correlation of 0.6. The t with 2 degrees has a closed quantile."""
    a, b, r = mp.mpf(x[0]), mp.mpf(x[1]), mp.mpf(0.6)
    centred = [1 - 2 * mp.exp(-a), 1 - 2 * mp.exp(-b * b)]
    if df is None:
        s, t = (mp.sqrt(2) * mp.erfinv(c) for c in centred)
        joined = -mp.log(1 - r * r) / 2 - (r * r * (s * s + t * t) - 2 * r * s * t) / (2 * (1 - r * r))
    else:
        scores = [c * mp.sqrt(2 / (1 - c * c)) for c in centred]
        joined = log_t([0, 0], [[1, r], [r, 1]], 2, scores) - sum(log_t([0], [[1]], 2, [s]) for s in scores)
    return {"df": df, "x": x, "logPdf": float(joined - a + mp.log(2 * b) - b * b)}


def conditional(df: float, r: float, u: float) -> tuple[float, float]:
    """The location and scale of the second score, a t with df + 1 degrees, given the first's probability."""
    s = stats.t.ppf(u, df)
    return r * s, np.sqrt((1 - r * r) * (df + s * s) / (df + 1))


def spearman(df: float, r: float) -> dict:
    """12 E[(U - 1/2) (V - 1/2)], which is even under reflection of both."""

    def given(u: float) -> float:
        centre, spread = conditional(df, r, u)
        second = lambda w: special.stdtr(df, centre + spread * special.stdtrit(df + 1, w)) - 0.5
        zero = special.stdtr(df + 1, -centre / spread)
        return (u - 0.5) * integrate.quad(second, 0, 1, points=[zero], epsabs=1e-10, limit=200)[0]

    return {"df": df, "r": r, "rho": 24 * integrate.quad(given, 0, 0.5, epsabs=1e-10, limit=200)[0]}


def covariance(df: float, r: float) -> dict:
    """Of a gamma(2) and a Poisson(3), whose mean given the first score is the sum of its tails."""
    steps = stats.t.isf(stats.poisson.sf(np.arange(25), 3), df)

    def given(u: float) -> float:
        centre, spread = conditional(df, r, u)
        return (stats.gamma.ppf(u, 2) - 2) * stats.t.sf((steps - centre) / spread, df + 1).sum()

    return {"df": df, "r": r, "covariance": integrate.quad(given, 0, 1, limit=200)[0]}


SIGMA = [[4, -3], [-3, 9]]
WIDE = [[1e-20, 0.5, 2e-11], [0.5, 1e20, -3e9], [2e-11, -3e9, 1]]
print(json.dumps({
    "tDensities": [
        *(t_density([1, 2], SIGMA, df, [0.5, -1]) for df in (0.1, 3, 19.9, 20, 1e9, 1e300)),
        t_density([1, 2], SIGMA, 4, [1e200, -1e300]),
        t_density([0, 0, 5], WIDE, 2.5, [1e-10, -2e10, 4]),
        t_density([0, 0, 5], WIDE, 2.5, [1e305, 0, 0]),
    ],
    "copulaDensities": [copula_density(df, x) for df in (None, 2) for x in ([0.3, 1.2], [200, 15], [1e-40, 9])],
    "spearman": [spearman(*case) for case in ((0.5, 0.7), (1, -0.3), (2, 0.99), (4, 0.5), (30, 0.8), (1e4, 0.1))],
    "covariances": [covariance(4, 0.6), covariance(2, 0)],
}, indent=2))
