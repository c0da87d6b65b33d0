"""Network reliability: who loses service when links and nodes fail, how often, and why.

Each command of the program `netrel` is a function here, and each flag is a keyword:

    town = netrel.read("town.inp", devices="valves.csv")
    served = netrel.service(town, mtbf="20 years", mttr="8 h", frequency=True)
    served.saidi, served.nodes.loc["Hospital", "unavailability"]
"""

from . import _commands, _core
from ._adapters.opendss import from_opendss
from ._adapters.pandapower import from_pandapower
from ._adapters.pypsa import from_pypsa
from ._adapters.wntr import from_wntr
from ._commands import *  # noqa: F401, F403
from ._errors import Error, HypothesisError, InputError, LimitError, MonotonicityError, Notice
from ._network import Network
from ._prepared import PreparedNetwork
from ._result import Result
from ._rules import ElementSet

__version__: str = _core.version
__all__ = ["ElementSet", "Error", "HypothesisError", "InputError", "LimitError", "MonotonicityError", "Network", "Notice",
           "PreparedNetwork", "Result", "from_opendss", "from_pandapower", "from_pypsa", "from_wntr"]
__all__ += _commands.__all__

# Tracebacks and pickles then have the public names.
for _name in __all__:
    globals()[_name].__module__ = __name__
