"""Two keyword decks against Code_Aster 18, which is optional."""

import argparse
import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from timing import PEERS, Run, ahead_of_peer, cost_table, execute, in_turn, run_file, time_split

from benchmarks import decks
from benchmarks.harness import Bench, Check, RunError, Section, near, percent, read_table

OURS, PEER = "Stanchion", "Code_Aster"
TARGET = 5
PROFILE = Path("share", "aster", "profile.sh")
SKIPPED = (
    "Skipped: make an environment with `micromamba create -p PREFIX -c conda-forge code-aster=18`, "
    "or the same with `conda`, and name it with `--aster PREFIX`."
)
# The peer's brick locks in plastic flow, as CalculiX's does. Both are 5 % above ours on this mesh.
FORCE_TOLERANCE = 0.06
# The shells differ, DKQ against our DKMQ, and the factors that pair up by as much as 1.9 %.
MODE_TOLERANCE = 0.03


def installation(text: str) -> Path:
    if not (Path(text) / PROFILE).is_file():
        raise argparse.ArgumentTypeError(f"{text} is not a conda environment with code-aster")
    return Path(text).resolve()


def data_lines(deck: str) -> dict[str, list[list[str]]]:
    """By keyword, and a set's by `NSET=NAME`. It reads only what benchmarks/decks.py writes."""
    found: dict[str, list[list[str]]] = defaultdict(list)
    for card in deck.split("*")[1:]:
        heading, *rows = (line.split(", ") for line in card.splitlines())
        found[heading[1] if heading[0] == "NSET" else heading[0]] += rows
    return found


def translate(deck: str) -> dict[str, Any]:
    """The model that peers/aster_deck.py is given. Nodes are numbered from 1, without gaps."""
    cards = data_lines(deck)
    groups = {
        key.removeprefix("NSET="): [int(node) for (node,) in rows]
        for key, rows in cards.items()
        if key.startswith("NSET=")
    }

    def group(target: str) -> str:
        if target in groups:
            return target
        groups[f"AT{target}"] = [int(target)]
        return f"AT{target}"

    def numbers(keyword: str) -> list[list[float]]:
        return [list(map(float, row)) for row in cards[keyword]]

    supports = [
        (group(target), "XYZ"[int(first) - 1 : int(last)], float(by[0]) if by else 0.0)
        for target, first, last, *by in cards["BOUNDARY"]
    ]
    forces = [
        (group(target), "XYZ"[int(axis) - 1], float(size)) for target, axis, size in cards["CLOAD"]
    ]
    model = {
        "nodes": [row[1:] for row in numbers("NODE")],
        "elements": [list(map(int, row[1:])) for row in cards["ELEMENT"]],
        "groups": groups,
        "supports": supports,
        "elastic": numbers("ELASTIC")[0],
    }
    if cards["BUCKLE"]:
        thickness, modes = numbers("SHELL SECTION")[0][0], int(cards["BUCKLE"][0][0])
        return model | {"forces": forces, "thickness": thickness, "modes": modes}
    increment, period, *_ = numbers("STATIC")[0]
    return model | {"plastic": numbers("PLASTIC"), "increments": round(period / increment)}


def run_aster(bench: Bench, model: dict[str, Any]) -> Run:
    """Only the time that it reports counts. Its log takes the output, so it answers in a file."""
    folder, prefix = bench.folder(), bench.options.aster
    (folder / "model.json").write_text(json.dumps(model), encoding="utf-8")
    activated = ["env", f"CONDA_PREFIX={prefix}", "bash", "-c", 'source "$0" && exec "$@"']
    script = [prefix / "bin" / "python3", PEERS / "aster_deck.py"]
    limits = ["--memory=6000", f"--tpmax={bench.options.timeout:.0f}", "--numthreads=1"]
    run = execute(bench, [*activated, prefix / PROFILE, *script, *limits], 1, folder)
    answer = folder / "answer.json"
    if not answer.exists():
        raise RunError("Code_Aster gave no answer: " + run.output[-300:])
    run = replace(run, output=answer.read_text(encoding="utf-8"))
    if "error" in run.answer:
        raise RunError("Code_Aster stopped: " + run.answer["error"][:300])
    return replace(run, cpu=run.answer["seconds"])


class Race:
    """Runs both programs in turn on one deck."""

    def __init__(self, bench: Bench, deck: str) -> None:
        self.bench = bench
        path, model = bench.saved(deck), translate(deck)
        self.results = path.parent / "results"
        jobs = {OURS: lambda: run_file(bench, path), PEER: lambda: run_aster(bench, model)}
        self.runs = in_turn(bench, jobs)
        self.ours, self.peer = (runs[0].answer for runs in self.runs.values())

    def section(self, title: str, answers: list[Check], *notes: str) -> Section:
        return Section(
            f"{title}, against Code_Aster {self.peer['version']}",
            [*answers, *ahead_of_peer(self.runs, OURS, PEER, TARGET)],
            [cost_table(self.runs), time_split(self.bench, self.runs[OURS]), *notes],
        )


def shared_modes(ours: list[float], peers: list[float]) -> Check:
    """Pairs the factors in order, leaving out of each list the one that fits worst."""
    worst = min(
        max(
            abs(a / b - 1)
            for a, b in zip(ours[:i] + ours[i + 1 :], peers[:j] + peers[j + 1 :], strict=True)
        )
        for i in range(len(ours))
        for j in range(len(peers))
    )
    name = f"Largest difference in {len(ours) - 1} of the {len(ours)} modes"
    return Check(name, f"under {100 * MODE_TOLERANCE:g} %", percent(worst), worst < MODE_TOLERANCE)


def channel_buckling(bench: Bench) -> Iterator[Section]:
    title = "Buckling of a channel"
    if bench.options.aster is None:
        yield Section(f"{title}, against Code_Aster", details=[SKIPPED])
        return
    race = Race(bench, decks.channel_buckling())
    ours, peers = race.ours["buckling_factors"], race.peer["buckling_factors"]
    if len(ours) != len(peers):
        raise RunError(f"we found {len(ours)} modes, and Code_Aster {len(peers)}")
    listed = [", ".join(f"{factor:.1f}" for factor in factors) for factors in (ours, peers)]
    yield race.section(
        title,
        [near("Lowest mode", ours[0], peers[0], MODE_TOLERANCE), shared_modes(ours, peers)],
        f"Our factors are {listed[0]}, and the peer's {listed[1]}. One of each is not compared. "
        "CalculiX agrees with all of ours, which `channel-buckling` checks.",
    )


def block_punch(bench: Bench) -> Iterator[Section]:
    title = "Punch on a block"
    if bench.options.aster is None:
        yield Section(f"{title}, against Code_Aster", details=[SKIPPED])
        return
    race = Race(bench, decks.block_punch())
    ours = abs(float(read_table(race.results / "curve.csv")[-1]["HEAD.RF3"]))
    force = near("Last force", ours / 1e3, race.peer["force"] / 1e3, FORCE_TOLERANCE, "kN")
    yield race.section(title, [force])
