"""Values against enumeration and closed forms, and their types. A built wheel runs these with NetworkX alone."""

import random
from datetime import timedelta
from decimal import Decimal, localcontext
from fractions import Fraction

import networkx
import numpy
import pytest
from truth import chance_that, close

import netrel

TRIANGLE = [("a", "b"), ("b", "c"), ("c", "a")]


@pytest.mark.parametrize("kind", [networkx.Graph, networkx.MultiGraph, networkx.DiGraph, networkx.MultiDiGraph])
@pytest.mark.parametrize("seed", range(5))
@pytest.mark.filterwarnings("ignore::netrel.Notice")
def test_each_kind_of_graph_gives_what_enumeration_does(kind, seed):
    chance = random.Random(seed)
    nodes = [0, "0", (1, 2), frozenset("a"), 2.5]
    graph = kind()
    graph.add_nodes_from(nodes)
    for _ in range(8):
        graph.add_edge(*chance.sample(nodes, 2), up=Fraction(chance.randint(1, 9), 10))
    links = list(graph.edges(data="up"))
    served = netrel.service(graph, sources=[0]).nodes
    assert list(served.index) == nodes
    for node, availability in zip(nodes, served.availability):
        assert isinstance(availability, Fraction)
        assert availability == chance_that(lambda left: networkx.has_path(left, 0, node), nodes, links, kind)


def test_a_float_gives_floats_with_the_small_side_whole():
    found = netrel.reliability(TRIANGLE, down=1e-30)
    assert (found.reliability, found.unreliability) == (1, close(3e-60))
    assert (type(found.reliability), type(found.vertices)) == (float, int)


def test_a_fraction_gives_fractions():
    up = Fraction(9, 10)
    assert netrel.reliability(TRIANGLE, up=up).reliability == 3 * up**2 - 2 * up**3
    assert netrel.reliability(TRIANGLE, up=0.9, number=Fraction).reliability == 3 * up**2 - 2 * up**3
    assert netrel.reliability(TRIANGLE, up=numpy.float32(0.9), number="rational").reliability == 3 * up**2 - 2 * up**3
    assert type(netrel.reliability(TRIANGLE, up=up, number=float).reliability) is float


def test_a_fraction_gives_way_where_only_floats_can_be_had():
    up = Fraction(9, 10)
    assert netrel.service(TRIANGLE, up=up, sources="a", tolerance=1e-9).nodes.unavailability["b"] == close(0.019, 1e-9)


def test_a_decimal_gives_the_digits_of_its_context():
    with localcontext() as context:
        context.prec = 60
        down = Decimal(1) / 3
        found = netrel.reliability(TRIANGLE, down=down).unreliability
        assert isinstance(found, Decimal) and abs(found - (3 * down**2 - 2 * down**3)) < Decimal("1e-58")
    assert netrel.reliability(TRIANGLE, down="1e-400", number=5).unreliability == Decimal("3e-800")


def test_counts_are_integers_of_any_size():
    counts = netrel.polynomial(networkx.complete_graph(12)).F
    assert {type(count) for count in counts} == {int}
    assert counts[66 - 11] == 12**10  # Cayley's formula
    # Python refuses to convert so many digits from text.
    assert netrel.reliability(networkx.path_graph(11), up=Fraction(1, 10**500)).reliability == Fraction(1, 10**5000)


def test_times_may_be_timedeltas():
    found = netrel.reliability([("a", "b")], mtbf=timedelta(hours=9), mttr=timedelta(minutes=60), frequency=True)
    assert (found.unreliability, found.failure_frequency) == (close(0.1), close(0.1))


def test_bounds_hold_the_exact_value():
    exact = chance_that(lambda left: not networkx.is_connected(left), range(4),
                        [(u, v, Fraction(9, 10)) for u, v in networkx.complete_graph(4).edges])
    for study in (netrel.bounds, netrel.enclose):
        found = study(networkx.complete_graph(4), up=0.9)
        assert found.unreliability_lower <= exact <= found.unreliability_upper
