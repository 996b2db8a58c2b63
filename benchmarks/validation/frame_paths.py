"""Frames that pass limit points, against their extreme loads and their whole paths."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

from frame_cases import Curve, case_file, trace

from benchmarks.harness import Bench, Case, Check, Section, near, percent, read_table

Point = Sequence[float]


@dataclass(frozen=True)
class Problem:
    name: str
    case: Case
    tolerance: float
    limits: Sequence[float]  # The load at each maximum and minimum.
    file: str  # Of the reference curve. Its columns are the load and then `columns`.
    columns: dict[str, float]  # Of curve.csv, with the factor that gives the reference's units.


def problems() -> Iterator[Problem]:
    """Limit loads are from an independent program: see docs/validation.md."""
    plane = {"ux_mm": 1.0, "uy_mm": -1.0}
    for control in ("riks", "crisfield", "minimum-residual"):
        case = case_file("lee-frame", control=control)
        name = f"Lee's frame, {control}"
        yield Problem(name, case, 0.005, [1.8557, -0.9414], "lee_frame_elastic", plane)
    for control in ("riks", "crisfield", "minimum-residual", "displacement"):
        case = case_file("lee-frame", analysis="collapse", control=control)
        name = f"Lee's frame, plastic, {control}"
        yield Problem(name, case, 0.005, [1.4763], "lee_frame_plastic", plane)
    inches = {"uy_mm": -1 / 25.4}
    toggle = case_file("toggle")
    yield Problem("Williams' toggle", toggle, 0.005, [33.87, 31.28], "williams_toggle", inches)
    yield Problem("Deep arch", case_file("deep-arch"), 0.005, [897], "deep_arch_215", plane)
    dome = case_file("star-dome")
    yield Problem("Star dome", dome, 0.001, [3.1565, -2.760], "star_dome", {"uz_mm": -0.1})
    sway = {"ux_mm": 1.0}
    portal = case_file("portal-frame", watch="B x")
    yield Problem("Vogel's portal", portal, 0.01, [1.023], "vogel_portal", sway)
    storeys = case_file("six-storeys")
    yield Problem("Vogel's six storeys", storeys, 0.015, [1.150], "vogel_six_storey", sway)


def distance_to_segment(p: Point, a: Point, b: Point) -> float:
    along = sum((pi - ai) * (bi - ai) for pi, ai, bi in zip(p, a, b, strict=True))
    share = min(1, max(0, along / (math.dist(a, b) ** 2 or 1)))
    return math.dist(p, [ai + share * (bi - ai) for ai, bi in zip(a, b, strict=True)])


def rounded(path: Sequence[Point]) -> Iterator[Point]:
    """Points on a cubic through each four steps, since chords would cut a path's bends."""
    arc = [0, *accumulate(math.dist(a, b) for a, b in pairwise(path))]
    for step, (start, end) in enumerate(pairwise(arc)):
        knots = range(max(0, step - 1), min(len(path), step + 3))
        for s in (start + (end - start) * i / 8 for i in range(8)):
            weights = {
                i: math.prod((s - arc[j]) / (arc[i] - arc[j]) for j in knots if j != i)
                for i in knots
            }
            yield [
                sum(w * path[i][axis] for i, w in weights.items()) for axis in range(len(path[0]))
            ]
    yield path[-1]


def distance_to_path(reference: Sequence[Point], path: Sequence[Point]) -> float:
    """Of the farthest reference point, with each axis divided by its largest reference value."""
    sizes = [max(map(abs, column)) for column in zip(*reference, strict=True)]

    def scaled(points: Sequence[Point]) -> list[Point]:
        return [[value / size for value, size in zip(p, sizes, strict=True)] for p in points]

    segments = list(pairwise(rounded(scaled(path))))
    return max(min(distance_to_segment(p, a, b) for a, b in segments) for p in scaled(reference))


def whole_path(bench: Bench, problem: Problem, curve: Curve) -> Check:
    rows = read_table(bench.options.curves / f"{problem.file}_computed.csv")
    reference = [[float(v) for v in row.values()][: 1 + len(problem.columns)] for row in rows]
    path = [[s["load_factor"], *(s[c] * k for c, k in problem.columns.items())] for s in curve]
    distance = distance_to_path(reference, path)
    target = f"within {100 * problem.tolerance:g} %"
    name = f"{problem.name}: whole path"
    return Check(name, target, percent(distance), distance <= problem.tolerance)


def lee_plastic_points(bench: Bench) -> Check:
    """The loads of Code_Aster's test SSNL134, at equal horizontal displacement."""
    _, curve = trace(bench, case_file("lee-frame", analysis="collapse"))

    def load_at(u: float) -> float:
        a, b = next((a, b) for a, b in pairwise(curve) if b["ux_mm"] >= u)
        share = (u - a["ux_mm"]) / (b["ux_mm"] - a["ux_mm"])
        return a["load_factor"] + share * (b["load_factor"] - a["load_factor"])

    rows = read_table(bench.options.curves / "lee_frame_plastic_reference.csv")
    worst = max(abs(load_at(float(row["u"])) / float(row["P"]) - 1) for row in rows)
    name = f"Lee's frame, plastic: {len(rows)} published loads"
    return Check(name, "within 5 %", percent(worst), worst <= 0.05)


def check(bench: Bench) -> Iterator[Section]:
    section = Section("Paths of frames")
    for problem in problems():
        summary, curve = trace(bench, problem.case)
        found = summary.get("limit_load_factors", [])
        if summary["status"] != "ok" or len(found) < len(problem.limits):
            result = f"{summary['status']}, {len(found)} limit points. {summary['message']}"
            section.checks.append(Check(problem.name, "ends `ok`", result, False))
            continue
        for kind, value, target in zip(("maximum", "minimum"), found, problem.limits, strict=False):
            section.checks.append(near(f"{problem.name}: {kind}", value, target, problem.tolerance))
        if bench.options.curves:
            section.checks.append(whole_path(bench, problem, curve))
    if bench.options.curves:
        section.checks.append(lee_plastic_points(bench))
    else:
        section.details.append("Whole paths were skipped: give their folder with `--curves`.")
    yield section
