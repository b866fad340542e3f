"""Python beside Java and the command: `python benchmark.py LAUNCHER`, with h2bem installed."""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

import h2bem
from h2bem import _convert

SIZE = 32768
SCRIPT = "import h2bem; g = h2bem.single_layer(h2bem.sphere({})); print(g.multiply(g).error)"


def compare(
    title: str, turns: int, python: Callable[[], object], java: Callable[[], object]
) -> None:
    """Lets both sides take turns, and prints their medians."""
    seconds: tuple[list[float], list[float]] = ([], [])
    for _ in range(turns):
        for side, work in zip(seconds, (python, java), strict=True):
            begin = time.perf_counter()
            work()
            side.append(time.perf_counter() - begin)
    ours, theirs = map(statistics.median, seconds)
    print(f"{title}: ratio {ours / theirs:.2f}, Python {ours:.4f} s, Java {theirs:.4f} s")


def process(*command: str) -> Callable[[], object]:
    """A fresh process."""
    return lambda: subprocess.run(command, check=True, capture_output=True)


def distance_kernel(x: NDArray[np.float64], y: NDArray[np.float64]) -> NDArray[np.float64]:
    """exp(−r/0.3), as a user would write it."""
    return np.asarray(np.exp(-np.linalg.norm(x - y, axis=1) / 0.3))


def main(launcher: str) -> None:
    """Prints all rows."""
    for n in (2048, SIZE):
        script = process(sys.executable, "-c", SCRIPT.format(n))
        command = process(launcher, "multiply", "--mesh", f"sphere:{n}")
        compare(f"a whole script over `multiply`, sphere {n}", 3, script, command)
    g = h2bem.single_layer(h2bem.sphere(SIZE))
    x = np.random.default_rng(1).random(SIZE)
    # Java's side gets an array of its own, and its result stays there.
    stored = _convert.doubles(x)
    compare(f"G times a vector, sphere {SIZE}", 201, lambda: g @ x, lambda: g._java.apply(stored))
    points = np.random.default_rng(1).random((5000, 3))
    compare(
        "a NumPy function of two points over the formula, 5000 points",
        7,
        lambda: h2bem.from_points(points, distance_kernel),
        lambda: h2bem.from_points(points, "exp(-r/0.3)"),
    )


if __name__ == "__main__":
    main(sys.argv[1])
