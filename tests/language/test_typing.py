"""Ordinary lines give the same question as clean ones. The lines are model-written."""

import pytest

from bot.language import Memory, Scale, read
from tests.asking import refusal

TEST = "sens=85% spec=90%"
ONE = f"{TEST} prev=0.5%"
TWO = f"{TEST} then sens=99% spec=98% prev=0.5%"


@pytest.mark.parametrize(
    "line",
    [
        "sens=85 spec=90 prev=0.5",
        "PREV=0.5 Spec=90 SENS=85",
        "sens=0.85 spec=.9 prev=0.005",
        "Sensitivity: 85%; Specificity: 90%; Prevalence: 0.5%.",
        "sens 85 spec 90 prev 0.5",
        "sens85 spec90 prev0.5",
        "Sn=85,Sp=90,prior=0,5",
        "sens\t85\tspec\t90\r\nprev\t.5",
        "sens. 85, spec. 90, prev. 0.5",
        "sens - 85, spec - 90, prev - 0.5",
        "- sens: 85\n- spec: 90\n• prev: 0.5",
        "sensitivity, 85%; specificity, 90%; prevalence, 0.5%",
        "85% sensitivity, 90% specificity, 0.5% prevalence",
        "ppv 85% sensitivity 90% specificity 0.5% prevalence",
        "a test 85% sensitive and 90% specific, and 1 in 200 people have the disease",
        "What’s the PPV at 0.5% prevalence if sensitivity is about 85% and specificity is ~90%?",
        "if sens=85, spec=90 and prev=0.5, then what is the NPV?",
        "how likely is a positive result with sens=85 spec=90 in a population with a base rate of 0.5",
        "Sensitivity and specificity were 85% and 90%, respectively; prevalence was 0.5%",
        "sens/spec 85/90 prev 0.5",
        "in this population, sens=85 spec=90 prev=0.5",
        "If a test is 85%-sensitive and 90%-specific and the disease affects 1 in 200 people, what is the PPV?",
        "help me with clinical sensitivity (%) 85, specificity, % (95% CI): 90, disease prevalence % 0.5",
        "sens, spec, and prev: 85, 90, and 0.5",
        "Positive Percent Agreement (PPA): 85% NPA (specificity) 90% pre-test probability 0.5%",
        "recall=0.85 true-negative rate=0.9 prior probability=5e-3",
        "TPR 85 FPR 10 pretest 0.5",
        "miss rate=15% false_positive_rate=10% prev=5‰",
        "sens=85 spec=90 fpr=10 fnr=15 LR+ 8.5 LR− 0.17 prev=0.5",
        "lr+=8.5 lr-=1/6 prev=0.5%",
        "positive likelihood ratio 8.5, spec 90, prev 0.5",
        "sens=85 percent spec=ninety per cent prev=0·5 pct",
        "sens=eighty five spec=9 in 10 prev=one in two hundred",
        "sens=85\xa0% spec=\u200b90\u202fprev=0.5\ufeff",
        "ｓｅｎｓ＝８５％　ｓｐｅｃ＝９０％，ｐｒｅｖ＝０．５％",
        "sens=٨٥ spec=٩٠ prev=٠٫٥",
        "/ppv sens=85 spec=90 prev=0.5.",
        "“sens=85 spec=90 prev=0.5”",
        "sens=85 spec=90 (prev=0.5) prev=1/200",
    ],
)
def test_one_test(line):
    assert read(line).line == ONE


@pytest.mark.parametrize(
    "prevalence",
    [
        *("1/200", "1:200", "1 : 200", "1-in-200", "1 out of 200", "1 out of every 200", "1 in every 200 women"),
        *("5 per 1,000", "5 per thousand", "5 in a thousand", "5 per mille", "5 cases per 1 000", "500 per 100k"),
        *("500/100,000", "500 per 100'000", "500 per 1,00,000", "500 per 100,000 population", "5,000 per million"),
        *("5000 ppm", "0,500%", "5×10⁻¹%", "5 x 10^-1 %", "5E-1%", "0.5% (1 in 200)", "500 per 10^5", "500 per 10⁵"),
    ],
)
def test_prevalences(prevalence):
    assert read(f"{TEST} prev={prevalence}").line == ONE


@pytest.mark.parametrize(
    "population",
    [
        *(
            "pop=2,500,000",
            "pop=2.500.000",
            "pop=2 500 000",
            "pop=2\u2009500\u2009000",
            "pop=2’500’000",
            "pop=2_500_000",
        ),
        *("n=2.5M", "n=2,5 million", "N = 2500k", "pop=2.5e6", "pop=25 lakh", "(n=2,500,000)", "in 2.5 million people"),
    ],
)
def test_populations(population):
    assert read(f"{ONE} {population}").line == f"{ONE} pop=2500000"


@pytest.mark.parametrize(
    "line",
    [
        *(
            f"sens=85 spec=90 prev=0.5 {link} sens=99 spec=98"
            for link in ("then", "->", "→", "=>", "—>", "followed by")
        ),
        "sens=85 spec=90, and then confirm with a second test: 99% sensitivity, 98% specificity. Prevalence 0.5%",
        "sens1=85 spec1=90 sens2=99 spec2=98 prev=0.5",
        "sens_2=99 spec_2=98 sens_1=85 spec_1=90 prev=0.5",
        "Test 1: sens 85 spec 90. Test 2: sens 99 spec 98. prev 0.5",
        "first test sens 85 spec 90 then 2nd test sens 99 spec 98 prev 0.5",
    ],
)
def test_chains(line):
    assert read(line).line == TWO


