"""Likelihood ratios: on their own, and as another way to state a test."""

from dataclasses import dataclass
from fractions import Fraction
from math import prod
from typing import Annotated

from pydantic import Field

from planner.intervals import Interval, Method
from planner.model import MAX_TESTS, Amount, Estimate, Frozen
from planner.performance import share


class Finding(Frozen):
    """A result known only by its likelihood ratio."""

    ratio: Amount
    name: str | None = None


class Evidence(Frozen):
    prevalence: Estimate
    findings: Annotated[tuple[Finding, ...], Field(min_length=1, max_length=MAX_TESTS)]


@dataclass(frozen=True)
class PostTest:
    evidence: Evidence
    probabilities: tuple[Fraction | None, ...]  # after each finding in turn
    interval: Interval | None

    @property
    def probability(self) -> Fraction | None:
        return self.probabilities[-1]


def post_test(evidence: Evidence) -> PostTest:
    """Post-test odds are the pre-test odds times each likelihood ratio."""
    ratios = [finding.ratio for finding in evidence.findings]

    def after(prior: Fraction, count: int) -> Fraction | None:
        return share(prior * prod(ratios[:count]), 1 - prior)

    low, high = (after(limit, len(ratios)) for limit in evidence.prevalence.limits or (Fraction(0), Fraction(0)))
    interval = None if low is None or high is None or low == high else Interval(low, high, Method.CARRIED)
    steps = tuple(after(evidence.prevalence.value, count + 1) for count in range(len(ratios)))
    return PostTest(evidence, steps, interval)


def complement(estimate: Estimate) -> Estimate:
    """A specificity from a false positive rate, or a sensitivity from a false negative rate."""
    limits, counts = estimate.limits, estimate.counts
    return Estimate(
        value=1 - estimate.value,
        limits=limits and (1 - limits[1], 1 - limits[0]),
        counts=counts and (counts[1] - counts[0], counts[1]),
    )


def figures_from_ratios(
    *,
    sensitivity: Fraction | None = None,
    specificity: Fraction | None = None,
    lr_pos: Fraction | None = None,
    lr_neg: Fraction | None = None,
) -> tuple[Fraction, Fraction] | None:
    """Sensitivity and specificity from the first two figures given, or None where no test has them."""
    # Each figure is a straight line, a × sensitivity + b × specificity = c.
    lines: list[tuple[Fraction | int, Fraction | int, Fraction]] = []
    if sensitivity is not None:
        lines.append((1, 0, sensitivity))
    if specificity is not None:
        lines.append((0, 1, specificity))
    if lr_pos is not None:
        lines.append((1, lr_pos, lr_pos))
    if lr_neg is not None:
        lines.append((1, lr_neg, Fraction(1)))
    (a, b, c), (d, e, f) = lines[:2]
    if not (determinant := a * e - b * d):
        return None
    sens, spec = (c * e - b * f) / determinant, (a * f - c * d) / determinant
    undefined = (lr_pos is not None and spec == 1) or (lr_neg is not None and spec == 0)
    return (sens, spec) if 0 <= sens <= 1 and 0 <= spec <= 1 and not undefined else None
