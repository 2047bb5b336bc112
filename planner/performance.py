"""Bayes' theorem: what a sensitivity and a specificity are worth at a prevalence."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Generic, NamedTuple, TypeVar

from planner.dependence import covariance
from planner.model import Strategy
from planner.rules import Group

Cell = TypeVar("Cell")
Ratio = Fraction | float | None  # the only float is infinity; None is 0/0


class Table(NamedTuple, Generic[Cell]):
    """True and false positives, false and true negatives."""

    tp: Cell
    fp: Cell
    fn: Cell
    tn: Cell


def share(part: Fraction, rest: Fraction) -> Fraction | None:
    """part / (part + rest), or None for 0/0."""
    if not rest:
        return Fraction(1) if part else None
    return part / (part + rest)


def ratio(top: Fraction, bottom: Fraction) -> Ratio:
    if bottom:
        return top / bottom
    return math.inf if top else None


@dataclass(frozen=True)
class Performance:
    """A test, or a whole strategy seen as one test."""

    prevalence: Fraction
    sensitivity: Fraction
    specificity: Fraction

    @cached_property
    def shares(self) -> Table[Fraction]:
        tp, tn = self.prevalence * self.sensitivity, (1 - self.prevalence) * self.specificity
        return Table(tp=tp, fp=1 - self.prevalence - tn, fn=self.prevalence - tp, tn=tn)

    @property
    def ppv(self) -> Fraction | None:
        return share(self.shares.tp, self.shares.fp)

    @property
    def npv(self) -> Fraction | None:
        return share(self.shares.tn, self.shares.fn)

    @property
    def accuracy(self) -> Fraction:
        return self.shares.tp + self.shares.tn

    @property
    def positivity(self) -> Fraction:
        return self.shares.tp + self.shares.fp

    @property
    def lr_pos(self) -> Ratio:
        return ratio(self.sensitivity, 1 - self.specificity)

    @property
    def lr_neg(self) -> Ratio:
        return ratio(1 - self.sensitivity, self.specificity)


@dataclass(frozen=True)
class Cohort:
    """Everyone offered a strategy, split into those with the condition and those without."""

    prevalence: Fraction
    cases: Group
    others: Group
    needed: int

    @classmethod
    def of(cls, strategy: Strategy, prevalence: Fraction, figures: Sequence[Fraction] | None = None) -> "Cohort":
        """`figures` stand in for the tests' own: the first sensitivity, the first specificity, and so on."""
        figures = figures or [each.value for test in strategy.tests for each in (test.sensitivity, test.specificity)]
        hits, alarms = tuple(figures[::2]), tuple(1 - specificity for specificity in figures[1::2])
        if known := strategy.dependence:
            cases = Group(hits, covariance(known.measure, known.with_condition, hits))
            others = Group(alarms, covariance(known.measure, known.without_condition, alarms))
            return cls(prevalence, cases, others, strategy.needed)
        return cls(prevalence, Group(hits), Group(alarms), strategy.needed)

    def split(self, results: str) -> tuple[Fraction, Fraction]:
        """The shares of everyone who get these results: with the condition, and without."""
        return self.prevalence * self.cases.chance(results), (1 - self.prevalence) * self.others.chance(results)

    def probability(self, results: str) -> Fraction | None:
        return share(*self.split(results))

    @cached_property
    def performance(self) -> Performance:
        return Performance(self.prevalence, self.cases.at_least(self.needed), 1 - self.others.at_least(self.needed))
