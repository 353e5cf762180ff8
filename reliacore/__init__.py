"""Reliacore: exact and simulated reliability of networks and other coherent systems.

The names in ``__all__`` are the public API. The modules behind them are not.
"""

from reliacore.budget import budget
from reliacore.derivation.criticality import critical_path_sets
from reliacore.derivation.expansion import structure_function
from reliacore.derivation.factoring import Subsystem, factoring
from reliacore.derivation.latex import Typeset
from reliacore.derivation.polynomial import reliability_fraction, reliability_polynomial
from reliacore.derivation.tree import fault_tree
from reliacore.errors import InvalidSystemError, ReliacoreError, TooLargeError
from reliacore.exact.export import decision_diagram
from reliacore.exact.gates import gate_probabilities
from reliacore.exact.minimal_sets import minimal_cuts, minimal_paths
from reliacore.exact.probability import reliability, reliability_curve, unreliability
from reliacore.exercises import Exercise, Feedback, exercise
from reliacore.formats.catalogue import FORMATS
from reliacore.formats.constructors import from_cuts, from_formula, from_networkx, from_paths
from reliacore.formats.files import SAMPLES, dumps, load, load_sample, loads, losses, save
from reliacore.formats.function import from_function
from reliacore.formats.preview import Preview
from reliacore.formats.reading import preview
from reliacore.limits import MAX_FILE_BYTES
from reliacore.measures.availability import availability
from reliacore.measures.beta_factor import with_beta_factor
from reliacore.measures.bounds import bounds, bounds_curve
from reliacore.measures.bracket import Bracket, bracket
from reliacore.measures.bracket_curves import bracket_curve, bracket_survival
from reliacore.measures.dependence import alpha_model, dependence
from reliacore.measures.fussell_vesely import fussell_vesely
from reliacore.measures.fussell_vesely_bounds import fussell_vesely_bounds
from reliacore.measures.importance import importance, pivotal_decomposition
from reliacore.measures.improvement import best_links, best_spares
from reliacore.measures.joint_law import joint_law
from reliacore.measures.lifetimes import (
    LifetimeCurves,
    lifetime_curves,
    lifetime_importance,
    mttf,
    with_exponential_lifetimes,
)
from reliacore.measures.likeliest import likeliest_cuts, likeliest_paths
from reliacore.measures.signatures import signature, survival_signature
from reliacore.model.component import Component
from reliacore.model.diagnosis import diagnose
from reliacore.model.fault_tree import FaultTree, Gate
from reliacore.model.formula import Formula
from reliacore.model.lifetime import Lifetime
from reliacore.model.network import Edge, Network, Node
from reliacore.model.sets import Cuts, Paths
from reliacore.model.system import System
from reliacore.precompile import precompile
from reliacore.sampling.curve.choice import worst_case_bounds
from reliacore.sampling.curve.result import CurveEstimate
from reliacore.sampling.curve.run import CurveRun, estimate_curve
from reliacore.sampling.curve.theory import exact_curve
from reliacore.sampling.engine.estimator import Estimate
from reliacore.sampling.engine.run import Run, estimate
from reliacore.sampling.importance import estimate_importance
from reliacore.sampling.insight import RvrStep, disjoint_sets, rvr_steps
from reliacore.sampling.samples import FrontierStep, Sample, Samples
from reliacore.sampling.strata import strata
from reliacore.sampling.theory import ExactVariance, exact_variance

__version__ = "0.2.0"

__all__ = [
    "FORMATS",
    "MAX_FILE_BYTES",
    "SAMPLES",
    "Bracket",
    "Component",
    "CurveEstimate",
    "CurveRun",
    "Cuts",
    "Edge",
    "Estimate",
    "ExactVariance",
    "Exercise",
    "FaultTree",
    "Feedback",
    "Formula",
    "FrontierStep",
    "Gate",
    "InvalidSystemError",
    "Lifetime",
    "LifetimeCurves",
    "Network",
    "Node",
    "Paths",
    "Preview",
    "ReliacoreError",
    "Run",
    "RvrStep",
    "Sample",
    "Samples",
    "Subsystem",
    "System",
    "TooLargeError",
    "Typeset",
    "__version__",
    "alpha_model",
    "availability",
    "best_links",
    "best_spares",
    "bounds",
    "bounds_curve",
    "bracket",
    "bracket_curve",
    "bracket_survival",
    "budget",
    "critical_path_sets",
    "decision_diagram",
    "dependence",
    "diagnose",
    "disjoint_sets",
    "dumps",
    "estimate",
    "estimate_curve",
    "estimate_importance",
    "exact_curve",
    "exact_variance",
    "exercise",
    "factoring",
    "fault_tree",
    "from_cuts",
    "from_formula",
    "from_function",
    "from_networkx",
    "from_paths",
    "fussell_vesely",
    "fussell_vesely_bounds",
    "gate_probabilities",
    "importance",
    "joint_law",
    "lifetime_curves",
    "lifetime_importance",
    "likeliest_cuts",
    "likeliest_paths",
    "load",
    "load_sample",
    "loads",
    "losses",
    "minimal_cuts",
    "minimal_paths",
    "mttf",
    "pivotal_decomposition",
    "precompile",
    "preview",
    "reliability",
    "reliability_curve",
    "reliability_fraction",
    "reliability_polynomial",
    "rvr_steps",
    "save",
    "signature",
    "strata",
    "structure_function",
    "survival_signature",
    "unreliability",
    "with_beta_factor",
    "with_exponential_lifetimes",
    "worst_case_bounds",
]
