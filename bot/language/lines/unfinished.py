"""What an incomplete line does give, and what it lacks, so that a button or the next line can complete it."""

from collections.abc import Sequence
from dataclasses import replace

from bot.language.catalogue.lookup import NO_SAVED_TESTS
from bot.language.errors import EXAMPLE, IncompleteError, QuestionError
from bot.language.lines.building.questions import asks_only_for_rounds, build
from bot.language.lines.building.strategies import PLACEHOLDER
from bot.language.lines.canonical import Written, canonical, line_from, write
from bot.language.lines.draft import Draft, Given, value_of
from bot.language.lines.drafting.edits import drafts_alone
from bot.language.lines.parsing.syntax import parse_items
from bot.language.question import Scale
from bot.language.vocabulary import Key

_NOTHING_TO_COMPARE = (
    "There is no earlier test here to compare that with. Give both, or mention me with it in the thread of the first."
)


def described(error: IncompleteError, drafts: Sequence[Draft], scale: Scale | None) -> IncompleteError:
    """Fills in the error. Where a prevalence would only uncover another fault, that one is raised instead."""
    first = drafts[0]
    if not first.tests and any(draft.tests for draft in drafts):
        return IncompleteError(_NOTHING_TO_COMPARE, example=f"{EXAMPLE} vs spec=95")
    if error.missing == (Key.PREV,):
        canonical(build([replace(draft, prev=draft.prev or Given(PLACEHOLDER)) for draft in drafts]))
        # Where only the first side lacks one, a prevalence added at the end would not reach it.
        if any(draft.prev for draft in drafts):
            error.missing = ()
            return error
    elif not (first.prev or first.study or asks_only_for_rounds(first) or _has_half_a_table(first)):
        error.missing += (Key.PREV,)
    figures = (value_of(each) for draft in drafts for test in draft.tests for each in (test.sens, test.spec))
    if any(figure and not figure.defined for figure in figures):  # 0 of 0 can be written only in a whole table
        return error
    sides = [write(_with_study_stated(draft, first)) for draft in drafts]
    line = line_from(sides)
    if len(sides) == 1 or error.missing == (Key.PREV,) or _reads_back(line, sides):
        error.unfinished, error.scale = line, scale
    return error


def _reads_back(line: str, sides: Sequence[Written]) -> bool:
    """A later side is spelled as a change to the first, which takes whole tests to be always possible."""
    try:
        return [write(draft) for draft in drafts_alone(parse_items(line, NO_SAVED_TESTS))] == sides
    except QuestionError:
        return False


def _has_half_a_table(draft: Draft) -> bool:
    """Once whole, the first test's table brings its own prevalence."""
    return any(test.lone_counts for test in draft.tests[:1])


def _with_study_stated(draft: Draft, first: Draft) -> Draft:
    """A study's prevalence is written out once its table is no longer the first test."""
    study = draft.study
    uses_it = first.study and not (draft.prev or draft.plan or any(test.lr for test in draft.tests))
    if not (uses_it and study and study.counts):
        return replace(draft, study=None)
    return draft if study == draft.tests[0].study_prevalence else draft.with_study_stated()
