"""Match phrases against the words. Each match is a clue, and accounts for the words that it used."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cache, cached_property
from itertools import islice, product

from bot.language.english.words import Word

_LONGEST_GAP = 7  # words
_MOST_OPTIONS = 4
_CAPTURE = re.compile(r"\$([1-9])")
SENTENCE_ENDS = (".", "?", "!", ";")
TARGETS = ("ppv", "npv", "positivity")  # keys that a figure can be solved for


class Cue(StrEnum):
    """What a phrase can mean, beyond the keys and words of the line language."""

    ADD = "add"  # another test follows, and must be described
    AFTER = "after"  # what follows came first
    AGAIN = "again"
    AND = "and"  # two tests, with nothing said of how they combine
    ASIDE = "aside"  # a number that belongs to something else
    BEFORE = "before"
    COMPARE = "compare"
    DEFINE = "define"
    EACH = "each"  # the result beside it is that of every test
    EVER = "ever"  # at least one false alarm
    FLIP = "flip"  # SWAP or REVERSE
    FOR = "for"  # the test just described is for those with this result
    FROM = "from"  # the value that a change replaces
    HELP = "help"
    HOW_MANY = "howmany"
    IF = "if"  # the next test is for those with this result
    INSTEAD = "instead"
    LIST = "list"  # the tests that we know
    NOTE = "note"  # a key of NOTES
    ONLY = "only"
    RANK = "rank"  # the place of the test just named
    REVERSE = "reverse"  # the order of the tests
    RULE_OUT = "ruleout"
    SCREENS = "screens"  # a count that is `rounds` if the question is about false alarms
    SIGNS = "signs"  # results as the line language gives them: in order, from the first test
    SWAP = "swap"  # the sensitivity and the specificity
    THANKS = "thanks"
    TOGETHER = "together"
    UNDO = "undo"
    USE = "use"  # a test by its name


@dataclass(frozen=True, eq=False)
class Piece:
    """One piece of line, or one cue."""

    key: str
    value: str
    places: tuple[int, ...]  # of the words that it came from

    @property
    def at(self) -> int:
        """Where it stands. "If D-dimer is positive" takes effect after the name within it."""
        return self.places[-1] if self.key in (Cue.IF, Cue.FOR, "result") else self.places[0]


@dataclass(frozen=True)
class Clue:
    options: tuple[tuple[Piece, ...], ...]  # what it could mean, likeliest first
    sure: bool


@dataclass
class Text:
    """The words, and what has been made of them so far."""

    words: Sequence[Word]
    clues: list[Clue] = field(default_factory=list)
    used: set[int] = field(default_factory=set)

    @cached_property
    def tags(self) -> frozenset[str]:
        return frozenset().union(*(word.tags for word in self.words))

    def free(self, *tags: str) -> list[int]:
        """The places of the words of these kinds that no clue accounts for."""
        if not self.holds(*tags):
            return []
        return [at for at, word in enumerate(self.words) if not word.tags.isdisjoint(tags) and at not in self.used]

    def holds(self, *tags: str) -> bool:
        return not self.tags.isdisjoint(tags)

    def has(self, *keys: str) -> bool:
        return any(piece.key in keys for clue in self.clues for piece in clue.options[0])

    def sees(self, at: int, *tags: str) -> bool:
        return 0 <= at < len(self.words) and not self.words[at].tags.isdisjoint(tags)

    def before(self, at: int, *passing: str) -> int:
        """The place of the nearest word before `at` that is of none of these kinds."""
        at -= 1
        while self.sees(at, *passing):
            at -= 1
        return at

    def after(self, at: int, *passing: str) -> int:
        at += 1
        while self.sees(at, *passing):
            at += 1
        return at

    def near(self, start: int, stop: int, *tags: str) -> bool:
        """Whether any word from `start` up to `stop` is of one of these kinds."""
        return any(word.is_a(*tags) for word in self.words[max(start, 0) : max(stop, 0)])

    def typed(self, first: int, last: int) -> str:
        """These words and those between them, to quote."""
        return " ".join(word.typed for word in self.words[first : last + 1])

    def pieces(self) -> list[Piece]:
        """Of the likeliest reading, in the order of the text."""
        return sorted((piece for clue in self.clues for piece in clue.options[0]), key=lambda piece: piece.at)

    def mean(self, pieces: Sequence[tuple[str, str]], places: Sequence[int], *, sure: bool = True) -> None:
        """Records that the words at `places` mean these keys and values."""
        self._record([pieces], places, sure=sure)

    def mean_one_of(
        self, key: str, values: Sequence[str], places: Sequence[int], *, sure: bool, notes: Sequence[str] = ()
    ) -> None:
        self._record([[(key, value), *((Cue.NOTE, note) for note in notes)] for value in values], places, sure=sure)

    def _record(self, options: Iterable[Sequence[tuple[str, str]]], places: Sequence[int], *, sure: bool) -> None:
        where = tuple(sorted(set(places)))
        doubts = [note for at in where if (note := self.words[at].note) is not None]
        notes = [(Cue.NOTE, doubt) for doubt in doubts if doubt]
        pieces = tuple(tuple(Piece(key, value, where) for key, value in (*option, *notes)) for option in options)
        self.clues.append(Clue(pieces, sure and not doubts))
        self.used.update(where)

    def note(self, meaning: str, places: Sequence[int], captured: Sequence[int] = ()) -> None:
        """Records that the words at `places` mean this, in the notation of the phrasebook."""
        words = [self.words[at] for at in captured]
        options = [
            [_piece(each, lines) for each in reading.split()]
            for reading in meaning.removeprefix("?").split("|")
            for lines in islice(product(*(word.lines or ("",) for word in words)), _MOST_OPTIONS)
        ]
        self._record(options, places, sure=not meaning.startswith("?"))

    def apply(self, phrases: Mapping[str, str], *, only_missing: bool = False) -> None:
        """With `only_missing`, a phrase is passed over once the key that it would give has been given."""
        for pattern, meaning in phrases.items():
            elements, required = _compiled(pattern)
            if any(map(self.tags.isdisjoint, required)):
                continue
            for start in elements[0].openings(self.words):
                if only_missing and self.has(meaning.lstrip("? ").partition("=")[0]):
                    break
                if found := next(self._matches(elements, start, opening=True), None):
                    taken = [(element, at) for element, at in found if not element.context]
                    if taken:
                        self.note(meaning, [at for _, at in taken], [at for element, at in found if element.captured])

    def _matches(
        self, elements: Sequence["_Element"], at: int, *, opening: bool = False
    ) -> Iterator[list[tuple["_Element", int]]]:
        """Each way in which the elements match from here, as the words that they take."""
        if not elements:
            yield []
            return
        element, rest = elements[0], elements[1:]
        if element.text == "...":
            for end in range(at, at + _LONGEST_GAP + 1):
                yield from self._matches(rest, end, opening=True)
                if end >= len(self.words) or self.sees(end, "#", *SENTENCE_ENDS):
                    break
        elif element.text == "^":
            if all(self.sees(before, "HARMLESS", ",") for before in range(min(at, _LONGEST_GAP))):
                yield from self._matches(rest, at, opening=True)
        elif element.text == "$":
            if all(self.sees(after, "HARMLESS", *SENTENCE_ENDS) for after in range(at, len(self.words))[:_LONGEST_GAP]):
                yield from self._matches(rest, at)
        elif element.absent:
            if not any(self.sees(place, *element.tags) for place in self._next_words(at, opening=False)):
                yield from self._matches(rest, at)
        else:
            for place in self._next_words(at, opening):
                if self.words[place].tags & element.tags and (element.context or place not in self.used):
                    yield from ([(element, place), *others] for others in self._matches(rest, place + 1))
            if element.optional:
                yield from self._matches(rest, at, opening=opening)

    def _next_words(self, at: int, opening: bool) -> Iterator[int]:
        """This word, and those that only light words stand before."""
        for place in range(at, min(at + _LONGEST_GAP, len(self.words))):
            yield place
            if opening or not self.sees(place, "LIGHT"):
                return


@dataclass(frozen=True)
class _Element:
    text: str
    tags: frozenset[str]
    optional: bool
    captured: bool
    context: bool
    absent: bool

    def openings(self, words: Sequence[Word]) -> Sequence[int]:
        """Where a pattern that begins with this could match."""
        if self.optional or self.text == "^":
            return range(len(words))
        return [at for at, word in enumerate(words) if not self.tags.isdisjoint(word.tags)]


@cache
def _compiled(pattern: str) -> tuple[tuple[_Element, ...], tuple[frozenset[str], ...]]:
    """A pattern's elements, and the sets of tags of which a text needs one each to match at all."""
    elements = []
    for text in pattern.split():
        optional = len(text) > 1 and text.endswith("?")
        body = (text[:-1] if optional else text).lstrip("~!")
        captured = body.startswith("(") and body.endswith(")")
        tags = frozenset((body[1:-1] if captured else body).split("|"))
        elements.append(_Element(text, tags, optional, captured, text[0] == "~", text[0] == "!"))
    required = (each.tags for each in elements if not (each.optional or each.absent or each.text in ("...", "^", "$")))
    return tuple(elements), tuple(required)


def _piece(template: str, lines: Sequence[str]) -> tuple[str, str]:
    key, _, value = _CAPTURE.sub(lambda mark: lines[int(mark[1]) - 1], template).partition("=")
    return key, value
