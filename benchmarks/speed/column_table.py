"""A table of filled-tube columns, against OpenSeesPy."""

import statistics
from collections.abc import Iterator

from timing import ahead_of_peer, cost_table, in_turn, run_ours, run_peer

from benchmarks.harness import (
    Bench,
    Check,
    Row,
    Section,
    all_ok,
    percent,
    read_table,
    skipped,
    write_table,
)

TITLE = "Table of filled columns"
OURS = "Stanchion"
BEAMS = "Stanchion, fibre beams"
PEER = "OpenSeesPy"
# The peer's stock laws differ from ours, so this shows only that both solve the same columns.
PEAK_TOLERANCE = 0.1


def same_columns(rows: list[Row], peer_peaks: list[float]) -> Check:
    differences = [
        abs(peak / float(row["Pu_kN"]) - 1) if row["status"] == "ok" else 1
        for row, peak in zip(rows, peer_peaks, strict=True)
    ]
    median = statistics.median(differences)
    target = f"under {100 * PEAK_TOLERANCE:g} %"
    return Check("Median difference in Pu", target, percent(median), median < PEAK_TOLERANCE)


def check(bench: Bench) -> Iterator[Section]:
    if bench.options.columns is None:
        yield skipped(TITLE, "--columns")
        return
    rows = bench.sample(bench.options.columns)
    folder = bench.folder()
    table = write_table(folder / "columns.csv", rows)
    batch = ("batch", "cfst", str(table), "-o")
    jobs = {
        OURS: lambda: run_ours(bench, *batch, folder / "default"),
        BEAMS: lambda: run_ours(bench, *batch, folder / "beams", "--set=method=fibre-beam"),
        PEER: lambda: run_peer(bench, "opensees_tubes.py", table),
    }
    runs = in_turn(bench, jobs)

    results = read_table(folder / "default" / "results.csv")
    peer = runs[PEER][0].answer
    yield Section(
        f"{TITLE}: {len(rows):,} rows, against OpenSeesPy {peer['version']}",
        [
            all_ok("Rows", results),
            all_ok("Rows with fibre beams", read_table(folder / "beams" / "results.csv")),
            same_columns(results, peer["peaks"]),
            *ahead_of_peer(runs, OURS, PEER, 10),
            *ahead_of_peer(runs, BEAMS, PEER, 10),
        ],
        [cost_table(runs, "ms a column", 1000 / len(rows))],
    )
