"""From a target back to the missing figure, step by step."""

from fractions import Fraction

from sympy import Expr, Symbol

from planner.derivation.formula import Kind, Working, minus, named, over, plus, power, times
from planner.derivation.sections import Section, Terms, Topic, predictive_value
from planner.performance import Cohort
from planner.rules import Rule
from planner.solve import Goal, Solution, Unknown, coefficients


def derive_solution(solution: Solution) -> tuple[Section, ...]:
    """The last step is the unknown, even where it falls outside 0 to 1; for repeats, the measure that they reach."""
    goal, working = solution.goal, Working()
    terms = Terms(working, goal.scenario.strategy)
    prev = working.let("prev", goal.scenario.prevalence.value)
    if goal.unknown is Unknown.REPEATS:
        _repeats(working, terms, prev, solution)
        return (Section(Topic.SOLVING, working.take()),)
    if goal.scenario.strategy.dependence:
        cohort = Cohort.of(goal.scenario.strategy, goal.scenario.prevalence.value)
        terms.covariances[True] = working.let("cov₊", cohort.cases.covariance)
        terms.covariances[False] = working.let("cov₋", cohort.others.covariance)
    x = named("x")
    if goal.unknown is Unknown.PREVALENCE:
        prev = x
    else:
        (terms.sens if goal.unknown is Unknown.SENSITIVITY else terms.spec)[goal.stage] = x
    working.derive(Kind.EQUATION, _label(goal), _measure(goal, terms, prev))
    a, b, c, d = (working.let(name, value) for name, value in zip("abcd", coefficients(goal), strict=True))
    top = plus(times(a, x), b)
    linear = goal.measure == "positivity"
    working.derive(Kind.COLLECTED, _label(goal), top if linear else over(top, plus(times(c, x), d)))
    target = working.let(_label(goal), goal.target.value)
    rearranged = over(minus(target, b), a) if linear else over(minus(times(target, d), b), minus(a, times(target, c)))
    working.derive(Kind.REARRANGED, "x", rearranged)
    return (Section(Topic.SOLVING, working.take()),)


def _label(goal: Goal) -> str:
    return goal.measure if goal.measure == "positivity" else goal.measure.upper()


def _measure(goal: Goal, terms: Terms, prev: Symbol) -> Expr:
    if goal.measure == "positivity":
        return plus(*(terms.cell(prev, positive=True, ill=ill) for ill in (True, False)))
    sens, spec = (terms.verdict(positive=ill, ill=ill) for ill in (True, False))
    return predictive_value(goal.measure, prev, sens, spec)


def _repeats(working: Working, terms: Terms, prev: Symbol, solution: Solution) -> None:
    """The measure at one repeat too few, and at enough."""
    goal = solution.goal
    last = int(solution.value or (solution.nearest[0] if solution.nearest else 1))
    every = goal.scenario.strategy.rule is Rule.ALL
    sens, spec = terms.sens[goal.stage], terms.spec[goal.stage]
    for count in range(max(1, last - 1), last + 1):
        n = working.let("n", Fraction(count))
        terms.sens[goal.stage] = power(sens, n) if every else minus(1, power(minus(1, sens), n))
        terms.spec[goal.stage] = minus(1, power(minus(1, spec), n)) if every else power(spec, n)
        working.derive(Kind.REPEATED, f"{_label(goal)} at n={count}", _measure(goal, terms, prev))
