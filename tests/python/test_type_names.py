"""Two types of one name compile, in layers that do not meet, and then corrupt memory."""

import re
from collections import defaultdict

from program import ROOT

LAYERS = [
    "core",
    "materials",
    "design",
    "meshing",
    "elements",
    "solver",
    "specimens",
    "io",
    "studies",
    "api",
]


def linked_types(text):
    """The full names of the types that are not private to their file."""
    spaces = []
    for line in text.splitlines():
        if opened := re.match(r"namespace ?([\w:]*) ?\{", line):
            spaces.append(opened[1])
        elif line.startswith("}  // namespace"):
            spaces.pop()
        elif all(spaces) and (made := re.match(r"(?:struct|class|enum class) (\w+) .*\{", line)):
            yield "::".join([*spaces, made[1]])


def test_no_type_is_defined_twice():
    homes = defaultdict(list)
    for layer in LAYERS:
        for file in (ROOT / layer).rglob("*.[ch]pp"):
            for name in linked_types(file.read_text()):
                homes[name].append(file.name)
    assert homes["stanchion::Sample"] == ["roots.hpp"]
    assert {name: files for name, files in homes.items() if len(files) > 1} == {}
