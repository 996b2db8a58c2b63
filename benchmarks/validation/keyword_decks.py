"""Decks and exports against CalculiX, and exports against our own results."""

import json
from bisect import bisect
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from members import within

from benchmarks import calculix, decks
from benchmarks.harness import ROOT, Bench, RunError, Section, near, read_table, set_options

Curve = Sequence[tuple[float, float]]


def run_file(
    bench: Bench, case: Path, **settings: object
) -> tuple[dict[str, Any], dict[str, list[float]]]:
    """The summary and the columns of the curve."""
    folder = bench.folder()
    summary = json.loads(bench.call("run", case, "-o", folder, "--json", *set_options(settings)))
    if summary["status"] != "ok":
        raise RunError(summary["message"])
    rows = read_table(folder / "curve.csv") if (folder / "curve.csv").exists() else [{}]
    return summary, {name: [float(row[name]) for row in rows] for name in rows[0]}


def value_at(curve: Curve, x: float) -> float:
    after = min(max(1, bisect([a for a, _ in curve], x)), len(curve) - 1)
    (xa, ya), (xb, yb) = curve[after - 1 : after + 1]
    return ya + (yb - ya) * (x - xa) / (xb - xa)


def against_calculix(bench: Bench) -> Iterator[Section]:
    deck = decks.channel_buckling()
    ours = run_file(bench, bench.saved(deck))[0]["buckling_factors"]
    theirs = calculix.run(bench.folder(), deck, bench.options.timeout).buckling_factors()
    checks = [
        near(f"Channel, mode {i + 1}", a, b, 0.05)
        for i, (a, b) in enumerate(zip(ours, theirs, strict=True))
    ]
    # With 16 bricks a side in place of 20, the locking of CalculiX's C3D8 makes the gap 5.2 %.
    for name, deck, axis in (
        ("Plate", decks.plate_collapse(), 0),
        ("Block", decks.block_punch(1.25), 2),
    ):
        force = max(map(abs, run_file(bench, bench.saved(deck))[1][f"HEAD.RF{axis + 1}"]))
        totals = calculix.run(bench.folder(), deck, bench.options.timeout).blocks(
            "total force", "HEAD"
        )
        peer = max(abs(rows[0][axis]) for _, rows in totals)
        checks.append(near(f"{name}, highest force", force / 1e3, peer / 1e3, 0.05, "kN"))
    yield Section("Three decks, against CalculiX", checks)


def exported(bench: Bench, example: str, program: str, **settings: object) -> Path:
    deck = bench.folder() / "model.inp"
    bench.call(
        "export", ROOT / "examples" / example, "-o", deck, "--for", program, *set_options(settings)
    )
    return deck


def read_back(bench: Bench) -> Iterator[Section]:
    checks = []
    for example, key in (
        ("lipped-channel.toml", "Pu_kN"),
        ("plate.toml", "stress_at_peak_MPa"),
        ("lee-frame.toml", "limit_load_factors"),
    ):
        own = run_file(bench, ROOT / "examples" / example, analysis="collapse")[0][key]
        back = run_file(bench, exported(bench, example, "abaqus", analysis="collapse"))[0][
            "peak_load_factor"
        ]
        checks.append(
            near(f"{example}: peak", back, own[0] if isinstance(own, list) else own, 0.001)
        )
    own = run_file(bench, ROOT / "examples/pushout.toml", slip_limit=20)[0]["Qu_kN"]
    deck = exported(bench, "pushout.toml", "abaqus", slip_limit=20)
    back = run_file(bench, deck)[1]["PUSHED.RF1"][-1]
    checks.append(near("pushout.toml: load at 20 mm", 2 * back / 1e3, own, 0.001, "kN"))
    yield Section("Our exports, read back", checks)


def exports_in_calculix(bench: Bench) -> Iterator[Section]:
    timeout = bench.options.timeout
    path = run_file(bench, exported(bench, "lipped-channel.toml", "abaqus"))[1]
    ours = list(zip(path["max_displacement"], path["load_factor"], strict=True))
    deck = calculix.with_print(
        exported(bench, "lipped-channel.toml", "calculix").read_text(), "NALL"
    )
    reached = calculix.run(bench.folder(), deck, timeout).largest_displacements("NALL")
    rising = next(i for i in range(1, len(ours)) if ours[i][1] < ours[i - 1][1])
    errors = [
        value_at(ours[:rising], u) / load - 1 for load, u in reached if u <= ours[rising - 1][0]
    ]
    yield Section(
        f"The exported channel in CalculiX, which reaches {reached[-1][0]:.4g} kN",
        [within("Load at the same displacement, worst step", max(errors, key=abs), 0.05)],
    )

    path = run_file(bench, ROOT / "examples/pushout.toml", mesh_size=4)[1]
    ours = list(zip(path["slip_mm"], path["Q_kN"], strict=True))
    totals = calculix.run(
        bench.folder(),
        exported(bench, "pushout.toml", "calculix", mesh_size=4).read_text(),
        timeout,
    ).blocks("total force", "PUSHED")
    # The first unit of time tightens the bolt. Below 0.5 mm the slab's own movement matters.
    theirs = [(time - 1, 2 * rows[0][0] / 1e3) for time, rows in totals if time > 1.5]
    if not theirs:
        raise RunError("CalculiX stops before the bolt has slipped.")
    errors = [value_at(ours, slip) / load - 1 for slip, load in theirs]
    yield Section(
        f"The exported push-out in CalculiX, which reaches a slip of {theirs[-1][0]:.3g} mm",
        [within("Load at the same slip, worst step", max(errors, key=abs), 0.05)],
    )
