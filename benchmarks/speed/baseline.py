"""Push-outs, shell collapse and a deck of concrete, against an earlier release of the program."""

import fcntl
import os
import re
import shutil
import statistics
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from pathlib import Path

from pushout import CASES
from thin_walled import COLLAPSE
from timing import at_least, cores, cost_table, in_turn, ratios, solve, time_split

from benchmarks import decks
from benchmarks.harness import (
    ROOT,
    Bench,
    Case,
    Check,
    Row,
    RunError,
    Section,
    markdown_table,
    near,
    read_table,
    write_case,
)

COMMIT = "b841b137dd43ca5d0b6117404cb5b92a8bbb18bf"
OURS, RELEASE = "Stanchion", COMMIT[:7]
SAME_MESH, OTHER_MESH = 0.005, 0.02  # How far a strength may move.


def build_step(folder: Path, *command: str | Path) -> None:
    failure = f"{RELEASE} could not be built, so name a build of it with `--baseline`."
    try:
        done = subprocess.run(
            command, cwd=folder, capture_output=True, encoding="utf-8", errors="replace"
        )
    except OSError as error:
        raise RunError(f"{failure} {error}") from None
    if done.returncode != 0:
        raise RunError(f"{failure} {command[0]}: {(done.stdout + done.stderr)[-300:]}")


def built_release() -> Path:
    """Built once, outside the checkout, so that every clone shares it."""
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache").resolve() / "stanchion"
    cache.mkdir(parents=True, exist_ok=True)
    folder = cache / f"baseline-{RELEASE}"
    program, complete = folder / "build" / "stanchion", folder / "complete"
    with folder.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (complete.exists() and program.exists()):
            print(f"Building release {RELEASE} in {folder}, which takes minutes", file=sys.stderr)
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(cores())
            build_step(ROOT, "git", "archive", "--output", folder / "source.tar", COMMIT)
            build_step(folder, "tar", "-xf", "source.tar")
            build_step(folder, "cmake", "--preset=release", "-DBUILD_TESTING=OFF")
            build_step(folder, "cmake", "--build", "build", "--target", "stanchion", "-j", jobs)
            complete.touch()
    return program


def megabytes(folder: Path) -> float:
    return sum(path.stat().st_size for path in folder.rglob("*") if path.is_file()) / 1e6


class Race:
    """Runs both builds in turn on one file, which stays where it is, with what it includes."""

    def __init__(self, bench: Bench, case: Path) -> None:
        self.bench = bench
        programs = {OURS: bench.options.program, RELEASE: bench.options.baseline or built_release()}
        self.results = {name: bench.folder() for name in programs}
        jobs = {
            name: partial(solve, bench, program, case, self.results[name])
            for name, program in programs.items()
        }
        self.runs = in_turn(bench, jobs)

    def answers(self, key: str) -> list[float]:
        """Ours, and then the release's."""
        return [runs[0].answer[key] for runs in self.runs.values()]

    def curves(self) -> list[list[Row]]:
        return [read_table(folder / "curve.csv") for folder in self.results.values()]

    def section(self, title: str, strength: Check, target: float, *notes: str) -> Section:
        sizes = (
            (name, len(curve), f"{megabytes(folder):.3g}")
            for (name, folder), curve in zip(self.results.items(), self.curves(), strict=True)
        )
        ours, theirs = self.runs.values()
        growth = statistics.median(ratios(ours, theirs, "memory")) - 1
        return Section(
            f"{title}, against release {RELEASE}",
            [
                strength,
                at_least(f"Time: {RELEASE} over {OURS}", ratios(theirs, ours), target),
                Check("Growth of peak memory", "none", f"{100 * growth:+.1f} %", growth <= 0),
            ],
            [
                cost_table(self.runs),
                markdown_table(("Run", "Points of the curve", "Result files, MB"), sizes),
                time_split(self.bench, self.runs[OURS]),
                *notes,
            ],
        )


def specimen(bench: Bench, title: str, case: Case, strength: str, target: float) -> Section:
    """Each build makes its own default mesh. `strength` is its symbol in the summary."""
    race = Race(bench, write_case(bench.folder() / "case.toml", case))
    ours, theirs = race.answers("element_count")
    if ours == theirs:
        name, tolerance = f"{strength}, with {ours:.0f} elements in both", SAME_MESH
    else:
        name, tolerance = f"{strength}, with {ours:.0f} elements against {theirs:.0f}", OTHER_MESH
    ours, theirs = race.answers(f"{strength}_kN")
    return race.section(title, near(name, ours, theirs, tolerance, "kN"), target)


def bolt(bench: Bench) -> Iterator[Section]:
    yield specimen(bench, "The default bolted push-out", CASES["Bolt"], "Qu", 4)


def stud(bench: Bench) -> Iterator[Section]:
    yield specimen(bench, "The default stud at fc = 30 MPa", CASES["Stud"], "Qu", 4)


def channel(bench: Bench) -> Iterator[Section]:
    yield specimen(bench, "Collapse of a channel", COLLAPSE, "Pu", 2.5)


def plate(bench: Bench) -> Iterator[Section]:
    """The deck holds the mesh, so it is the same in both."""
    race = Race(bench, bench.saved(decks.plate_collapse()))
    ours, theirs = (highest(curve, "HEAD.RF1") / 1e3 for curve in race.curves())
    strength = near("Highest force", ours, theirs, SAME_MESH, "kN")
    yield race.section("Collapse of a plate", strength, 2.5)


def highest(curve: list[Row], column: str) -> float:
    return max(abs(float(row[column])) for row in curve)


def highest_within(curve: list[Row], column: str, reach: float) -> float:
    """The highest value until the largest displacement first passes `reach`."""
    points = [(float(row["max_displacement"]), abs(float(row[column]))) for row in curve]
    top = points[0][1]
    for (ua, fa), (ub, fb) in pairwise(points):
        if ub > reach:
            return max(top, fa + (fb - fa) * (reach - ua) / (ub - ua))
        top = max(top, fb)
    return top


def concrete_deck(bench: Bench) -> Iterator[Section]:
    """A deck may prescribe its load, and then both builds end at the same force whatever their
    strength. So the forces are compared at the largest displacement that both have reached."""
    deck = bench.options.concrete_deck
    if deck is None:
        yield Section("A deck of concrete", details=["Skipped: name one with `--concrete-deck`."])
        return
    race = Race(bench, deck)
    curves = race.curves()
    reactions = [
        name for name in curves[1][0] if re.search(r"\.RF[123]$", name) and name in curves[0][0]
    ]
    if not reactions:
        raise RunError("the deck must ask for RF at a support, in *NODE PRINT or *NODE OUTPUT")
    column = max(reactions, key=partial(highest, curves[1]))
    ends = [highest(curve, "max_displacement") for curve in curves]
    ours, theirs = (highest_within(curve, column, min(ends)) for curve in curves)
    yield race.section(
        f"The deck {deck.name}",
        near(f"Highest {column}, to a displacement of {min(ends):.4g}", ours, theirs, SAME_MESH),
        6,
        f"Largest displacements: {ends[0]:.5g}, and the release's {ends[1]:.5g}.",
    )
