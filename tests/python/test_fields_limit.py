"""The fields of a long run keep within their room."""

import h5py
import numpy as np
import pytest
from program import ROOT

import stanchion

PLATE = ROOT / "examples/plate.toml"


def stored(folder):
    """The curve's row of each stored step, its displacements, and the size of all fields in MB."""
    with h5py.File(folder / "results.h5") as file:
        steps = [file["steps"][name] for name in sorted(file["steps"])]
        moved = {int(step.attrs["row"]): step["displacement"][()] for step in steps}
        return moved, sum(field.nbytes for step in steps for field in step.values()) / 1e6


@pytest.mark.parametrize("fraction", [0.5, 1e-6])
def test_steps_are_left_out_but_never_the_peak_or_the_last(tmp_path, fraction):
    whole = stanchion.run(PLATE, output=tmp_path / "whole", fields_limit=0)
    every, size = stored(tmp_path / "whole")
    load = list(whole.curve.values())[1]
    peak, last = np.argmax(load), len(load) - 1
    assert list(every) == list(range(last + 1)) and peak < last
    assert not any("left out" in note for note in whole["notes"])

    thinned = stanchion.run(PLATE, output=tmp_path / "thinned", fields_limit=fraction * size)
    kept, kept_size = stored(tmp_path / "thinned")
    assert list(kept) == sorted(kept) and {0, peak, last} <= kept.keys()
    assert kept_size <= (fraction + 3.001 / len(every)) * size
    assert all(np.array_equal(kept[row], every[row]) for row in kept)
    assert any(f"{len(every) - len(kept)} steps are left out" in note for note in thinned["notes"])


@pytest.mark.parametrize("limit", [-1, float("nan")])
def test_a_limit_that_is_no_size_is_refused(limit):
    with pytest.raises(stanchion.InputError, match="Give a size in MB"):
        stanchion.run(PLATE, fields_limit=limit)
