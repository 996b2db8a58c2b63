"""Calls the program that CMake built."""

import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
PROGRAM = Path(os.environ["STANCHION_PROGRAM"]).absolute()
# For a shell, in which the program has its usual name.
ON_PATH = {**os.environ, "PATH": f"{PROGRAM.parent}:{os.environ['PATH']}"}


def call(*arguments, **options):
    command = [PROGRAM, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", **options)


def output_of(*arguments, **options):
    done = call(*arguments, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def refusal_of(*arguments, **options):
    done = call(*arguments, **options)
    assert done.returncode == 2, done.stderr
    return done.stderr
