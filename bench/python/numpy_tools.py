"""What the groups' NumPy cases share. They run NumPy at its fastest: SFC64, arrays made once, ufuncs in place."""

from collections.abc import Callable
from functools import partial

import numpy as np
from protocol import Table, Work

# A setup takes the size and the block length.
Setup = Callable[[int, int], Work]

BLOCKS = 4096, 65536

rng = np.random.Generator(np.random.SFC64(1))


def fill(write: Callable[..., object]) -> Setup:
    def setup(size: int, block: int) -> Work:
        out = np.empty(size)
        pieces = np.split(out, size // block)

        def work() -> np.ndarray:
            for piece in pieces:
                write(out=piece)
            return out

        return work

    return setup


def allocate(make: Callable[[int], np.ndarray]) -> Setup:
    """For samplers without `out=`. The blocks stay unjoined, so that no copy is timed."""

    def setup(size: int, block: int) -> Work:
        return lambda: [make(block) for _ in range(size // block)]

    return setup


def average(sums: Callable[[np.ndarray, np.ndarray, np.ndarray], tuple[float, float]]) -> Setup:
    """`sums` gets two blocks and a mask to work in, and gives the sum of its values and of their squares."""

    def setup(size: int, block: int) -> Work:
        scratch = np.empty(block), np.empty(block), np.empty(block, bool)

        def work() -> tuple[float, float]:
            mean, square = np.sum([sums(*scratch) for _ in range(size // block)], axis=0) / size
            return mean, square - mean * mean

        return work

    return setup


def by_block(setups: dict[str, Setup], **others: dict[str, Setup]) -> Table:
    """Each setup at each block length. A keyword names another method, with the cases that it can do."""
    table: Table = {}
    for method, cases in {"": setups, **others}.items():
        for name, setup in cases.items():
            for block in BLOCKS:
                variant = f"{method}, blocks of {block:,}".removeprefix(", ")
                table.setdefault(name, {})[variant] = partial(lambda run, block, size: run(size, block), setup, block)
    return table
