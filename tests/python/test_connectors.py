"""A connector's curve, carried from one kind to another."""

import json
import math
import os
import subprocess
from pathlib import Path

from pytest import approx

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"


def run(case, folder, *settings):
    options = [f"--set={setting}" for setting in settings]
    command = [os.environ["STANCHION_PROGRAM"], "run", case, "-o", folder, "--json", *options]
    return json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


def test_a_beam_takes_the_curve_of_a_push_out(tmp_path):
    bolt = run(EXAMPLES / "pushout.toml", tmp_path / "bolt", "slip_limit=1", "mesh_size=10")
    curve = f"connector_curve={tmp_path / 'bolt/curve.csv'}"
    beam = run(EXAMPLES / "composite-beam.toml", tmp_path / "beam", curve)
    assert beam["shear_connection"] == approx(13 * bolt["Qu_kN"] / 1957.8, rel=1e-3)
    assert beam["slip_at_peak_mm"] == approx(bolt["slip_at_peak_mm"], rel=0.01)


def test_a_frame_rests_on_a_stud(tmp_path):
    (tmp_path / "frame.toml").write_text("""
        kind = "frame"
        analysis = "second-order"
        materials = [{ E = 200e3 }]
        sections = [{ shape = "rectangle", H = 500, B = 500 }]
        springs = [{ name = "stud", connector = "headed-stud", fc = 60, d = 19, fu = 450 }]
        joints = [{ name = "A", x = 0, y = 0 }, { name = "B", x = 1000, y = 0 }]
        members = [{ from = "A", to = "B" }]
        supports = [
          { joint = "A", hold = "y" },
          { joint = "B", hold = "y" },
          { joint = "A", hold = "x", spring = "stud" },
        ]
        loads = [{ joint = "B", Fx = "80 kN" }]
        """)
    strength = 0.8 * 450 * math.pi * 19**2 / 4
    slip = -math.log(1 - (80e3 / strength) ** 2.5) / 0.71
    summary = run(tmp_path / "frame.toml", tmp_path / "out")
    assert summary["max_displacement_mm"] == approx(slip, rel=0.01)
