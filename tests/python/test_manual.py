"""The tutorials run as they are written, and the manual's links lead somewhere."""

import re
import subprocess

import pytest
from program import ON_PATH, ROOT

BLOCK = re.compile(r"^```(\w+)(?: file=(\S+))?\n(.*?)^```", re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("name", ["table", "cluster", "deck"])
def test_a_tutorial(name, here):
    """A block with `file=` is saved, `sh` is run, and `text` has lines of the output before it."""
    printed = ""
    for language, file, body in BLOCK.findall((ROOT / f"docs/tutorials/{name}.md").read_text()):
        if file:
            (here / file).write_text(body)
        elif language == "sh":
            printed = subprocess.check_output(["sh", "-ec", body], env=ON_PATH, encoding="utf-8")
        else:
            for line in body.splitlines():
                assert re.search(re.escape(line).replace(r"\.\.\.", ".*") + "\n", printed)
    assert printed


def test_links_lead_to_files_and_headings():
    def anchors(page):
        headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
        return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]

    broken = []
    for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]:
        prose = BLOCK.sub("", page.read_text())
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
            target = page.parent / file if file else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append(f"{page.name}: {file}#{anchor}")
    assert broken == []
