"""Two threads against one, by the clock. Nothing else may run on the machine."""

from collections.abc import Callable, Iterator
from pathlib import Path

from thin_walled import COLLAPSE
from timing import Run, at_least, cores, in_turn, ratios, run_file, run_ours

from benchmarks import decks
from benchmarks.harness import Bench, Check, Section, write_case, write_table

TITLE = "Two threads against one"


def compare(
    bench: Bench, name: str, run: Callable[[int], Run], written: Path, target: float
) -> list[Check]:
    versions = set()

    def on(threads: int) -> Run:
        done = run(threads)
        versions.add(written.read_bytes())
        return done

    runs = in_turn(bench, {"one": lambda: on(1), "two": lambda: on(2)})
    return [
        at_least(f"{name}: gain", ratios(runs["one"], runs["two"], "wall"), target),
        Check(f"{name}: versions of {written.name}", "1", str(len(versions)), len(versions) == 1),
    ]


def single(bench: Bench, name: str, case: Path) -> list[Check]:
    curve = case.parent / "results" / "curve.csv"
    return compare(bench, name, lambda threads: run_file(bench, case, threads), curve, 1.6)


def batch(bench: Bench) -> list[Check]:
    folder = bench.folder()
    table = write_table(folder / "columns.csv", bench.sample(bench.options.columns))
    command = ("batch", "cfst", str(table), "-o", str(folder / "out"), "--set=method=fibre-beam")
    return compare(
        bench,
        "Table of columns with fibre beams",
        lambda threads: run_ours(bench, *command, "--fresh", threads=threads),
        folder / "out" / "results.csv",
        1.9,
    )


def check(bench: Bench) -> Iterator[Section]:
    if cores() < 2:
        yield Section(TITLE, details=["Skipped: there is only one core."])
        return
    section = Section(TITLE)
    channel = write_case(bench.folder() / "case.toml", COLLAPSE)
    section.checks += single(bench, "Collapse of a channel", channel)
    section.checks += single(bench, "Punch on a block", bench.saved(decks.block_punch()))
    if bench.options.columns is None:
        section.details.append("The batch is skipped: give the table's path with `--columns`.")
    else:
        section.checks += batch(bench)
    yield section
