"""Frames against published values and closed forms. docs/validation.md gives the sources."""

import math
from collections.abc import Iterator, Sequence

from frame_cases import case_file, one_member

from benchmarks.harness import Bench, Check, Section, near, percent

INCH = 25.4
KIP_INCH = 0.112984829  # kNm


def worst(name: str, values: Sequence[float], targets: Sequence[float], tolerance: float) -> Check:
    errors = [abs(value / target - 1) for value, target in zip(values, targets, strict=True)]
    target = f"{len(errors)} values within {100 * tolerance:g} %"
    return Check(name, target, percent(max(errors)), max(errors) <= tolerance)


def bend(bench: Bench) -> Iterator[Check]:
    """The tip's coordinates by Simo and Vu-Quoc (1986)."""
    for P, tip in {300: (22.33, 58.84, 40.08), 600: (15.79, 47.23, 53.37)}.items():
        moved = bench.run(case_file("bend", final_load_factor=P))
        place = [29.2893 + moved["ux_mm"][1], 70.7107 + moved["uy_mm"][1], moved["uz_mm"][1]]
        yield worst(f"45 degree bend, tip at P = {P}", place, tip, 0.015)


def right_angle(bench: Bench) -> Iterator[Check]:
    """Code_Aster's tests SSLL105 and SSNL133."""
    for Fx, load in {1: 1.088, -1: 0.680}.items():
        loads = [{"joint": "C", "Fx": Fx}]
        modes = bench.run(case_file("right-angle", analysis="buckling", space=True, loads=loads))
        yield near(f"Right-angle frame, Fx = {Fx:+}", modes["buckling_factors"][0], load, 0.01, "N")
    tips = [
        bench.run(case_file("right-angle", final_load_factor=P)) for P in (1.4, 1.6, 2, 3, 4, 5)
    ]
    for axis, targets in {
        "ux": (51.37, 72.31, 99.97, 134.16, 150.71, 160.93),
        "uz": (59.13, 61.01, 55.99, 39.19, 27.66, 20.20),
    }.items():
        values = [tip[f"{axis}_mm"][2] for tip in tips]
        yield worst(f"Right-angle frame, {axis} after buckling", values, targets, 0.05)


def dome(bench: Bench) -> Iterator[Check]:
    """Levy and Spillers' deflection in inches, at their ratio of the load to EA."""
    loads = [{"joint": "top", "Fz": -220.46 / (30e6 * 0.0155) * 1e7}]
    moved = bench.run(case_file("star-dome", analysis="linear", loads=loads))
    yield near("Star dome, linear", -moved["uz_mm"][0] / INCH, 0.20641, 0.001, "in")


def member_buckling(bench: Bench) -> Iterator[Check]:
    """Timoshenko and Gere (1961)."""
    E, G = 210e3, 210e3 / 2.6
    A, Iy, Iz, J, Iw = 5030, 7.732692e7, 5.633289e6, 133156.7, 1.182656e11
    section = {"shape": "general", "A": A, "I": Iy, "I_minor": Iz, "J": J}
    common = {"analysis": "buckling", "space": True, "materials": [{"E": E}]}

    def factors(L: float, *loads: object) -> list[float]:
        forks, sections = ("x y z rx", "y z rx"), [{**section, "Iw": Iw}]
        case = one_member(L, forks, sections=sections, loads=loads, **common)
        return list(bench.run(case)["buckling_factors"])

    for L in (2000, 4000, 6000, 10000):
        Nz = math.pi**2 * E * Iz / L**2
        torsion = G * J + math.pi**2 * E * Iw / L**2
        NT = A * torsion / (Iy + Iz)
        bent = factors(L, {"joint": "A", "Mz": -1}, {"joint": "B", "Mz": 1})
        pressed = factors(L, {"joint": "B", "Fx": -1})
        twisted = min((abs(factor - NT), factor) for factor in pressed)[1]
        values = [bent[0], pressed[0], twisted]
        targets = [math.sqrt(Nz * torsion), Nz, NT]
        yield worst(f"Mcr, Nz and NT of an I-beam of {L} mm", values, targets, 0.001)
    # Without warping the twist is linear in an element, and the default 8 give 0.4 % too much.
    tip = [{"joint": "B", "Fy": -1}]
    cantilever = one_member(4000, ("fixed",), sections=[section], loads=tip, elements=24, **common)
    P = bench.run(cantilever)["buckling_factors"][0]
    yield near(
        "Cantilever's lateral buckling", P * 4000**2 / math.sqrt(E * Iz * G * J), 4.0126, 1e-3
    )


