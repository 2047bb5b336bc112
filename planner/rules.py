"""The one mechanism behind every strategy: "at least k of n tests positive"."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from functools import cache


class Rule(StrEnum):
    ALL = "all"
    ANY = "any"
    MAJORITY = "majority"

    def needed(self, tests: int) -> int:
        """How many positive results make the verdict positive."""
        return {Rule.ALL: tests, Rule.ANY: 1, Rule.MAJORITY: tests // 2 + 1}[self]

    def suits(self, tests: int) -> bool:
        """A majority needs an odd number of tests, or it could tie."""
        return self is not Rule.MAJORITY or (tests >= 3 and tests % 2 == 1)


@cache
def endings(tests: int, needed: int, parallel: bool = False) -> tuple[str, ...]:
    """Each run of results that ends the testing, such as "+-". In series it ends once the verdict is certain."""

    def extend(results: str) -> Iterator[str]:
        certain = results.count("+") >= needed or results.count("-") > tests - needed
        if len(results) == tests or (certain and not parallel):
            yield results
        else:
            yield from extend(results + "+")
            yield from extend(results + "-")

    return tuple(extend(""))


@dataclass(frozen=True)
class Group:
    """People with the condition, or people without it, and how often each test comes out positive for them."""

    rates: tuple[Fraction, ...]
    covariance: Fraction = Fraction(0)  # between two tests

    def chance(self, results: str) -> Fraction:
        """The chance of these results on the first tests."""
        product = Fraction(1)
        for rate, result in zip(self.rates, results, strict=False):
            product *= rate if result == "+" else 1 - rate
        if self.covariance and len(results) == 2:
            return product + self.covariance if results[0] == results[1] else product - self.covariance
        return product

    def at_least(self, needed: int) -> Fraction:
        """The chance of a positive verdict."""
        positive = (run for run in endings(len(self.rates), needed) if run.count("+") >= needed)
        return sum(map(self.chance, positive), Fraction(0))
