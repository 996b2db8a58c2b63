"""Calls the solver, which is a program of its own.

So a crash cannot take a notebook's kernel with it, Ctrl-C ends any analysis at once, other Python
threads keep running, and one build serves every version of Python.
"""

import json
import os
import re
import shutil
import subprocess
from collections.abc import Sequence
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

from ._errors import InputError, StanchionError

BAD_INPUT = 2
# The user wrote no such file or option, so these places would only mislead.
HIDDEN_PLACES = re.compile(r"(?<![\w/])(python-case\.toml(:\d+)?|--set): ")


class Printed(NamedTuple):
    results: str
    messages: str


def is_compiled(path: Path) -> bool:
    """A self-contained wheel also has a script of the program's name, which is slower to start."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(4) == b"\x7fELF"


@cache
def find_program() -> Path:
    """STANCHION_PROGRAM, or else the one that was installed with this package."""
    if chosen := os.environ.get("STANCHION_PROGRAM"):
        return Path(chosen).absolute()
    for distribution in metadata.distributions(name="stanchion"):
        for file in distribution.files or []:
            if file.name == "stanchion" and is_compiled(Path(file.locate())):
                return Path(file.locate()).resolve()
    if on_path := shutil.which("stanchion"):
        return Path(on_path).absolute()
    raise StanchionError("The program `stanchion` is missing. Name it in STANCHION_PROGRAM.")


def call(arguments: Sequence[str | Path], folder: Path | None = None) -> Printed:
    """What the program prints. An exception while it runs, such as Ctrl-C, kills it."""
    done = subprocess.run(
        [find_program(), *arguments],
        cwd=folder,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    if done.returncode == BAD_INPUT:
        message = json.loads(done.stdout)["message"] if done.stdout else done.stderr.strip()
        raise InputError(HIDDEN_PLACES.sub("", message).removeprefix("error: "))
    if done.returncode not in (0, 1) or not done.stdout:
        raise StanchionError(f"The solver ended with code {done.returncode}. {done.stderr[-500:]}")
    return Printed(done.stdout, done.stderr)
