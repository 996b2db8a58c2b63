"""A space frame pushed sideways in OpenSeesPy: opensees_frame.py FRAME.json

The frame is a `Frame` of tall_frame.py. Prints JSON: each step's load factor, and the CPU seconds
of building and solving the model.
"""

import argparse
import json
import os
import time
from pathlib import Path
from typing import Any

import openseespy.opensees as ops

COLUMN, BEAM = 1, 2


def define_sections(frame: dict[str, Any]) -> None:
    """Sixty fibres each, one through a wall. The depth lies along the local y axis."""
    E = frame["E"]
    ops.uniaxialMaterial("Steel01", 1, frame["fy"], E, frame["hardening"])

    size, t = frame["column"]["H"], frame["column"]["t"]
    outer, inner = size / 2, size / 2 - t
    ops.section("Fiber", COLUMN, "-GJ", E / 2.6 * t * (size - t) ** 3)
    for low, high in (-outer, -inner), (inner, outer):
        ops.patch("rect", 1, 1, 16, low, -outer, high, outer)
        ops.patch("rect", 1, 14, 1, -inner, low, inner, high)

    H, B, tf, tw = (frame["beam"][key] for key in ("H", "B", "tf", "tw"))
    outer, inner = H / 2, H / 2 - tf
    ops.section("Fiber", BEAM, "-GJ", E / 2.6 * (2 * B * tf**3 + 2 * inner * tw**3) / 3)
    for low, high in (-outer, -inner), (inner, outer):
        ops.patch("rect", 1, 1, 20, low, -B / 2, high, B / 2)
    ops.patch("rect", 1, 20, 1, -inner, -tw / 2, inner, tw / 2)

    for section in COLUMN, BEAM:
        ops.beamIntegration("Lobatto", section, section, 5)


def define_model(frame: dict[str, Any]) -> None:
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    define_sections(frame)
    joints = frame["joints"]
    for tag, joint in enumerate(joints):
        ops.node(tag, *joint)
    for tag in frame["bases"]:
        ops.fix(tag, 1, 1, 1, 1, 1, 1)
    ops.geomTransf("Corotational", 1, 0, 1, 0)
    ops.geomTransf("Corotational", 2, 1, 0, 0)
    members = [(COLUMN, ends) for ends in frame["columns"]]
    members += [(BEAM, ends) for ends in frame["beams"]]
    for tag, (section, (a, b)) in enumerate(members):
        along_y = joints[a][1] != joints[b][1]
        ops.element("forceBeamColumn", tag, a, b, 2 if along_y else 1, section)


def load_joints(frame: dict[str, Any], pattern: int, force: list[float]) -> None:
    ops.timeSeries("Linear", pattern)
    ops.pattern("Plain", pattern, pattern)
    for tag in frame["loaded"]:
        ops.load(tag, *force, 0, 0, 0)


def push(frame: dict[str, Any], options: argparse.Namespace) -> list[float]:
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system(options.system)
    ops.test("NormUnbalance", options.tolerance, 100)
    ops.algorithm(*options.algorithm.split())
    load_joints(frame, 1, frame["gravity"])
    ops.integrator("LoadControl", 1)
    ops.analysis("Static")
    if ops.analyze(1) != 0:
        raise SystemExit("OpenSees did not carry the gravity load.")
    ops.loadConst("-time", 0)
    load_joints(frame, 2, frame["lateral"])
    ops.integrator("DisplacementControl", frame["roof"], 1, frame["sway"] / frame["steps"])
    factors = []
    for _ in range(frame["steps"]):
        if ops.analyze(1) != 0:
            raise SystemExit(f"OpenSees stopped at a load factor of {ops.getTime():g}.")
        factors.append(ops.getTime())
    return factors


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("frame", type=Path)
    # The defaults are the fastest found; docs/performance.md lists what was tried.
    parser.add_argument("--system", default="SparseSYM")
    parser.add_argument("--algorithm", default="Newton")
    parser.add_argument("--tolerance", type=float, default=1e6, help="on the unbalance, N and Nmm")
    options = parser.parse_args()
    frame = json.loads(options.frame.read_text(encoding="utf-8"))
    ops.logFile(os.devnull, "-noEcho")
    start = time.process_time()
    define_model(frame)
    factors = push(frame, options)
    seconds = time.process_time() - start
    print(json.dumps({"version": ops.version(), "seconds": seconds, "load_factors": factors}))


if __name__ == "__main__":
    main()
