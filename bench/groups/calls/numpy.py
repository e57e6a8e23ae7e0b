"""Small requests and new arrays in NumPy."""

from numpy_tools import Setup, by_block, fill, rng

CASES: dict[str, Setup] = {
    "tens": lambda size, _block: fill(rng.standard_normal)(size, 10),
    "million": lambda size, _block: lambda: rng.standard_normal(size),
    "huge": lambda size, _block: lambda: rng.standard_normal(size),
}
TABLE = by_block(CASES)
