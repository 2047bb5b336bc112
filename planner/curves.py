"""Predictive values across a range of prevalences, for charts."""

from collections.abc import Collection
from fractions import Fraction

from planner.model import Estimate, Scenario, Strategy

_LADDER_POINTS = 9


def prevalence_ladder(own: Collection[Fraction]) -> list[Fraction]:
    """Round prevalences from a tenth of the lowest given up to 50% (90% for a common condition), and those given."""
    lowest = min((value for value in own if value), default=Fraction(1, 100)) / 10
    common = [Fraction(7, 10), Fraction(9, 10)] if max(own) > Fraction(1, 5) else []
    for digits, stride in (((1, 2, 5), 1), ((1, 3), 1), ((1,), 1), ((1,), 2)):
        rungs = {Fraction(digit, 10**power) for power in range(1, 15, stride) for digit in digits}
        rungs = {rung for rung in rungs if rung >= lowest} | {Fraction(1, 2), *common}
        if len(rungs) <= _LADDER_POINTS:
            break
    return sorted(rungs | set(own))


def prevalence_sweep(own: Collection[Fraction], points: int = 48) -> list[Fraction]:
    """The ladder's range in even steps on a log axis, for a smooth curve."""
    ladder = [float(value) for value in prevalence_ladder(own) if value]
    steps = (ladder[0] * (ladder[-1] / ladder[0]) ** (step / points) for step in range(points + 1))
    return sorted({Fraction(f"{step:.3g}") for step in steps} | {value for value in own if value})


def log_ticks(own: Collection[Fraction]) -> list[Fraction]:
    """Round prevalences within the ladder's range, few enough to label."""
    rungs = [value for value in prevalence_ladder(own) if value and (value not in own or value.numerator == 1)]
    ticks = [rungs.pop()]
    spacing = (ticks[0] / rungs[0]) ** 0.2 if rungs[0] < Fraction(1, 1000) else 1.9
    for rung in reversed(rungs):
        if ticks[-1] / rung >= spacing:
            ticks.append(rung)
    return sorted(ticks)


def at_prevalence(scenario: Scenario, prevalence: Fraction) -> Scenario:
    return Scenario(strategy=scenario.strategy, prevalence=Estimate(value=prevalence))


def first_test_alone(scenario: Scenario) -> Scenario:
    return scenario.model_copy(update={"strategy": Strategy(tests=scenario.strategy.tests[:1])})
