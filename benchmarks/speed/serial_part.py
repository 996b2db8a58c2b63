"""The share of a large model's time that more threads cannot shorten."""

from collections.abc import Iterator

from timing import Run, cores, cost_table, run_file

from benchmarks import decks
from benchmarks.harness import Bench, Check, RunError, Section, percent

SCALE = 2  # 32 bricks a side have 104,255 unknowns, and 31 have 94,976.
TARGET = 0.03


def amdahl(one: Run, two: Run) -> str:
    return (
        f"By the clock, one thread takes {one.wall:.3g} s and two take {two.wall:.3g} s, from "
        f"which Amdahl's law gives a serial part of {percent(2 * two.wall / one.wall - 1)}. That "
        "is not judged: a drift of 3 % in either time moves it by 3 points, and it counts waiting "
        "for memory or for the other thread as serial."
    )


def check(bench: Bench) -> Iterator[Section]:
    """One run on each number of threads, since they take minutes."""
    deck = bench.saved(decks.block_punch(SCALE))
    one = run_file(bench, deck)
    split = one.answer["time"]
    if "serial_s" not in split:
        raise RunError("this program's summary has no `serial_s` in its table `time`")
    share = split["serial_s"] / split["total_s"]
    runs = {"One thread": [one]}
    estimate = "There is only one core, so there is no estimate from Amdahl's law."
    if cores() > 1:
        two = run_file(bench, deck, 2)
        runs["Two threads"] = [two]
        estimate = amdahl(one, two)
    yield Section(
        f"Serial part of a punch on a block of {split['factorisations']['unknowns']:,} unknowns",
        [
            Check(
                "Time outside parallel regions, on one thread",
                f"under {100 * TARGET:g} %",
                f"{percent(share)} ({split['serial_s']:.3g} of {split['total_s']:.3g} s)",
                share < TARGET,
            )
        ],
        [estimate, cost_table(runs)],
    )
