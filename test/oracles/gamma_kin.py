"""Writes test/data/gamma-kin.jsonl: the inverse gamma, PERT and shifted t families, from mpmath.

    python3 test/oracles/gamma_kin.py [rows a family] [output]

Rows are as in special.py, whose series and quadrature it uses.
"""

import json
import math
import random
import sys
from pathlib import Path

from mpmath import log, mp, mpf
from special import beta_logs, both, gamma_logs, spread


def between(*ranges: tuple[float, float]) -> float:
    """A number whose decimal exponent is in one of the ranges."""
    return float(f"{10 ** random.uniform(*random.choice(ranges)):.4g}")


def inverseGamma() -> tuple | None:
    shape, scale = between((-1, 1), (-1, 3), (-10, 0), (3, 6)), between((-2, 2), (-300, 300))
    x = random.choice([scale / max(shape, 1) * spread(shape)] * 4 + [between((0, 308))])
    if not 0 < x < math.inf or scale / x > 1e300:
        return None
    kernel, upper, lower = gamma_logs(mpf(shape), mpf(scale) / x)
    return {"shape": shape, "scale": scale}, x, kernel - log(x), lower, upper


def pert() -> tuple | None:
    width = between((-2, 3), (-100, 100))
    low = random.choice([0, -width, between((-2, 3)) * width])
    high = low + width
    mode = random.choice([low, high, low + width * random.random(), low + width * between((-20, 0))])
    shape = random.choice([4, 4, 0, between((-3, 2), (2, 6))])
    step = width * between((-3, 0), (-15, 0)) * random.choice([1, 1, 1, between((-308, 0))]) * random.choice([1, 1e-30])
    x = random.choice([low + step, high - step, mode + width * random.gauss(0, 1) / math.sqrt(1 + shape)])
    if not low < x < high or not low <= mode <= high:
        return None
    span, below, above = mpf(high) - low, mpf(x) - low, mpf(high) - x
    a, b = 1 + shape * (mpf(mode) - low) / span, 1 + shape * (mpf(high) - mode) / span
    kernel, lower, upper = beta_logs(a, b, below / above)
    parameters = {"min": low, "mode": mode, "max": high, "shape": shape}
    return parameters, x, kernel - log(below * above / span), lower, upper


def studentT() -> tuple | None:
    df, scale = between((-1, 1), (0, 3), (-4, 0), (3, 12)), between((-2, 2), (-300, 300))
    location = random.choice([0, scale * random.uniform(-50, 50)])
    x = location + random.choice([-1, 1]) * random.choice([scale * spread(2)] * 3 + [between((0, 308))])
    if not math.isfinite(x) or abs(x - location) < 1e-3 * scale:
        return None
    distance = abs(mpf(x) - location)
    kernel, _, outside = beta_logs(mpf(0.5), mpf(df) / 2, (distance / scale) ** 2 / df)
    _, lower, upper = both(kernel, outside - log(2), x < location)
    return {"df": df, "location": location, "scale": scale}, x, kernel - log(distance), lower, upper


def main() -> None:
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 120
    path = Path(sys.argv[2]) if len(sys.argv) > 2 else Path(__file__).parent.parent / "data/gamma-kin.jsonl"
    random.seed(count)
    mp.dps = 80
    with path.open("w") as out:
        for _ in range(count):
            for family in (inverseGamma, pert, studentT):
                while not (made := family()):
                    pass
                parameters, x, *logs = made
                row = [family.__name__, parameters, x, *map(float, logs)]
                print(json.dumps(row, separators=(",", ":")), file=out, flush=True)


if __name__ == "__main__":
    main()
