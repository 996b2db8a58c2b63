"""Draws Wald's plates against the two curves of EN 1993-1-5. Needs Matplotlib.

Usage: PYTHONPATH=. python3 benchmarks/validation/plot_plates.py RESULTS.csv FIGURE.png
"""

import sys
from pathlib import Path

from matplotlib.figure import Figure
from plates import annex_b, nominal_slenderness, winter

from benchmarks.harness import read_table


def main(results: str, picture: str) -> None:
    rows = [row for row in read_table(Path(results)) if row["status"] == "ok"]
    grid = [i / 100 for i in range(40, 331)]
    figure = Figure(figsize=(6.4, 4), layout="constrained")
    axes = figure.subplots()
    axes.plot(grid, [winter(x) for x in grid], label="EN 1993-1-5, section 4 (Winter)")
    axes.plot(grid, [annex_b(x) for x in grid], "--", label="EN 1993-1-5, Annex B, welded")
    points = [(nominal_slenderness(row), float(row["rho"])) for row in rows]
    axes.plot(*zip(*points, strict=True), "ko", label="Stanchion, t = 30 to 7 mm")
    axes.set(xlabel="Slenderness, with k = 4", ylabel="Strength over squash load", ylim=(0, 1.05))
    axes.grid(alpha=0.3)
    axes.legend()
    figure.savefig(picture, dpi=110)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
