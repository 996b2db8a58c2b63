"""Liang (2015), Analysis and Design of Steel and Composite Structures, Examples 10.3 and 10.6."""

from collections.abc import Iterator

from benchmarks.harness import Bench, Section, near

TOLERANCE = 0.015
TUBE = {"kind": "cfst", "laws": "liang", "H": 500, "t": 8, "fy": 320, "fu": 430, "fc": 40}
DIAGONAL = {**TUBE, "load_angle": 45}
MEMBER = {**DIAGONAL, "L": 5000}


def check(bench: Bench) -> Iterator[Section]:
    Po = bench.run({**TUBE, "analysis": "axial"})["Pu_kN"]
    bending = bench.run({**DIAGONAL, "analysis": "moment-curvature", "P": f"{0.6 * Po} kN"})
    section = bench.run({**DIAGONAL, "analysis": "interaction"})
    column = bench.run({**MEMBER, "method": "muller", "e": 100})
    member = bench.run({**MEMBER, "analysis": "interaction"})
    values = [
        ("10.3, axial strength Po", Po, 11863, "kN"),
        ("10.3, moment under 0.6 Po", bending["Mu_kNm"], 983, "kNm"),
        ("10.3, pure bending", section["Mu_kNm"], 1104.3, "kNm"),
        ("10.3, largest moment", section["M_max_kNm"], 1299, "kNm"),
        ("10.6, load at e = 100 mm", column["Pu_kN"], 7171, "kN"),
        ("10.6, concentric load", member["Pu_kN"], 11264, "kN"),
        ("10.6, largest end moment", member["M_max_kNm"], 1142.7, "kNm"),
    ]
    yield Section(
        "Liang's Examples 10.3 and 10.6",
        [near(name, value, book, TOLERANCE, unit) for name, value, book, unit in values],
    )
