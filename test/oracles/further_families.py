"""Writes test/data/further-families.json: the triangular, Laplace, Rayleigh, Pareto and extreme-value laws, from mpmath.

The formulas are the textbook ones, at enough digits that their cancellation does not matter.
Usage: further_families.py [points for each family] [output file]
"""

import json
import math
import random
import sys
from pathlib import Path

import mpmath as mp

mp.mp.dps = 1400
random.seed(1)


def spread(low: float, high: float) -> float:
    return 10 ** random.uniform(low, high)


def some_scale() -> float:
    return random.choice([1.0, spread(-2, 2), spread(-140, 140)])


def some_place() -> dict:
    scale = some_scale()
    return {"location": random.choice([0.0, 0.0, scale * random.uniform(-30, 30)]), "scale": scale}


def some_shape() -> float:
    size = random.choice([spread(-300, -20), spread(-20, -3), spread(-3, -1), spread(-1, 0), spread(-1, 1.3)])
    return random.choice([size] * 6 + [-size] * 6 + [0.0, -1.0])


def some_triangle() -> dict:
    width = random.choice([1.0, spread(-2, 2), spread(-300, 308)])
    low = random.choice([0.0, -width, -width * random.random()])
    high = low + width
    near = width * spread(-30, -1)
    return {"min": low, "mode": random.choice([low, high, low + width * random.random(), low + near, high - near]), "max": high}


def triangular(min, mode, max):
    width = max - min
    left, right = width * (mode - min), width * (max - mode)
    return (
        lambda x: mp.log(2 * (x - min) / left if x < mode else 2 * (max - x) / right),
        lambda x: mp.log((x - min) ** 2 / left if x < mode else 1 - (max - x) ** 2 / right),
        lambda p: min + mp.sqrt(p * left) if p < (mode - min) / width else max - mp.sqrt((1 - p) * right),
        (min + mode + max) / 3,
        (min**2 + mode**2 + max**2 - min * mode - min * max - mode * max) / 18,
    )


def laplace(location, scale):
    return (
        lambda x: -abs(x - location) / scale - mp.log(2 * scale),
        lambda x: mp.log(mp.exp((x - location) / scale) / 2 if x < location else 1 - mp.exp((location - x) / scale) / 2),
        lambda p: location + scale * (mp.log(2 * p) if p < 0.5 else -mp.log(2 - 2 * p)),
        location,
        2 * scale**2,
    )


def rayleigh(scale):
    return (
        lambda x: mp.log(x / scale**2) - (x / scale) ** 2 / 2,
        lambda x: mp.log(1 - mp.exp(-((x / scale) ** 2) / 2)),
        lambda p: scale * mp.sqrt(-2 * mp.log(1 - p)),
        scale * mp.sqrt(mp.pi / 2),
        (4 - mp.pi) / 2 * scale**2,
    )


def pareto(shape, scale):
    return (
        lambda x: mp.log(shape * scale**shape / x ** (shape + 1)),
        lambda x: mp.log(1 - (scale / x) ** shape),
        lambda p: scale * (1 - p) ** (-1 / shape),
        shape * scale / (shape - 1) if shape > 1 else None,
        scale**2 * shape / (shape - 1) ** 2 / (shape - 2) if shape > 2 else None,
    )


def power(shape, z):
    return (1 + shape * z) ** (-1 / shape) if shape else mp.exp(-z)


def inverse_power(shape, t):
    return (t**-shape - 1) / shape if shape else -mp.log(t)


def generalizedPareto(shape, location, scale):
    def t(x):
        return power(shape, (x - location) / scale)

    return (
        lambda x: (shape + 1) * mp.log(t(x)) - mp.log(scale),
        lambda x: mp.log(1 - t(x)),
        lambda p: location + scale * inverse_power(shape, 1 - p),
        location + scale / (1 - shape) if shape < 1 else None,
        scale**2 / (1 - shape) ** 2 / (1 - 2 * shape) if shape < 0.5 else None,
    )


