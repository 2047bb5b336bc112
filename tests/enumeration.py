"""The reference for the planner: list every combination of results and add them up. It shares no code with it."""

from collections import defaultdict
from fractions import Fraction
from itertools import product
from math import prod


def is_positive(rule, results):
    positives = results.count("+")
    return {"all": positives == len(results), "any": positives > 0, "majority": 2 * positives > len(results)}[rule]


def taken(strategy, results):
    """The results that are really obtained: up to the point where no later one could change the verdict."""
    for count in range(1, len(results) + 1):
        rest = product("+-", repeat=len(results) - count)
        if not strategy.parallel and len({is_positive(strategy.rule, results[:count] + "".join(r)) for r in rest}) == 1:
            return results[:count]
    return results


def people(scenario):
    """(has the condition, every test's result, share of everyone), with the tests independent."""
    tests, prevalence = scenario.strategy.tests, scenario.prevalence.value
    for ill, results in product((True, False), product("+-", repeat=len(tests))):
        rates = [test.sensitivity.value if ill else 1 - test.specificity.value for test in tests]
        chance = prod(rate if result == "+" else 1 - rate for rate, result in zip(rates, results, strict=True))
        yield ill, "".join(results), chance * (prevalence if ill else 1 - prevalence)


def tally(scenario):
    strategy = scenario.strategy
    cells, paths, cost = defaultdict(Fraction), defaultdict(lambda: [Fraction(0), Fraction(0)]), Fraction(0)
    for ill, results, share in people(scenario):
        positive, obtained = is_positive(strategy.rule, results), taken(strategy, results)
        cells[("t" if ill == positive else "f") + ("p" if positive else "n")] += share
        paths[obtained][not ill] += share
        cost += share * sum(1 if test.cost is None else test.cost for test in strategy.tests[: len(obtained)])
    return cells, paths, cost


def part(top, rest):
    return top / (top + rest) if top + rest else None