def ziemian(bench: Bench) -> Iterator[Check]:
    """Ziemian and Ziemian (2021), in kip and inch."""
    for frame, factor, tolerance in ((1, 7.857, 0.005), (9, 2.616, 0.01)):
        modes = bench.run(case_file(f"ziemian-{frame}", analysis="buckling", sway=0))
        name = f"Ziemian's frame {frame}, buckling"
        yield near(name, modes["buckling_factors"][0], factor, tolerance)
    one = bench.run(case_file("ziemian-1"))
    values = [one["ux_mm"][1] / INCH, one["ux_mm"][2] / INCH, one["Mz_kNm"][0] / KIP_INCH]
    yield worst("Ziemian's frame 1, sways and moment", values, (1.19082, 1.16382, 2427.99), 0.005)

    nine = bench.run(case_file("ziemian-9"))
    sways = (-0.4214, -0.4213, -0.4064, -0.6865, -0.6876, -0.7700)
    yield worst("Ziemian's frame 9, sways", [u / INCH for u in nine["ux_mm"][3:9]], sways, 0.01)
    M = [abs(moment) / KIP_INCH for moment in nine["member_M_kNm"]]
    beams = [max(M[first : first + 4]) for first in range(6, 22, 4)]
    columns = (21.62, 3040.62, 3123.49, 97.42, 7006.93, 7063.44)
    moments = (*columns, 10435.17, 20482.72, 3721.73, 10255.01)
    yield worst("Ziemian's frame 9, moments", M[:6] + beams, moments, 0.015)


def graded_cantilevers(bench: Bench) -> Iterator[Check]:
    """Gan and Nguyen (2014), Tables 1 and 2: u/L and then w/L."""
    EI = 70e3 * 150 * 100**3 / 12
    materials = [{"name": "Al", "E": 70e3}, {"name": "SiN", "E": 322.3e3, "nu": 0.24}]
    section = {"shape": "graded", "H": 100, "B": 150, "material": "Al", "top_material": "SiN"}

    def tip(n: float, L: float, **load: float) -> tuple[float, float]:
        sections, loads = [{**section, "exponent": n}], [{"joint": "B", **load}]
        keys = {"analysis": "second-order", "materials": materials}
        moved = bench.run(one_member(L, ("fixed",), sections=sections, loads=loads, **keys))
        return -moved["ux_mm"][1] / L, moved["uy_mm"][1] / L

    values = [v for n in (0.3, 1, 10) for v in tip(n, 5000, Mz=5 * EI / 5000)]
    table_1 = (0.3047, 0.5991, 0.5757, 0.7143, 1.0340, 0.6130)
    yield worst("Graded cantilever, end moment", values, table_1, 0.005)
    table_2 = {
        0.3: (0.2455, 0.2423, 0.2416, 0.2414, 0.2412, 0.6061, 0.5939, 0.5916, 0.5908, 0.5899),
        0.5: (0.2806, 0.2772, 0.2765, 0.2763, 0.2761, 0.6414, 0.6284, 0.6260, 0.6252, 0.6243),
        1: (0.3428, 0.3392, 0.3385, 0.3383, 0.3380, 0.6968, 0.6821, 0.6793, 0.6784, 0.6773),
        5: (0.4388, 0.4336, 0.4326, 0.4323, 0.4319, 0.7747, 0.7509, 0.7464, 0.7449, 0.7432),
    }
    for n, row in table_2.items():
        tips = [tip(n, L, Fy=10 * EI / L**2) for L in (500, 1000, 1500, 2000, 5000)]
        values = [u for u, _ in tips] + [w for _, w in tips]
        yield worst(f"Graded cantilever, end force, n = {n}", values, row, 0.005)


def portals(bench: Bench) -> Iterator[Check]:
    factor = bench.run(case_file("braced-corner"))["buckling_factors"][0]
    for member, N, L, K in ((1, 2408, 10e3, 1.133), (2, 1000, 20e3, 0.879)):
        found = math.pi / L * math.sqrt(210e3 * 25170e4 / (factor * N))
        yield near(f"Gonçalves and Camotim's K{member}", found, K, 0.005)
    collapse = bench.run(case_file("plastic-portal"))["peak_load_factor"]
    yield near("Liang's Example 7.4", collapse, 1.48, 0.02)


def check(bench: Bench) -> Iterator[Section]:
    groups = (bend, right_angle, dome, member_buckling, ziemian, graded_cantilevers, portals)
    yield Section("Frames", [check for group in groups for check in group(bench)])
