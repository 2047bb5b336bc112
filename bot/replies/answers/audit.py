"""The answer for half a table: one predictive value, and what cannot be known from it."""

from collections.abc import Sequence
from fractions import Fraction

from bot.language import Auditing, Evaluation
from bot.replies.answers.answer import Answer, Json, quantity
from bot.replies.parts import Caution, Figures, Heading, Paragraph, Part
from bot.replies.wording import phrases as say
from bot.replies.wording.frequencies import Chance, of_every
from planner.rounding import percent

# The results that were audited, those that were not, and the keys that would give those.
_ROWS = {"ppv": ("positive", "negative", "fn and tn"), "npv": ("negative", "positive", "tp and fp")}


class AuditAnswer(Answer):
    def __init__(self, question: Auditing) -> None:
        self.question, self.audit = question, question.audit

    def card(self) -> list[Part]:
        audit, name = self.audit, self.audit.measure.upper()
        result, other, keys = _ROWS[audit.measure]
        results = say.agreeing(audit.total, f"{result} result", f"{result} results")
        on = f" on {self.question.name}" if self.question.name else ""
        wording, chance = self.question.wording, Chance.of(audit.value, audit.interval)
        with_it, unknown = audit.right, "NPV"
        if audit.measure == "npv":
            chance, with_it, unknown = chance.opposite, audit.wrong, "PPV"
        found = f"{with_it:,} had {say.condition(wording)} and {audit.total - with_it:,} did not"
        return [
            Heading(of_every(chance, say.those_who(wording, f"test {result}"), wording, has=say.condition(wording))),
            Paragraph(f"Of the {results}{on} in your audit, {found}."),
            Figures(((name, say.with_limits(percent(audit.value), audit.interval)),)),
            Caution(
                f"The {result}s alone cannot give the sensitivity, the specificity, the prevalence or the {unknown}."
            ),
            Caution(f"This {name} holds only where the condition is as common as it was among those audited."),
            say.small_print(f"If the {other}s from the same people were checked too, add {keys}."),
        ]

    def steps(self) -> list[Part]:
        from bot.replies.answers.steps.working import working  # these load sympy
        from planner.derivation import derive_audit

        heading = f"Why the {self.audit.measure.upper()} is {percent(self.audit.value)}"
        terms = "x results were right out of n. The limits are Wilson's, with z = 1.96."
        return working(heading, terms, derive_audit(self.audit))

    def subjects(self) -> Sequence[Evaluation]:
        return []

    def key_figures(self) -> dict[str, str]:
        return {self.audit.measure.upper(): percent(self.audit.value)}

    def data(self) -> Json:
        audit = self.audit
        right, wrong = ("tp", "fp") if audit.measure == "ppv" else ("tn", "fn")
        counts = {right: quantity(Fraction(audit.right)), wrong: quantity(Fraction(audit.wrong))}
        return {audit.measure: quantity(audit.value, audit.interval)} | counts
