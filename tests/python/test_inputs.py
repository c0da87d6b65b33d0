"""Paths, graphs, DataFrames, arrays and lists, each against a closed form."""

import bz2
import gzip
import io
import lzma
import shutil
import sys
from fractions import Fraction
from pathlib import Path

import networkx
import numpy
import pandas
import pytest
from truth import close

import netrel

ROWS = [(1, 2, 0.9), (2, 3, 0.8), (3, 1, 0.7)]
TRIANGLE_UP = 0.9 * 0.8 + 0.8 * 0.7 + 0.7 * 0.9 - 2 * 0.9 * 0.8 * 0.7
CSV = "from,to,up\n" + "".join(f"{u},{v},{up}\n" for u, v, up in ROWS)
FRAME = pandas.DataFrame(ROWS, columns=["from", "to", "availability"])
TWIN_PIPES = pandas.DataFrame({"from": "Spring", "to": "Town", "down": 0.1}, index=["P1", "P2"])


@pytest.mark.filterwarnings("error::netrel.Notice")
@pytest.mark.parametrize("links", [
    ROWS, numpy.array(ROWS), numpy.array(ROWS, dtype="float32"), FRAME, FRAME.convert_dtypes(), pandas.DataFrame(ROWS),
    FRAME.astype({"availability": "Float32"}),
    FRAME.astype({"from": "category"}), FRAME.set_index(["from", "to"]), FRAME.to_dict("list"), FRAME.to_dict("records"),
    FRAME.to_records(index=False), [(u, v, {"down": 1 - up}) for u, v, up in ROWS],
    networkx.Graph([(u, v, {"up": numpy.float64(up)}) for u, v, up in ROWS]),
], ids=lambda links: type(links).__name__)
def test_links_in_any_shape(links):
    assert netrel.reliability(links).reliability == close(TRIANGLE_UP)
    nodes = netrel.read(links).nodes
    assert nodes == [1, 2, 3] and set(map(type, nodes)) == {int}


def test_files_and_archives():
    Path("net").mkdir()
    Path("net/links.csv").write_text(CSV)
    files = [Path("net/links.csv"), io.StringIO(CSV), *(shutil.make_archive("net", kind, "net") for kind in ("zip", "gztar")), "links.xlsx"]
    FRAME.to_excel("links.xlsx", index=False)
    for ending, module in (("gz", gzip), ("xz", lzma), ("bz2", bz2)):
        files.append(Path(f"links.csv.{ending}"))
        files[-1].write_bytes(module.compress(CSV.encode()))
    for file in files:
        assert netrel.reliability(file).reliability == close(TRIANGLE_UP), file
    Path("cut.csv.gz").write_bytes(gzip.compress(CSV.encode())[:-9])
    with pytest.raises(netrel.InputError, match="cut.csv.gz.*compressed data cannot be read"):
        netrel.read("cut.csv.gz")


def test_tables_of_nodes_and_risks():
    nodes = pandas.DataFrame({"source": [True, False], "demand": [0, 5]}, index=["Spring", "Town"])
    risks = pandas.DataFrame({"risk": "Duct", "link": ["P1", "P2"], "down": Fraction(1, 5)})
    found = netrel.service(TWIN_PIPES, nodes=nodes, risks=risks)
    assert found.expected_unserved_demand == 5 * (Fraction(1, 5) + Fraction(4, 5) / 100)
    assert list(netrel.blame(TWIN_PIPES, nodes=nodes).links.index) == ["P1", "P2"]


@pytest.mark.filterwarnings("ignore:one section holds")
def test_a_table_of_devices():
    links = pandas.DataFrame({"id": [10, 11], "from": [0, 1], "to": [1, 2], "down": [0.1, 0.2]})
    breaker, fuse = {"link": 10, "node": 0, "kind": "breaker"}, {"link": 11, "node": 1, "kind": "fuse"}
    for devices, down in (([breaker], 1 - 0.9 * 0.8), ([breaker, fuse], 0.1)):
        assert netrel.service(links, sources=0, devices=pandas.DataFrame(devices)).nodes.unavailability[1] == close(down)


@pytest.mark.filterwarnings("ignore::netrel.Notice")
def test_a_graphs_attributes_and_keys():
    graph = networkx.MultiGraph()
    graph.add_nodes_from([((0, 0), {"source": True}), ((0, 1), {"demand": 5})])
    for key in ("north", "south"):
        graph.add_edge((0, 0), (0, 1), key=key, down=0.1, ducts=["bridge", key])
    found = netrel.blame(graph, risk_attribute="ducts", risk_down=0.2)
    assert found.expected_unserved_demand == close(5 * (0.2 + 0.8 * (1 - 0.9 * 0.8)**2))
    assert list(found.links.index) == ["north", "south"] and list(found.links.target) == [(0, 1)] * 2
    assert netrel.service(graph).nodes.loc[(0, 1), "unavailability"] == close(0.01)
    assert netrel.reliability(graph, terminals=[(0, 0), (0, 1)]).unreliability == close(0.01)


