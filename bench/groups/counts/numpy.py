"""Counts on NumPy's own samplers and on SciPy's tables, which like ours are built before the timing."""

import numpy as np
from numpy_tools import Setup, allocate, by_block, rng
from protocol import Work

# Beyond the reach of a uniform with 53 bits.
LEAST_MASS = 1e-18
# Above every value of these laws that has such a mass.
LIMIT = 25_000

# Each takes scipy.stats, which is slow to import, and the values from 0 up.
MASSES = {
    "pmf": lambda stats, k: stats.poisson.pmf(k, 4),
    "poisson": lambda stats, k: stats.poisson.pmf(k, 4),
    "poisson-large": lambda stats, k: stats.poisson.pmf(k, 150),
    "poisson-wide": lambda stats, k: stats.poisson.pmf(k, 1e4),
    "binomial": lambda stats, k: stats.binom.pmf(k, 1000, 0.2),
    "binomial-wide": lambda stats, k: stats.binom.pmf(k, 100_000, 0.2),
    "bernoulli": lambda stats, k: stats.bernoulli.pmf(k, 0.3),
    "geometric": lambda stats, k: stats.geom.pmf(k + 1, 0.3),
    "negative-binomial": lambda stats, k: stats.nbinom.pmf(k, 5, 0.4),
    "hypergeometric": lambda stats, k: stats.hypergeom.pmf(k, 250, 50, 30),
    "die": lambda stats, k: stats.randint.pmf(k, 1, 7),
    "weights": lambda _stats, k: k[:1000] + 1.0,
}


def tabulated(sampler: str, name: str) -> Setup:
    def setup(size: int, block: int) -> Work:
        from scipy import stats
        from scipy.stats import sampling

        masses = MASSES[name](stats, np.arange(LIMIT))
        first, last = np.flatnonzero(masses > LEAST_MASS)[[0, -1]]
        table = getattr(sampling, sampler)(masses[first : last + 1], domain=(first, last + 1), random_state=rng)
        return allocate(table.rvs)(size, block)

    return setup


CASES: dict[str, Setup] = {
    "poisson": allocate(lambda count: rng.poisson(4, count)),
    "poisson-large": allocate(lambda count: rng.poisson(150, count)),
    "poisson-wide": allocate(lambda count: rng.poisson(1e4, count)),
    "binomial": allocate(lambda count: rng.binomial(1000, 0.2, count)),
    "binomial-wide": allocate(lambda count: rng.binomial(100000, 0.2, count)),
    "bernoulli": allocate(lambda count: rng.random(count) < 0.3),
    "geometric": allocate(lambda count: rng.geometric(0.3, count) - 1),
    "negative-binomial": allocate(lambda count: rng.negative_binomial(5, 0.4, count)),
    "hypergeometric": allocate(lambda count: rng.hypergeometric(50, 200, 30, count)),
    "die": allocate(lambda count: rng.integers(1, 7, count, dtype=np.int32)),
    "multinomial": allocate(lambda count: rng.multinomial(20, [0.25] * 4, count // 4)),
}
SAMPLERS = "DiscreteGuideTable", "DiscreteAliasUrn"
TABLE = by_block(CASES, **{sampler: {name: tabulated(sampler, name) for name in MASSES} for sampler in SAMPLERS})
