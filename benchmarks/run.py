"""Hold the package against its targets, as ratios within one run.

Usage: python benchmarks/run.py [WORD ...], to run only the groups whose name has such a word.

Every measurement has a new process, so it starts with no table, and its peak
memory includes Sage. The baselines need a C++ compiler and GMP.
"""

from __future__ import annotations

import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median
from typing import NamedTuple

HERE = Path(__file__).parent
GB = 1000  # megabytes

PROGRAM = """
import resource, sys, time
import sage_kncp
from sage_kncp import KNoncrossingMatchings as M, KNoncrossingPartitions as K
from sage.combinat.set_partition import SetPartition, SetPartitions
from sage.misc.randstate import set_random_seed
set_random_seed(0)
sage_kncp.options.threads = 2
{setup}
times = []
for _ in range({repeats}):
    start = time.perf_counter()
    {work}
    times.append(time.perf_counter() - start)
unit = 1 if sys.platform == "darwin" else 1024
print(min(times), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6)
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.3g} s, {self.megabytes:.0f} MB"


Row = tuple[str, str, str, bool]
"""The work, its target, what was measured, and whether that meets the target."""
Timer = Callable[[], Cost]


def ours(work: str, setup: str = "", repeats: int = 1) -> Timer:
    command = [sys.executable, "-c", PROGRAM.format(work=work, setup=setup, repeats=repeats)]
    return lambda: Cost(*map(float, subprocess.check_output(command).split()))


def baseline(*command: str | Path) -> Timer:
    def timer() -> Cost:
        run = subprocess.run(command, capture_output=True, text=True, check=True)
        return Cost(float(run.stderr.split()[0]), 0)

    return timer


def plain(n: int) -> Timer:
    return baseline(sys.executable, HERE / "plain_tables.py", str(n), "4")


def compare(work: Timer, unit: Timer, rounds: int) -> tuple[float, Cost]:
    """Return the median ratio of ``work`` to ``unit``, and the median cost of ``work``.

    The speed of a shared machine drifts, so each run is held against the two beside it.
    """
    before, ratios, costs = unit(), [], []
    for _ in range(rounds):
        cost, after = work(), unit()
        ratios.append(2 * cost.seconds / (before.seconds + after.seconds))
        costs.append(cost)
        before = after
    seconds, megabytes = zip(*costs, strict=True)
    return median(ratios), Cost(median(seconds), max(megabytes))


def within(name: str, work: str, megabytes: int) -> Row:
    cost = ours(work)()
    return name, f"{megabytes} MB", str(cost), cost.megabytes <= megabytes


def every_k(name: str, n: int, method: str, megabytes: int) -> Row:
    # From k = n/2 + 1 on, nothing is excluded.
    work = f"[(K({n}, k).{method}(), sage_kncp.clear_cache()) for k in range(1, {n // 2 + 3})]"
    return within(f"{name} at n = {n}, every k in turn", work, megabytes)


def at_most(
    name: str, work: Timer, factor: int, unit: tuple[str, Timer], limit: int = 0, rounds: int = 5
) -> Row:
    ratio, cost = compare(work, unit[1], rounds)
    target = f"{factor} x {unit[0]}" + (f", {limit} MB" if limit else "")
    holds = ratio <= factor and (not limit or cost.megabytes <= limit)
    return name, target, f"{ratio:.2f} x ({cost})", holds


def counting() -> Iterator[Row]:
    count, regular = (ours(f"K(500, 4, regular={m}).cardinality()") for m in (1, 2))
    with tempfile.TemporaryDirectory() as folder:
        gmp = Path(folder) / "count_gmp"
        flags = ["-O3", "-march=native", "-std=c++17", "-lgmpxx", "-lgmp"]
        subprocess.run(["c++", HERE / "count_gmp.cpp", "-o", gmp, *flags], check=True)
        ratio, cost = compare(count, baseline(gmp, "500", "4"), 5)
    yield "count (500, 4)", "5 x faster than GMP", f"{1 / ratio:.2f} x ({cost})", 1 / ratio >= 5
    yield at_most("count (500, 4), regular=2", regular, 2, ("regular=1", count))


def large_counts() -> Iterator[Row]:
    yield within("count (1000, 4)", "K(1000, 4).cardinality()", GB)
    yield every_k("count", 100, "cardinality", GB)


def first_draws() -> Iterator[Row]:
    draw = ours("K(1000, 4).random_element()")
    yield at_most("first draw (1000, 4)", draw, 2, ("plain (100, 4)", plain(100)), 600)
    # Best of three on both sides: a virtual machine can take as long again to supply fresh pages.
    work = "sage_kncp.clear_cache(); K(1000, 4, regular={}).random_element()"
    draw, regular = (ours(work.format(m), repeats=3) for m in (1, 2))
    yield at_most("first draw (1000, 4), regular=2", regular, 2, ("regular=1", draw))


def later_draws() -> Iterator[Row]:
    def draws(n: int, regular: int) -> Timer:
        setup = f"P = K({n}, 4, regular={regular}); P.random_element()"
        return ours(f"for _ in range({100_000 // n}): P.random_element()", setup, 15)

    for n, factor in [(15, 4), (100, 4), (1000, 6)]:
        setup = f"ready = [x.standard_form() for x in K({n}, 4).random_elements({100_000 // n})]"
        floor = ours("for blocks in ready: SetPartition(blocks, check=False)", setup, 15)
        name = f"{100_000 // n} later draws ({n}, 4)"
        yield at_most(name, draws(n, 1), factor, ("floor", floor))
    yield at_most(f"{name}, regular=2", draws(n, 2), 2, ("regular=1", draws(n, 1)))


def iteration() -> Iterator[Row]:
    work, sages = (ours(f"for x in {s}: pass") for s in ("K(11, 4)", "SetPartitions(11)"))
    yield at_most("iterate over (11, 4)", work, 1, ("SetPartitions(11)", sages))


def batch() -> Iterator[Row]:
    work = ours("K(10000, 4).random_elements(100)")
    yield at_most("100 draws (10000, 4)", work, 30, ("plain (200, 4)", plain(200)), 4 * GB, 1)


def large_draws() -> Iterator[Row]:
    for size in [(1000, 5), (20000, 3), (100000, 2), (1000, 30)]:
        yield within(f"draw {size}", f"K{size}.random_element()", 4 * GB)
    yield every_k("draw", 200, "random_element", 4 * GB)


def constraints() -> Iterator[Row]:
    for name, work in {
        "1000 RNA draws (1000, 3)": "M(1000, 3, partial=True, regular=4).random_elements(1000)",
        "draw (500, 4), regular=3": "K(500, 4, regular=3).random_element()",
        "draw (100, 4), blocks=30": "K(100, 4, blocks=30).random_element()",
        "block_polynomial (100, 4)": "K(100, 4).block_polynomial()",
    }.items():
        yield within(name, work, 2 * GB)


GROUPS: list[Callable[[], Iterator[Row]]] = [
    counting,
    large_counts,
    first_draws,
    later_draws,
    iteration,
    batch,
    large_draws,
    constraints,
]


def main(words: list[str]) -> int:
    missed = 0
    for group in GROUPS:
        if not words or any(word in group.__name__ for word in words):
            for name, target, measured, holds in group():
                verdict = "" if holds else "MISSED"
                print(f"{name:38}{target:31}{measured:30}{verdict}".rstrip(), flush=True)
                missed += not holds
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
