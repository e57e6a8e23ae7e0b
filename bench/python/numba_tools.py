"""What the groups' Numba loops share. Each runs on both of Numba's generators, and is compiled before the timing.

A loop takes a generator and an array. It fills the array and returns it, or takes only its length and returns a
mean and a variance.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from numba import njit, types
from numba.extending import overload_method
from protocol import Table, Work
from ziggurat import add_missing_methods

Generator = np.random.Generator
Moments = tuple[float, float]

compiled = njit(fastmath=True, error_model="numpy")
add_missing_methods()


# Numba's built-in generator is global. With these methods `None` stands for it, and one loop serves both.
@overload_method(types.NoneType, "random", inline="always")
def builtin_random(rng):
    return lambda rng: np.random.random()


@overload_method(types.NoneType, "standard_normal", inline="always")
def builtin_normal(rng):
    return lambda rng: np.random.standard_normal()


@overload_method(types.NoneType, "standard_exponential", inline="always")
def builtin_exponential(rng):
    return lambda rng: np.random.standard_exponential()


@compiled
def moments(total: float, squares: float, count: int) -> Moments:
    mean = total / count
    return mean, squares / count - mean * mean


GENERATORS = {"SFC64": Generator(np.random.SFC64(1)), "its built-in MT19937": None}


def prepare(loop: Callable[..., object], rng: Generator | None, size: int) -> Work:
    work = partial(loop, rng, np.empty(size))
    work()
    return work


def by_generator(loops: dict[str, Callable[..., object]]) -> Table:
    return {
        name: {variant: partial(prepare, loop, rng) for variant, rng in GENERATORS.items()}
        for name, loop in loops.items()
    }
