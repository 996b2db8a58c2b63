"""Liang's laws against physical tests of filled tubes."""

import statistics
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from benchmarks.harness import Bench, Row, RunError, Section, all_ok, markdown_table, skipped


@dataclass(frozen=True)
class TestTable:
    name: str
    path: Path | None
    strength: str
    unit: str

    @property
    def result(self) -> str:
        return f"{self.strength}_{self.unit}"


def tables_of(bench: Bench) -> list[TestTable]:
    return [
        TestTable("columns", bench.options.columns, "Pu", "kN"),
        TestTable("beams", bench.options.beams, "Mu", "kNm"),
    ]


def eccentricities(row: Row) -> tuple[float, float]:
    e = row.get("e_mm") or 0
    return float(row.get("e_top_mm") or e), float(row.get("e_bottom_mm") or e)


def group_of(row: Row) -> str:
    shape = "circular" if row.get("D_mm") else "rectangular"
    if not row.get("L_mm"):
        return shape
    return f"{shape}, {'eccentric' if any(eccentricities(row)) else 'concentric'}"


def scatter(ratios: list[float]) -> list[str]:
    mean = statistics.mean(ratios)
    cov = f"{statistics.stdev(ratios) / mean:.3f}" if len(ratios) > 1 else ""
    return [str(len(ratios)), f"{mean:.3f}", cov, f"{min(ratios):.2f}", f"{max(ratios):.2f}"]


def statistics_table(rows: list[Row], table: TestTable) -> str:
    groups: dict[str, list[float]] = {}
    for row in rows:
        if ratio := row.get(f"{table.strength}_test_over_predicted"):
            group = group_of(row)
            for name in {"all", group.split(",")[0], group}:
                groups.setdefault(name, []).append(float(ratio))
    if not groups:
        raise RunError(f"no row has both {table.result} and {table.strength}_test_{table.unit}")
    return markdown_table(
        ("Test / predicted", "Tests", "Mean", "COV", "Least", "Most"),
        ([name, *scatter(groups[name])] for name in sorted(groups)),
    )


def check(bench: Bench) -> Iterator[Section]:
    for table in tables_of(bench):
        title = f"Tests of filled {table.name}"
        if table.path is None:
            yield skipped(title, f"--{table.name}")
            continue
        rows = bench.batch("cfst", bench.sample(table.path), laws="liang")
        yield Section(title, [all_ok("Rows", rows)], [statistics_table(rows, table)])
