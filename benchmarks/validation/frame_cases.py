"""Frames as the checks need them: from a case file or as one member, and with their path."""

import json
import tomllib
from typing import Any

from benchmarks.harness import ROOT, Bench, Case, read_table, write_case

Summary = dict[str, Any]
Curve = list[dict[str, float]]


def case_file(name: str, **changes: object) -> dict[str, Any]:
    """An example or a case of the tests, with some of its keys replaced."""
    paths = [ROOT / folder / f"{name}.toml" for folder in ("examples", "tests/api/frames")]
    text = next(path for path in paths if path.exists()).read_text(encoding="utf-8")
    return {**tomllib.loads(text), **changes}


def one_member(L: float, holds: tuple[str, ...], **keys: object) -> Case:
    """From A to B along x. `holds` are those of A and, if there is a second, of B."""
    return {
        "kind": "frame",
        "joints": [{"name": "A", "x": 0, "y": 0}, {"name": "B", "x": L, "y": 0}],
        "members": [{"from": "A", "to": "B"}],
        "supports": [{"joint": j, "hold": hold} for j, hold in zip("AB", holds, strict=False)],
        **keys,
    }


def trace(bench: Bench, case: Case) -> tuple[Summary, Curve]:
    """The summary and the steps of a case, whatever its status."""
    folder = bench.folder()
    path = write_case(folder / "case.toml", case)
    summary: Summary = json.loads(bench.call("run", path, "-o", folder, "--json"))
    rows = read_table(folder / "curve.csv") if (folder / "curve.csv").exists() else []
    return summary, [{key: float(value) for key, value in row.items()} for row in rows]
