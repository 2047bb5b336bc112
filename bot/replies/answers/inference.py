"""The answer for lone likelihood ratios: a probability and nothing else."""

from collections.abc import Iterator, Sequence

from bot.language import Evaluation, Inference
from bot.replies.answers.answer import Answer, Json, against_threshold, quantity
from bot.replies.parts import Caution, Heading, Paragraph, Part
from bot.replies.wording import phrases as say
from bot.replies.wording import thresholds
from bot.replies.wording.cautions import INDEPENDENT_FINDINGS
from bot.replies.wording.frequencies import Chance, of_every
from planner import post_test, standing
from planner.intervals import own_interval
from planner.meaning import HALF, barely_moves
from planner.rounding import percent


class InferenceAnswer(Answer):
    def __init__(self, question: Inference) -> None:
        self.question, self.result = question, post_test(question.evidence)
        self.before = self.after = None
        if (threshold := question.threshold) and self.result.probability is not None:
            prevalence = question.evidence.prevalence
            self.before = standing(prevalence.value, own_interval(prevalence), threshold)
            self.after = standing(self.result.probability, self.result.interval, threshold)

    def card(self) -> list[Part]:
        evidence, result = self.question.evidence, self.result
        lines = [f"Before: {say.given_prevalence(evidence.prevalence)}"]
        for finding, after in zip(evidence.findings, result.probabilities, strict=True):
            name = f"{finding.name}, " if finding.name else ""
            lines.append(f"After {name}{say.given_ratio(finding)}: {percent(after)}")
        if result.interval:
            lines.append(f"95% CI {say.limits('', result.interval)} ({result.interval.method})")
        parts: list[Part] = [
            Heading(self._headline()),
            *self._meaning(),
            Paragraph("\n".join(lines)),
        ]
        if result.probability is None:
            parts.append(Caution("It is undefined (0 ÷ 0): a ratio of 0 rules out what was entered as certain."))
        elif result.probability in (0, 1):
            cause = "the prevalence" if result.probability == evidence.prevalence.value else "a likelihood ratio"
            parts.append(Caution(f"It is exactly {percent(result.probability)} only because {cause} was entered so."))
        if len(evidence.findings) > 1:
            parts.append(Caution(INDEPENDENT_FINDINGS))
        return [*parts, say.small_print("For a PPV, an NPV and counts, give a whole test: sens and spec.")]

    def _headline(self) -> str:
        text = f"The chance of {say.condition(self.question.wording)} is now {percent(self.result.probability)}"
        if not (threshold := self.question.threshold):
            return text
        if not self.after:
            return f"{text}, so it cannot be compared with {thresholds.yours(threshold)}"
        return f"{text}: {thresholds.in_a_headline(self.after, threshold)}"

    def _meaning(self) -> Iterator[Part]:
        evidence, probability = self.question.evidence, self.result.probability
        if probability is None:
            return
        several = len(evidence.findings) > 1
        who = "with these findings" if several else "with this finding"
        text = of_every(Chance.of(probability, self.result.interval), who, self.question.wording) + "."
        if barely_moves(evidence.prevalence.value, probability):
            text += " Together they barely move the risk." if several else " It barely moves the risk."
        if self.before and self.after and self.question.threshold:
            text += f"\n{thresholds.crossing(self.before, self.after, self.question.threshold)}"
        elif 0 < probability < min(HALF, evidence.prevalence.value):
            text += f"\n{thresholds.HOW_TO_ASK}"
        yield Paragraph(text)

    def steps(self) -> list[Part]:
        from bot.replies.answers.steps.full import inference_steps  # loads sympy

        parts = inference_steps(self.question)
        if self.after and (threshold := self.question.threshold):
            parts.append(Paragraph(thresholds.compared(self.after, threshold)))
        return parts

    def subjects(self) -> Sequence[Evaluation]:
        return []

    def key_figures(self) -> dict[str, str]:
        figures = {"chance of the condition": percent(self.result.probability)}
        if self.after and self.question.threshold:
            figures |= thresholds.key_figure(self.after, self.question.threshold)
        return figures

    def data(self) -> Json:
        prevalence = self.question.evidence.prevalence
        data: Json = {
            "prevalence": quantity(prevalence.value, own_interval(prevalence)),
            "probability": quantity(self.result.probability, self.result.interval),
        }
        if threshold := self.question.threshold:
            data["threshold"] = quantity(threshold)
            data["against_threshold"] = against_threshold(before=self.before, result=self.after)
        return data
