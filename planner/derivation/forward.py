"""From a scenario's figures to its predictive values, step by step."""

from collections.abc import Iterator
from fractions import Fraction

from sympy import Expr, Max, Min, S, Symbol

from planner.derivation.formula import Kind, Working, minus, over, part_of, plus, root, times
from planner.derivation.limits import interval_sections
from planner.derivation.sections import Section, Terms, Topic, odds_steps, predictive_value
from planner.likelihood import Evidence
from planner.model import Scenario
from planner.performance import Table
from planner.rules import Rule, endings


def derive(scenario: Scenario, results: str = "") -> tuple[Section, ...]:
    """The last step is the PPV, or the probability after `results`."""
    return tuple(_Derivation(scenario).sections(results))


def derive_post_test(evidence: Evidence) -> tuple[Section, ...]:
    working = Working()
    ratios = [working.let("LR", finding.ratio, index) for index, finding in enumerate(evidence.findings)]
    prev = working.let("prev", evidence.prevalence.value)
    if evidence.prevalence.value == 1:  # infinite odds
        working.derive(Kind.PROBABILITY, "chance", part_of(times(prev, *ratios), minus(1, prev)))
    else:
        odds_steps(working, prev, ratios, "chance")
    return (Section(Topic.ODDS, working.take()),)


