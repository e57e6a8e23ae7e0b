"""Continuous samplers in NumPy and SciPy."""

import math
from types import SimpleNamespace

import numpy as np
from numpy_tools import Setup, allocate, by_block, fill, rng
from protocol import Work

BETA_BOUND = 2.0736


def polynomial_inverse(size: int, block: int) -> Work:
    from scipy.stats.sampling import NumericalInversePolynomial

    bell = SimpleNamespace(pdf=lambda x: math.exp(-x * x / 2))
    return allocate(NumericalInversePolynomial(bell, u_resolution=1e-10, random_state=rng).rvs)(size, block)


def bivariate(size: int, block: int) -> Work:
    """A product with a factor made once is faster than multivariate_normal, which factors at each call."""
    factor = np.linalg.cholesky(np.array([[4.0, -3.0], [-3.0, 9.0]])).T.copy()
    normals = np.empty((block // 2, 2))
    return fill(lambda out: np.matmul(rng.standard_normal(out=normals), factor, out=out.reshape(-1, 2)))(size, block)


def log_normal(out: np.ndarray) -> None:
    rng.standard_normal(out=out)
    out *= 0.5
    np.exp(out, out=out)


def inverse(out: np.ndarray) -> None:
    rng.random(out=out)
    np.subtract(1.0, out, out=out)
    np.log(out, out=out)
    out *= -0.5


def accept_beta(x: np.ndarray, u: np.ndarray, ratio: np.ndarray, mask: np.ndarray, out: np.ndarray) -> int:
    """Writes the accepted proposals of one batch to `out`, and counts them."""
    rng.random(out=x)
    rng.random(out=u)
    np.subtract(1.0, x, out=ratio)
    ratio *= x
    ratio *= ratio
    ratio *= x
    ratio *= 60 / BETA_BOUND
    # Several times faster than x[mask], which branches on every value.
    (accepted,) = np.less_equal(u, ratio, out=mask).nonzero()
    x.take(accepted, out=out[: len(accepted)], mode="clip")
    return len(accepted)


def rejection(size: int, block: int) -> Work:
    out = np.empty(size + block)
    scratch = np.empty(block), np.empty(block), np.empty(block), np.empty(block, bool)

    def work() -> np.ndarray:
        kept = 0
        while kept < size:
            # The last batch is cut to what is still needed, so that few accepted values go to waste.
            count = int((size - kept) * BETA_BOUND) + 64
            batch = scratch if count >= block else [array[:count] for array in scratch]
            kept += accept_beta(*batch, out[kept:])
        return out[:size]

    return work


def normal_under_cauchy(count: int) -> np.ndarray:
    x = rng.standard_cauchy(int(count * 1.5203))
    square = x * x
    return x.compress(rng.random(len(x)) * (2 / math.sqrt(math.e)) < (1 + square) * np.exp(-0.5 * square))


def resample(size: int, _block: int) -> Work:
    def work() -> np.ndarray:
        x = rng.standard_cauchy(size)
        square = x * x
        weights = (1 + square) * np.exp(-0.5 * square)
        return rng.choice(x, size // 16, p=weights / weights.sum())

    return work


CASES: dict[str, Setup] = {
    "uniform": fill(rng.random),
    "normal": fill(rng.standard_normal),
    "exponential": fill(rng.standard_exponential),
    "gamma": fill(lambda out: rng.standard_gamma(2.5, out=out)),
    "gamma-small": fill(lambda out: rng.standard_gamma(0.5, out=out)),
    "beta": allocate(lambda count: rng.beta(4, 3, count)),
    "t": allocate(lambda count: rng.standard_t(5, count)),
    "log-normal": fill(log_normal),
    "cauchy": allocate(rng.standard_cauchy),
    "weibull": allocate(lambda count: rng.weibull(1.5, count)),
    "logistic": allocate(lambda count: rng.logistic(size=count)),
    "chi-squared": allocate(lambda count: rng.chisquare(11, count)),
    "f": allocate(lambda count: rng.f(10, 40, count)),
    "bivariate": bivariate,
    "dirichlet": allocate(lambda count: rng.dirichlet([2] * 4, count // 4)),
    "inverse": fill(inverse),
    "density": polynomial_inverse,
    "cdf": polynomial_inverse,
    "rejection": rejection,
    "rejection-found": allocate(normal_under_cauchy),
    "resample": resample,
}
TABLE = by_block(CASES)
