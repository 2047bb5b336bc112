"""The one way that items change a draft: for a new line, a follow-up and a side of "vs"."""

from collections.abc import Sequence
from dataclasses import replace

from bot.language.errors import IncompleteError, QuestionError, put
from bot.language.lines.draft import Changes, Draft, DraftTest
from bot.language.lines.drafting.accuracy import accuracy_changes, with_own_ratio
from bot.language.lines.drafting.fields import changes_from
from bot.language.lines.drafting.numbers import Figures
from bot.language.lines.drafting.placing import (
    dropped,
    items_by_test,
    kept_tests,
    one_test,
    opening_figures,
    opens_with_a_test,
    split_sides,
)
from bot.language.lines.drafting.shapes import shape_after
from bot.language.lines.parsing.items import Entry, Item, Named, has
from bot.language.vocabulary import ACCURACY_KEYS, AUDITS, COUNT_KEYS, JOINERS, NONE, TARGETS, TEST_KEYS, Key, Word

Sides = Sequence[Sequence[Item]]
_NO_TEST = DraftTest()
_AS_TARGETS = {Key.SENS: Key.LEAST_SENS, Key.SPEC: Key.LEAST_SPEC}


def drafts_alone(items: Sequence[Item]) -> list[Draft]:
    """Of a line that follows no other."""
    return drafts_from(Draft(), split_sides(items), Figures(items))


def drafts_from(base: Draft, sides: Sides, figures: Figures) -> list[Draft]:
    """The first side changes `base`, which is empty for a new line. Each of the others changes the first."""
    first = _changed(base, sides[0], figures)
    if len(sides) == 1:
        return [first]
    others = [_changed(first.inherited(), side, figures, side=True) for side in sides[1:]]
    stated = [other.prev for other in others if other.prev]
    if len(stated) == 1 and not first.prev and not first.study:  # typed once, after a "vs"
        return [replace(draft, prev=stated[0]) for draft in (first, *others)]
    return [first, *others]


def follow_up(base: Draft, old_sides: Sides, sides: Sides, figures: Figures) -> list[Draft]:
    """A follow-up changes the first side, and the others follow where they did not differ. `drop` removes a side."""
    if not old_sides:
        return drafts_from(base, sides, figures)
    gone = dropped(len(old_sides) + 1, sides[0], "side")
    changes = [item for item in sides[0] if not has([item], Word.DROP)]
    first, *added = drafts_from(base, [changes, *sides[1:]], figures)
    try:
        kept = [_changed(first.inherited(), side, Figures([]), side=True).inherited() for side in old_sides]
    except QuestionError:
        message = "The other sides no longer fit the first after that change. Type the whole comparison again."
        raise QuestionError(message, example="sens=85 spec=90 prev=0.5 vs spec=95") from None
    return [draft for index, draft in enumerate([first, *kept]) if index not in gone] + added


def starts_afresh(items: Sequence[Item], base: Draft) -> bool:
    """Whether the items are a question by themselves, and not a change to `base`."""
    entries = [item for item in items if isinstance(item, Entry)]
    keys = {entry.key for entry in entries if entry.text != NONE}
    if Key.ROUNDS in keys and Key.SPEC in opening_figures(items) and not has(items, Word.DROP, Word.TEST):
        return True
    if len(entries) == len(items) and keys - {Key.NAME, Key.CONDITION, Key.UNIT} in map(set, AUDITS.values()):
        return not any(test.lone_counts or test.study_prevalence for test in base.tests)
    return _is_whole(items)


def changed_test(base: DraftTest, items: Sequence[Entry | Named], figures: Figures, joiner: Word) -> DraftTest:
    """A test by name replaces `base`."""
    named, entries = one_test(items, joiner)
    test = DraftTest.of(named.test, named.span) if named else base
    changes = accuracy_changes(entries, test, figures, named=bool(named))
    if others := [entry for entry in entries.values() if entry.key not in ACCURACY_KEYS]:
        changes |= changes_from(others, figures)
    return test.updated(changes)


def _is_whole(items: Sequence[Item]) -> bool:
    keys = {item.key for item in items if isinstance(item, Entry)}
    complete = opens_with_a_test(items) and (Key.PREV in keys or keys.issuperset(COUNT_KEYS))
    return bool(has(items, Word.PLAN)) or (complete and not has(items, Word.DROP))


