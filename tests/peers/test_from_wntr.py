"""`from_wntr` and WNTR's own graph, on the networks that WNTR ships."""

from pathlib import Path

import networkx
import pytest
import wntr

import netrel

FILES = sorted((Path(wntr.__file__).parent / "library/networks").glob("*.inp"))

pytestmark = pytest.mark.filterwarnings("ignore")


def model_of(name):
    return wntr.network.WaterNetworkModel(str(next(file for file in FILES if file.stem == name)))


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_a_model_gives_what_its_file_does(file):
    model = model_of(file.stem)
    net = netrel.from_wntr(model)
    assert (set(net.nodes), net.edges) == (set(model.node_name_list), model.num_links)
    ours, direct = netrel.inspect(net), netrel.inspect(file)
    assert set(ours.source_nodes) == {*model.reservoir_name_list, *model.tank_name_list}
    assert (ours.total_demand, ours.total_length) == pytest.approx((direct.total_demand, direct.total_length), rel=1e-6)


def test_a_change_to_the_model_comes_along():
    model = model_of("Net1")
    model.add_junction("Hospital", base_demand=0.01)
    model.add_pipe("Spur", "9", "Hospital")  # from the reservoir
    assert netrel.service(netrel.from_wntr(model), down=0.01).nodes.loc["Hospital", "unavailability"] == 0.01


@pytest.mark.parametrize("name, placement, count", [("Net3", "random", 70), ("Net3", "strategic", 1), ("ky4", "random", 800)])
def test_a_valve_layer_gives_wntrs_segments(name, placement, count):
    model = model_of(name)
    valves = wntr.network.generate_valve_layer(model, placement, count, seed=1)
    nodes, links, _ = wntr.metrics.valve_segments(model.to_graph(), valves)
    expected = {(frozenset(nodes.index[nodes == number]), frozenset(links.index[links == number])) for number in {*nodes, *links}}
    found = netrel.sections(netrel.from_wntr(model, valves)).sections
    assert {(frozenset(own), frozenset(link["id"] for link in pipes)) for own, pipes in zip(found.nodes, found.links)} == expected


def test_the_directions_of_wntrs_graph_are_not_taken_for_flows():
    model = model_of("Net3")
    graph, keywords = model.to_graph(), {"down": 0.001, "sources": model.reservoir_name_list + model.tank_name_list}
    with pytest.warns(netrel.Notice, match="WNTR's graph"):
        found = netrel.service(graph, **keywords).nodes.unavailability
    expected = netrel.service(netrel.from_wntr(model), **keywords).nodes.unavailability
    assert found.to_dict() == pytest.approx(expected.to_dict(), rel=1e-12, abs=0)

    reached = {node for source in keywords["sources"] for node in networkx.dfs_preorder_nodes(graph, source)}
    one_way = netrel.service(graph, directed=True, **keywords).nodes.availability
    assert set(one_way.index[one_way > 0]) == reached != set(graph)
    with pytest.raises(netrel.InputError, match="from_wntr"):
        netrel.service(model)
