"""Three keyword decks and an exported push-out, against CalculiX."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from timing import Run, ahead_of_peer, cost_table, execute, in_turn, run_file, time_split

from benchmarks import decks
from benchmarks.calculix import Printed
from benchmarks.harness import ROOT, Bench, Check, RunError, Section, near, read_table

OURS, PEER = "Stanchion", "CalculiX"


def run_calculix(bench: Bench, deck: Path) -> Run:
    """Its output is what it printed to its .dat file."""
    run = execute(bench, ["ccx", deck.stem], 1, deck.parent)
    if "*ERROR" in run.output:
        raise RunError("CalculiX stopped: " + run.output.partition("*ERROR")[2][:200])
    return replace(run, output=deck.with_suffix(".dat").read_text(errors="replace"))


class Race:
    """Runs both programs in turn, each on its own dialect of one model."""

    def __init__(self, bench: Bench, ours: Path, peers: Path | None = None) -> None:
        self.bench = bench
        self.results = ours.parent / "results"
        jobs = {
            OURS: lambda: run_file(bench, ours),
            PEER: lambda: run_calculix(bench, peers or ours),
        }
        self.runs = in_turn(bench, jobs)
        self.printed = Printed(finished=True, text=self.runs[PEER][0].output)

    def same_force(self, nodes: str, axis: int, tolerance: float) -> Check:
        curve = read_table(self.results / "curve.csv")
        ours = max(abs(float(row[f"{nodes}.RF{axis + 1}"])) for row in curve)
        peers = max(abs(rows[0][axis]) for _, rows in self.printed.blocks("total force", nodes))
        return near("Highest force", ours / 1e3, peers / 1e3, tolerance, "kN")

    def section(self, title: str, answers: list[Check], target: float) -> Section:
        return Section(
            f"{title}, against CalculiX",
            [*answers, *ahead_of_peer(self.runs, OURS, PEER, target)],
            [cost_table(self.runs), time_split(self.bench, self.runs[OURS])],
        )


def channel_buckling(bench: Bench) -> Iterator[Section]:
    race = Race(bench, bench.saved(decks.channel_buckling()))
    ours = race.runs[OURS][0].answer["buckling_factors"]
    pairs = zip(ours, race.printed.buckling_factors(), strict=True)
    answers = [near(f"Mode {i + 1}", a, b, 0.02) for i, (a, b) in enumerate(pairs)]
    yield race.section("Buckling of a channel", answers, 5)


def plate_collapse(bench: Bench) -> Iterator[Section]:
    race = Race(bench, bench.saved(decks.plate_collapse()))
    yield race.section("Collapse of a plate", [race.same_force("HEAD", 0, 0.03)], 10)


def block_punch(bench: Bench) -> Iterator[Section]:
    race = Race(bench, bench.saved(decks.block_punch()))
    # CalculiX's C3D8 locks in plastic flow, which costs it 5 % on this mesh.
    yield race.section("Punch on a block", [race.same_force("HEAD", 2, 0.06)], 4)


def exported_pushout(bench: Bench) -> Iterator[Section]:
    """Specimen SP1 on the default mesh."""

    def exported(dialect: str) -> Path:
        deck = bench.folder() / "model.inp"
        slip = f"--set=slip_limit={bench.options.slip}"
        case = ROOT / "examples" / "pushout.toml"
        bench.call("export", case, "-o", deck, "--for", dialect, "--set=mesh_size=4", slip)
        return deck

    race = Race(bench, exported("abaqus"), exported("calculix"))
    title = f"Exported push-out to a slip of {bench.options.slip:g} mm"
    yield race.section(title, [race.same_force("PUSHED", 0, 0.05)], 5)