@pytest.mark.parametrize("name", ["a,b", 'say "no"', "# 1", "=1+1", "'=1", "to", "two\nlines", "Ærø 東京", "007", "NaN", "{.up}"])
def test_any_name_stays_whole(name):
    for links in (pandas.DataFrame({"from": [name, "x"], "to": ["x", "y"]}), networkx.path_graph([name, "x", "y"])):
        found = netrel.service(links, sources=[name], up=0.5).nodes
        assert found.availability.to_dict() == {name: 1, "x": 0.5, "y": 0.25}


def test_rows_without_labels_are_named_by_their_numbers():
    chain = pandas.DataFrame({"from": [0, 1], "to": [1, 2], "down": [0.1, 0.2]})
    found = netrel.blame(netrel.read(chain), sources=0, risks={"risk": ["flood"], "link": [1], "down": [0.5]})
    assert found.expected_unserved_demand == close(0.1 + 1 - 0.9 * 0.8 * 0.5) and list(found.links.index) == [0, 1]


def test_candidates_may_be_a_graph_too():
    path = networkx.path_graph(3)
    added = netrel.design_links(path, up=0.9, candidates=networkx.complement(path)).additions
    assert (added.source[0], added.target[0], added.reliability[0]) == (0, 2, close(0.972))


def test_a_gap_in_a_column_is_no_value():
    with pytest.raises(netrel.InputError, match=r"<links>, row 1 .*both ends"):
        netrel.read(pandas.DataFrame({"from": [1, 2], "to": [2, None]}))
    with pytest.raises(netrel.InputError, match="no probability"):
        netrel.reliability(pandas.DataFrame({"from": [1, 2], "to": [2, 3], "up": [0.5, None]}))


def test_a_network_is_a_copy_and_keeps_its_keywords():
    links = pandas.DataFrame({"from": ["a"], "to": ["b"]})
    net = netrel.read(links, mtbf="9 h", mttr="1 h")
    links.loc[0, "to"] = "c"
    assert (net.nodes, net.vertices, net.edges) == (["a", "b"], 2, 1)
    for keywords, down in (({}, 0.1), ({"mttr": "3 h"}, 0.25), ({"down": 0.5}, 0.5), ({}, 0.1)):
        assert netrel.reliability(net, **keywords).unreliability == close(down)
    assert netrel.polynomial(net).F == [1, 0]


def test_columns_can_be_renamed():
    links = pandas.DataFrame(ROWS, columns=["von", "nach", "geht"])
    assert netrel.reliability(links, ends=["von", "nach"], column={"geht": "up"}).reliability == close(TRIANGLE_UP)


def test_links_cross_without_a_python_loop():
    def calls_for(count):
        ends = numpy.column_stack([numpy.arange(count), numpy.arange(count) + 1])
        frame = pandas.DataFrame({"from": ends[:, 0].astype(str), "to": ends[:, 1].astype(str), "up": 0.5})
        events = []

        def trace(*_):
            events.append(0)
            return trace

        sys.settrace(trace)
        try:
            assert netrel.read(ends).edges == netrel.read(frame).edges == count
        finally:
            sys.settrace(None)
        return len(events)

    assert calls_for(100_000) < calls_for(10) + 2000


@pytest.mark.parametrize("links, cause", [
    (numpy.ones((4, 4)), "adjacency matrix"), (numpy.arange(4), "shape"), ([], "no rows"), (7, "must be a path"),
    ([(1, 2), (1, 2, 0.5)], "every row"), ([(1, "1"), (1, 2)], "differ only in their type"),
    ({"from": [1], "to": [2, 3]}, "differ in length"),
    (pandas.DataFrame({"p": [1], "q": [2]}), "`ends` names them"), ([(1, 2, 0.5), (2, 3, 7)], "row 1"),
    (networkx.Graph([(1, 2, {"oneway": True})]), "which end of a link is the first"), (networkx.MultiGraph([(1, 2)]).edges, "graph itself"),
    (networkx.Graph([(1, 2, {"up": "high"})]), '"source": "1", "target": "2"'),
])
def test_bad_input_is_refused_with_its_cause(links, cause):
    with pytest.raises(ValueError, match=cause):
        netrel.read(links)
