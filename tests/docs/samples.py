"""The code blocks of the README and the docs."""

import re
from dataclasses import dataclass

from support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@dataclass
class Sample:
    place: str
    code: str
    output: str  # the block of text that follows the code at once


def samples(language):
    for page in PAGES:
        text = page.read_text()
        for found in re.finditer(rf"^```{language}\n(.*?)^```\n(?:\n?```text\n(.*?)^```)?", text, re.S | re.M):
            yield Sample(f"{page.name}:{text.count(chr(10), 0, found.start()) + 1}", found[1], found[2] or "")


def as_pattern(shown):
    """Three dots stand for any text."""
    return "(?s)\\A" + ".*".join(map(re.escape, shown.split("..."))) + "\\Z"
