"""How time and memory grow with a model, against the growth of its sparse factorisation."""

from collections.abc import Callable, Iterator

from tall_frame import make_frame, push_ours
from thin_walled import COLLAPSE, run_case
from timing import Run, at_most, run_file

from benchmarks import decks
from benchmarks.harness import Bench, Section, markdown_table

Model = Callable[[Bench, int], Run]  # Runs one of its three sizes.
SIZES = (1, 3, 10)

MODELS: dict[str, Model] = {
    "frame": lambda bench, i: push_ours(bench, make_frame((3, 6, 11)[i])),
    "channel": lambda bench, i: run_case(bench, {**COLLAPSE, "mesh_size": 9.4 / SIZES[i] ** 0.5}),
    # These two take whole multiples of their elements each way, so their sizes are 1, 4 and 9.
    "buckling": lambda bench, i: run_file(bench, bench.saved(decks.channel_buckling(i + 1))),
    "plate": lambda bench, i: run_file(bench, bench.saved(decks.plate_collapse(i + 1))),
    "block": lambda bench, i: run_file(bench, bench.saved(decks.block_punch(SIZES[i] ** (1 / 3)))),
    "pushout": lambda bench, i: run_case(
        bench, {"kind": "pushout", "slip_limit": 1, "mesh_size": (4, 1.8, 1)[i]}
    ),
}


def check(name: str, bench: Bench) -> Iterator[Section]:
    """One run of each size, since the largest take minutes."""
    runs = [MODELS[name](bench, i) for i in range(len(SIZES))]
    factors = [run.answer["time"]["factorisations"] for run in runs]
    operations = [factor["operations"] / factor["count"] for factor in factors]
    checks = []
    for i in range(1, len(runs)):
        size = f"at {factors[i]['unknowns'] / factors[0]['unknowns']:.1f} times the unknowns"
        storage = factors[i]["entries"] / factors[0]["entries"]
        checks += [
            at_most(f"Time {size}", [runs[i].cpu / runs[0].cpu], operations[i] / operations[0]),
            at_most(f"Memory {size}", [runs[i].memory / runs[0].memory], storage),
        ]
    table = markdown_table(
        (
            "Unknowns",
            "Factorisations",
            "Gflop each",
            "Factor, million entries",
            "CPU time, s",
            "Memory, MB",
        ),
        (
            (
                f["unknowns"],
                f["count"],
                f"{work / 1e9:.3g}",
                f"{f['entries'] / 1e6:.3g}",
                f"{run.cpu:.3g}",
                f"{run.memory:.0f}",
            )
            for f, work, run in zip(factors, operations, runs, strict=True)
        ),
    )
    yield Section(f"Growth of the {name} model, against that of its factorisation", checks, [table])
