"""The slow and obvious way to every answer. It shares no code with the engines."""

import math
from fractions import Fraction
from itertools import combinations

import networkx as nx

import reliacore as rc


def subsets(names):
    names = list(names)
    return [frozenset(s) for size in range(len(names) + 1) for s in combinations(names, size)]


def after_causes(system, working):
    """The components that still work once the failed causes have taken theirs."""
    working = set(working)
    while hit := {
        name
        for cause, names in system.common_causes.items()
        if cause not in working
        for name in names
        if name in working
    }:
        working -= hit
    return working


def structure_works(structure, working):
    if isinstance(structure, rc.Paths):
        return any(working >= set(path) for path in structure.sets)
    if isinstance(structure, rc.Cuts):
        return all(working & set(cut) for cut in structure.sets)
    if isinstance(structure, rc.Formula):
        return _part_works(structure.root, working)
    if isinstance(structure, rc.FaultTree):
        return not occurs(structure, structure.top, working)
    working = working | {None}
    graph = nx.DiGraph()
    graph.add_nodes_from(node.id for node in structure.nodes if node.component in working)
    for edge in structure.edges:
        if edge.component in working and edge.source in graph and edge.target in graph:
            graph.add_edge(edge.source, edge.target)
            if not edge.directed:
                graph.add_edge(edge.target, edge.source)
    source, *others = structure.terminals
    return source in graph and nx.descendants(graph, source) >= set(others)


def occurs(tree, name, working):
    if name not in tree.gates:
        return name not in working
    gate = tree.gates[name]
    inputs = [occurs(tree, each, working) for each in gate.inputs]
    if gate.kind == "atleast":
        return sum(inputs) >= gate.k
    return {"and": all(inputs), "or": any(inputs), "true": True, "false": False}[gate.kind]


def _part_works(part, working):
    if isinstance(part, str):
        return part in working
    return sum(_part_works(each, working) for each in part.parts) >= part.needed


class Enumeration:
    """Every state of a small system, in rational arithmetic."""

    def __init__(self, system):
        self.names = frozenset(system.components)
        self.p = {
            name: Fraction(repr(each.p)) if each.given == "p" else 1 - Fraction(repr(each.q))
            for name, each in system.components.items()
        }
        self.works = {
            state: structure_works(system.structure, after_causes(system, state))
            for state in subsets(self.names)
        }

    def probability(self, event, fixed=None):
        p = self.p | (fixed or {})
        return sum(
            math.prod(p[name] if name in state else 1 - p[name] for name in self.names)
            for state in self.works
            if event(state)
        )

    def h(self, fixed=None):
        return self.probability(self.works.get, fixed)

    def birnbaum(self, name, fixed=None):
        fixed = fixed or {}
        return self.h(fixed | {name: 1}) - self.h(fixed | {name: 0})

    def paths(self):
        return {
            state
            for state, works in self.works.items()
            if works and not any(self.works[state - {name}] for name in state)
        }

    def cuts(self):
        return {
            self.names - state
            for state, works in self.works.items()
            if not works and all(self.works[state | {name}] for name in self.names - state)
        }
