"""Normals and exponentials from a NumPy Generator, for the versions of Numba before 0.57, which take only uniforms
from one. The method is Marsaglia and Tsang's ziggurat, as in later versions."""

import math
from collections.abc import Callable

import numba
import numpy as np
from numba.extending import overload_method

LAYERS = 256
NORMAL_TAIL = 3.6541528853610088
EXPONENTIAL_TAIL = 7.69711747013105

Curve = Callable[[float], float]


def layers(density: Curve, inverse: Curve, start: float, tail_area: float) -> tuple[np.ndarray, np.ndarray]:
    """The right edges of layers of equal area, from the base up, and the density at each."""
    area = start * density(start) + tail_area
    edges = [area / density(start), start]
    while len(edges) < LAYERS:
        edges.append(inverse(density(edges[-1]) + area / edges[-1]))
    edges.append(0.0)
    return np.array(edges), np.array([density(x) for x in edges])


NORMAL_X, NORMAL_Y = layers(
    lambda x: math.exp(-x * x / 2),
    lambda y: math.sqrt(-2 * math.log(y)),
    NORMAL_TAIL,
    math.sqrt(math.pi / 2) * math.erfc(NORMAL_TAIL / math.sqrt(2)),
)
EXPONENTIAL_X, EXPONENTIAL_Y = layers(
    lambda x: math.exp(-x), lambda y: -math.log(y), EXPONENTIAL_TAIL, math.exp(-EXPONENTIAL_TAIL)
)


def standard_normal(rng):
    while True:
        u = LAYERS * rng.random()
        i = int(u)
        x = (2 * (u - i) - 1) * NORMAL_X[i]
        if abs(x) < NORMAL_X[i + 1]:
            return x
        if i == 0:
            while True:
                excess = -math.log(1 - rng.random()) / NORMAL_TAIL
                if -2 * math.log(1 - rng.random()) > excess * excess:
                    return math.copysign(NORMAL_TAIL + excess, x)
        if NORMAL_Y[i] + rng.random() * (NORMAL_Y[i + 1] - NORMAL_Y[i]) < math.exp(-x * x / 2):
            return x


def standard_exponential(rng):
    while True:
        u = LAYERS * rng.random()
        i = int(u)
        x = (u - i) * EXPONENTIAL_X[i]
        if x < EXPONENTIAL_X[i + 1]:
            return x
        if i == 0:
            return EXPONENTIAL_TAIL - math.log(1 - rng.random())
        if EXPONENTIAL_Y[i] + rng.random() * (EXPONENTIAL_Y[i + 1] - EXPONENTIAL_Y[i]) < math.exp(-x):
            return x


def add_missing_methods() -> None:
    if numba.version_info.short < (0, 57):
        # Without this option, each draw would count a reference to the generator.
        add = {"jit_options": {"_nrt": False}}
        generator = numba.types.NumPyRandomGeneratorType
        overload_method(generator, "standard_normal", **add)(lambda rng: standard_normal)
        overload_method(generator, "standard_exponential", **add)(lambda rng: standard_exponential)
