from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from planner import Scenario, evaluate
from planner.rounding import (
    Direction,
    amount,
    as_given,
    denominator,
    frequency,
    headcount,
    icons,
    number,
    out_of,
    percent,
)
from planner.rounding.figures import magnitude
from tests import generators

near_an_end = st.builds(lambda digits, power: Fraction(digits, 10**power), st.integers(1, 9999), st.integers(4, 60))
inside = st.one_of(near_an_end, near_an_end.map(lambda small: 1 - small), generators.inner)


def shown(text):
    return Fraction(text.removesuffix("%")) / 100


@pytest.mark.parametrize(
    ("value", "text"),
    [
        ("17/415", "4.10%"),
        ("19/31", "61.3%"),
        ("1194/1195", "99.916%"),
        ("3599/4000", "90.0%"),
        ("0.09996", "10.0%"),
        ("0.995", "99.50%"),
        ("0.00000012345", "0.0000123%"),
        ("0", "0%"),
        ("1", "100%"),
    ],
)
def test_percent(value, text):
    assert percent(Fraction(value)) == text


@given(inside, st.sampled_from(Direction))
def test_a_near_certainty_never_becomes_0_or_100(value, direction):
    rounded = shown(percent(value, direction))
    assert 0 < rounded < 1
    assert abs(rounded - value) <= min(value / 100, (1 - value) / 10)


@given(inside)
def test_a_minimum_rounds_up_and_a_maximum_down(value):
    assert shown(percent(value, Direction.DOWN)) <= value <= shown(percent(value, Direction.UP))


@pytest.mark.parametrize("power", [-5000, -13, -2, -1, 0, 1, 2, 15, 5000])
def test_a_magnitude_changes_exactly_at_a_power_of_ten(power):
    edge = Fraction(10) ** power
    hair = edge / 10**40
    assert [magnitude(value) for value in (edge - hair, edge, edge + hair)] == [power - 1, power, power]


def test_other_figures():
    assert [as_given(Fraction(x)) for x in ("0.85", "0.999999", "1/3")] == ["85%", "99.9999%", "33.3%"]
    assert [number(Fraction(x)) for x in ("8.5", "1/6", "12345.6", "2e20")] == ["8.5", "0.167", "12,346", "2 × 10²⁰"]
    assert [amount(Fraction(x)) for x in ("4.5", "0", "0.01234", "1234.567")] == ["4.50", "0.00", "0.0123", "1,234.57"]
    assert frequency(Fraction(17, 415)) == (True, "1 time in 24")
    assert frequency(Fraction(9995, 10000)) == (False, "1 time in 2,000")
    assert [icons(Fraction(x)) for x in ("17/415", "0.004", "0.9987")] == [(4, 100), (4, 1000), (999, 1000)]


@pytest.mark.parametrize(
    ("values", "kept", "total", "counts"),
    [
        (["17/415"], None, 100, ["4"]),
        (["0.01"], None, 100, ["1"]),
        (["0.0099"], None, 1000, ["10"]),
        (["0.9995"], None, 10_000, ["9,995"]),
        (["0.5", "0.002"], None, 1000, ["500", "2"]),
        (["0.041"], 1000, 1000, ["41"]),
        (["0.679"], 10_000, 100, ["68"]),
        (["0", "1"], None, 100, ["0", "100"]),
        (["1e-12", "0.999999999999"], None, 10**9, ["fewer than 1", "more than 999,999,999"]),
    ],
)
def test_counts_out_of_a_power_of_ten(values, kept, total, counts):
    assert denominator(map(Fraction, values), kept) == total
    assert [out_of(Fraction(value), total) for value in values] == counts


@given(generators.scenarios())
def test_counts_add_up_and_stay_within_one_of_the_truth(case):
    outcome = evaluate(case)
    counts = headcount(outcome)
    assert sum(cell.value for cell in counts.table) == counts.at(0).total.value == case.size
    for cell, expected in zip(counts.table, outcome.table, strict=True):
        assert abs(cell.value - expected) < Fraction(1, 10**counts.places)
        assert (str(cell) == "0") == (expected == 0)
    for path, people in counts.paths:
        assert abs(people.cases.value - path.cases * case.size) < 1
        assert (str(people.total) == "0") == (path.share == 0)


@pytest.mark.parametrize(
    ("figures", "cells"),
    [
        ((0.98, 0.99, 0.004, 10_000), ["39.2", "99.6", "0.8", "9,860.4"]),
        ((0.98, 0.95, 0.01, 1), ["0.0098", "0.0495", "0.0002", "0.9405"]),
        ((0.9, 0.9999999, 0.01, 10_000), ["90", "<1", "10", "9,900"]),
    ],
)
def test_a_count_under_one_gets_decimals_or_a_less_than(figures, cells):
    sens, spec, prevalence, population = figures
    case = Scenario(
        strategy={"tests": [{"sensitivity": sens, "specificity": spec}]}, prevalence=prevalence, population=population
    )
    assert [str(cell) for cell in headcount(evaluate(case)).table] == cells


@pytest.mark.parametrize("prevalence", [0.1, 0.025, 0.37])
@pytest.mark.parametrize("attend", [None, 0.9])
def test_the_counts_on_the_way_do_not_drift_where_there_are_many_paths(prevalence, attend):
    test = {"sensitivity": 0.85, "specificity": 0.885, "attend": attend}
    strategy = {"tests": [test] * 7, "rule": "majority"}
    counts = headcount(evaluate(Scenario(strategy=strategy, prevalence=prevalence, population=10_000)))
    positive = 10_000 * (attend or 1) * (prevalence * 0.85 + (1 - prevalence) * 0.115)
    assert abs(counts.at(0, "+").total.value - positive) < 1
    assert counts.due(0).total.value == 10_000