def _changed(base: Draft, items: Sequence[Item], figures: Figures, *, side: bool = False) -> Draft:
    plan = base.plan or bool(has(items, Word.PLAN))
    if any(isinstance(item, Entry) and (item.value.bound or item.value.limits) for item in items):
        items = with_own_ratio(_with_targets(base, items, plan))
    kept = [] if _restates(items, side) else kept_tests(len(base.tests), items)
    tests, study, joiner = [base.tests[index] for index in kept], base.study, Word.OR if plan else Word.THEN
    for index, own in sorted(items_by_test(items, len(tests), joiner, side=side).items()):
        if index > len(tests):
            message = f"{{}} is for test {index + 1}, but there is no test {len(tests) + 1} before it."
            raise IncompleteError(message, own[0].span)
        old = tests[index] if index < len(tests) else _NO_TEST
        tests[index : index + 1] = [changed_test(old, own, figures, joiner)]
        counts = {item.key for item in own if isinstance(item, Entry)}.intersection(COUNT_KEYS)
        if index == 0 and counts and (study or len(counts.union(old.lone_counts)) == len(COUNT_KEYS)):
            study = tests[0].study_prevalence or study
    typed = changes_from((item for item in items if isinstance(item, Entry) and item.key not in TEST_KEYS), figures)
    shape = shape_after(base, kept, items, len(tests))
    if has(items, Word.ELSE):
        typed.setdefault(Key.RULE, None)
    elif Key.RULE in typed and any(each and each.flat for each in (base.shape, shape)):
        shape = None
    draft = base.updated(typed, tests=tuple(tests), shape=shape, plan=plan, study=study)
    return draft.updated(dict.fromkeys(_outdated(base, draft, typed).difference(typed))) if base.tests else draft


def _restates(items: Sequence[Item], side: bool) -> bool:
    """Whether the items list all the tests anew."""
    picks = has(items, Word.TEST) or any(isinstance(item, Entry) and item.test is not None for item in items)
    lists_tests = has(items, Word.ALONE, *JOINERS) or (side and _is_whole(items))
    return bool(lists_tests) and not picks and opens_with_a_test(items)


def _outdated(base: Draft, draft: Draft, typed: Changes) -> set[Key]:
    """Inherited fields that the change has left without a meaning."""
    stale: set[Key] = set()
    if len(draft.tests) < len(base.tests):
        stale |= {Key.RESULT, Key.CORR_POS, Key.CORR_NEG}
        if draft.rule and not draft.rule.value.suits(len(draft.tests)):
            stale.add(Key.RULE)
    unknowns = {key for _, key, _ in draft.unknowns}
    if not draft.plan and (unknowns <= {Key.LR} or not typed.keys().isdisjoint(TARGETS)):
        stale.update(TARGETS)
    if unknowns:
        stale |= {Key.RESULT, Key.ROUNDS} if Key.LR in unknowns else {Key.RESULT, Key.ROUNDS, Key.THRESHOLD}
    return stale.intersection(draft.given())


def _with_targets(base: Draft, items: Sequence[Item], plan: bool) -> Sequence[Item]:
    """In a plan, and beside `attend=?`, a bound on sens or spec is a target for the whole pathway."""
    sought = {item.key for item in items if isinstance(item, Entry) and item.unknown}
    sought.update(key for _, key, _ in base.unknowns)
    renamed = _AS_TARGETS if plan or sought & {Key.ATTEND, Key.LOST} else {}
    return [_without_bound(i, renamed.get(i.key, i.key)) if isinstance(i, Entry) else i for i in items]


def _without_bound(entry: Entry, key: Key) -> Entry:
    """Take >= and <= where they belong: on a target, and on `stages`."""
    is_target = key in TARGETS and key is not Key.POSITIVITY
    if not entry.value.bound or not (is_target or key is Key.STAGES):
        return entry
    wanted, meaning = (">=", "the least that will do") if is_target else ("<=", "the most tests to use")
    if entry.value.bound != wanted and (span := entry.value.bound_span):
        mends = [put(span, wanted)] if entry.value.bound == wanted[0] else []
        raise QuestionError(f"{{}} needs {wanted}, because it is {meaning}.", entry.span, mends=mends, ambiguous=True)
    return entry._replace(key=key, value=entry.value._replace(bound=None, bound_span=None))
