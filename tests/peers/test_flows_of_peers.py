"""The shortfall against NetworkX's greatest flow, and a rule from pandapower's optimal DC flow."""

import math
import runpy
from itertools import product

import networkx
import pytest
from pandapower import networks

import netrel

pytestmark = pytest.mark.filterwarnings("ignore")


@pytest.fixture(name="example")
def fixture_example(request):
    return runpy.run_path(request.config.rootpath / "examples/optimal_dc_flow.py")


def mean_over_all_states(count, down, loss):
    return sum(down ** sum(out) * (1 - down) ** (count - sum(out)) * loss(out) for out in product((0, 1), repeat=count))


def test_the_shortfall_of_a_pandapower_case_has_its_ratings():
    grid = networks.case9()
    grid.load["scaling"] = 1.9

    def unserved(out):
        g = networkx.DiGraph()
        for line in grid.line[[not is_out for is_out in out]].itertuples():
            limit = math.sqrt(3) * grid.bus.vn_kv[line.from_bus] * line.max_i_ka
            g.add_edges_from([(line.from_bus, line.to_bus), (line.to_bus, line.from_bus)], capacity=round(limit))
        g.add_edges_from(("in", one.bus, {"capacity": one.max_p_mw}) for table in (grid.gen, grid.ext_grid) for one in table.itertuples())
        g.add_edges_from((load.bus, "out", {"capacity": load.p_mw * 1.9}) for load in grid.load.itertuples())
        return grid.load.p_mw.sum() * 1.9 - networkx.maximum_flow_value(g, "in", "out")

    found = netrel.shortfall(netrel.from_pandapower(grid, generators=True), down=0.05, exact=True)
    assert found.expected_shortfall == pytest.approx(mean_over_all_states(9, 0.05, unserved), rel=1e-7)


def test_optimal_dc_flow_as_a_rule(example):
    grid = example["make_grid"]([(0, 1, 60), (0, 1, 60), (1, 2, 60), (0, 2, 60)], {1: 50, 2: 40})
    rule = example["load_shed_in"](grid)
    net = netrel.from_pandapower(grid)
    truth = mean_over_all_states(4, 0.02, lambda out: rule(netrel.ElementSet({f"line {i}" for i in range(4) if out[i]})))
    assert netrel.expected_loss(net, rule, down=0.02, exact=True).expected_loss == pytest.approx(truth, rel=1e-12)
    assert netrel.shortfall(net, down=0.02, exact=True).expected_shortfall <= truth * (1 + 1e-9)


def test_the_example_shows_a_flow_that_is_not_monotone(example, capsys):
    example["main"]()
    assert 'not monotone: it loses 75 with nothing down, but loses 0 with link "line 0" down' in capsys.readouterr().out
