"""Each command is a function that gives what the program gives."""

import inspect
import json
import re
from pathlib import Path

import pandas
import pytest
from support import run

import netrel

ISLAND, TOWN = "examples/networks/island.gml", "examples/networks/town.inp"
VALLEY = {"nodes": "examples/networks/valley/nodes.csv", "risks": "examples/networks/valley/risks.csv"}
FEEDER = {name: f"examples/networks/feeder/{name}.csv" for name in ("nodes", "devices", "rates")}
PIPES, LINES = "examples/networks/valley/pipes.csv", "examples/networks/feeder/lines.csv"
CASES = [
    ("service", [PIPES], {**VALLEY, "frequency": True, "cuts": "Harbour"}),
    ("service", [LINES], {**FEEDER, "frequency": True}),
    ("service", [TOWN], {"down": 0.01, "estimate": True, "seed": 3}),
    ("blame", [PIPES], {**VALLEY, "number": "rational"}),
    ("shortfall", ["examples/networks/power/lines.csv"],
     {"nodes": "examples/networks/power/buses.csv", "units": "examples/networks/power/units.csv", "tolerance": 0.01}),
    ("sections", [LINES], {name: FEEDER[name] for name in ("nodes", "devices")}),
    ("pairs", [ISLAND], {}),
    ("reliability", [ISLAND], {"terminals": ["Westhaven", "Eastport"], "number": 30}),
    ("enclose", [ISLAND], {"tolerance": 1e-3}),
    ("estimate", [ISLAND], {"down": 0.1, "seed": 1}),
    ("bounds", [ISLAND], {"down": 0.01}),
    ("polynomial", [ISLAND], {"form": ["N", "H"]}),
    ("importance", [ISLAND], {"node_up": 0.99}),
    ("cuts", [ISLAND], {"max_size": 3, "measures": True}),
    ("lifetime", [ISLAND], {"weibull": [2, 10], "mission_time": 3}),
    ("signature", [LINES], {"type_attribute": "type"}),
    ("growth", [ISLAND], {}),
    ("design_topology", [], {"vertices": 12, "down": 0.01, "target": 0.9999}),
    ("design_circulant", [], {"vertices": 9, "degree": 4}),
    ("design_links", [ISLAND], {"candidates": "examples/networks/island_candidates.csv", "count": 2}),
    ("design_devices", [LINES], {**FEEDER, "automate": "1 min"}),
    ("design_availability", [ISLAND], {"target": 0.999}),
    ("design_compare", [ISLAND, ISLAND], {}),
    ("percolation", [ISLAND], {"up": 0.8}),
    ("threshold", [], {"poisson": 3}),
    ("complete", [], {"vertices": 8, "up": "1/2", "table": True}),
    ("ensemble", [], {"vertices": 6, "edges": 9, "down": 0.1}),
    ("inspect", [TOWN], {}),
]


def printed(command, arguments, keywords, *more):
    flags = [word for name, value in keywords.items() for word in (
        "--" + name.replace("_", "-"), *([] if value is True else [",".join(map(str, value)) if isinstance(value, list) else value]))]
    done = run(*command.split("_"), *arguments, *flags, *more)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_every_command_of_the_program_is_a_function_and_is_tried_here():
    def listed(*words):
        return set(re.findall(r"^  ([a-z]+)  ", run(*words, "--help").stdout, re.M))

    commands = listed() - {"design"} | {"design_" + name for name in listed("design")}
    assert commands == {case[0] for case in CASES} | {"paths", "report", "generate", "convert"}
    assert commands <= set(netrel.__all__)


@pytest.mark.parametrize("command, arguments, keywords", CASES, ids=[case[0] for case in CASES])
@pytest.mark.filterwarnings("ignore::netrel.Notice")
def test_the_result_is_the_programs(command, arguments, keywords):
    expected = json.loads(printed(command, arguments, keywords, "--json"))
    found = getattr(netrel, command)(*arguments, **keywords)
    assert {**found.to_dict(), "notices": len(found.notices)} == {**expected, "notices": len(expected.get("notices", []))}
    for key in expected.keys() - {"notices"}:
        value = getattr(found, key)
        if isinstance(value, pandas.DataFrame) and expected[key]:
            assert [value.index.name] * ("id" in expected[key][0]) + list(value) == sorted(expected[key][0], key=lambda name: name != "id")
            assert len(value) == len(expected[key])
        elif isinstance(expected[key], (float, int, type(None))):
            assert repr(value) == repr(expected[key])


def test_lists_of_cuts_and_paths_are_tables_of_the_users_nodes():
    bridge = [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)]

    def as_sets(table):
        return {frozenset((link["source"], link["target"]) for link in links) for links in table.links}

    assert as_sets(netrel.cuts(bridge, terminals=[0, 3], list=True, max_size=2).cuts) == {frozenset(bridge[:2]), frozenset(bridge[3:])}
    assert as_sets(netrel.paths(bridge, from_=0, to=3, max_size=2).paths) == {frozenset(bridge[::3]), frozenset(bridge[1::3])}


@pytest.mark.filterwarnings("ignore::netrel.Notice")
def test_the_writers_give_the_programs_text():
    assert netrel.convert(ISLAND, to="graphml") == printed("convert", [ISLAND], {"to": "graphml"})
    assert netrel.convert(netrel.generate("grid", 3, 4), to="graph6") == printed("generate", ["grid", 3, 4], {"to": "graph6"})
    assert netrel.service(PIPES, **VALLEY).to_geojson() == printed("service", [PIPES], {**VALLEY, "geojson": True})
    assert netrel.report(PIPES, "page.html", **VALLEY) is None
    assert Path("page.html").read_text() == netrel.report(PIPES, **VALLEY)
    pages = netrel.report(PIPES, **VALLEY), printed("report", [PIPES], VALLEY)
    assert len({re.sub("<code>.*?</code>", "", page) for page in pages}) == 1  # each spells commands and options in its own way


def test_a_design_is_a_network():
    found = netrel.design_topology(vertices=12, down=0.01, target=0.9999)
    assert found.design.nodes == list(range(12)) and found.design.edges == found.edges
    assert netrel.reliability(found.design, down=0.01).reliability >= max(0.9999, found.reliability_lower * (1 - 1e-15))


def test_functions_have_signatures_and_docstrings():
    for name in ("read", *(case[0] for case in CASES)):
        function = getattr(netrel, name)
        assert all(f"\n{keyword}\n" in function.__doc__ for keyword in inspect.signature(function).parameters)
        assert not re.search(r"\{|--\w", function.__doc__)
