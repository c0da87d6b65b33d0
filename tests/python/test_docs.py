"""Each page's Python samples run, one after another, and print what the page shows."""

import re
import warnings

import pytest
from samples import as_pattern, samples

PAGES = {}
for sample in samples("python"):
    PAGES.setdefault(sample.place.partition(":")[0], []).append(sample)


@pytest.mark.parametrize("page", PAGES)
def test_samples(page, capsys):
    names = {}
    for sample in PAGES[page]:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            exec(compile(sample.code, sample.place, "exec"), names)
        printed = capsys.readouterr().out
        assert re.search(as_pattern(sample.output), re.sub(r"(?m) +$", "", printed)), f"{sample.place} prints:\n{printed}"
