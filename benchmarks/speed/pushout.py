"""The cost of the models in bricks, each with its default mesh."""

from collections.abc import Iterator
from functools import partial

from thin_walled import run_case
from timing import at_most, cost_table, in_turn, ratios

from benchmarks.harness import Bench, Case, Section

CASES: dict[str, Case] = {
    "Bolt": {"kind": "pushout"},
    "Stud": {"kind": "pushout", "connector": "headed-stud", "fc": 30},
    "Stub": {"kind": "cfst", "method": "solid", "D": 200, "t": 5, "fy": 350, "fc": 40, "L": 600},
}


def check(bench: Bench) -> Iterator[Section]:
    runs = in_turn(bench, {name: partial(run_case, bench, case) for name, case in CASES.items()})
    bolt = runs["Bolt"]
    yield Section(
        f"A bolted push-out of {bolt[0].answer['element_count']:.0f} bricks, a stud and a stub",
        [
            at_most("The bolt's CPU time, s", [run.cpu for run in bolt], 240),
            at_most("The stub's time over the bolt's", ratios(runs["Stub"], bolt), 1),
            at_most("The stud's time over the bolt's", ratios(runs["Stud"], bolt), 3),
            *(
                at_most(f"{name}: peak memory, MB", [run.memory for run in each], 2000)
                for name, each in runs.items()
            ),
        ],
        [cost_table(runs)],
    )
