"""`from_pandapower` against pandapower's own topology, on the networks that it ships."""

import networkx
import pandapower
import pytest
from pandapower import networks, topology

import netrel

NAMES = ["example_simple", "example_multivoltage", "create_cigre_network_mv", "create_cigre_network_hv", "mv_oberrhein",
         "case33bw", "case118"]

pytestmark = pytest.mark.filterwarnings("ignore")


def close(expected):
    return pytest.approx(expected, rel=1e-12, abs=0)


@pytest.mark.parametrize("name", NAMES)
def test_each_line_cuts_off_the_buses_that_pandapower_finds(name):
    grid = getattr(networks, name)()
    graph = topology.create_nxgraph(grid)
    assert not topology.unsupplied_buses(grid, graph)
    net = netrel.from_pandapower(grid, switches=False)
    blamed = netrel.blame(net, down=0, exact=True).links.added_if_down
    loads = (grid.load.p_mw * grid.load.scaling).groupby(grid.load.bus).sum().add(
        (grid.xward.ps_mw + grid.xward.pz_mw).groupby(grid.xward.bus).sum(), fill_value=0)
    for u, v, (table, index) in graph.edges(keys=True):
        if table in ("line", "trafo"):
            lost = topology.unsupplied_buses(grid, networkx.restricted_view(graph, [], [(u, v, (table, index))]))
            if grid[table].parallel[index] == 1:
                assert blamed[f"{table} {index}"] == close(loads[loads.index.isin(lost)].sum())
            else:
                assert blamed[f"{table} {index} #2"] == 0


@pytest.mark.parametrize("name", NAMES)
def test_with_switches_as_devices_every_bus_is_served(name):
    grid = getattr(networks, name)()
    served = netrel.service(netrel.from_pandapower(grid), down=0)
    assert set(served.nodes.index[served.nodes.availability == 1]) >= set(grid.bus.index)
    circuits = [grid.line.parallel[element] if kind == "l" else 1 for kind, element in zip(grid.switch.et, grid.switch.element)]
    assert served.to_dict().get("devices", 0) == sum(circuits)


def two_feeders():
    """A transformer to the bus 1, a line from there to each of 2 and 3, and a line between those that is open."""
    grid = pandapower.create_empty_network()
    pandapower.create_buses(grid, 4, [110, 20, 20, 20])
    pandapower.create_ext_grid(grid, 0)
    pandapower.create_transformer(grid, 0, 1, "25 MVA 110/20 kV")
    for ends in ((1, 2), (1, 3), (2, 3)):
        pandapower.create_line(grid, *ends, 2, "NA2XS2Y 1x95 RM/25 12/20 kV")
    pandapower.create_load(grid, 2, 3, customers=10)
    pandapower.create_switches(grid, [1, 1, 2, 3], [0, 1, 0, 2], "l", [True, True, True, False], ["CB", "CB", "LBS", "LBS"])
    return grid


def test_parallel_circuits_and_transformers_fail_each_by_itself():
    grid = two_feeders()
    grid.line.loc[0, "parallel"] = 3
    grid.trafo["parallel"] = 2
    served = netrel.service(netrel.from_pandapower(grid, switches=False), down=0.1)
    assert served.expected_unserved_demand == close(3 * (1 - (1 - 0.1**2) * (1 - 0.1**3)))


def test_a_tie_restores_a_load_after_the_switching_time():
    grid = two_feeders()
    grid.line["failure rate (per h)"], grid.line["mttr (h)"] = [1 / 8750, 0, 0], 10
    grid.trafo["failure rate (per h)"], grid.trafo["mttr (h)"] = 0, 10
    served = netrel.service(netrel.from_pandapower(grid, switching_time="2 h"), frequency=True)
    assert (served.saifi, served.saidi) == (close(1), close(2))
    assert netrel.service(netrel.from_pandapower(grid, switches=False), frequency=True).saidi == close(10)
    with pytest.warns(netrel.Notice, match="acts at once"):
        netrel.from_pandapower(grid)


def test_generators_are_sources_only_on_request():
    grid = networks.case9()
    with pytest.warns(netrel.Notice, match="no source"):
        assert netrel.inspect(netrel.from_pandapower(grid)).source_nodes == list(grid.ext_grid.bus)
    assert set(netrel.inspect(netrel.from_pandapower(grid, generators=True)).source_nodes) == {*grid.ext_grid.bus, *grid.gen.bus}


def test_a_table_of_nodes_adds_to_the_grids_own_loads():
    net = netrel.from_pandapower(two_feeders(), switches=False)
    served = netrel.service(net, down=0.1, nodes={"id": [3], "down": [0.5]})
    assert served.expected_unserved_demand == close(3 * (1 - 0.9**2))
    assert netrel.reliability(net, down=0.1, terminals=[1]).reliability == close(0.9)  # from the external grid


def test_the_users_columns_are_used_or_told_of():
    grid = two_feeders()
    grid.line["duct"], grid.line["down"], grid.trafo["down"], grid.ext_grid["mtbf (h)"] = "north", 0, 0, 1000
    with pytest.warns(netrel.Notice, match="ext_grid.mtbf"):
        net = netrel.from_pandapower(grid, switches=False)
    assert any("duct" in text for text in netrel.service(net).notices)
    assert netrel.service(net, risk_attribute="duct", risk_down=0.25).unserved_share == close(0.25)
