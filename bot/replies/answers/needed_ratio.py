"""The answer for `lr=?`: the likelihood ratio that reaches the asker's threshold."""

from collections.abc import Sequence

from bot.language import Evaluation, RatioSolving
from bot.replies.answers.answer import Answer, Json, quantity
from bot.replies.parts import Caution, Heading, Paragraph, Part
from bot.replies.wording import phrases as say
from bot.replies.wording.cautions import INDEPENDENT_FINDINGS
from planner import ratio_to_reach
from planner.intervals import own_interval
from planner.rounding import Direction, as_given, number, percent


class NeededRatioAnswer(Answer):
    def __init__(self, question: RatioSolving) -> None:
        self.question, self.needed = question, ratio_to_reach(question.prevalence, question.threshold, question.known)

    def card(self) -> list[Part]:
        question, needed = self.question, self.needed
        chance, threshold = f"The chance of {say.condition(question.wording)}", as_given(question.threshold)
        start = as_given(needed.start) if needed.start == question.prevalence.value else percent(needed.start)
        if needed.value is None:
            heading = f"No likelihood ratio reaches {threshold}"
            lines = [f"{chance} is {start} on these figures, and no finding can move that."]
        elif needed.start == question.threshold:
            heading = f"{chance} is already at your threshold of {threshold}"
            lines = ["Any likelihood ratio under 1 takes it below, and any over 1 takes it above."]
        else:
            heading = f"{question.name or 'A finding'} needs a likelihood ratio of {self._bound()}"
            way = "up" if needed.direction is Direction.UP else "down"
            lines = [f"{chance} then goes from {start} {way} to your threshold of {threshold}."]
        if limits := needed.interval:
            ends = f"{number(limits.low, 3, Direction.DOWN)} to {number(limits.high, 3, Direction.UP)}"
            lines.append(f"The other figures are uncertain, so the ratio needed could be {ends} (95% CI).")
        given = [f"Before: {say.given_prevalence(question.prevalence)}"]
        given += [f"{each.name or 'Known'}: {say.given_ratio(each)}" for each in question.known]
        parts: list[Part] = [Heading(heading), Paragraph("\n".join(lines))]
        if question.known:
            parts.append(Caution(INDEPENDENT_FINDINGS))
        return [*parts, say.small_print(*given)]

    def steps(self) -> list[Part]:
        from bot.replies.answers.steps.working import working  # these load sympy
        from planner.derivation import derive_needed_ratio

        terms = "prev: the chance before this finding\nt: your threshold\nLR: how much a finding multiplies the odds"
        return working("The likelihood ratio needed", terms, derive_needed_ratio(self.needed), self.needed.direction)

    def subjects(self) -> Sequence[Evaluation]:
        return []

    def key_figures(self) -> dict[str, str]:
        return {"likelihood ratio needed": "none" if self.needed.value is None else self._bound()}

    def data(self) -> Json:
        prevalence = self.question.prevalence
        return {
            "prevalence": quantity(prevalence.value, own_interval(prevalence)),
            "threshold": quantity(self.question.threshold),
            "solved": quantity(self.needed.value, self.needed.interval),
        }

    def _bound(self) -> str:
        direction = self.needed.direction
        return f"{number(self.needed.value, 3, direction)} or {'more' if direction is Direction.UP else 'less'}"
