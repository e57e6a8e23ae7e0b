"""The work of a Python contender, and how it is timed."""

import statistics
import time
from collections.abc import Callable

import numpy as np

# One timed call gives its values, or their mean and variance.
Work = Callable[[], np.ndarray | list[np.ndarray] | tuple[float, float]]
# By case, then by variant: a function of the size, which does what is not timed.
Table = dict[str, dict[str, Callable[[int], Work]]]

VIEWS = {"values": np.asarray, "steps": np.diff, "atan": np.arctan}


def measure(work: Work, view: str, milliseconds: float) -> dict[str, float]:
    times: list[int] = []
    deadline = time.perf_counter_ns() + milliseconds * 1e6
    while not times or time.perf_counter_ns() < deadline:
        start = time.perf_counter_ns()
        output = work()
        times.append(time.perf_counter_ns() - start)
    if not isinstance(output, tuple):
        values = VIEWS[view](np.concatenate(output) if isinstance(output, list) else output)
        output = values.mean(), values.var()
    mean, variance = output
    return {"nanoseconds": statistics.median(times), "mean": mean, "variance": variance}
