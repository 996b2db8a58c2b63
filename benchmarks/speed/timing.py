"""Runs programs in turn, and measures their time and memory."""

import json
import os
import platform
import re
import resource
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from benchmarks.harness import Bench, Check, RunError, markdown_table

PEERS = Path(__file__).resolve().parent / "peers"


@dataclass(frozen=True)
class Run:
    cpu: float  # Seconds.
    wall: float
    memory: float  # Peak resident MB.
    output: str
    kernel: str  # OpenBLAS's, if the program has it.

    @property
    def answer(self) -> dict[str, Any]:
        """The JSON that the program printed."""
        return dict(json.loads(self.output))


def cores() -> int:
    return len(os.sched_getaffinity(0))


def machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    load = os.getloadavg()[0]
    return f"{model[1] if model else platform.machine()}, {cores()} cores, load {load:.1f}"


def children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def environment(threads: int) -> dict[str, str]:
    """OpenBLAS chooses its own kernel, and names it. One that is forced can halve its speed."""
    inherited = {name: value for name, value in os.environ.items() if name != "OPENBLAS_CORETYPE"}
    limits = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"], str(threads))
    return inherited | limits | {"OPENBLAS_VERBOSE": "2"}


def execute(bench: Bench, command: Sequence[str | Path], threads: int, folder: Path) -> Run:
    """GNU time reads the memory, since a child of this process would inherit Python's peak."""
    # Stanchion traps the first signal, and may take long to heed it.
    watch = ["timeout", "--foreground", "--kill-after=10", str(bench.options.timeout)]
    cpu, wall = children_cpu(), time.perf_counter()
    done = subprocess.run(
        ["time", "--quiet", "--format=%M", "--output=memory", *watch, *command],
        cwd=folder,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        env=environment(threads),
    )
    cpu, wall = children_cpu() - cpu, time.perf_counter() - wall
    is_refusal = done.returncode == 2 and '"status": "invalid"' in done.stdout
    if not is_refusal and (done.returncode not in (0, 1) or not done.stdout):
        raise RunError(
            f"{Path(command[0]).name} ended with code {done.returncode} after {wall:.0f} s. "
            + (done.stderr + done.stdout)[-300:]
        )
    kernels = dict.fromkeys(re.findall(r"^Core: (\w+)", done.stderr, re.MULTILINE))
    memory = int((folder / "memory").read_text()) * 1024 / 1e6
    return Run(cpu, wall, memory, done.stdout, ", ".join(kernels))


def run_ours(bench: Bench, *arguments: str | Path, threads: int = 1) -> Run:
    """The whole process counts: starting, reading, solving and writing every result file."""
    return execute(bench, [bench.options.program, *arguments, "--json"], threads, bench.folder())


def solve(bench: Bench, program: Path, case: Path, results: Path, threads: int = 1) -> Run:
    """A case or a deck, which must end ok, in any build of Stanchion."""
    run = execute(bench, [program, "run", case, "-o", results, "--json"], threads, bench.folder())
    if run.answer["status"] != "ok":
        raise RunError(run.answer["message"])
    return run


def run_file(bench: Bench, case: Path, threads: int = 1) -> Run:
    """Its results go to the folder `results` beside it."""
    return solve(bench, bench.options.program, case, case.parent / "results", threads)


def run_peer(bench: Bench, script: str, *arguments: str | Path) -> Run:
    """Only the time that the peer reports counts, which leaves out starting Python."""
    run = execute(bench, [sys.executable, PEERS / script, *arguments], 1, bench.folder())
    return replace(run, cpu=run.answer["seconds"])


def in_turn(bench: Bench, jobs: Mapping[str, Callable[[], Run]]) -> dict[str, list[Run]]:
    """One round after another, so that a change in the machine's speed touches all jobs alike."""
    runs: dict[str, list[Run]] = {name: [] for name in jobs}
    for _ in range(bench.options.repeats):
        for name, job in jobs.items():
            runs[name].append(job())
    return runs


def spread(values: Sequence[float]) -> str:
    return f"{statistics.median(values):.3g} ({min(values):.3g} to {max(values):.3g})"


def ratios(above: Sequence[Run], below: Sequence[Run], quantity: str = "cpu") -> list[float]:
    """One for each round."""
    return [getattr(a, quantity) / getattr(b, quantity) for a, b in zip(above, below, strict=True)]


def at_least(name: str, values: Sequence[float], target: float) -> Check:
    return Check(name, f"at least {target:g}", spread(values), statistics.median(values) >= target)


def at_most(name: str, values: Sequence[float], target: float) -> Check:
    return Check(name, f"at most {target:g}", spread(values), statistics.median(values) <= target)


def ahead_of_peer(
    runs: Mapping[str, Sequence[Run]], ours: str, peer: str, by: float
) -> list[Check]:
    return [
        at_least(f"Time: {peer} over {ours}", ratios(runs[peer], runs[ours]), by),
        at_most(f"Memory: {ours} over {peer}", ratios(runs[ours], runs[peer], "memory"), 1),
    ]


def cost_table(runs: Mapping[str, Sequence[Run]], unit: str = "s", scale: float = 1) -> str:
    return markdown_table(
        ("Run", f"CPU time, {unit}", "Peak memory, MB", "OpenBLAS kernel"),
        (
            (
                name,
                spread([scale * r.cpu for r in each]),
                f"{max(r.memory for r in each):.0f}",
                each[0].kernel,
            )
            for name, each in runs.items()
        ),
    )


def time_split(bench: Bench, runs: Sequence[Run]) -> str:
    """Where the fastest of our runs spent its time, and how near its factorisations come to the
    machine's limit."""
    run = min(runs, key=lambda run: run.cpu)
    split = run.answer["time"]
    shares = ", ".join(
        f"{part.replace('_', ' ')} {split[f'{part}_s'] / split['total_s']:.0%}"
        for part in ("elements", "linear_solver", "output", "other")
    )
    if "factorisations" not in split:
        return f"Our time: {shares}."
    work = split["factorisations"]
    # The summary's times are by the clock, which runs on while other programs have the core.
    rate = work["operations"] / (work["total_s"] * run.cpu / run.wall) / 1e9
    limit = run_peer(bench, "dense_product.py").answer["gflops"]
    return (
        f"Our time: {shares}. {work['count']} factorisations take "
        f"{work['total_s'] / split['total_s']:.0%} of it, at {rate:.1f} Gflop/s. That is "
        f"{rate / limit:.0%} of a dense matrix product's {limit:.1f}."
    )
