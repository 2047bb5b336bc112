"""Find the cheapest strategy that meets a set of targets.

A strategy's accuracy depends on its set of tests and its rule, never on their order. So each set is scored once, and
its cheapest order is built from the cheapest orders of its subsets.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from typing import Annotated, NamedTuple, Self

from pydantic import Field, model_validator

from planner.model import DiagnosticTest, Estimate, Frozen, Population, Probability, Scenario, Strategy
from planner.outcomes import Outcome, evaluate
from planner.performance import Performance
from planner.rules import Rule

MAX_CANDIDATES = 12
MAX_PLAN_STAGES = 4
DEFAULT_PLAN_STAGES = 3
_MOST_PLANS = 4


class Targets(Frozen):
    """The least that the whole strategy must reach."""

    ppv: Probability | None = None
    npv: Probability | None = None
    sensitivity: Probability | None = None
    specificity: Probability | None = None

    def stated(self) -> dict[str, Fraction]:
        return {name: target for name, target in self if target is not None}


class Brief(Frozen):
    candidates: Annotated[tuple[DiagnosticTest, ...], Field(min_length=1, max_length=MAX_CANDIDATES)]
    prevalence: Estimate
    targets: Targets
    stages: Annotated[int, Field(ge=1, le=MAX_PLAN_STAGES)] = DEFAULT_PLAN_STAGES
    population: Population | None = None

    @property
    def priced(self) -> bool:
        return self.candidates[0].cost is not None

    @model_validator(mode="after")
    def _comparable(self) -> Self:
        if len({test.cost is None for test in self.candidates}) > 1:
            raise ValueError("give every candidate a cost, or none")
        if not all(test.defined for test in self.candidates):
            raise ValueError("0 out of 0 is no figure")
        return self


@dataclass(frozen=True)
class Plan:
    outcome: Outcome
    cost: Fraction  # for each person; in tests, where the candidates have no costs
    missed_targets: tuple[str, ...]


@dataclass(frozen=True)
class Shortlist:
    brief: Brief
    plans: tuple[Plan, ...]  # the cheapest, then dearer ones with fewer missed cases or false alarms
    nearest: Plan | None  # where no strategy meets the targets


class _Option(NamedTuple):
    cost: Fraction
    order: tuple[int, ...]
    rule: Rule
    performance: Performance

    def rank(self) -> tuple[Fraction, Fraction, Fraction, int, tuple[int, ...]]:
        """Ties on cost go to fewer missed cases, fewer false alarms, fewer tests, and then the order given."""
        return self.cost, -self.performance.sensitivity, -self.performance.specificity, len(self.order), self.order

    def matches(self, other: "_Option") -> bool:
        mine, theirs = self.performance, other.performance
        return mine.sensitivity >= theirs.sensitivity and mine.specificity >= theirs.specificity


def search(brief: Brief) -> Shortlist:
    targets = brief.targets.stated()

    def gaps(option: _Option) -> Iterator[tuple[str, Fraction]]:
        for name, target in targets.items():
            value = getattr(option.performance, name)
            if value is None or value < target:
                yield name, Fraction(1) if value is None else target - value

    def plan(option: _Option) -> Plan:
        strategy = Strategy(tests=tuple(brief.candidates[index] for index in option.order), rule=option.rule)
        scenario = Scenario(strategy=strategy, prevalence=brief.prevalence, population=brief.population)
        return Plan(evaluate(scenario), option.cost, tuple(name for name, _ in gaps(option)))

    options = list(_options(brief))
    if qualified := [option for option in options if not any(gaps(option))]:
        return Shortlist(brief, tuple(map(plan, _trade_offs(qualified))), None)
    nearest = min(options, key=lambda option: (sum(gap for _, gap in gaps(option)), option.cost, len(option.order)))
    return Shortlist(brief, (), plan(nearest))


def _options(brief: Brief) -> Iterator[_Option]:
    """Each set of tests under each rule, in its cheapest order."""
    prevalence, tests = brief.prevalence.value, brief.candidates
    rest = 1 - prevalence
    costs = [Fraction(1) if test.cost is None else test.cost for test in tests]
    sets = [chosen for size in range(brief.stages) for chosen in combinations(range(len(tests)), size + 1)]

    def unanimous(cases: Sequence[Fraction], others: Sequence[Fraction]) -> dict[tuple[int, ...], _Run]:
        """Testing goes on while every result is the same; the rates are each test's chance of that result."""
        runs: dict[tuple[int, ...], _Run] = {(): _Run(Fraction(0), (), Fraction(1), Fraction(1), Fraction(1))}
        for chosen in sets:
            starts = ((runs[chosen[:at] + chosen[at + 1 :]], last) for at, last in enumerate(chosen))
            cost, order = min((run.cost + run.reach * costs[last], (*run.order, last)) for run, last in starts)
            head, last = runs[chosen[:-1]], chosen[-1]
            ill, well = head.cases * cases[last], head.others * others[last]
            runs[chosen] = _Run(cost, order, ill, well, prevalence * ill + rest * well)
        return runs

    positives = unanimous([t.sensitivity.value for t in tests], [1 - t.specificity.value for t in tests])
    negatives = unanimous([1 - t.sensitivity.value for t in tests], [t.specificity.value for t in tests])
    for chosen in sets:
        run = positives[chosen]
        yield _Option(run.cost, run.order, Rule.ALL, Performance(prevalence, run.cases, 1 - run.others))
        if len(chosen) > 1:
            run = negatives[chosen]
            yield _Option(run.cost, run.order, Rule.ANY, Performance(prevalence, 1 - run.cases, run.others))
        if Rule.MAJORITY.suits(len(chosen)):
            yield _majority(chosen, prevalence, costs, positives, negatives)


