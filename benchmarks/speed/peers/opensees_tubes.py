"""A table of filled-tube columns in OpenSeesPy: opensees_tubes.py TABLE.csv

The model is the fastest that was found to work: six co-rotational displacement-based beams of three
sections, 30 strips of core, stock laws and a bow of L/1000. Prints JSON: the peaks in kN, and the
CPU seconds of the analyses alone.
"""

import csv
import json
import math
import os
import sys
import time
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import openseespy.opensees as ops

ELEMENTS = 6
CORE_STRIPS = 30
STEEL, CONCRETE = 1, 2
KN = 1e3


@dataclass(frozen=True)
class Column:
    circular: bool
    depth: float
    width: float
    t: float
    fy: float
    fc: float
    L: float
    e_top: float
    e_bottom: float

    @property
    def concentric(self) -> bool:
        return self.e_top == 0 and self.e_bottom == 0

    @property
    def side(self) -> int:
        """The direction in which the eccentricities push the column out."""
        return -1 if self.e_top + self.e_bottom >= 0 else 1

    def area_between(self, low: float, high: float, inset: float) -> float:
        """Of the solid shape whose outline lies `inset` within the tube's."""
        half = self.depth / 2 - inset
        low, high = max(low, -half), min(high, half)
        if high <= low:
            return 0
        if not self.circular:
            return (high - low) * (self.width - 2 * inset)
        a, b = 2 * math.asin(low / half), 2 * math.asin(high / half)
        return half**2 / 2 * (b + math.sin(b) - a - math.sin(a))


def read_column(row: dict[str, str]) -> Column:
    t, fy, fc, L = (float(row[key]) for key in ("t_mm", "fy_MPa", "fc_MPa", "L_mm"))
    e_top, e_bottom = (float(row[key] or 0) for key in ("e_top_mm", "e_bottom_mm"))
    circular = row["shape"] == "circular"
    depth, width = (float(row["D_mm" if circular else key]) for key in ("H_mm", "B_mm"))
    if e_top == e_bottom == 0 and width < depth:
        depth, width = width, depth
    return Column(circular, depth, width, t, fy, fc, L, e_top, e_bottom)


def define_section(column: Column) -> None:
    core = column.depth - 2 * column.t
    # A circular tube confines its core with a hoop stress of 0.1 fy.
    pressure = 0.1 * column.fy * 2 * column.t / core if column.circular else 0
    fcc = column.fc + 4.1 * pressure
    Ec = 4700 * math.sqrt(column.fc)
    peak_strain = max(0.002 * (1 + 5 * (fcc / column.fc - 1)), 1.2 * fcc / Ec)
    ops.uniaxialMaterial("Steel02", STEEL, column.fy, 200e3, 0.003, 18, 0.925, 0.15)
    ops.uniaxialMaterial("Concrete04", CONCRETE, -fcc, -peak_strain, -0.1, Ec)

    ops.section("Fiber", 1)
    levels = [core * (i / CORE_STRIPS - 0.5) for i in range(CORE_STRIPS + 1)]
    for low, high in pairwise([-column.depth / 2, *levels, column.depth / 2]):
        concrete = column.area_between(low, high, column.t)
        ops.fiber((low + high) / 2, 0, column.area_between(low, high, 0) - concrete, STEEL)
        if concrete > 1e-9:
            ops.fiber((low + high) / 2, 0, concrete, CONCRETE)


def define_model(column: Column) -> None:
    """Upright, with a reference load of 1 kN."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    define_section(column)
    ops.geomTransf("Corotational", 1)
    ops.beamIntegration("Legendre", 1, 1, 3)
    for node in range(ELEMENTS + 1):
        bow = column.L / 1000 * math.sin(math.pi * node / ELEMENTS)
        ops.node(node, column.side * bow, column.L * node / ELEMENTS)
        if node > 0:
            ops.element("dispBeamColumn", node, node - 1, node, 1, 1)
    ops.fix(0, 1, 1, 0)
    ops.fix(ELEMENTS, 1, 0, 0)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(0, 0, 0, KN * column.e_bottom)
    ops.load(ELEMENTS, 0, -KN, -KN * column.e_top)


def find_peak(column: Column) -> float:
    """Shortens a stub, and pushes any other column sideways, until the load has fallen by 10 %."""
    if column.concentric and 8 * column.depth > column.L:
        node, freedom, growth, limit = ELEMENTS, 2, 1.0, column.L / 50
        step = -2e-4 * column.L
    else:
        node = ELEMENTS - 1 if column.e_top * column.e_bottom < 0 else ELEMENTS // 2
        freedom, growth, limit = 1, 1.08, column.L / 20
        step = column.side * (1e-6 if column.concentric else 1e-5) * column.L**2 / column.depth

    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("BandGeneral")
    ops.test("NormDispIncr", 1e-7, 20)
    ops.algorithm("Newton")
    ops.integrator("DisplacementControl", node, freedom, step)
    ops.analysis("Static")
    peak, shortest = 0.0, abs(step) / 100
    for _ in range(300):
        if ops.analyze(1) == 0:
            load = ops.getTime()
            peak = max(peak, load)
            if load < 0.9 * peak or abs(ops.nodeDisp(node, freedom)) > limit:
                break
            step *= growth
        else:
            step /= 2
            if abs(step) < shortest:
                break
        ops.integrator("DisplacementControl", node, freedom, step)
    return peak


def main() -> None:
    with Path(sys.argv[1]).open(encoding="utf-8", newline="") as file:
        columns = [read_column(row) for row in csv.DictReader(file)]
    ops.logFile(os.devnull, "-noEcho")
    start = time.process_time()
    peaks = []
    for column in columns:
        define_model(column)
        peaks.append(find_peak(column))
    seconds = time.process_time() - start
    print(json.dumps({"version": ops.version(), "seconds": seconds, "peaks": peaks}))


if __name__ == "__main__":
    main()
