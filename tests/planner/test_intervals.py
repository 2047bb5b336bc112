import math

import pytest
from hypothesis import given

from bot.language import read
from planner import evaluate, intervals, probability_after
from tests import generators


def of(line):
    question = read(line).question
    return intervals(question.scenario, question.results)


@given(generators.scenarios(generators.uncertain, most=3) | generators.studies())
def test_an_interval_has_width_holds_its_estimate_and_stays_in_range(case):
    outcome, found = evaluate(case), intervals(case, "-")
    for name, interval in found.items():
        value = probability_after(case, "-") if name == "probability" else getattr(outcome, name)
        assert 0 <= interval.low < interval.high <= (math.inf if name.startswith("lr") else 1)
        assert interval.low <= value <= interval.high


@pytest.mark.parametrize("cells", [(0, 5, 5, 5), (5, 0, 5, 5), (5, 5, 0, 5), (5, 5, 5, 0), (5, 0, 0, 5), (0, 5, 5, 0)])
@pytest.mark.parametrize("prevalence", ["", "prev=5%"])
def test_an_empty_cell_still_gives_every_interval(cells, prevalence):
    found = of("tp={} fp={} fn={} tn={} ".format(*cells) + prevalence)
    assert found.keys() >= {"sensitivity", "specificity", "ppv", "npv", "accuracy", "lr_pos", "lr_neg"}
    assert all(interval.low < interval.high for interval in found.values())


@pytest.mark.parametrize(
    ("line", "ppv", "lr_pos"),
    [
        ("tp=27 fp=2 fn=3 tn=80", "Wilson score", "log method"),
        ("tp=27 fp=2 fn=3 tn=80 prev=5%", "Mercaldo logit", "log method"),
        ("tp=27 fp=2 fn=3 tn=80 prev=5% (3-8)", "MOVER", "log method"),
        ("tp=27 fp=0 fn=3 tn=80 prev=5%", "conservative", "conservative"),
        ("FIT prev=1%", "MOVER", "MOVER"),
        ("sens=27/30 spec=80/82 then sens=99 spec=98 prev=1%", "MOVER", "MOVER"),
    ],
)
def test_each_case_gets_its_method(line, ppv, lr_pos):
    assert (of(line)["ppv"].method, of(line)["lr_pos"].method) == (ppv, lr_pos)


def test_mover_by_hand():
    """logit PPV = logit prev + ln sens - ln(1 - spec), so each input's shift is a log ratio."""
    odds = 0.007 / 0.993 * 0.79 / 0.06
    low = odds / math.exp(math.hypot(math.log(79 / 69), math.log(8 / 6)))
    high = odds * math.exp(math.hypot(math.log(86 / 79), math.log(6 / 5)))
    interval = of("sens=79 (69-86) spec=94 (92-95) prev=0.7")["ppv"]
    assert [float(interval.low), float(interval.high)] == pytest.approx([low / (1 + low), high / (1 + high)])


def test_one_uncertain_input_gives_the_values_at_its_limits():
    interval = of("sens=85 spec=90 prev=1% (0.5-2)")["ppv"]
    assert [float(interval.low), float(interval.high)] == pytest.approx([17 / 415, 17 / 115])


def test_a_repeated_tests_uncertainty_is_not_counted_as_independent():
    interval = of("sens=80 (70-90) spec=90 repeats=2 prev=1%")["sensitivity"]
    assert [float(interval.low), float(interval.high)] == pytest.approx([0.7**2, 0.9**2])


def test_exact_inputs_have_no_intervals():
    assert of("sens=85 spec=90 prev=1%") == {}
