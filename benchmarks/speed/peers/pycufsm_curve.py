"""A signature curve in pyCUFSM, for an open mid-line in uniform compression. Prints JSON."""

import json
import sys
import time

import numpy as np
from pycufsm.fsm import strip
from pycufsm.pre.cutwp import prop2


def main() -> None:
    case = json.loads(sys.argv[1])
    E, lengths = case["E"], np.array(case["half_wavelengths"])
    nodes = np.array([[i, x, y, 1, 1, 1, 1, 1.0] for i, (x, y) in enumerate(case["line"])])
    strips = np.array([[i, i, i + 1, case["t"], 0] for i in range(len(nodes) - 1)])
    unconstrained = {"glob": [0], "dist": [0], "local": [0], "other": [0]}
    start = time.process_time()
    curve = strip(
        np.array([[0, E, E, 0.3, 0.3, E / 2.6]]),
        nodes,
        strips,
        lengths,
        np.array([]),
        np.array([]),
        unconstrained | {"o_space": 1, "couple": 1, "orth": 2, "norm": 0},
        "S-S",
        np.ones((len(lengths), 1)),
        1,
        prop2(nodes[:, 1:3], strips[:, 1:4]),
    )[0]
    print(json.dumps({"seconds": time.process_time() - start, "stresses": curve.tolist()}))


if __name__ == "__main__":
    main()
