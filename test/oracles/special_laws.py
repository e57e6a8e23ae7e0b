"""Writes test/data/special-laws.json: log densities, log tails and moments of the families without closed forms.

Run: python3 test/oracles/special_laws.py
With a count and a path, it writes that many random laws of each kind there instead.
"""

import json
import math
import random
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

import mpmath as mp

Row = tuple[float, mp.mpf, mp.mpf, mp.mpf]
"""A point, and there the logarithms of the density, the lower tail and the upper tail."""
Law = tuple[list[Row], list[mp.mpf] | None]
"""Rows, and the mean and variance where they are not plain formulas."""


def row(x: float, density: mp.mpf, tail: mp.mpf, is_lower: bool) -> Row:
    logs = (mp.log(tail), mp.log1p(-tail))
    return (x, mp.log(density), *(logs if is_lower else logs[::-1]))


def falling_integral(f: Callable[[mp.mpf], mp.mpf], start: mp.mpf, scale: mp.mpf, room: mp.mpf) -> mp.mpf:
    """From `start`, over at most `room`, of an f that falls by about e in each `scale`, which has a sign."""
    end = min(room / abs(scale), 100)
    first = f(start)
    breaks = [t for t in (0, 2, 6, 15, 40) if t < end] + [end]
    return first * abs(scale) * mp.quad(lambda t: f(start + scale * t) / first, breaks, method="gauss-legendre")


def inverse_gaussian(mean: float, shape: float) -> Law:
    mp.mp.dps = 120
    points = {mean * factor for factor in (1e-12, 0.01, 1, 50, 1e20)}
    for z in (1e-3, 0.5, 2, 5.9, 6.1, 30, 1e3):
        w = z * z * mean / (2 * shape)
        q = 1 + w + math.sqrt(w * (w + 2))
        points |= {mean * q, mean / q}
    rows = []
    for x in sorted(points):
        r = mp.sqrt(mp.mpf(shape) / x)
        z = r * (mp.mpf(x) / mean - 1)
        mirror = mp.exp(2 * mp.mpf(shape) / mean) * mp.ncdf(-z - 2 * r)
        rows.append(row(x, r / x * mp.npdf(z), mp.ncdf(z) + mirror if z < 0 else mp.ncdf(-z) - mirror, z < 0))
    return rows, None


def von_mises(mean: float, concentration: float) -> Law:
    mp.mp.dps = 40
    k = mp.mpf(concentration)
    total = 2 * mp.pi * mp.besseli(0, k)
    sd = 1 / math.sqrt(1 + concentration)

    def density(t: mp.mpf) -> mp.mpf:
        return mp.exp(k * mp.cos(t)) / total

    angles = [z * sd for z in (1e-3, -0.3, 0.72, -1.5, 3, -8, 35) if abs(z * sd) < 3]
    rows = []
    for x in sorted(mean + t for t in (*angles, 1.2, -2, 3.1, 1e-5 - math.pi, math.pi - 1e-12)):
        t = abs(mp.mpf(x) - mean)
        tail = falling_integral(density, t, 1 / (1 + mp.sqrt(k) + k * mp.sin(t)), mp.pi - t)
        rows.append(row(x, density(t), tail, x < mean))
    reach = mp.linspace(0, min(mp.pi, 20 * sd), 6)
    return rows, [mp.mpf(mean), 2 * mp.quad(lambda t: t * t * density(t), reach)]


