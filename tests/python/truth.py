"""Expected values, by enumeration."""

import itertools
import math

import networkx
import pytest


def close(expected, tolerance=1e-13):
    return pytest.approx(expected, rel=tolerance, abs=0)


def chance_that(holds, nodes, links, kind=networkx.MultiGraph):
    """`links` has each one's ends and its probability of working. `holds` is given the graph of those that work."""
    total = 0
    for works in itertools.product((False, True), repeat=len(links)):
        left = kind([link[:2] for link in itertools.compress(links, works)])
        left.add_nodes_from(nodes)
        if holds(left):
            total += math.prod(link[2] if is_up else 1 - link[2] for link, is_up in zip(links, works))
    return total
