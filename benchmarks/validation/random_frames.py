"""Seeded random building frames, plane and in space, must all be followed to collapse."""

from collections.abc import Iterator
from itertools import accumulate, product
from random import Random

from frame_cases import trace

from benchmarks.harness import Bench, Case, Section, all_ok

Record = dict[str, object]


def steel(rng: Random) -> Record:
    law: Record = rng.choice([{}, {"plateau": 10, "hardening": 0.02}, {"law": "stainless"}])
    return {"name": "steel", "fy": rng.choice([235, 355, 460]), **law}


def i_section(rng: Random, H: float, B: float) -> Record:
    pattern = rng.choice(["none", "rolled", "welded"])
    return {"shape": "I", "H": H, "B": B, "tf": B / 14, "tw": H / 35, "residual_stress": pattern}


def column_section(rng: Random) -> Record:
    H = rng.uniform(180, 400)
    bars = [{"x": x * H, "y": y * H, "d": H / 15} for x, y in product((-0.35, 0.35), repeat=2)]
    reinforced = {"material": "concrete", "bars": bars, "bar_material": "steel"}
    shapes: list[Record] = [
        i_section(rng, H, H),
        i_section(rng, H, H) | {"angle": 90},
        {"shape": "box", "H": H, "B": H, "t": H / 25},
        {"shape": "filled-tube", "D": H, "t": H / 40, "fc": rng.uniform(25, 80)},
        {"shape": "rectangle", "H": H, "B": H, **reinforced},
    ]
    return {"name": "column", "material": "steel", **rng.choice(shapes)}


def random_frame(rng: Random) -> Case:
    space = rng.random() < 0.2
    xs = [0, *accumulate(rng.uniform(4e3, 9e3) for _ in range(1 if space else rng.randint(1, 3)))]
    ys = [0, *accumulate(rng.uniform(3e3, 5e3) for _ in range(rng.randint(1, 2 if space else 4)))]
    zs = [0, rng.uniform(4e3, 7e3)] if space else [0]
    connection = rng.choice(["rigid", "rigid", "cleat", "pinned"])
    base = "fixed" if connection == "pinned" else rng.choice(["fixed", "pinned"])
    held = rng.random() < 0.3 and connection != "pinned"  # So that the frame can carry it.
    q, P, wind = rng.uniform(2, 8 if held else 30), rng.uniform(0, 30 if held else 600), 2e4

    def name(i: int, j: int, k: int) -> str:
        return f"{i}.{j}.{k}"

    joints, members, supports, loads = (
        list[Record](),
        list[Record](),
        list[Record](),
        list[Record](),
    )
    for (i, x), (j, y), (k, z) in product(enumerate(xs), enumerate(ys), enumerate(zs)):
        here = name(i, j, k)
        joints.append({"name": here, "x": x, "y": y, "z": z})
        if j == 0:
            supports.append({"joint": here, "hold": base})
            continue
        members.append({"from": name(i, j - 1, k), "to": here, "section": "column"})
        loads.append({"joint": here, "Fy": -1e3 * P, "held": held})
        if i == 0:
            loads.append({"joint": here, "Fx": wind * rng.random()})
        for other in [name(i - 1, j, k)] * (i > 0) + [name(i, j, k - 1)] * (k > 0):
            ends = {"start": connection, "end": connection}
            members.append({"from": other, "to": here, "section": "beam", **ends})
            loads.append({"member": f"{other}-{here}", "qy": -q, "held": held})
    depth = rng.uniform(300, 550)
    return {
        "kind": "frame",
        "sway": rng.choice([0, 0.0025, 0.005]),
        "second_order": rng.random() < 0.85,
        "materials": [steel(rng), {"name": "concrete", "fc": rng.uniform(25, 60)}],
        "sections": [
            column_section(rng),
            {"name": "beam", "material": "steel", **i_section(rng, depth, depth / 2)},
        ],
        "springs": [{"name": "cleat", "k_rotation": 3e10, "Mu": 1.4e8, "exponent": 1}],
        "joints": joints,
        "members": members,
        "supports": supports,
        "loads": loads,
    }


def check(bench: Bench) -> Iterator[Section]:
    rows, details = [], []
    for number in range(0, bench.options.frames, bench.options.every):
        summary, _ = trace(bench, random_frame(Random(f"{bench.options.seed} {number}")))
        rows.append({"id": str(number), "status": summary["status"]})
        if summary["status"] != "ok":
            details.append(f"Frame {number}: {summary['message']}")
    yield Section("Random frames", [all_ok("Followed to collapse", rows)], details)