class _Derivation:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario, self.strategy = scenario, scenario.strategy
        self.working = Working()
        self.prev = self.working.let("prev", scenario.prevalence.value)
        self.terms = Terms(self.working, self.strategy)
        self.endings = endings(len(self.strategy.tests), self.strategy.needed, self.strategy.parallel)

    def sections(self, results: str) -> Iterator[Section]:
        strategy, take, several = self.strategy, self.working.take, len(self.strategy.tests) > 1
        if several:
            if not (strategy.parallel or strategy.dependence or strategy.rule is Rule.MAJORITY):
                yield from self._stages()
            table = self._whole()
            yield Section(Topic.WHOLE, take())
            for run in self.endings:
                self._path(run)
                yield Section(Topic.PATH, take(), subject=run)
            if not strategy.dependence:
                self._worst_case()
                yield Section(Topic.WORST_CASE, take())
        else:
            table = self._bayes(self.prev, self.terms.sens[0], self.terms.spec[0])
            yield Section(Topic.STAGE, take())
        if several or strategy.tests[0].cost is not None:
            self._workload(table)
            yield Section(Topic.WORKLOAD, take())
        yield from interval_sections(self.scenario)
        found, alarms = (self.terms.cell(self.prev, positive=True, ill=ill) for ill in (True, False))
        self.working.derive(Kind.BAYES, "PPV", part_of(found, alarms))
        yield Section(Topic.CLOSED_FORM, take())
        finite = self.scenario.prevalence.value < 1 and all(test.specificity.value < 1 for test in strategy.tests)
        if several and finite and strategy.rule is Rule.ALL and not strategy.dependence:
            self._odds()
            yield Section(Topic.ODDS, take())
        if results:
            self._path(results)
            yield Section(Topic.RESULTS, take(), subject=results)

    def _bayes(self, prev: Symbol, sens: Symbol, spec: Symbol, index: int | None = None) -> Table[Symbol]:
        step = self.working.derive
        tp = step(Kind.TP, "TP", times(sens, prev))
        fp = step(Kind.FP, "FP", times(minus(1, spec), minus(1, prev)))
        fn = step(Kind.FN, "FN", times(minus(1, sens), prev))
        tn = step(Kind.TN, "TN", times(spec, minus(1, prev)))
        step(Kind.PPV, "PPV", part_of(tp, fp), index)
        step(Kind.NPV, "NPV", part_of(tn, fn), index)
        step(Kind.ACCURACY, "accuracy", plus(tp, tn), index)
        return Table(tp, fp, fn, tn)

    def _stages(self) -> Iterator[Section]:
        prior = self.prev
        for index, (sens, spec) in enumerate(zip(self.terms.sens, self.terms.spec, strict=True)):
            self._bayes(prior, sens, spec, index)
            steps = self.working.take()
            ppv, npv = (next(step.symbol for step in steps if step.kind is kind) for kind in (Kind.PPV, Kind.NPV))
            if index + 1 < len(self.terms.sens):
                handed = ppv if self.strategy.rule is Rule.ALL else minus(1, npv)
                prior = self.working.derive(Kind.HAND_OVER, "prev", handed, index + 1)
            yield Section(Topic.STAGE, steps + self.working.take(), stage=index)
            if self.working.value(prior) is None:
                return  # nobody goes on

    def _whole(self) -> Table[Symbol]:
        working, terms = self.working, self.terms
        if known := self.strategy.dependence:
            groups = (True, "₊", known.with_condition, terms.sens), (False, "₋", known.without_condition, terms.spec)
            for ill, mark, value, (a, b) in groups:
                given = working.let(known.measure + mark, value)
                if known.measure == "corr":
                    spread = root(times(a, minus(1, a), b, minus(1, b)))
                    given = working.derive(Kind.COVARIANCE, "cov" + mark, times(given, spread))
                terms.covariances[ill] = given
        sens = working.derive(Kind.SENSITIVITY, "sens", terms.verdict(positive=True, ill=True))
        spec = working.derive(Kind.SPECIFICITY, "spec", terms.verdict(positive=False, ill=False))
        return self._bayes(self.prev, sens, spec)

    def _reaching(self, results: str, *, ill: bool) -> Expr:
        return times(self.prev if ill else minus(1, self.prev), self.terms.chance(results, ill=ill))

    def _path(self, results: str) -> None:
        cases = self.working.derive(Kind.PATH_CASES, "with", self._reaching(results, ill=True))
        others = self.working.derive(Kind.PATH_OTHERS, "without", self._reaching(results, ill=False))
        self.working.derive(Kind.PATH, "chance", part_of(cases, others))

    def _worst_case(self) -> None:
        step, count, needed = self.working.derive, len(self.terms.sens), self.strategy.needed
        sens = step(Kind.WORST_SENSITIVITY, "sens", self._least(self.terms.sens, count - needed + 1))
        spec = step(Kind.WORST_SPECIFICITY, "spec", self._least(self.terms.spec, needed))
        step(Kind.WORST_PPV, "PPV", predictive_value("ppv", self.prev, sens, spec))
        step(Kind.WORST_NPV, "NPV", predictive_value("npv", self.prev, sens, spec))

    def _least(self, figures: list[Symbol], errors_needed: int) -> Expr:
        """1 less the highest chance that enough tests err together: see `dependence.highest_chance`."""
        errors = [minus(1, each) for each in sorted(figures, key=lambda each: -(self.working.value(each) or 0))]
        if errors_needed == len(errors):  # every test must err, and the best of them bounds that
            return minus(1, errors[0])
        if errors_needed == 1:  # the tests may never err on the same person
            return Max(S.Zero, minus(plus(*figures), S(len(figures) - 1)), evaluate=False)
        sums = [(plus(*errors[: len(errors) - j]), errors_needed - j) for j in range(errors_needed)]
        bounds = [over(total, count) if count > 1 else total for total, count in sums]
        return Max(S.Zero, minus(1, Min(*bounds, evaluate=False)), evaluate=False)

    def _workload(self, table: Table[Symbol]) -> None:
        working, tests = self.working, self.strategy.tests
        used: list[Expr] = []
        for index in range(len(tests)):
            arrivals = sorted({run[:index] for run in self.endings if len(run) > index})
            if len(arrivals) == 2**index:  # everyone
                used.append(S.One)
            else:
                reach = plus(*(self._reaching(run, ill=ill) for run in arrivals for ill in (True, False)))
                used.append(working.derive(Kind.TESTS_USED, "tested", reach, index))
        working.derive(Kind.SCREENED_PER_CASE, "screened", over(1, table.tp))
        working.derive(Kind.FALSE_ALARMS_PER_CASE, "false alarms", over(table.fp, table.tp))
        if all(test.cost is not None for test in tests):
            prices = [working.let("cost", test.cost or Fraction(0), index) for index, test in enumerate(tests)]
            spent = (price if part == 1 else times(price, part) for price, part in zip(prices, used, strict=True))
            cost = working.derive(Kind.COST, "cost", plus(*spent))
            working.derive(Kind.COST_PER_CASE, "cost per case", over(cost, table.tp))

    def _odds(self) -> None:
        ratios = [
            self.working.derive(Kind.LIKELIHOOD_RATIO, "LR", over(sens, minus(1, spec)), index)
            for index, (sens, spec) in enumerate(zip(self.terms.sens, self.terms.spec, strict=True))
        ]
        odds_steps(self.working, self.prev, ratios, "PPV")