@pytest.mark.parametrize(
    "value",
    [
        *("79 (69-86)", "79% (69%–86%)", "79 [69, 86]", "79(69,86)", "79% (69 to 86%)", "0.79 (0.69—0.86)"),
        *("79% (95% CI 69 to 86)", "79% (95%CI: 69%, 86%)", "0.79 (CI, 0.69 to 0.86)", "79 (CI95% 69-86)"),
        *("79%, 95% CI 69-86%", "79% CI 69-86", "79% 95% CI [69; 86]", "79% (95% CI = 69-86)", "79 (IC 95 % : 69-86)"),
        "79% (95% confidence interval [CI], 69% to 86%)",
    ],
)
def test_limits(value):
    assert read(f"sens={value} spec=94% prev=1%").line == "sens=79% (69%-86%) spec=94% prev=1%"


@pytest.mark.parametrize(
    ("line", "canonical"),
    [
        ("79% sensitivity (95% CI 69-86), 94% specificity, prev 1%", "sens=79% (69%-86%) spec=94% prev=1%"),
        ("sens=90.0% (27/30) spec=78 of 80 prev=5%", "sens=27/30 spec=78/80 prev=5%"),
        (
            "PPA 90% (27/30; 95% CI: 74.4%-96.5%) NPA 78/80 (97.5%) prev=5%",
            "sens=27/30 (74.4%-96.5%) spec=78/80 prev=5%",
        ),
        ("27 true positives, 2 false positives, 3 false negatives, 1,080 true negatives", "tp=27 fp=2 fn=3 tn=1080"),
        ("tp=27 fp=2 fn=3 tn=78 prev=5%", "sens=27/30 spec=78/80 prev=5%"),
        (f"{TEST} prev=5 per 1000 (3-8)", f"{TEST} prev=0.5% (0.3%-0.8%)"),
        (f"{TEST} prev=1/300", f"{TEST} prev=1 in 300"),
        ("sens=99,875 spec=90 prev=1,5", "sens=99.875% spec=90% prev=1.5%"),
        ("lr+=8.5 lr-=0.17 prev=1%", "lr+=8.5 lr-=0.17 prev=1%"),
        ("LR− 0.2, pretest 10%", "lr=0.2 prev=10%"),
        (f"name=“Rapid test” cost=€4,50 {ONE}", f'name="Rapid test" {TEST} cost=4.5 prev=0.5%'),
        (f"name='Crohn's panel' cost=$1,200 {ONE}", f'name="Crohn\'s panel" {TEST} cost=1200 prev=0.5%'),
        (f"name=Rapid test {ONE} condition TB, unit: samples.", f'name="Rapid test" {ONE} condition=TB unit=samples'),
        (f"{TWO} result: positive, negative", f"{TWO} result=+-"),
        (f"{TWO} results=+ −", f"{TWO} result=+-"),
        (f"{TWO} in parallel rule any", f"{TWO} rule=any parallel"),
        (f"{TWO} corr_pos=0.1 corr_neg=0.1", f"{TWO} corr=0.1"),
        (f"{TEST} repeats=2 prev=1%", f"{TEST} then {TEST} prev=1%"),
        (f"{ONE}, and the result was negative", f"{ONE} result=-"),
        (f"{ONE} pop=a million", f"{ONE} pop=1000000"),
        ("test=PHQ-2 prev=10%", "name=PHQ-2 sens=86% spec=78% prev=10%"),
        ("phq 2 prev=10%", "name=PHQ-2 sens=86% spec=78% prev=10%"),
        ("Stool DNA cost=500 prev=1%", "name=stool-DNA sens=92.3% spec=86.6% cost=500 prev=1%"),
        ("sens=85 spec=90 vs spec=95 prev=0.5", f"{ONE} vs spec=95%"),
        (f"{TWO} vs drop", f"{TWO} vs {TEST} alone"),
        (
            "plan prev=1% PPV ≥ 90 spec at least 99 stages≤2 sens=85 spec=90",
            f'plan prev=1% ppv>=90% spec>=99% stages<=2 name="Test 1" {TEST}',
        ),
    ],
)
def test_other_forms(line, canonical):
    assert read(line).line == canonical


@pytest.mark.parametrize(
    ("line", "prevalence", "other"),
    [
        ("sens=85 spec=90 prev=0.5", "0.5%", "50%"),
        ("sens=85 spec=90 prev=1", "1%", "100%"),
        ("sens=85% spec=90 prev=0.5", "0.5%", "50%"),
        ("sens=0.85 spec=0.9 prev=0.5", "50%", "0.5%"),
        ("sens=0.85 spec=0.9 prev=5", "5%", None),
        ("sens=85% spec=90% prev=0", "0%", None),
        ("sens=0.85 spec=90 prev=0.5%", "0.5%", None),
    ],
)
def test_a_bare_prevalence_follows_the_scale_and_the_other_reading_is_offered(line, prevalence, other):
    ask = read(line)
    assert (ask.line, ask.other_reading) == (f"{TEST} prev={prevalence}", other and f"{TEST} prev={other}")


@pytest.mark.parametrize("line", ["sens=0.85 spec=90 prev=0.5", "sens=85% spec=90% prev=0.5"])
def test_with_no_one_scale_both_readings_are_offered_even_in_a_thread(line):
    for memory in (None, Memory(ONE, Scale.PERCENT)):
        error = refusal(line, memory)
        assert (error.ambiguous, list(error.readings)) == (True, [ONE, f"{TEST} prev=50%"])


@pytest.mark.parametrize("value", ["10²", "99½", "0, 5", "0. 5", ",5", "0.5.1", "1 2", "0.5 per year", "0x10", "5 0"])
def test_what_could_be_misread_is_never_read_as_something_else(value):
    if value == "10²":
        assert read(f"{TEST} prev={value}").line == f"{TEST} prev=100%"
    else:
        assert refusal(f"sens=85 spec=90 prev={value}").message
