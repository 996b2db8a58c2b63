"""A 20-storey steel frame pushed past its peak, against OpenSeesPy."""

import json
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field
from itertools import product

from timing import Run, ahead_of_peer, cost_table, in_turn, run_file, run_peer, time_split

from benchmarks.harness import Bench, Case, Section, near, write_case

STOREYS = 20
STOREY_HEIGHT = 3500
SPAN = 6000
BAYS = 3
FIBRES = 4  # Cells across the depth, which gives about the peer's 60 fibres.
TOLERANCE = 0.02
OURS, PEER = "Stanchion", "OpenSeesPy"


@dataclass(frozen=True)
class Frame:
    """All that either program is told, in N and mm. z is up, and a joint is known by its index."""

    joints: list[tuple[float, float, float]]
    columns: list[tuple[int, int]]
    beams: list[tuple[int, int]]
    bases: list[int]
    loaded: list[int]
    roof: int
    column: dict[str, float] = field(default_factory=lambda: {"H": 400, "B": 400, "t": 20})
    beam: dict[str, float] = field(default_factory=lambda: {"H": 450, "B": 190, "tf": 15, "tw": 9})
    E: float = 200e3
    fy: float = 355
    hardening: float = 0.01
    gravity: tuple[float, float, float] = (0, 0, -100e3)
    lateral: tuple[float, float, float] = (1e3, 1e3 / 3, 0)
    sway: float = 2100
    steps: int = 100

    @property
    def members(self) -> int:
        return len(self.columns) + len(self.beams)


def make_frame(bays: int) -> Frame:
    grid = product(range(STOREYS + 1), range(bays + 1), range(bays + 1))
    index = {place: n for n, place in enumerate(grid)}
    return Frame(
        joints=[(SPAN * i, SPAN * j, STOREY_HEIGHT * level) for level, j, i in index],
        columns=[(index[level - 1, j, i], n) for (level, j, i), n in index.items() if level > 0],
        beams=[
            (n, index[neighbour])
            for (level, j, i), n in index.items()
            for neighbour in [(level, j + 1, i), (level, j, i + 1)]
            if level > 0 and neighbour in index
        ],
        bases=[n for place, n in index.items() if place[0] == 0],
        loaded=[n for place, n in index.items() if place[0] > 0],
        roof=index[STOREYS, 0, 0],
    )


def case_of(frame: Frame) -> Case:
    def members(section: str, pairs: list[tuple[int, int]]) -> list[Case]:
        return [{"from": f"J{a}", "to": f"J{b}", "section": section} for a, b in pairs]

    def loads(force: tuple[float, float, float], held: bool) -> list[Case]:
        parts = {f"F{axis}": part for axis, part in zip("xyz", force, strict=True) if part}
        return [{"joint": f"J{n}", "held": held, **parts} for n in frame.loaded]

    return {
        "kind": "frame",
        "analysis": "collapse",
        "vertical": "z",
        "shear_deformation": False,
        "elements": 1,
        "fibres": FIBRES,
        "control": "displacement",
        "watch": f"J{frame.roof} x",
        "final_displacement": frame.sway,
        "steps": frame.steps,
        "materials": [
            {"name": "steel", "E": frame.E, "fy": frame.fy, "hardening": frame.hardening}
        ],
        "sections": [
            {"name": "column", "shape": "box", **frame.column},
            {"name": "beam", "shape": "I", **frame.beam},
        ],
        "joints": [
            {"name": f"J{n}", "x": x, "y": y, "z": z} for n, (x, y, z) in enumerate(frame.joints)
        ],
        "members": members("column", frame.columns) + members("beam", frame.beams),
        "supports": [{"joint": f"J{n}", "hold": "fixed"} for n in frame.bases],
        "loads": loads(frame.gravity, held=True) + loads(frame.lateral, held=False),
    }


def push_ours(bench: Bench, frame: Frame) -> Run:
    return run_file(bench, write_case(bench.folder() / "frame.toml", case_of(frame)))


def push_peer(bench: Bench, frame: Frame) -> Run:
    path = bench.folder() / "frame.json"
    path.write_text(json.dumps(asdict(frame)), encoding="utf-8")
    return run_peer(bench, "opensees_frame.py", path)


def against_peer(bench: Bench) -> Iterator[Section]:
    frame = make_frame(BAYS)
    jobs = {OURS: lambda: push_ours(bench, frame), PEER: lambda: push_peer(bench, frame)}
    runs = in_turn(bench, jobs)
    ours, peer = runs[OURS][0].answer, runs[PEER][0].answer
    factors = peer["load_factors"]
    yield Section(
        f"Frame of {frame.members} members, against OpenSeesPy {peer['version']}",
        [
            near("Peak load factor", ours.get("peak_load_factor", 0), max(factors), TOLERANCE),
            *ahead_of_peer(runs, OURS, PEER, 10),
        ],
        [
            cost_table(runs),
            time_split(bench, runs[OURS]),
            f"Final load factors: {ours['last_load_factor']:.4g} and {factors[-1]:.4g}. "
            "They are not compared: past the peak our unbraced beams can buckle sideways, and the "
            "peer's single element cannot.",
        ],
    )
