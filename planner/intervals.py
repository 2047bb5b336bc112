"""95% intervals. docs/methods.md says which method serves which case, and why."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from statistics import NormalDist

from planner.approximation import Approximation, square_root
from planner.model import Estimate, Scenario
from planner.performance import Cohort, Ratio

Z = Approximation(NormalDist().inv_cdf(0.975))
_PROPORTIONS = ("sensitivity", "specificity", "ppv", "npv", "accuracy")
_RATIOS = ("lr_pos", "lr_neg")


class Method(StrEnum):
    GIVEN = "as given"
    WILSON = "Wilson score"
    LOG = "log method"
    MERCALDO = "Mercaldo logit"
    MOVER = "MOVER"
    CONSERVATIVE = "conservative"
    CARRIED = "limits carried through"


@dataclass(frozen=True)
class Interval:
    low: Fraction
    high: Fraction | float  # a ratio's may be infinite
    method: Method
    counts: tuple[int, int] | None = None  # behind a Wilson interval
    down: tuple[float, ...] = ()  # each input's shift on the logit or log scale, to be added in quadrature
    up: tuple[float, ...] = ()


def wilson(events: int, total: int) -> Interval | None:
    if not total:
        return None
    margin = Z * square_root(Fraction(events * (total - events), total) + Z * Z / 4)
    centre, scale = events + Z * Z / 2, total + Z * Z
    low = (centre - margin) / scale if events else Fraction(0)
    high = (centre + margin) / scale if events < total else Fraction(1)
    # Short fractions keep later products quick; the distance from 1 keeps its precision.
    return Interval(Approximation(float(low)), 1 - Approximation(float(1 - high)), Method.WILSON, (events, total))


def own_interval(estimate: Estimate) -> Interval | None:
    """An input's interval: its published limits if it has any, else Wilson's from its counts."""
    if estimate.limits:
        return Interval(*estimate.limits, Method.GIVEN) if estimate.limits[0] < estimate.limits[1] else None
    return wilson(*estimate.counts) if estimate.counts else None


class Inputs:
    """A scenario's figures in a row, to be moved to their limits: the prevalence, then each test's two."""

    def __init__(self, scenario: Scenario) -> None:
        self._strategy = scenario.strategy
        tests = scenario.strategy.tests
        estimates = [scenario.prevalence, *(each for test in tests for each in (test.sensitivity, test.specificity))]
        self.values = [estimate.value for estimate in estimates]
        self.intervals = [own_interval(estimate) for estimate in estimates]
        # A repeated test has one unknown sensitivity, not one for each use, so its copies move together.
        origins = [0, *(1 + 2 * tests.index(test) + offset for test in tests for offset in (0, 1))]
        self._uncertain = [
            [place for place, each in enumerate(origins) if each == origin]
            for origin in sorted(set(origins))
            if self.intervals[origin]
        ]

    def cohort(self, ends: dict[int, bool] | None = None) -> Cohort:
        """With the input at each given place moved to its upper limit (True) or its lower one."""
        values = list(self.values)
        for place, upper in (ends or {}).items():
            if interval := self.intervals[place]:
                values[place] = Fraction(interval.high if upper else interval.low)
        return Cohort.of(self._strategy, values[0], values[1:])

    def one_at_a_time(self) -> list[tuple[Cohort, Cohort]]:
        return [
            (self.cohort(dict.fromkeys(places, False)), self.cohort(dict.fromkeys(places, True)))
            for places in self._uncertain
        ]

    def corners(self, results: str = "") -> Iterator[Cohort]:
        """Every test at its worst and at its best, at either end of the prevalence. A negative result pulls the
        other way."""
        for upper_prevalence in (False, True):
            for better in (False, True):
                ends = {
                    place: better != (results[(place - 1) // 2 :][:1] == "-") for place in range(1, len(self.values))
                }
                yield self.cohort({0: upper_prevalence, **ends})


def intervals(scenario: Scenario, results: str = "") -> dict[str, Interval]:
    """Intervals by the name of the `Outcome` field, and "probability" after `results`. Certain figures have none."""
    inputs = Inputs(scenario)
    if not any(inputs.intervals):
        return {}
    found = {"prevalence": inputs.intervals[0], **_one_test(scenario, inputs)}
    centre, moved = inputs.cohort(), inputs.one_at_a_time()

    def propagate(measure: Callable[[Cohort], Ratio], *, odds: bool, results: str = "") -> Interval | None:
        shifted = [(measure(low), measure(high)) for low, high in moved]
        return _mover(measure(centre), shifted, odds=odds) or _conservative(
            measure(centre), [measure(corner) for corner in inputs.corners(results)]
        )

    for name in (*_PROPORTIONS, *_RATIOS):
        if name not in found:
            found[name] = propagate(_figure(name), odds=name in _PROPORTIONS)
    if results and len(scenario.strategy.tests) == 1:
        found["probability"] = found["ppv"] if results == "+" else _flipped(found["npv"])
    elif results:
        found["probability"] = propagate(lambda cohort: cohort.probability(results), odds=True, results=results)
    return {name: interval for name, interval in found.items() if interval}


def _figure(name: str) -> Callable[[Cohort], Ratio]:
    return lambda cohort: getattr(cohort.performance, name)


def _flipped(interval: Interval | None) -> Interval | None:
    return interval and Interval(1 - Fraction(interval.high), 1 - interval.low, interval.method)


def _one_test(scenario: Scenario, inputs: Inputs) -> dict[str, Interval | None]:
    """The textbook intervals, for the figures that have one. A figure left out goes to the general method."""
    if len(scenario.strategy.tests) > 1:
        return {}
    test = scenario.strategy.tests[0]
    found = {"sensitivity": inputs.intervals[1], "specificity": inputs.intervals[2]}
    sens, spec = test.sensitivity, test.specificity
    if not (sens.counts and spec.counts):
        return found
    (tp, cases), (tn, others) = sens.counts, spec.counts
    fn, fp = cases - tp, others - tn
    if scenario.is_study_table:
        found |= {"ppv": wilson(tp, tp + fp), "npv": wilson(tn, tn + fn), "accuracy": wilson(tp + tn, cases + others)}
    if not test.defined:
        return found | dict.fromkeys(_RATIOS)
    if sens.limits or spec.limits:
        return found
    whole = inputs.cohort().performance
    for ratio, predictive, top, bottom in (("lr_pos", "ppv", tp, fp), ("lr_neg", "npv", fn, tn)):
        if not (top and bottom) or (top, bottom) == (cases, others):
            continue
        # var ln LR = (1/top - 1/cases) + (1/bottom - 1/others)
        variances = Fraction(1, top) - Fraction(1, cases), Fraction(1, bottom) - Fraction(1, others)
        shifts = tuple(float(Z) * math.sqrt(variance) for variance in variances)
        found[ratio] = _around(getattr(whole, ratio), shifts, shifts, Method.LOG, odds=False)
        if not inputs.intervals[0] and 0 < whole.prevalence < 1:
            found[predictive] = _around(getattr(whole, predictive), shifts, shifts, Method.MERCALDO, odds=True)
    return found


def _mover(centre: Ratio, shifted: Sequence[tuple[Ratio, Ratio]], *, odds: bool) -> Interval | None:
    if not isinstance(centre, Fraction) or math.isinf(middle := _log(centre, odds)):
        return None
    down, up = [], []
    for one, other in shifted:
        if one is None or other is None:
            return None
        shifts = 0.0, _log(one, odds) - middle, _log(other, odds) - middle
        if any(shifts):
            down.append(-min(shifts))
            up.append(max(shifts))
    return _around(centre, tuple(down), tuple(up), Method.MOVER, odds=odds) if down else None


def _conservative(centre: Ratio, corners: Sequence[Ratio]) -> Interval | None:
    values = [value for value in (centre, *corners) if value is not None]
    if centre is None or min(values) == max(values):
        return None
    return Interval(Fraction(min(values)), max(values), Method.CONSERVATIVE)


def _around(
    centre: Fraction, down: tuple[float, ...], up: tuple[float, ...], method: Method, *, odds: bool
) -> Interval:
    def moved(shift: float) -> Fraction:
        scaled: Fraction = centre * Approximation(math.exp(shift))
        return scaled / (scaled + 1 - centre) if odds else scaled

    top = Fraction(1) if odds else math.inf
    high = top if math.isinf(math.hypot(*up)) else moved(math.hypot(*up))
    return Interval(moved(-math.hypot(*down)), high, method, down=down, up=up)


def _log(value: Fraction | float, odds: bool) -> float:
    """The logit or the log, taken on whole numbers so that a value very near 0 or 1 keeps its precision."""
    if isinstance(value, float) or (odds and value == 1):
        return math.inf
    if value == 0:
        return -math.inf
    return math.log(value.numerator) - math.log(value.denominator - (value.numerator if odds else 0))
