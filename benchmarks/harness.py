"""What the benchmarks share: calling the program, tables of cases, and printing checks."""

import argparse
import csv
import json
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent

Row = dict[str, str]
Case = Mapping[str, object]


class RunError(Exception):
    """A program crashed, hung or refused its input, so there is nothing to judge."""


@dataclass(frozen=True)
class Check:
    name: str
    target: str
    result: str
    passed: bool


@dataclass
class Section:
    """A heading, its checks, and Markdown that is printed under them and judges nothing."""

    title: str
    checks: list[Check] = field(default_factory=list)
    details: list[str] = field(default_factory=list)


def percent(share: float) -> str:
    return f"{100 * share:.2f} %"


def near(name: str, value: float, target: float, tolerance: float, unit: str = "") -> Check:
    error = value / target - 1
    return Check(
        name,
        f"{target:g} {unit}".strip() + f" ± {100 * tolerance:g} %",
        f"{value:.5g} {unit}".strip() + f" ({100 * error:+.2f} %)",
        abs(error) <= tolerance,
    )


def all_ok(name: str, rows: Sequence[Row]) -> Check:
    bad = [row.get("id") or "?" for row in rows if row["status"] != "ok"]
    result = f"{len(rows) - len(bad)} of {len(rows)}"
    if bad:
        result += f"; not {', '.join(bad[:8])}{', ...' if len(bad) > 8 else ''}"
    return Check(name, "all `ok`", result, bool(rows) and not bad)


def markdown_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    lines = ["| " + " | ".join(map(str, cells)) + " |" for cells in [headings, *rows]]
    lines.insert(1, "|" + "---|" * len(headings))
    return "\n".join(lines)


def read_table(path: Path) -> list[Row]:
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def write_table(path: Path, rows: Sequence[Case]) -> Path:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(key for row in rows for key in row)))
        writer.writeheader()
        writer.writerows(rows)
    return path


def to_toml(value: object) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key} = {to_toml(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(to_toml, value)) + "]"
    return json.dumps(value)


def write_case(path: Path, case: Case) -> Path:
    lines = [f"{key} = {to_toml(value)}\n" for key, value in case.items()]
    path.write_text("".join(lines), encoding="utf-8")
    return path


def set_options(settings: Case) -> list[str]:
    return [f"--set={key}={value}" for key, value in settings.items()]


@dataclass(frozen=True)
class Bench:
    """What each part of a benchmark is given."""

    options: argparse.Namespace
    scratch: Path

    def folder(self) -> Path:
        return Path(tempfile.mkdtemp(dir=self.scratch))

    def sample(self, table: Path) -> list[Row]:
        return read_table(table)[:: self.options.every]

    def saved(self, deck: str) -> Path:
        path = self.folder() / "model.inp"
        path.write_text(deck, encoding="utf-8")
        return path

    def call(self, *arguments: str | Path) -> str:
        """The program's output. Exit code 1 is no error here: the results say what failed."""
        try:
            done = subprocess.run(
                [self.options.program, *arguments],
                capture_output=True,
                encoding="utf-8",
                timeout=self.options.timeout,
            )
        except subprocess.TimeoutExpired:
            raise RunError(f"no end after {self.options.timeout:g} s") from None
        if done.returncode not in (0, 1) or not done.stdout:
            raise RunError(f"exit code {done.returncode}: {done.stderr.strip()[-300:]}")
        return done.stdout

    def run(self, case: Case) -> dict[str, Any]:
        """The summary of one case, which must end ok."""
        folder = self.folder()
        path = write_case(folder / "case.toml", case)
        summary: dict[str, Any] = json.loads(self.call("run", path, "-o", folder, "--json"))
        if summary["status"] != "ok":
            raise RunError(f"{summary['status']}: {summary['message']}")
        return summary

    def batch(self, kind: str, rows: Sequence[Case], **settings: object) -> list[Row]:
        """The rows of results.csv, whatever their status."""
        folder = self.folder()
        table = write_table(folder / "table.csv", rows)
        self.call("batch", kind, table, "-o", folder, *set_options(settings))
        return read_table(folder / "results.csv")


Part = Callable[[Bench], Iterator[Section]]


def skipped(title: str, option: str) -> Section:
    return Section(title, details=[f"Skipped: give the table's path with `{option}`."])


def existing_file(text: str) -> Path:
    if not Path(text).is_file():
        raise argparse.ArgumentTypeError(f"there is no file {text}")
    return Path(text).resolve()


def count(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("it must be 1 or more")
    return int(text)


def common_options(name: str, purpose: str, parts: Mapping[str, Part]) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog=f"benchmarks/{name}/run", description=purpose)
    add = parser.add_argument
    add("--only", nargs="+", choices=parts, default=list(parts), help="the parts to run")
    add("--columns", type=existing_file, metavar="CSV", help="tests of filled-tube columns")
    add("--every", type=count, default=1, metavar="N", help="take every Nth row of a table")
    add("--timeout", type=float, default=900, metavar="S", help="for one call (%(default)s s)")
    add("--keep", type=Path, metavar="DIR", help="keep the inputs and results in this folder")
    add(
        "--program",
        type=existing_file,
        default=str(ROOT / "build" / "stanchion"),
        metavar="FILE",
        help="by default build/stanchion",
    )
    return parser


def sections_of(name: str, part: Part, bench: Bench) -> Iterator[Section]:
    try:
        yield from part(bench)
    except RunError as error:
        cause = " ".join(str(error).split())
        yield Section(name, [Check("The part runs", "to its end", cause, False)])


def print_section(section: Section) -> None:
    rows = [
        (c.name, c.target, c.result, "pass" if c.passed else "**FAIL**") for c in section.checks
    ]
    table = [markdown_table(("Check", "Target", "Result", "Verdict"), rows)] if rows else []
    print(f"## {section.title}", *table, *section.details, sep="\n\n", end="\n\n", flush=True)


def run_parts(parts: Mapping[str, Part], options: argparse.Namespace) -> int:
    """Prints the chosen parts. The exit code is 0 only if checks were made and all passed."""
    checks: list[Check] = []
    if options.every > 1:
        print(f"Tables are sampled: one row in {options.every}.\n")
    with tempfile.TemporaryDirectory() as temporary:
        for name in dict.fromkeys(options.only):
            scratch = (options.keep or Path(temporary)) / name
            scratch.mkdir(parents=True, exist_ok=True)
            for section in sections_of(name, parts[name], Bench(options, scratch)):
                print_section(section)
                checks += section.checks
    if not checks:
        print("Nothing was checked.", file=sys.stderr)
        return 2
    passed = sum(check.passed for check in checks)
    print(f"{passed} of {len(checks)} checks pass.")
    return 0 if passed == len(checks) else 1
