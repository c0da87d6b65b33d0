"""The code blocks of the README and the docs."""

import re
from dataclasses import dataclass

from support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


@dataclass
class Sample:
    place: str
    code: str
    output: str  # the block of text that follows the code at once
    folder: str  # where its page tells the reader to be


def samples(language):
    for page in PAGES:
        text = page.read_text()
        folder, = re.findall(r"<!-- in (\S+) -->", text) or ["."]
        for found in re.finditer(rf"^```{language}\n(.*?)^```\n(?:\n?```text\n(.*?)^```)?", text, re.S | re.M):
            yield Sample(f"{page.relative_to(ROOT)}:{text.count(chr(10), 0, found.start()) + 1}", found[1], found[2] or "", folder)


def as_pattern(shown):
    """Three dots stand for any text."""
    return "(?s)\\A" + ".*".join(map(re.escape, shown.split("..."))) + "\\Z"