def generalizedExtremeValue(shape, location, scale):
    def t(x):
        return power(shape, (x - location) / scale)

    mean, variance = mp.euler, mp.pi**2 / 6
    if shape:
        with mp.workdps(60 + 2 * int(abs(mp.log10(abs(shape))))):
            mean = (mp.gamma(1 - shape) - 1) / shape if shape < 1 else None
            variance = (mp.gamma(1 - 2 * shape) - mp.gamma(1 - shape) ** 2) / shape**2 if shape < 0.5 else None
    return (
        lambda x: (shape + 1) * mp.log(t(x)) - t(x) - mp.log(scale),
        lambda x: -t(x),
        lambda p: location + scale * inverse_power(shape, -mp.log(p)),
        None if mean is None else location + scale * mean,
        None if variance is None else scale**2 * variance,
    )


def gumbel(location, scale):
    return generalizedExtremeValue(0, location, scale)


def some_tail_shape() -> dict:
    shape, place = some_shape(), some_place()
    if abs(shape) > 0.01 and random.random() < 0.3:
        # An end at 0, where doubles come closest to it.
        shape = math.copysign(2 ** round(math.log2(abs(shape))), shape)
        place["location"] = place["scale"] / shape
    return {"shape": shape, **place}


FAMILIES = {
    triangular: some_triangle,
    laplace: some_place,
    gumbel: some_place,
    rayleigh: lambda: {"scale": some_scale()},
    pareto: lambda: {"shape": random.choice([spread(-2, 1), spread(0, 6)]), "scale": some_scale()},
    generalizedPareto: some_tail_shape,
    generalizedExtremeValue: some_tail_shape,
}


def exact(params: dict) -> dict:
    return {name: mp.mpf(value) for name, value in params.items()}


def point(family) -> dict | None:
    """The quantile of a random log probability, and the functions at the double nearest to it, if that is inside."""
    params = FAMILIES[family]()
    log_density, log_cdf, quantile, mean, variance = family(**exact(params))
    log_p, lower = -random.choice([spread(-1, 0.5), spread(0, 2), spread(2, 3.2)]), random.random() < 0.5
    x = float(quantile(mp.exp(log_p) if lower else 1 - mp.exp(log_p)))
    margin = mp.mpf(10) ** -1000
    if not (1e-300 < abs(x) < math.inf and float(quantile(margin)) < x < float(quantile(1 - margin))):
        return None
    log_lower = log_cdf(mp.mpf(x))
    values = {"logPdf": log_density(mp.mpf(x)), "logLower": log_lower, "logUpper": mp.log(1 - mp.exp(log_lower))}
    values |= {"mean": mean, "variance": variance}
    known = {name: float(value) for name, value in values.items() if value is not None and abs(value) < 1e308}
    return {"dist": family.__name__, "params": params, "logP": log_p, "lowerTail": lower, "x": x, **known}


def slopes(family, shape: float, x: float) -> dict:
    """The derivative in shape of the log density at x, and of the 0.9-quantile."""
    step = mp.mpf(10) ** -30
    above, below = (family(shape + side * step, mp.mpf(1), mp.mpf(2)) for side in (1, -1))
    log_pdf, quantile = (float((above[i](at) - below[i](at)) / (2 * step)) for i, at in ((0, mp.mpf(x)), (2, mp.mpf(0.9))))
    return {"dist": family.__name__, "params": {"shape": shape, "location": 1, "scale": 2}, "x": x, "logPdf": log_pdf, "quantile": quantile}


def lines(rows: list) -> str:
    return "[\n" + ",\n".join(json.dumps(row) for row in rows) + "\n]"


count = int(sys.argv[1]) if len(sys.argv) > 1 else 60
points = []
for family in FAMILIES:
    wanted = len(points) + count * (2 if FAMILIES[family] in (some_tail_shape, some_triangle) else 1)
    while len(points) < wanted:
        points += filter(None, [point(family)])
shapes = [0.0] + [sign * size for size in (1e-300, 1e-16, 1e-8, 3e-4, 5e-4, 1e-3, 0.2) for sign in (1, -1)]
gradients = [slopes(family, shape, 6.0) for family in (generalizedPareto, generalizedExtremeValue) for shape in shapes]
output = Path(sys.argv[2]) if len(sys.argv) > 2 else Path(__file__).parents[1] / "data/further-families.json"
output.write_text(f'{{"points": {lines(points)},\n"slopes": {lines(gradients)}}}\n')
