"""What `plot` draws is the result's own figures."""

import io
import pickle

import networkx
import pytest
from matplotlib import pyplot
from truth import close

import netrel

VALLEY = "examples/networks/valley/"


@pytest.fixture(autouse=True)
def drawn_and_closed():
    yield
    for number in pyplot.get_fignums():
        pyplot.figure(number).savefig(io.BytesIO())
    pyplot.close("all")


def test_a_map_has_each_node_and_link_in_the_colour_of_its_figure():
    valley = netrel.read(VALLEY + "pipes.csv", nodes=VALLEY + "nodes.csv")
    served, blamed = netrel.service(valley), netrel.blame(valley)
    for found in (served, pickle.loads(pickle.dumps(served))):
        lines, dots, sources = found.plot().collections
        assert (len(lines.get_segments()), len(sources.get_offsets())) == (valley.edges, 2)
        assert list(dots.get_array()) == list(served.nodes.unavailability)
    own = pyplot.subplots()[1]
    assert blamed.plot("added_if_down", ax=own) is own
    assert list(own.collections[0].get_array()) == list(blamed.links.added_if_down)
    with pytest.raises(netrel.InputError, match="'saidi'; there are availability"):
        served.plot("saidi")


def test_north_is_up():
    graph = networkx.Graph([("south", "north")])
    networkx.set_node_attributes(graph, {"south": (0, 0), "north": (0, 5)}, "pos")
    south, north = netrel.reliability(graph, up=0.9).plot().collections[1].get_offsets()
    assert north[1] > south[1]


def test_a_polynomial_is_drawn_as_its_curve():
    (curve,) = netrel.polynomial(networkx.cycle_graph(3)).plot().lines
    assert list(curve.get_ydata()) == close([3 * up**2 - 2 * up**3 for up in curve.get_xdata()], 1e-12)


def test_a_lifetime_is_drawn_as_its_curve():
    found = netrel.lifetime(networkx.cycle_graph(3), rate=1, curve=True)
    (curve,) = found.plot().lines
    assert list(curve.get_ydata()) == list(found.curve.iloc[:, 1])


def test_names_are_not_taken_for_formulas():
    assert [label.get_text() for label in netrel.reliability([("$\\frac$", "b")], up=0.5).plot().texts] == ["$\\frac$", "b"]
