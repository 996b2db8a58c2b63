"""Flexural-torsional buckling of circular arches on fork supports, against their closed forms."""

import math
from collections.abc import Iterator

from frames import worst

from benchmarks.harness import Bench, Case, Section

ANGLES = (5, 10, 20, 30, 45, 60, 90, 120, 150, 170)
# A 250UB37, 2 m along its axis.
S, E, G = 2000, 200e3, 200e3 / 2.6
A, Ix, Iy, J, Iw = 4750, 55.7e6, 5.66e6, 158e3, 85.2e9


def closed_forms(angle: float) -> list[float]:
    """Q in uniform compression, and the two moments in uniform bending."""
    r2 = (Ix + Iy) / A
    Py = math.pi**2 * E * Iy / S**2
    Ps = (G * J + math.pi**2 * E * Iw / S**2) / r2
    Mys = math.sqrt(r2 * Py * Ps)
    a, b = angle / math.pi, math.pi * Mys / (Py * S)
    half = ((1 + (a / b) ** 2) * Ps / Py + (1 - a**2) ** 2) / 2
    Q = half - math.sqrt(half**2 - (1 - a**2) ** 2 * Ps / Py)
    mean = (a * b + a / b) / 2
    root = math.sqrt(mean**2 + 1 - a**2)
    return [Q * Py, (root - mean) * Mys, (root + mean) * Mys]


def arch(angle: float, loads: list[Case]) -> Case:
    """Statically determinate in its plane, so that the loads alone set its forces."""
    R = S / angle
    x, y = R * math.sin(angle / 2), R * math.cos(angle / 2)
    return {
        "kind": "frame",
        "analysis": "buckling",
        "space": True,
        "materials": [{"E": E}],
        "sections": [{"shape": "general", "A": A, "I": Ix, "I_minor": Iy, "J": J, "Iw": Iw}],
        "joints": [{"name": "A", "x": -x, "y": y}, {"name": "B", "x": x, "y": y}],
        "members": [{"from": "A", "to": "B", "through": [0, R]}],
        "supports": [
            {"joint": "A", "hold": "x y z rx", "axes": "A-B"},
            {"joint": "B", "hold": "y z rx", "axes": "A-B"},
        ],
        "loads": loads,
    }


def computed(bench: Bench, angle: float) -> list[float]:
    thrust = {"joint": "B", "Fx": -math.cos(angle / 2), "Fy": math.sin(angle / 2)}
    cases: list[list[Case]] = [[{"member": "A-B", "q_normal": -angle / S}, thrust]]
    cases += [[{"joint": "A", "Mz": M}, {"joint": "B", "Mz": -M}] for M in (-1, 1)]
    return [bench.run(arch(angle, loads))["buckling_factors"][0] for loads in cases]


def check(bench: Bench) -> Iterator[Section]:
    checks = []
    for degrees in ANGLES:
        angle = math.radians(degrees)
        checks.append(
            worst(f"{degrees} degrees", computed(bench, angle), closed_forms(angle), 0.03)
        )
    yield Section("Flexural-torsional buckling of arches", checks)
