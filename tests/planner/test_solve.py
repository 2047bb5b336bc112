from fractions import Fraction

from hypothesis import given

from planner import Unknown, Verdict, solve
from planner.solve import filled
from tests import enumeration, generators

FIGURES = (Unknown.SENSITIVITY, Unknown.SPECIFICITY, Unknown.PREVALENCE)


def reached(goal, value):
    cells, _, _ = enumeration.tally(filled(goal, Fraction(value)))
    if goal.measure == "positivity":
        return cells["tp"] + cells["fp"]
    return enumeration.part(*(cells[name] for name in (("tp", "fp") if goal.measure == "ppv" else ("tn", "fn"))))


@given(generators.goals(FIGURES), generators.inner)
def test_a_solved_value_put_back_gives_the_target_exactly(goal, truth):
    target = reached(goal, truth)
    if target is None or target == reached(goal, truth / 2):
        return
    goal = goal.model_copy(update={"target": goal.target.model_copy(update={"value": target})})
    solution = solve(goal)
    assert solution.value == truth
    assert goal.measure == "positivity" or reached(goal, solution.safe_value) >= target


@given(generators.goals(FIGURES))
def test_no_solution_means_that_the_target_is_outside_what_can_be_reached(goal):
    solution, target = solve(goal), goal.target.value
    values = [value for step in range(5) if (value := reached(goal, Fraction(step, 4))) is not None]
    if solution.verdict is Verdict.SOLVED:
        assert reached(goal, solution.value) == target
    elif solution.verdict is Verdict.UNDEFINED:
        assert not values
    else:
        assert solution.nearest[1] == min(values, key=lambda value: abs(value - target))
        assert not min(values) < target < max(values)


@given(generators.goals([Unknown.REPEATS]))
def test_repeats_are_the_fewest_that_reach_the_target(goal):
    enough = [
        count for count in (1, 2, 3) if (value := reached(goal, count)) is not None and value >= goal.target.value
    ]
    value = solve(goal).value
    assert value == enough[0] if enough else value is None or value > 3
