"""The program of the Python contenders (see ../worker.js). Its first argument is `numpy` or `numba`."""

import json
import sys
from functools import lru_cache
from importlib import import_module
from pathlib import Path

import numpy as np
from protocol import Table, Work, measure

BENCH = Path(__file__).resolve().parent.parent
PEER = sys.argv[1]

sys.path.append(str(BENCH))


def load(group: str) -> Table:
    return import_module(f"groups.{group}.{PEER}").TABLE


# Room for every variant of the case that is being raced.
@lru_cache(maxsize=32)
def prepare(group: str, name: str, variant: str, size: int) -> Work:
    return load(group)[name][variant](size)


if "--list" in sys.argv:
    tables = [load(path.parent.name) for path in BENCH.glob(f"groups/*/{PEER}.py")]
    print(json.dumps({name: list(variants) for table in tables for name, variants in table.items()}))
else:
    # Once it has freed a large block, glibc reuses memory for temporaries up to that size, and does not map it anew.
    # Doing so first gives every case that advantage, whichever ran before it.
    np.empty(30_000_000, np.uint8)
    for line in sys.stdin:
        group, name, variant, size, view, milliseconds = line.split("\t")
        work = prepare(group, name, variant, int(size))
        print(json.dumps(measure(work, view, float(milliseconds))), flush=True)
