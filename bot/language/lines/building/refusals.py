"""Errors about a draft's fields, which may have been typed in this line or inherited from its thread."""

from collections.abc import Collection, Sequence

from bot.language.errors import EXAMPLE, SOLVE_EXAMPLE, IncompleteError, QuestionError, Span, append, put
from bot.language.lines.draft import Draft, DraftTest, Given
from bot.language.vocabulary import KEYS, NONE, TARGETS, Key, Trait, label
from planner import Rule


def refuse(given: Given[object] | None, key: Key, problem: str, example: str = EXAMPLE) -> QuestionError:
    span = given.span if given else None
    subject = "{}" if span else f"the {label(key)} given earlier"
    return QuestionError(f"I cannot use {subject}: {problem}.", span, example=example)


def lacking(keys: Sequence[Key], message: str, example: str = EXAMPLE, span: Span | None = None) -> IncompleteError:
    error = IncompleteError(message, span, example=example)
    error.missing = tuple(keys)
    return error


def allow(part: Draft | DraftTest, keys: Collection[Key], where: str | None) -> None:
    """Refuses the first field that is not among `keys`. `where` is None for a plain evaluation."""
    unused = [(key, each) for key, each in part.given().items() if key not in keys]
    for key, given in sorted(unused, key=lambda each: each[1].span or Span(-1, -1)):
        # The default rule asks for nothing, except of a plan, which it would narrow.
        if given.value is Rule.ALL and isinstance(part, Draft) and not part.plan:
            continue
        problem = f"it has no part {where}" if where else "it belongs in a plan"
        if not where and key in TARGETS:
            problem = f"I work out the {label(key)} myself. To aim for one, put ? for the figure that I should find"
        error = refuse(given, key, problem)
        if given.span:
            error.mends = [put(given.span, "")]
        elif Trait.REMOVABLE in KEYS[key].traits:
            error.mends = [append(f"{key}={NONE}")]
        raise error


def no_unknowns(draft: Draft, where: str) -> None:
    for _, key, given in draft.unknowns:
        raise refuse(given, key, f"I cannot solve for a ? {where}", example=SOLVE_EXAMPLE)
