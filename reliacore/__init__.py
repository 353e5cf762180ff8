"""Reliacore: exact and simulated reliability of networks and other coherent systems.

The names in ``__all__`` are the public API. The modules behind them are not.
"""

from reliacore.budget import budget
from reliacore.errors import InvalidSystemError, ReliacoreError, TooLargeError
from reliacore.exact.minimal_sets import minimal_cuts, minimal_paths
from reliacore.exact.probability import reliability, reliability_curve, unreliability
from reliacore.formats.constructors import from_cuts, from_formula, from_networkx, from_paths
from reliacore.formats.files import SAMPLES, dumps, load, load_sample, loads, save
from reliacore.measures.fussell_vesely import fussell_vesely
from reliacore.measures.importance import importance, pivotal_decomposition
from reliacore.model.component import Component, Lifetime
from reliacore.model.diagnosis import diagnose
from reliacore.model.formula import Formula
from reliacore.model.network import Edge, Network, Node
from reliacore.model.sets import Cuts, Paths
from reliacore.model.system import System
from reliacore.sampling.curve.choice import worst_case_bounds
from reliacore.sampling.curve.run import CurveEstimate, CurveRun, estimate_curve
from reliacore.sampling.curve.theory import exact_curve
from reliacore.sampling.estimator import Estimate
from reliacore.sampling.insight import RvrStep, disjoint_sets, rvr_steps
from reliacore.sampling.run import Run, estimate
from reliacore.sampling.strata import strata
from reliacore.sampling.theory import ExactVariance, exact_variance

__all__ = [
    "SAMPLES",
    "Component",
    "CurveEstimate",
    "CurveRun",
    "Cuts",
    "Edge",
    "Estimate",
    "ExactVariance",
    "Formula",
    "InvalidSystemError",
    "Lifetime",
    "Network",
    "Node",
    "Paths",
    "ReliacoreError",
    "Run",
    "RvrStep",
    "System",
    "TooLargeError",
    "budget",
    "diagnose",
    "disjoint_sets",
    "dumps",
    "estimate",
    "estimate_curve",
    "exact_curve",
    "exact_variance",
    "from_cuts",
    "from_formula",
    "from_networkx",
    "from_paths",
    "fussell_vesely",
    "importance",
    "load",
    "load_sample",
    "loads",
    "minimal_cuts",
    "minimal_paths",
    "pivotal_decomposition",
    "reliability",
    "reliability_curve",
    "rvr_steps",
    "save",
    "strata",
    "unreliability",
    "worst_case_bounds",
]
