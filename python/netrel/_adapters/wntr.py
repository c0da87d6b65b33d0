"""WNTR's models, by way of EPANET's input file, so that both give the same figures."""

from typing import Any

from .._errors import ArgumentError
from .._network import Network, new_network, read
from .._sources import Source
from .._texts import is_from


def from_wntr(model: Any, valve_layer: Any = None, **keywords: Any) -> Network:
    """The network of a WNTR `WaterNetworkModel`.

    Pipes, pumps and valves are links that work both ways, reservoirs and tanks are sources, and a junction's demand is
    its mean, in the units of the model's EPANET file. `valve_layer` is a DataFrame with the columns `link` and `node`, as
    `wntr.network.generate_valve_layer` gives it. Other keywords are those of `netrel.read`.
    """
    if not is_from("wntr.network", "WaterNetworkModel", model):
        raise ArgumentError(f"netrel.from_wntr() takes a WaterNetworkModel, not a {type(model).__name__}")
    import tempfile
    from pathlib import Path

    from wntr.epanet.io import InpFile
    if valve_layer is None and is_from("pandas", "DataFrame", keywords.get("valves")):
        valve_layer = keywords.pop("valves")
    if valve_layer is not None:
        if "devices" in keywords:
            raise ArgumentError("`valve_layer` excludes `devices`")
        keywords["devices"] = valve_layer.reset_index(drop=True) if is_from("pandas", "DataFrame", valve_layer) else valve_layer
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "model.inp")
        InpFile().write(str(file), model, units=model.options.hydraulic.inpfile_units, force_coordinates=True)
        return read(new_network(Source("<model>.inp", file.read_bytes(), is_held=False)), **keywords)