def zipf(exponent: float, size: float = math.inf) -> Law:
    mp.mp.dps = 80

    def power_sum(s: mp.mpf, first: int, last: float) -> mp.mpf:
        if last - first < 2000:
            return mp.fsum(mp.mpf(k) ** -s for k in range(first, int(last) + 1))
        if last == math.inf:
            with mp.workdps(80 + int(min(s * math.log10(first), 700))):
                return mp.zeta(s, mp.mpf(first) + mp.mpf(10) ** -100) if s > 1 else mp.inf
        if s == 1:
            return mp.digamma(int(last) + 1) - mp.digamma(first)
        # A whole second argument would have mpmath sum term by term.
        return mp.zeta(s, first + mp.mpf(10) ** -60) - mp.zeta(s, int(last) + 1 + mp.mpf(10) ** -60)

    s = mp.mpf(exponent)
    total = power_sum(s, 1, size)
    points = {1, 2, 5, 21, 22, 40, 1000, 10**6, 10**12, 1e40, 1e300}
    points |= {size // 2, size - 3, size - 1} if size < math.inf else set()
    rows = []
    for k in sorted(int(k) for k in points if 1 <= k < size and exponent * math.log10(k) < 700):
        rows.append(row(k, mp.mpf(k) ** -s / total, power_sum(s, k + 1, size) / total, False))
    first, second = (power_sum(s - order, 1, size) / total for order in (1, 2))
    return rows, [first, second - first * first]


def chi_squared_by_series(df: float, ncp: float, x: float) -> Row:
    """Every term of the Poisson mixture, with digits enough to take the upper tail from the lower."""
    mp.mp.dps = 400
    a, y, mean = mp.mpf(df) / 2, mp.mpf(x) / 2, mp.mpf(ncp) / 2
    step, weight = y**a * mp.exp(-y) / mp.gamma(a + 1), mp.exp(-mean)
    lower = density = weights = mp.mpf(0)
    j = 0
    while a + j < y + 1 or step > lower * mp.mpf(10) ** -400:
        weights += weight
        lower += step * weights
        density += weight * step * (a + j) / x
        j += 1
        step, weight = step * y / (a + j), weight * mean / j
    return row(x, density, lower, True)


def chi_squared_by_integral(df: float, ncp: float, x: float) -> Row:
    """The integral of the Bessel form of the density of sqrt(X)."""
    mp.mp.dps = 35
    centre, order, root = mp.sqrt(ncp), mp.mpf(df) / 2 - 1, mp.sqrt(x)

    def density(r: mp.mpf) -> mp.mpf:
        return r * (r / centre) ** order * mp.exp(-(r * r + ncp) / 2) * mp.besseli(order, r * centre)

    scale = mp.sign(root - centre) / (1 + abs(root - centre))
    tail = falling_integral(density, root, scale, root if scale < 0 else mp.inf)
    return row(x, density(root) / (2 * root), tail, scale < 0)


def chi_squared(df: float, ncp: float) -> Law:
    centre = math.sqrt(df + ncp)
    points = [(centre + z) ** 2 for z in (-36, -7, -1, -0.01, 0.4, 3, 25 if df > 100 else 36) if centre + z > 0]
    if ncp > 5000:
        return [chi_squared_by_integral(df, ncp, x) for x in (*points, 100 * ncp)], None
    rows = [chi_squared_by_series(df, ncp, x) for x in (*([1e-200] if df else []), 1e-3, *points)]
    return rows + ([chi_squared_by_integral(df, ncp, 1e7)] if ncp >= 1 and df < 100 else []), None


def laws() -> Iterator[tuple[str, dict[str, float], Law]]:
    for mean, shape in ((1e-4, 1e4), (2, 700), (1, 3), (5, 0.7), (3, 0.002), (1e3, 0.01), (1e4, 1e-4), (1e100, 1e90)):
        yield "inverseGaussian", {"mean": mean, "shape": shape}, inverse_gaussian(mean, shape)
    for mean, k in ((0, 0), (0, 1e-9), (0.1, 0.3), (math.pi, 2), (0, 19.9), (-7, 20), (0, 700), (0, 1e6), (0, 1e12)):
        yield "vonMises", {"mean": mean, "concentration": k}, von_mises(mean, k)
    for s in (1 + 1e-12, 1 + 1e-6, 1.001, 1.1, 2, 2.5, 3.001, 9.5, 60):
        yield "zipf", {"exponent": s}, zipf(s)
    for s, size in ((0, 10), (0, 1e15), (0.4, 1e9), (1 - 1e-9, 1e6), (1, 2**53 - 1), (1.07, 5e4), (3, 1e7), (30, 50)):
        yield "zipf", {"exponent": s, "size": size}, zipf(s, size)
    for df, ncp in (
        *((0, 3), (0, 1e-9), (1e-6, 1e-7), (0.3, 0.5), (1, 12), (2, 55), (7.7, 130), (3, 0), (4.1, 2000), (3000.3, 900)),
        *((0.6, 1e4), (10, 1e6), (3.3, 1e8), (40.7, 1e8)),
    ):
        yield "chiSquared", {"df": df, "ncp": ncp}, chi_squared(df, ncp)


def random_laws(count: int) -> Iterator[tuple[str, dict[str, float], Law]]:
    random.seed(1)

    def spread(low: float, high: float) -> float:
        return 10 ** random.uniform(low, high)

    for _ in range(count):
        for family, law, options in (
            ("inverseGaussian", inverse_gaussian, {"mean": spread(-4, 4), "shape": spread(-4, 4)}),
            ("vonMises", von_mises, {"mean": random.uniform(-4, 4), "concentration": spread(-2, random.choice((3, 12)))}),
            ("zipf", zipf, {"exponent": 1 + spread(-8, 1.3)}),
            ("zipf", zipf, {"exponent": random.uniform(0, 3), "size": round(spread(0.5, 15))}),
            ("chiSquared", chi_squared, {"df": spread(-2, 1.9), "ncp": spread(-3, 8)}),
        ):
            yield family, options, law(*options.values())


def entry(family: str, options: dict[str, float], law: Law) -> str:
    rows, moments = law
    data = {"family": family, "options": options, "rows": [[float(value) for value in each] for each in rows]}
    if moments:
        data["moments"] = [str(float(value)).replace("inf", "Infinity") for value in moments]
    return json.dumps(data, allow_nan=False)


if len(sys.argv) > 1:
    chosen, target = random_laws(int(sys.argv[1])), Path(sys.argv[2])
else:
    chosen, target = laws(), Path(__file__).parent.parent / "data" / "special-laws.json"
target.write_text("[\n" + ",\n".join(entry(*law) for law in chosen) + "\n]\n")
