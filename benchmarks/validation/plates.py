"""The shell against published problems, and plates against coefficients and design curves."""

import math
import subprocess
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

from benchmarks.harness import (
    ROOT,
    Bench,
    Check,
    RunError,
    Section,
    all_ok,
    markdown_table,
    near,
    read_table,
)

COEFFICIENTS: list[tuple[str, float, dict[str, object]]] = [
    ("Square, simply supported", 4.0, {}),
    ("Square, in shear", 9.33, {"load": "shear"}),
    ("Square, clamped", 10.07, {"edges": "CCCC"}),
    ("Bending, L/B = 2/3", 23.9, {"B": 1500, "stress_ratio": -1}),
    ("Outstand, L/B = 5", 0.425 + 1 / 5**2, {"L": 5000, "edges": "SSSF"}),
]


def solver_tests(bench: Bench, tag: str, heading: str) -> Section:
    """No kind builds these shapes, so the solver's test program holds the models."""
    program = Path(bench.options.program).parent / "tests" / "test_solver"
    try:
        done = subprocess.run(
            [program, tag, "--success", "--reporter", "xml"],
            capture_output=True,
            timeout=bench.options.timeout,
        )
        report = ElementTree.fromstring(done.stdout)
    except (OSError, subprocess.TimeoutExpired, ElementTree.ParseError) as error:
        raise RunError(f"{program} gave no report: {error}") from None
    section = Section(heading)
    for case in report.iter("TestCase"):
        title = case.attrib["name"]
        messages = [(info.text or "").strip().split(" | ") for info in case.iter("Info")]
        figures = [parts for parts in messages if len(parts) == 4]
        for name, *numbers in figures:
            value, target, tolerance = map(float, numbers)
            section.checks.append(near(f"{title}: {name}", value, target, tolerance))
        passed = case.find("OverallResult[@success='true']") is not None
        if not figures or not passed:
            section.checks.append(Check(title, "passes", "passes" if passed else "fails", passed))
    return section


def shells(bench: Bench) -> Iterator[Section]:
    yield solver_tests(bench, "[shell]", "Shell benchmarks")


def solids(bench: Bench) -> Iterator[Section]:
    yield solver_tests(bench, "[solid]", "Benchmarks of solids and contact")


def concrete(bench: Bench) -> Iterator[Section]:
    yield solver_tests(bench, "[concrete]", "Benchmarks of plastic-damage concrete")


def coefficients(bench: Bench) -> Section:
    square = {"kind": "plate", "analysis": "buckling", "L": 1000, "B": 1000, "t": 5}
    return Section(
        "Buckling coefficients of plates",
        [near(name, bench.run(square | case)["k"], k, 0.01) for name, k, case in COEFFICIENTS],
    )


def nominal_slenderness(row: dict[str, str]) -> float:
    """With k = 4, as a designer would take it."""
    b_over_t = float(row["B_mm"]) / float(row["t_mm"])
    fcr = 4 * math.pi**2 * float(row["E_MPa"]) / (12 * (1 - 0.3**2) * b_over_t**2)
    return math.sqrt(float(row["fy_MPa"]) / fcr)


def winter(slenderness: float) -> float:
    return 1.0 if slenderness <= 0.673 else (slenderness - 0.22) / slenderness**2


def annex_b(slenderness: float) -> float:
    """EN 1993-1-5, for welded plates (Wald et al. 2014, Eqs. 3 and 4)."""
    phi = (1 + 0.34 * (slenderness - 0.7) + slenderness) / 2
    return 1.0 if slenderness <= 0.7 else 1 / (phi + math.sqrt(phi**2 - slenderness))


def walds_plates(bench: Bench) -> Section:
    rows = bench.batch("plate", read_table(ROOT / "examples" / "wald-plates.csv"))
    section = Section("Plates of Wald et al. (2014)", [all_ok("Every plate", rows)])
    table = []
    for row in (row for row in rows if row["status"] == "ok"):
        slenderness, rho = nominal_slenderness(row), float(row["rho"])
        values = (slenderness, rho, winter(slenderness), annex_b(slenderness))
        table.append([row["t_mm"], *(f"{value:.3f}" for value in values)])
        if float(row["t_mm"]) >= 10:
            section.checks.append(near(f"{row['id']}, Winter", rho, winter(slenderness), 0.1))
    headings = ("t, mm", "Slenderness", "Stanchion", "Winter", "Annex B")
    section.details.append(markdown_table(headings, table))
    return section


def check(bench: Bench) -> Iterator[Section]:
    yield coefficients(bench)
    yield walds_plates(bench)
