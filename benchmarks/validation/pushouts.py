"""The 3D push-out model against Bradford (2014), and against itself on a finer mesh."""

import statistics
from collections.abc import Iterator

from members import within

from benchmarks.harness import (
    ROOT,
    Bench,
    Check,
    Row,
    Section,
    all_ok,
    markdown_table,
    near,
    percent,
)

FRICTION = 0.45
SIZES_ACROSS = 5  # The default element size is d over this.


def number(row: Row, name: str) -> float:
    return float(row[name])


def first_slip_error(row: Row) -> float:
    clearance = max(number(row, "slab_hole_mm"), number(row, "flange_hole_mm")) - number(
        row, "d_mm"
    )
    applied = number(row, "pretension_kN") * (1 if clearance <= 4 else 0.5)
    return number(row, "load_at_first_slip_kN") / (FRICTION * applied) - 1


def bearing_error(row: Row) -> float:
    """Against Eq. 6, in mm."""
    holes = number(row, "slab_hole_mm") + number(row, "flange_hole_mm")
    return number(row, "slip_at_bearing_mm") - (holes / 2 - number(row, "d_mm"))


def common_checks(rows: list[Row]) -> list[Check]:
    bearing = max(map(bearing_error, rows), key=abs)
    overlap = max(number(r, "penetration_mm") * SIZES_ACROSS / number(r, "d_mm") for r in rows)
    damped = max(number(r, "stabilising_force_kN") / number(r, "Qu_kN") for r in rows)
    return [
        within("First slip, worst row", max(map(first_slip_error, rows), key=abs), 0.1),
        Check("Slip at bearing, worst row", "within 1 mm", f"{bearing:+.2f} mm", abs(bearing) <= 1),
        within("Penetration over the element size, worst row", overlap, 0.01),
        within("Stabilising force over Qu, worst row", damped, 0.01),
    ]


def run_table(bench: Bench, name: str, reference: str, title: str) -> tuple[Section, list[float]]:
    rows = bench.batch(
        "pushout", bench.sample(ROOT / f"benchmarks/validation/bradford2014_{name}.csv")
    )
    done = [row for row in rows if row["status"] == "ok"]
    misses = [number(row, "Qu_kN") / number(row, reference) - 1 for row in done]
    table = markdown_table(
        ("Id", reference, "Qu, kN", "Error", "Slip at failure, mm", "Failure"),
        (
            (
                r["id"],
                r[reference],
                f"{number(r, 'Qu_kN'):.1f}",
                percent(miss),
                r["slip_capacity_mm"],
                r["failure_mode"],
            )
            for r, miss in zip(done, misses, strict=True)
        ),
    )
    return Section(title, [all_ok("Rows", rows), *common_checks(done)], [table]), misses


def tests(bench: Bench) -> Iterator[Section]:
    section, misses = run_table(bench, "tests", "Qu_test_kN", "Push-out tests of Bradford (2014)")
    section.checks += [
        within("Qu, mean size of error", statistics.mean(map(abs, misses)), 0.1),
        within("Qu, worst row", max(misses, key=abs), 0.15),
    ]
    yield section


def parametric(bench: Bench) -> Iterator[Section]:
    section, misses = run_table(
        bench, "parametric", "Qu_ref_kN", "Parametric study of Bradford (2014)"
    )
    section.checks.append(within("Qu, worst row", max(misses, key=abs), 0.1))
    yield section


def refinement(bench: Bench) -> Iterator[Section]:
    default, fine = (bench.run({"kind": "pushout", "mesh_size": size}) for size in (4, 2))
    yield Section(
        "The default push-out, with elements of half the size",
        [
            near("Qu", fine["Qu_kN"], default["Qu_kN"], 0.05, "kN"),
            within("Penetration over the element size", fine["penetration_mm"] / 2, 0.01),
        ],
    )
