"""A scenario's stages, paths and whole-strategy result."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from planner.dependence import highest_chance, lowest_chance
from planner.model import DiagnosticTest, Scenario, Strategy
from planner.performance import Cohort, Performance, Ratio, Table, share
from planner.rules import endings

_ZERO = Fraction(0)


@dataclass(frozen=True)
class Path:
    """One way that the testing can end. `cases` and `others` are shares of everyone."""

    results: str
    positive: bool  # the verdict
    cases: Fraction
    others: Fraction

    @property
    def share(self) -> Fraction:
        return self.cases + self.others

    @property
    def probability(self) -> Fraction | None:
        return share(self.cases, self.others)


@dataclass(frozen=True)
class Stage:
    """One test, among the people who reach it."""

    test: DiagnosticTest
    tested: Fraction  # people
    prior: Fraction | None
    ppv: Fraction | None
    npv: Fraction | None


@dataclass(frozen=True)
class Outcome:
    """The whole strategy's figures, which count the misses of every stage. None is undefined: 0/0."""

    scenario: Scenario
    population: int
    prevalence: Fraction
    sensitivity: Fraction | None
    specificity: Fraction | None
    ppv: Fraction | None
    npv: Fraction | None
    accuracy: Fraction
    lr_pos: Ratio
    lr_neg: Ratio
    table: Table[Fraction]  # expected people
    stages: tuple[Stage, ...]
    paths: tuple[Path, ...]
    worst: Performance | None  # under the least favourable dependence; None for one test or a known dependence

    @property
    def ppv_worst(self) -> Fraction | None:
        if self.worst is None:
            return None
        return self.ppv if self.worst.ppv is None else self.worst.ppv

    @property
    def npv_worst(self) -> Fraction | None:
        if self.worst is None:
            return None
        return self.npv if self.worst.npv is None else self.worst.npv

    @property
    def risk_after_negative(self) -> Fraction | None:
        return share(self.table.fn, self.table.tn)

    @property
    def cost(self) -> Fraction | None:
        """Expected for each person screened; None unless every test has a cost."""
        spent = [stage.tested * stage.test.cost for stage in self.stages if stage.test.cost is not None]
        return sum(spent, _ZERO) / self.population if len(spent) == len(self.stages) else None

    @property
    def screened_per_case(self) -> Fraction | None:
        return self.population / self.table.tp if self.table.tp else None

    @property
    def false_alarms_per_case(self) -> Fraction | None:
        return self.table.fp / self.table.tp if self.table.tp else None

    @property
    def cost_per_case(self) -> Fraction | None:
        cost, screened = self.cost, self.screened_per_case
        return None if cost is None or screened is None else cost * screened


def evaluate(scenario: Scenario, population: int | None = None) -> Outcome:
    """Everything that follows from a scenario, for its own population unless another is given."""
    strategy, people = scenario.strategy, population or scenario.size
    cohort = Cohort.of(strategy, scenario.prevalence.value)
    whole, first = cohort.performance, strategy.tests[0]
    paths = tuple(
        Path(results, results.count("+") >= cohort.needed, *cohort.split(results))
        for results in endings(len(strategy.tests), cohort.needed, strategy.parallel)
    )
    return Outcome(
        scenario=scenario,
        population=people,
        prevalence=whole.prevalence,
        sensitivity=whole.sensitivity if first.sensitivity.defined else None,
        specificity=whole.specificity if first.specificity.defined else None,
        ppv=whole.ppv,
        npv=whole.npv,
        accuracy=whole.accuracy,
        lr_pos=whole.lr_pos if first.defined else None,
        lr_neg=whole.lr_neg if first.defined else None,
        table=Table(*(cell * people for cell in whole.shares)),
        stages=tuple(_stage(index, cohort, strategy, paths, people) for index in range(len(strategy.tests))),
        paths=paths,
        worst=_worst(cohort) if len(strategy.tests) > 1 and not strategy.dependence else None,
    )


def probability_after(scenario: Scenario, results: str) -> Fraction | None:
    """The chance of the condition for one person, given their results on the first tests, such as "+-"."""
    if set(results) - set("+-") or len(results) > len(scenario.strategy.tests):
        raise ValueError("results are a + or a - for each test taken so far")
    return Cohort.of(scenario.strategy, scenario.prevalence.value).probability(results)


def _stage(index: int, cohort: Cohort, strategy: Strategy, paths: Sequence[Path], people: int) -> Stage:
    arrivals = {path.results[:index] for path in paths if len(path.results) > index}

    def split(result: str) -> tuple[Fraction, Fraction]:
        cases, others = zip(*(cohort.split(arrival + result) for arrival in arrivals), strict=True)
        return sum(cases, _ZERO), sum(others, _ZERO)

    (cases, others), (tp, fp) = split(""), split("+")
    npv = share(others - fp, cases - tp)
    return Stage(strategy.tests[index], (cases + others) * people, share(cases, others), share(tp, fp), npv)


def _worst(cohort: Cohort) -> Performance:
    sensitivity = lowest_chance(cohort.cases.rates, cohort.needed)
    return Performance(cohort.prevalence, sensitivity, 1 - highest_chance(cohort.others.rates, cohort.needed))
