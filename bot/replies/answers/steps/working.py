"""A short derivation as paragraphs."""

from collections.abc import Iterable

from bot.replies.answers.steps.full import CAPTIONS
from bot.replies.parts import Heading, Paragraph, Part
from bot.replies.wording import rounds
from bot.replies.wording.formulas import step_lines
from planner import Decision, FalseAlarms
from planner.derivation import Section, derive_decision, derive_false_alarms
from planner.rounding import Direction, as_given, percent


def deciding(decision: Decision) -> list[Part]:
    terms = [
        f"t: your threshold, {as_given(decision.threshold)} · prev: the prevalence",
        "sens, miss: the shares of cases who end positive, and negative",
        "f, spec: the shares of the others who end positive, and negative",
    ]
    return working("When testing can change the decision", "\n".join(terms), derive_decision(decision))


def repeating(alarms: FalseAlarms) -> list[Part]:
    terms = f"f: the chance of a false alarm in one round, {percent(alarms.rate)}, for someone without the condition"
    heading = f"Why the chance of at least one false alarm is {rounds.roughly(alarms.risk)}"
    rounding = Direction.UP if alarms.least < alarms.most else Direction.NEAREST
    return working(heading, f"{terms}\nn: the rounds", derive_false_alarms(alarms), rounding)


def working(
    heading: str, terms: str, sections: Iterable[Section], direction: Direction = Direction.NEAREST
) -> list[Part]:
    """`direction` rounds the last step, where that is a bound."""
    steps = [step for section in sections for step in section.steps]
    lines = (step_lines(step, direction if step is steps[-1] else Direction.NEAREST) for step in steps)
    paragraphs = (Paragraph(text, CAPTIONS[step.kind]) for text, step in zip(lines, steps, strict=True))
    return [Heading(heading), Paragraph(terms, "The terms"), *paragraphs]
