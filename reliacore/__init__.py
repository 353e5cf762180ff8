"""Reliacore: exact and simulated reliability of networks and other coherent systems.

The names in ``__all__`` are the public API. The modules behind them are not.
"""

from reliacore.errors import InvalidSystemError, ReliacoreError, TooLargeError
from reliacore.model.component import Component, Lifetime
from reliacore.model.diagnosis import diagnose
from reliacore.model.formula import Formula
from reliacore.model.network import Edge, Network, Node
from reliacore.model.sets import Cuts, Paths
from reliacore.model.system import System

__all__ = [
    "Component",
    "Cuts",
    "Edge",
    "Formula",
    "InvalidSystemError",
    "Lifetime",
    "Network",
    "Node",
    "Paths",
    "ReliacoreError",
    "System",
    "TooLargeError",
    "diagnose",
]
