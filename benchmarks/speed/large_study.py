"""A table of 100,000 filled tubes: memory, files, scaling, and the time outside the analyses."""

import random
import re
from collections.abc import Iterator
from pathlib import Path

from timing import Run, at_most, cost_table, execute, in_turn, ratios

from benchmarks.harness import Bench, Check, RunError, Section, write_table

SMALL, LARGE = 10_000, 100_000
JOBS = 2


def write_tubes(path: Path, count: int) -> Path:
    draw = random.Random(1)
    rows = []
    for i in range(count):
        size = round(draw.uniform(100, 500))
        rows.append(
            {
                "id": f"T{i}",
                "D_mm" if i % 2 else "H_mm": size,
                "t_mm": round(size / draw.uniform(25, 80), 2),
                "fy_MPa": round(draw.uniform(250, 550)),
                "fc_MPa": round(draw.uniform(25, 90)),
                "L_mm": round(size * draw.uniform(3, 25)),
                "e_mm": round(size * draw.uniform(0, 0.4)),
            }
        )
    return write_table(path, rows)


def percent_outside_analyses(run: Run) -> float:
    found = re.search(r"CPU time of the analyses: (\S+) s", run.output)
    if not found or " ok, 0 invalid, 0 unconverged" not in run.output:
        raise RunError(f"not every row is ok: {run.output}")
    return 100 * (1 - float(found[1]) / run.cpu)


def check(bench: Bench) -> Iterator[Section]:
    folder = bench.folder()
    counts = {
        f"{n // bench.options.every:,} rows": n // bench.options.every for n in (SMALL, LARGE)
    }
    tables = {name: write_tubes(folder / f"{n}.csv", n) for name, n in counts.items()}

    def run(name: str) -> Run:
        command = [bench.options.program, "batch", "cfst", tables[name], "-o", folder / "results"]
        return execute(bench, command, JOBS, bench.folder())

    small, large = counts
    runs = in_turn(bench, {small: lambda: run(small), large: lambda: run(large)})
    files = sum(path.is_file() for path in (folder / "results").rglob("*"))
    yield Section(
        f"A large study: {large} on {JOBS} workers",
        [
            at_most("Peak memory, MB", [each.memory for each in runs[large]], 500),
            Check("Files", "at most 5", str(files), files <= 5),
            at_most(f"Time over that of {small}", ratios(runs[large], runs[small]), 11),
            at_most(
                "Input, output and scheduling, % of the time",
                [percent_outside_analyses(each) for each in runs[large]],
                10,
            ),
        ],
        [cost_table(runs)],
    )
