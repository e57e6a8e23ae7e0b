"""NumPy's samplers with array parameters, which they check at each call."""

from further_laws import FURTHER_LAWS, Law
from numpy_tools import Setup, by_block, rng
from protocol import Work

LAWS: dict[str, Law] = {
    "normal": lambda u: (rng.normal, u, 1 + u),
    "gamma": lambda u: (rng.standard_gamma, 0.5 + 5 * u),
    "beta": lambda u: (rng.beta, 0.5 + 5 * u, 5.5 - 5 * u),
    "poisson": lambda u: (rng.poisson, 20 * u),
    "poisson-large": lambda u: (rng.poisson, 200 * u),
    "binomial": lambda u: (rng.binomial, 100, u),
    **FURTHER_LAWS,
}


def per_value(law: Law) -> Setup:
    def setup(size: int, block: int) -> Work:
        calls = [law(rng.random(block)) for _ in range(size // block)]
        return lambda: [sample(*arguments, block) for sample, *arguments in calls]

    return setup


TABLE = by_block({f"array-{name}": per_value(law) for name, law in LAWS.items()})
