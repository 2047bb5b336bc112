"""Exact predictive values for tests and testing strategies.

`planner.rounding` shows the figures, `planner.curves` feeds charts, and `planner.derivation` explains with sympy.
"""

from planner.approximation import Approximation
from planner.intervals import Interval, Method, intervals
from planner.likelihood import Evidence, Finding, PostTest, post_test
from planner.model import Dependence, DiagnosticTest, Estimate, Scenario, Strategy
from planner.outcomes import Outcome, Path, Stage, evaluate, probability_after
from planner.rules import Rule
from planner.search import Brief, Plan, Shortlist, Targets, search
from planner.solve import Goal, Solution, Unknown, Verdict, solve

__all__ = [
    "Approximation",
    "Brief",
    "Dependence",
    "DiagnosticTest",
    "Estimate",
    "Evidence",
    "Finding",
    "Goal",
    "Interval",
    "Method",
    "Outcome",
    "Path",
    "Plan",
    "PostTest",
    "Rule",
    "Scenario",
    "Shortlist",
    "Solution",
    "Stage",
    "Strategy",
    "Targets",
    "Unknown",
    "Verdict",
    "evaluate",
    "intervals",
    "post_test",
    "probability_after",
    "search",
    "solve",
]
