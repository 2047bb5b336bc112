"""The shape of a derivation, and the pieces that every kind of derivation shares."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

from sympy import Expr, S, Symbol

from planner.derivation.formula import Kind, Step, Working, minus, over, part_of, plus, times
from planner.model import Strategy
from planner.rules import endings


class Topic(Enum):
    STAGE = auto()
    WHOLE = auto()
    PATH = auto()
    WORST_CASE = auto()
    WORKLOAD = auto()
    INTERVAL = auto()
    CLOSED_FORM = auto()
    ODDS = auto()
    RESULTS = auto()
    SOLVING = auto()


@dataclass(frozen=True)
class Section:
    topic: Topic
    steps: tuple[Step, ...]
    stage: int = 0  # for STAGE
    subject: str = ""  # the results of a PATH, or the figure that an INTERVAL is for


class Terms:
    """A strategy's figures as symbols, and the chance of any run of results in those symbols."""

    def __init__(self, working: Working, strategy: Strategy) -> None:
        self.strategy = strategy
        tests = strategy.tests
        self.indices = [None] if len(tests) == 1 else list(range(len(tests)))
        self.sens = [working.let("sens", t.sensitivity.value, i) for i, t in zip(self.indices, tests, strict=True)]
        self.spec = [working.let("spec", t.specificity.value, i) for i, t in zip(self.indices, tests, strict=True)]
        self.covariances: dict[bool, Symbol] = {}

    def rates(self, results: str, *, ill: bool) -> list[Expr]:
        right, figures = ("+", self.sens) if ill else ("-", self.spec)
        return [f if result == right else minus(1, f) for f, result in zip(figures, results, strict=False)]

    def chance(self, results: str, *, ill: bool) -> Expr:
        product = times(*self.rates(results, ill=ill))
        if not self.covariances or len(results) != 2:
            return product
        return (plus if results[0] == results[1] else minus)(product, self.covariances[ill])

    def verdict(self, *, positive: bool, ill: bool) -> Expr:
        """The chance of a verdict: its endings added up, or 1 less the others where that is shorter."""
        needed = self.strategy.needed
        runs = endings(len(self.sens), needed)
        wanted = [run for run in runs if (run.count("+") >= needed) == positive]
        if 2 * len(wanted) <= len(runs):
            return plus(*(self.chance(run, ill=ill) for run in wanted))
        return minus(1, plus(*(self.chance(run, ill=ill) for run in runs if run not in wanted)))

    def cell(self, prev: Symbol, *, positive: bool, ill: bool) -> Expr:
        return times(prev if ill else minus(1, prev), self.verdict(positive=positive, ill=ill))


def odds_steps(working: Working, prev: Symbol, ratios: Sequence[Symbol], result: str) -> None:
    before = working.derive(Kind.PRIOR_ODDS, "odds before", over(prev, minus(1, prev)))
    after = working.derive(Kind.POSTERIOR_ODDS, "odds after", times(before, *ratios))
    working.derive(Kind.PROBABILITY, result, part_of(after, S.One))


def predictive_value(name: str, prev: Expr, sens: Expr, spec: Expr) -> Expr:
    """Bayes' theorem for "ppv" or "npv"."""
    if name == "ppv":
        return part_of(times(sens, prev), times(minus(1, spec), minus(1, prev)))
    return part_of(times(spec, minus(1, prev)), times(minus(1, sens), prev))
