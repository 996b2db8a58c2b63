#!/usr/bin/env python3
"""Runs clang-tidy on the sources in build/compile_commands.json, and remembers those that pass.

A source is a whole folder, since the build compiles each as one file. A pass is filed under a hash
of the project files that it includes, its compiler flags, .clang-tidy and the tool's version. The
path of the checkout is left out of the hash, so a second clone starts warm.
"""

import argparse
import functools
import hashlib
import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TOOL = ["clang-tidy-14", "--quiet", "--extra-arg=-Wno-error"]
INCLUDE = re.compile(rb'^\s*#\s*include\s*"([^"]+)"', re.MULTILINE)
CACHE_HOME = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")


def compile_flags() -> dict[Path, str]:
    """Each source's command, without what differs between clones or presets."""
    flags = {}
    for entry in json.loads((ROOT / "build" / "compile_commands.json").read_text()):
        checkout = str(Path(entry["directory"]).parent)
        command = entry["command"].replace(checkout, "").replace(" -Werror", "")
        flags[Path(entry["file"]).resolve()] = command
    return flags


@functools.cache
def direct_includes(file: Path) -> list[Path]:
    """Found in the source tree, which the views under build/layers/ only link to."""
    names = [name.decode() for name in INCLUDE.findall(file.read_bytes())]
    candidates = [folder / name for name in names for folder in (file.parent, ROOT, ROOT / "tests")]
    return [path.resolve() for path in candidates if path.is_file()]


def with_includes(source: Path) -> list[Path]:
    found = [source]
    for file in found:
        found.extend(header for header in direct_includes(file) if header not in found)
    return found


def lies_under(source: Path, path: Path) -> bool:
    parts = (file for file in with_includes(source) if file.suffix == ".cpp")
    return any(part.is_relative_to(path.resolve()) for part in parts)


def fingerprint(source: Path, settings: str) -> str:
    digest = hashlib.sha256(settings.encode())
    for file in [ROOT / ".clang-tidy", *with_includes(source)]:
        digest.update(hashlib.sha256(file.read_bytes().replace(bytes(ROOT), b"")).digest())
    return digest.hexdigest()


def check(source: Path, stamp: Path) -> bool:
    command = [*TOOL, "-p", str(ROOT / "build"), str(source)]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    if result.returncode == 0:
        stamp.touch()
    else:
        print(re.sub(r"build/layers/\w+/", "", result.stdout) or result.stderr, flush=True)
    return result.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, default=[ROOT], help="folders to check")
    parser.add_argument("--cache", type=Path, default=CACHE_HOME / "stanchion" / "clang-tidy")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    arguments = parser.parse_args()

    arguments.cache.mkdir(parents=True, exist_ok=True)
    version = subprocess.check_output([TOOL[0], "--version"], text=True).splitlines()[0]
    stamps = {
        source: arguments.cache / fingerprint(source, " ".join([version, *TOOL, flags]))
        for source, flags in compile_flags().items()
        if any(lies_under(source, path) for path in arguments.paths)
    }
    if not stamps:
        parser.error("no source of the build lies under these paths")
    pending = {source: stamp for source, stamp in stamps.items() if not stamp.exists()}
    print(f"Checking {len(pending)} of {len(stamps)} sources; the rest passed before.", flush=True)
    with ThreadPoolExecutor(arguments.jobs) as pool:
        failures = list(pool.map(check, pending, pending.values())).count(False)
    if failures:
        print(f"Sources with findings: {failures}")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