class _Run(NamedTuple):
    """A set of tests in its cheapest order, and who gets the same result on all of them."""

    cost: Fraction
    order: tuple[int, ...]
    cases: Fraction
    others: Fraction
    reach: Fraction  # of everyone


def _majority(
    chosen: tuple[int, ...],
    prevalence: Fraction,
    costs: Sequence[Fraction],
    positives: dict[tuple[int, ...], _Run],
    negatives: dict[tuple[int, ...], _Run],
) -> _Option:
    """Everyone takes two tests, and the third is for those whose results differ."""
    pairs = list(combinations(chosen, 2))
    cost, order = min(
        (
            costs[pair[0]] + costs[pair[1]] + costs[last] * (1 - positives[pair].reach - negatives[pair].reach),
            (*pair, last),
        )
        for pair, last in zip(pairs, reversed(chosen), strict=True)
    )
    # P(at least two of three) = the sum over pairs of P(both), less twice P(all three)
    sensitivity = sum(positives[pair].cases for pair in pairs) - 2 * positives[chosen].cases
    specificity = sum(negatives[pair].others for pair in pairs) - 2 * negatives[chosen].others
    return _Option(cost, order, Rule.MAJORITY, Performance(prevalence, sensitivity, specificity))


def _trade_offs(qualified: list[_Option]) -> list[_Option]:
    """The cheapest; the cheapest that misses fewer; the cheapest with fewer false alarms; then the next that no
    cheaper one matches on both."""
    # Floats settle nearly every comparison, and the exact rank settles the rest.
    ranked = sorted(qualified, key=lambda option: (float(option.cost), option.rank()))
    best = ranked[0].performance
    fewer_missed = (option for option in ranked if option.performance.sensitivity > best.sensitivity)
    fewer_alarms = (option for option in ranked if option.performance.specificity > best.specificity)
    picked = {option for option in (ranked[0], next(fewer_missed, None), next(fewer_alarms, None)) if option}
    for option in ranked:
        if len(picked) == _MOST_PLANS:
            break
        if not any(other.cost <= option.cost and other.matches(option) for other in picked):
            picked.add(option)
    return sorted(picked, key=_Option.rank)
