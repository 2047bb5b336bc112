"""What a line can ask."""

from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction
from itertools import takewhile

from planner import Audit, Brief, DiagnosticTest, Estimate, Evidence, Finding, Goal, Scenario, Strategy

MAX_LINE = 2000
MAX_TEXT = 6000  # of English or pasted text
MAX_NAME = 40
MAX_SIDES = 4
MAX_UNDO = 10


class Scale(StrEnum):
    PERCENT = "percent"
    PROPORTION = "proportion"


class View(StrEnum):
    """Each value is its word in the language."""

    CARD = "card"
    EXPLAIN = "explain"
    NPV_STEPS = "npv-steps"
    ODDS_STEPS = "odds-steps"
    FULL_STEPS = "full-steps"
    DETAILS = "details"
    CHART = "chart"
    PICTURE = "picture"


@dataclass(frozen=True)
class Wording:
    condition: str | None = None
    unit: str | None = None


@dataclass(frozen=True)
class Evaluation:
    scenario: Scenario
    results: str = ""  # "+", "-" or "?" (not taken) for each stage in turn
    wording: Wording = Wording()
    rounds: int | None = None
    threshold: Fraction | None = None  # the risk at which the asker would act


@dataclass(frozen=True)
class Inference:
    """Lone likelihood ratios."""

    evidence: Evidence
    wording: Wording = Wording()
    threshold: Fraction | None = None


@dataclass(frozen=True)
class RatioSolving:
    """The likelihood ratio that takes the chance to a threshold, after the findings already known."""

    prevalence: Estimate
    threshold: Fraction
    known: tuple[Finding, ...] = ()
    name: str | None = None
    wording: Wording = Wording()


@dataclass(frozen=True)
class Screening:
    """False alarms over several rounds, asked with no prevalence."""

    strategy: Strategy
    rounds: int
    without_sensitivity: frozenset[int] = frozenset()  # tests given none: what the strategy holds is a placeholder
    population: int | None = None
    wording: Wording = Wording()


@dataclass(frozen=True)
class Auditing:
    """Half a table: the positives alone, or the negatives."""

    audit: Audit
    name: str | None = None
    wording: Wording = Wording()


@dataclass(frozen=True)
class Solving:
    goal: Goal
    wording: Wording = Wording()


@dataclass(frozen=True)
class Planning:
    brief: Brief
    wording: Wording = Wording()


@dataclass(frozen=True)
class Comparison:
    sides: tuple[Scenario, ...]
    wording: Wording = Wording()


Question = Evaluation | Inference | Solving | Planning | Comparison | RatioSolving | Screening | Auditing


@dataclass(frozen=True)
class Memory:
    """All that a thread remembers. Every line in it is spelled afresh, so none holds what was typed."""

    line: str  # empty where the thread has only an unfinished question
    scale: Scale | None = None  # of the bare values that it began with
    earlier: tuple[str, ...] = ()  # the questions before this one, oldest first, for `undo`
    unfinished: str = ""  # a question that waits for its prevalence

    def history_for(self, line: str) -> tuple[str, ...]:
        """What `earlier` becomes once `line` is the thread's question."""
        return self.earlier if self.line in ("", line) else (*self.earlier, self.line)[-MAX_UNDO:]


@dataclass(frozen=True)
class Ask:
    question: Question
    line: str  # canonical
    view: View = View.CARD
    private: bool = False
    scale: Scale | None = None
    other_reading: str | None = None  # where a bare value followed the line's scale
    previous: Question | None = None  # the thread's question, for a line typed in one
    afresh: bool = True
    earlier: tuple[str, ...] = ()  # what `undo` would go back through
    kept: str = ""  # the line for a thread to remember: the canonical one, unless "else" alone joined the tests


@dataclass(frozen=True)
class Help:
    topic: str = ""


@dataclass(frozen=True)
class ListTests:
    topic: str = ""  # a condition, a group or a name to narrow the list to


@dataclass(frozen=True)
class Talk:
    """Terms to define, by their keys, or thanks where there are none."""

    terms: tuple[str, ...] = ()
    line: str = ""  # the thread's question, for its figures


@dataclass(frozen=True)
class Save:
    test: DiagnosticTest
    private: bool = False


@dataclass(frozen=True)
class Forget:
    name: str
    private: bool = False


Request = Ask | Help | ListTests | Save | Forget | Talk


def as_asked(line: str, view: View = View.CARD, *, private: bool = False) -> str:
    """A canonical line with the words that say how to show it."""
    shown = line if view is View.CARD else f"{view} {line}"
    return f"private {shown}" if private else shown


def opening_words(line: str) -> list[str]:
    """The words that `as_asked` put before a line."""
    return list(takewhile({"private", *View}.__contains__, line.split()))
