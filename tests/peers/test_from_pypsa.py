"""`from_pypsa` against PyPSA's own graph. PyPSA downloads its examples, so it is given pandapower's cases."""

import networkx
import pandapower.networks
import pypsa
import pytest

import netrel

pytestmark = pytest.mark.filterwarnings("ignore")


def close(expected):
    return pytest.approx(expected, rel=1e-12, abs=0)


@pytest.mark.parametrize("name", ["case14", "case39", "case118"])
def test_each_branch_cuts_off_the_loads_that_pypsas_graph_does(name):
    case, grid = getattr(pandapower.networks, name)(), pypsa.Network()
    for table in ("bus", "load", "gen", "sgen", "ext_grid", "line", "trafo", "shunt"):  # PyPSA wants names that differ
        case[table]["name"] = [f"{table} {index}" for index in case[table].index]
    grid.import_from_pandapower_net(case)
    graph, sources = grid.graph(), set(grid.generators.query("p_set > 0 or control == 'Slack'").bus)
    blamed = netrel.blame(netrel.from_pypsa(grid), down=0, exact=True).links
    assert len(blamed) == graph.number_of_edges()
    for u, v, key in graph.edges(keys=True):
        left = networkx.restricted_view(graph, [], [(u, v, key)])
        served = {bus for part in networkx.connected_components(left) if part & sources for bus in part}
        own = blamed[(blamed.source == u) & (blamed.target == v) | (blamed.source == v) & (blamed.target == u)]
        assert list(own.added_if_down) == [close(grid.loads.p_set[~grid.loads.bus.isin(served)].sum())] * graph.number_of_edges(u, v)


def test_one_way_links_parallel_circuits_and_loads_that_vary():
    grid = pypsa.Network()
    grid.set_snapshots(range(2))
    grid.snapshot_weightings.loc[:, :] = [[3] * 3, [1] * 3]
    grid.add("Bus", ["Plant", "Town", "Island", "Hill"])
    grid.add("Generator", "Gas", bus="Plant", p_nom=100)
    grid.add("Generator", "Shed", bus="Town", p_nom=100, carrier="load")
    grid.add("Line", "Double", bus0="Plant", bus1="Town", num_parallel=2)
    grid.add("Link", "Export", bus0="Island", bus1="Town")
    grid.add("Link", "Both ways", bus0="Hill", bus1="Town", p_min_pu=-1)
    grid.add("Load", "Homes", bus="Town", p_set=[4, 8])
    with pytest.warns(netrel.Notice, match="load shedding"):
        served = netrel.service(netrel.from_pypsa(grid), down=0.1)
    assert served.nodes.availability.to_dict() == close({"Plant": 1, "Town": 0.99, "Island": 0, "Hill": 0.99 * 0.9})
    assert served.expected_unserved_demand == close(5 * 0.01)
