"""Plastic-damage concrete in specimens: Mirza and Uy's studs, and filled stubs."""

import statistics
from collections.abc import Iterator, Sequence

from members import within
from tube_tables import cov, eccentricities, measures_of, number, ratio_of, shape_of

from benchmarks.harness import (
    ROOT,
    Bench,
    Case,
    Check,
    Row,
    Section,
    all_ok,
    markdown_table,
    percent,
    read_table,
    skipped,
)

# The paper gives the slab and its mesh. Its Table 4 implies the stud's d and fu and, for two studs
# 100 mm high, the ribs. All else is the kind's default. These were fixed before the first run.
MIRZA: Case = {
    "connector": "headed-stud",
    "d": 19,
    "fu": 500,
    "slab_length": 600,
    "slab_width": 600,
    "slab_thickness": 120,
    "bar_diameter": 10,
    "bar_spacing": 180,
}


def halving_checks(
    bench: Bench, kind: str, cases: Sequence[Case], rows: Sequence[Row], **settings: object
) -> list[Check]:
    peak = "Pu_kN" if kind == "cfst" else "Qu_kN"
    checks = []
    for name, key in (("step", "step_scale"), ("viscosity", "viscosity_scale")):
        halved = bench.batch(kind, cases, **settings, **{key: 0.5})
        moves = [
            number(new, peak) / number(old, peak) - 1
            for new, old in zip(halved, rows, strict=True)
            if old["status"] == "ok"
        ]
        checks.append(within(f"Half the {name}, worst row", max(moves, key=abs), 0.02))
    return checks


def stud_table(rows: Sequence[Row], *headings: str) -> str:
    results = ("Qu_kN", "Qu_ec4_kN", "failure_mode", "concrete_work_share", "slip_capacity_mm")
    return markdown_table(
        (*headings, *results), ([row[name] for name in (*headings, *results)] for row in rows)
    )


def mirza_tests() -> list[Row]:
    return read_table(ROOT / "benchmarks/validation/mirza2009.csv")


def solid_slabs(bench: Bench) -> Iterator[Section]:
    cases = [row for row in mirza_tests() if not row["rib_height_mm"]]
    rows = bench.batch("pushout", cases, **MIRZA)
    misses = [number(row, "Qu_kN") / number(row, "Qu_test_kN") - 1 for row in rows]
    yield Section(
        "Studs in solid slabs, of Mirza and Uy (2009)",
        [
            all_ok("Rows", rows),
            within("Qu, worst row", max(misses, key=abs), 0.15),
            *halving_checks(bench, "pushout", cases, rows, **MIRZA),
        ],
        [stud_table(rows, "id", "Qu_test_kN", "observed")],
    )


def profiled_slabs(bench: Bench) -> Iterator[Section]:
    cases = [
        row | {"sheet_thickness_mm": sheet}
        for sheet in ("0", "1")
        for row in mirza_tests()
        if row["rib_height_mm"]
    ]
    rows = bench.batch("pushout", cases, mesh_size=8, **MIRZA)
    yield Section(
        "Studs in profiled slabs, of Mirza and Uy (2009), on a coarse mesh",
        [all_ok("Rows", rows)],
        [stud_table(rows, "id", "sheet_thickness_mm", "Qu_test_kN", "observed")],
    )


def concrete_strengths(bench: Bench) -> Iterator[Section]:
    cases = [{"id": fc, "fc_MPa": fc} for fc in (20, 40, 60)]
    rows = bench.batch("pushout", cases, **MIRZA)
    ratios = [number(row, "Qu_kN") / (number(row, "Qu_ec4_kN") or 1) for row in rows]
    modes = [row["failure_mode"] for row in rows]
    yield Section(
        "That stud, from weak concrete to strong",
        [
            all_ok("Rows", rows),
            Check(
                "Failure",
                "concrete, then stud",
                ", ".join(modes),
                modes == sorted(modes) and set(modes) == {"concrete", "stud"},
            ),
            Check(
                "Qu over Eurocode 4",
                "0.9 to 1.4",
                f"{min(ratios):.2f} to {max(ratios):.2f}",
                min(ratios) >= 0.9 and max(ratios) <= 1.4,
            ),
            *halving_checks(bench, "pushout", cases, rows, **MIRZA),
        ],
        [stud_table(rows, "fc_MPa")],
    )


def is_concentric_stub(row: Row) -> bool:
    return eccentricities(row) == (0, 0) and measures_of(row)["L/D"] <= 4


def stubs(bench: Bench) -> Iterator[Section]:
    title = "Every twentieth concentric stub, in solids"
    if not bench.options.columns:
        yield skipped(title, "--columns")
        return
    every = 20 * bench.options.every
    cases = list(filter(is_concentric_stub, read_table(bench.options.columns)))[::every]
    rows = bench.batch("cfst", cases, method="solid")
    done = [row for row in rows if row["status"] == "ok"]
    ratios = list(map(ratio_of, done))
    mean = statistics.mean(ratios)
    by_shape = {
        shape: [ratio_of(row) for row in done if shape_of(row) == shape]
        for shape in sorted(set(map(shape_of, done)))
    }
    yield Section(
        title,
        [
            all_ok("Rows", rows),
            Check("Test over prediction", "0.93 to 1.10", f"{mean:.3f}", 0.93 <= mean <= 1.1),
            Check("Its COV", "at most 15 %", percent(cov(ratios)), cov(ratios) <= 0.15),
            *halving_checks(bench, "cfst", cases, rows, method="solid"),
        ],
        [
            markdown_table(
                ("Shape", "Tests", "Mean"),
                ((name, len(r), f"{statistics.mean(r):.3f}") for name, r in by_shape.items()),
            )
        ],
    )
