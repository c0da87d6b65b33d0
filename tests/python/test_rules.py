"""Rules that are written in Python, the shortfall, and limits on paths."""

from fractions import Fraction

import networkx
import numpy
import pandas
import pytest

import netrel

THREE = pandas.DataFrame({"id": ["x", "y", "z"], "from": [1, 1, 1], "to": [2, 2, 2], "down": [0.1, 0.2, 0.3]})


def test_a_rule_that_says_yes_or_no():
    found = netrel.expected_loss(THREE, lambda down: numpy.bool_(len(down.links) < 2), number=Fraction)
    assert (found.method, found.unreliability) == ("exact", Fraction(98, 1000))
    assert found.links.loc["x", "avoidable"] == Fraction(98 - 60, 1000)


def test_a_rule_that_gives_amounts_sees_nodes_risks_and_units():
    units = pandas.DataFrame({"name": ["pump"], "node": [1], "capacity": [5], "down": [0.5]})
    risks = pandas.DataFrame({"risk": ["flood"], "link": ["x"], "down": [0.25]})

    def loss(down):
        return ("pump" in down.units) + 10 * (2 in down.nodes) + 100 * ("flood" in down.risks) + 1000 * ("x" in down.links)

    truth = 0.55 + 1 + 25 + 1000 * (1 - 0.9 * 0.75 * 0.81)
    given = {"units": units, "risks": risks, "node_down": 0.1}
    assert netrel.expected_loss(THREE, loss, exact=True, **given).expected_loss == pytest.approx(truth, rel=1e-13)
    bounds = netrel.expected_loss(THREE, loss, tolerance=0.05, **given)
    assert bounds.expected_loss_lower <= truth <= bounds.expected_loss_upper
    assert netrel.expected_loss(THREE, loss, estimate=True, **given).expected_loss == pytest.approx(truth, rel=0.05)


def test_a_path_as_the_witness():
    g = networkx.petersen_graph()
    links = list(g.edges)

    def within_three_hops(down):
        left = networkx.Graph((*ends, {"row": row}) for row, ends in enumerate(links) if row not in down.links)
        left.add_nodes_from(g)
        path = networkx.single_source_shortest_path(left, 0, cutoff=3).get(7)
        return (True, netrel.ElementSet(links=[left.edges[step]["row"] for step in zip(path, path[1:])])) if path else False

    truth = Fraction(19, 100) * Fraction(271, 1000) ** 2  # the three paths share no link
    assert netrel.expected_loss(links, within_three_hops, up=Fraction(9, 10)).unreliability == truth
    assert netrel.reliability(g, up=Fraction(9, 10), sources=0, terminals=7, max_hops=3).unreliability == truth


@pytest.mark.parametrize("rule, error, cause", [
    (lambda down: len(down.links) != 1, netrel.MonotonicityError, 'not monotone: it fails with link "x" down'),
    (lambda down: None, netrel.InputError, "must return True, False or an amount"),
    (lambda down: float("nan"), netrel.InputError, "0 or more"),
    (lambda down: not down.links or 3.0, netrel.InputError, "in every state"),
    (lambda down: (True, netrel.ElementSet(links=["w"])), netrel.InputError, "none of the network's links"),
    (lambda down: 1 / (3 - len(down.links)), ZeroDivisionError, "division"),
    (5, TypeError, "takes a function")])
def test_a_bad_rule_is_refused(rule, error, cause):
    with pytest.raises(error, match=cause):
        netrel.expected_loss(THREE, rule)


@pytest.mark.filterwarnings("ignore")
def test_one_network_serves_studies_with_and_without_capacities():
    net = netrel.read(THREE.assign(capacity=[4, 4, 4], length=[1, 2, 3]), nodes=pandas.DataFrame({"id": [2], "demand": [12]}))
    assert netrel.service(net, sources=1).expected_unserved_demand == pytest.approx(12 * 0.006, rel=1e-13)
    assert netrel.shortfall(net, sources=1, exact=True).expected_shortfall == pytest.approx(4 * 0.6, rel=1e-13)
    assert netrel.reliability(net, sources=1, max_length=2).unreliability == pytest.approx(0.02, rel=1e-13)
    with pytest.raises(TypeError, match="max_hops"):
        netrel.prepare(net, max_hops=1)
