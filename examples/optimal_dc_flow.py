"""A rule of your own: the load that pandapower's optimal DC flow must shed while some lines are out.

Power does not take any route that has room, as `netrel.shortfall` assumes, but divides by the lines' reactances. So this
rule may not be monotone: losing a weak line can relieve it, and let more through the others. netrel refuses a rule that it
sees do so, and its bounds hold only for one that never does.
"""

from collections.abc import Callable
from typing import Any

import pandapower

import netrel


def make_grid(lines: list[tuple[int, int, float]], loads: dict[int, float]) -> Any:
    """Each line has its two buses and its limit in MW. Bus 0 feeds all others."""
    grid = pandapower.create_empty_network()
    pandapower.create_buses(grid, 1 + max(max(line[:2]) for line in lines), vn_kv=110)
    pandapower.create_ext_grid(grid, 0, min_p_mw=0, max_p_mw=1000)
    for first, second, limit in lines:
        pandapower.create_line_from_parameters(grid, first, second, length_km=20, r_ohm_per_km=0.1, x_ohm_per_km=0.4, c_nf_per_km=0,
                                               max_i_ka=limit / 110 / 3 ** 0.5, max_loading_percent=100)
    for bus, demand in loads.items():
        load = pandapower.create_load(grid, bus, p_mw=demand, controllable=True, min_p_mw=0, max_p_mw=demand)
        pandapower.create_poly_cost(grid, load, "load", cp1_eur_per_mw=-1)  # so the optimum serves all that it can
    return grid


def load_shed_in(grid: Any) -> Callable[[netrel.ElementSet], float]:
    def rule(down: netrel.ElementSet) -> float:
        grid.line["in_service"] = [f"line {index}" not in down.links for index in grid.line.index]
        if pandapower.topology.unsupplied_buses(grid).issuperset(grid.load.bus):
            return float(grid.load.max_p_mw.sum())
        pandapower.rundcopp(grid)
        # The solver's last digits would count as a loss.
        return round(float(grid.load.max_p_mw.sum() - grid.res_load.p_mw.sum()), 3) + 0.0

    return rule


def main() -> None:
    ring = make_grid([(0, 1, 60), (0, 1, 60), (1, 2, 60), (0, 2, 40)], {1: 50, 2: 40})
    ring.line["down"] = [0.02, 0.02, 0, 0.02]
    network = netrel.from_pandapower(ring)
    print(f"transport model: {netrel.shortfall(network).expected_shortfall:.3f} MW")
    print(f"optimal DC flow: {netrel.expected_loss(network, load_shed_in(ring)).expected_loss:.3f} MW")

    weak_shortcut = make_grid([(0, 2, 10), (0, 1, 100), (1, 2, 100)], {2: 90})
    try:
        netrel.expected_loss(netrel.from_pandapower(weak_shortcut), load_shed_in(weak_shortcut), down=0.02)
    except netrel.MonotonicityError as refusal:
        print(refusal)


if __name__ == "__main__":
    main()
