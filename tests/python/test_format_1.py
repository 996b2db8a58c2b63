"""The promises of format version 1. The files in format-1/ are never rewritten; names.txt grows."""

import inspect
import json
import re
import shutil
from pathlib import Path

import h5py
import pytest
from program import ROOT, call, output_of
from pytest import approx

import stanchion

STORED = Path(__file__).parent / "format-1"


def first_column(text, heading):
    return re.findall(r"^  ([\w-]+)", text.split(heading)[1], re.MULTILINE)


def names_in_schema(prefix, table):
    for name, rule in table["properties"].items():
        yield f"{prefix}{name}"
        yield from (f"{prefix}{name}={choice}" for choice in rule.get("enum", []))
        if "properties" in rule.get("items", {}):
            yield from names_in_schema(f"{prefix}{name}.", rule["items"])


def public_names():
    """Lists of names, by what they belong to."""
    names = {}
    for command in first_column(output_of("--help"), "Subcommands:"):
        names[f"command {command}"] = re.findall(r"[ ,](--?[a-z-]+)", output_of(command, "--help"))
    for rule in json.loads(output_of("describe", "--schema"))["allOf"]:
        kind = rule["if"]["properties"]["kind"]["const"]
        names[f"parameters {kind}"] = list(names_in_schema("", rule["then"]))
        names[f"results {kind}"] = first_column(output_of("describe", kind), "\nResults\n")
    for name in stanchion.__all__:
        thing = getattr(stanchion, name)
        inside = dir(thing) if inspect.isclass(thing) else inspect.signature(thing).parameters
        names[f"python {name}"] = [n for n in inside if n[0] != "_" and n not in dir(Exception)]
    header = re.sub(r"//.*", "", (ROOT / "api/stanchion.hpp").read_text())
    names["c++ types"] = re.findall(r"(?:struct|enum class) (\w+)", header)
    names["c++ functions"] = re.findall(r"^\S+ (\w+)\(", header, re.MULTILINE)
    names["c++ members"] = re.findall(r"^  \S.*? (\w+)(?: = .*)?;", header, re.MULTILINE)
    return names


def test_no_public_name_is_gone():
    now = public_names()
    for line in (STORED / "names.txt").read_text().splitlines():
        owner, _, names = line.partition(":")
        assert set(names.split()) - set(now[owner]) == set(), owner


def layout_of(folder):
    """The names by which a script reads results."""
    names = {file.name for file in folder.iterdir()}
    names |= set(json.loads((folder / "summary.json").read_text()))
    for table in folder.glob("*.csv"):
        names |= set(table.read_text().splitlines()[0].split(","))
    with h5py.File(folder / "results.h5") as file:
        file.visit(names.add)
        return names | {f"attribute {name}" for name in file.attrs}


@pytest.mark.parametrize(
    ("command", "stored"),
    [("run cantilever.toml", "run"), ("batch steel.toml steels.csv", "batch")],
)
def test_old_cases_give_all_that_they_gave(command, stored, tmp_path):
    output_of(*command.split(), "-o", tmp_path, cwd=STORED)
    assert layout_of(STORED / stored) - layout_of(tmp_path) == set()


def test_old_results_load():
    run = stanchion.load(STORED / "run")
    tip = 1000 * 2000**3 / (3 * 200e3 * 50 * 100**3 / 12)  # P L³ / 3 E I
    assert run["max_displacement_mm"] == approx(tip)
    assert run.fields(0)["displacement"].min() == approx(-tip)
    batch = stanchion.load(STORED / "batch")
    assert batch["status"].tolist() == ["ok", "ok"]
    assert batch.curve(1)["stress_MPa"].max() == approx(50 * 6.894757)


def test_an_old_unfinished_study_goes_on(here):
    shutil.copytree(STORED / "unfinished", "out")
    done = call("sweep", STORED / "steel.toml", "-o", "out")
    assert "2 of 4 cases are done already" in done.stderr
    assert stanchion.load("out")["stress_at_peak_MPa"] == approx([235, 275, 355, 460])
