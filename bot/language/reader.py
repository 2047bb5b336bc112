"""Read a text, and give the verdict: answer it, offer readings to confirm, or ask for what is missing."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice
from typing import TYPE_CHECKING

from bot.language.catalogue.lookup import NO_SAVED_TESTS, Catalogue, SavedTests
from bot.language.errors import NO_FIGURES, IncompleteError, NotALineError, QuestionError, quote
from bot.language.lines.commands import test_in
from bot.language.lines.requests import interpret, line_of
from bot.language.question import MAX_LINE, MAX_TEXT, Ask, Memory, Request, Scale, Talk
from bot.language.scanning.characters import fold
from bot.language.vocabulary import Key
from planner import DiagnosticTest

if TYPE_CHECKING:
    from bot.language.english.translation import Translation

# Each reading is tried by reading its line, so a fixed number of tries keeps the whole linear in the text's length.
_TRIES = 24
_MOST_READINGS = 10  # where they are the options of one doubt, or the tests of a passage
_MOST_GUESSES = 3
_NO_CHANGE = "I could not tell what to change. Name a figure and its new value, a result, or another test."
_NO_SAVED_TESTS = "If that names a saved test, I cannot look it up now, because my database is down."


def read(text: str, memory: Memory | None = None, saved: SavedTests = tuple) -> Request:
    """What a text asks, in a thread that remembers `memory` or on its own.

    Raises QuestionError: with `readings` to confirm, or with what is wrong or missing.
    """
    if len(text) > MAX_TEXT:
        raise QuestionError(f"That is {len(text):,} characters, and the most that I read is {MAX_TEXT:,}.")
    reader = _Reader(memory, Catalogue(saved))
    try:
        return reader.read(text)
    except QuestionError as error:
        raise reader.explained(error) from None


def read_test(line: str, catalogue: Catalogue = NO_SAVED_TESTS, forced: Scale | None = None) -> DiagnosticTest:
    """One test and nothing else."""
    try:
        return test_in(line, catalogue, forced)
    except NotALineError:
        return test_in(_test_line(line, catalogue), catalogue, forced)


def _test_line(text: str, catalogue: Catalogue) -> str:
    """A test's figures in English, as a line. There is no confirming what is saved, so it must be beyond doubt."""
    translation = _translated(text, None, catalogue)
    if not (translation.sure and translation.lines):
        error = QuestionError("I cannot be sure of that test's figures.", example="save our-ELISA sens=98 spec=99.5")
        error.unused = list(translation.unused)
        raise error
    return translation.lines[0]


def _translated(text: str, memory: Memory | None, catalogue: Catalogue) -> "Translation":
    from bot.language.english.thread import Thread  # a strict line need not wait for the phrasebook
    from bot.language.english.translating import translate

    return translate(text, Thread.of(memory), catalogue)


class _Reader:
    def __init__(self, memory: Memory | None, catalogue: Catalogue) -> None:
        self.memory, self.catalogue, self._tries = memory, catalogue, _TRIES

    def read(self, text: str) -> Request:
        try:
            if len(text) > MAX_LINE:
                raise NotALineError()
            return self._line(fold(text))
        except NotALineError as error:
            if command := fold(text)[: error.start]:
                return self._line(f"{command} {_test_line(fold(text)[error.start :], self.catalogue)}")
            return self._verdict(_translated(text, self.memory, self.catalogue))
        except QuestionError as error:
            # A line of keys can still need English: "CTPA cost=150" is about the thread's CTPA.
            may_be_english = "=" not in text or (error.ambiguous and self.memory)
            if may_be_english and (translation := _translated(text, self.memory, self.catalogue)).sure:
                return self._verdict(translation)
            raise

    def _line(self, line: str, scale: Scale | None = None) -> Request:
        try:
            return interpret(line, self.memory, self.catalogue, scale)
        except QuestionError as error:
            error.point_at(line)
            raise

    def _verdict(self, translation: "Translation") -> Request:
        if translation.talk == "undo":
            return self._undone()
        if translation.talk:
            return Talk(tuple(translation.terms), self.memory.line if self.memory else "")
        in_the_dark = self.catalogue.failed
        if translation.sure and translation.lines and not in_the_dark:
            return self._line(translation.lines[0])
        error = self._confirmation(translation)
        error.unused, error.notes = list(translation.unused), list(translation.notes)
        if in_the_dark:
            error.notes.append(_NO_SAVED_TESTS)
        raise error

    def _undone(self) -> Request:
        memory = self.memory or Memory("")
        lines = (*memory.earlier, memory.line) if memory.unfinished and memory.line else memory.earlier
        if not lines:
            raise QuestionError("There is no earlier question here to go back to.")
        ask = interpret(lines[-1], replace(memory, unfinished=""), self.catalogue, None)
        assert isinstance(ask, Ask)
        return replace(ask, scale=memory.scale, afresh=False, earlier=lines[:-1])

    def _confirmation(self, translation: "Translation") -> QuestionError:
        """The readings that work; failing that, those that lack only a prevalence; or else what stops them."""
        blockers: list[QuestionError] = []
        found = self._readings(((line, "", None) for line in translation.lines), blockers)
        # To offer the thread's own question would be to ignore the change.
        if self.memory and not self.memory.unfinished:
            found = (reading for reading in found if reading[0] != self.memory.line)
        readings = dict(islice(found, _MOST_READINGS if translation.is_choice else _MOST_GUESSES))
        waiting = [each for each in blockers if isinstance(each, IncompleteError) and each.missing == (Key.PREV,)]
        unfinished = dict.fromkeys((each.resumed for each in waiting), "")
        if not readings and len(unfinished) < 2:
            return next(iter(waiting or blockers), self._nothing_found())
        if readings and translation.unplaced and isinstance(understood := read(next(iter(readings))), Ask):
            return _asking_about(translation.unplaced, understood)
        several = len(readings or unfinished) > 1
        message = "Which of these did you mean?" if several else "Is this what you meant?"
        if translation.is_choice:
            message = "That gives several pairs of figures. Which is your test?"
        error = QuestionError(message, ambiguous=bool(readings))
        error.readings = readings or unfinished
        return error

    def _nothing_found(self) -> IncompleteError:
        return IncompleteError(_NO_CHANGE, example="prev=2%") if self.memory else IncompleteError(NO_FIGURES)

    def explained(self, error: QuestionError) -> QuestionError:
        """With its mends as readings, and with what the thread should remember of it."""
        if error.mends:
            blockers: list[QuestionError] = []
            error.readings = dict(islice(self._readings(_mended(error, None), blockers), _MOST_READINGS))
            if not error.readings and error.ambiguous and blockers:  # no reading would work, so say what stops them
                blockers[0].unused, blockers[0].notes = error.unused, error.notes
                error = blockers[0]
            error.ambiguous = error.ambiguous and bool(error.readings)
        if isinstance(error, IncompleteError) and error.unfinished and not error.private:
            memory = self.memory or Memory("")
            if error.missing == (Key.PREV,) or not (memory.line or {Key.SENS, Key.SPEC} <= {*error.missing}):
                scale = memory.scale if memory.line else error.scale or memory.scale
                error.memory = replace(memory, unfinished=error.unfinished, scale=scale)
        return error

    def _readings(
        self, lines: Iterable[tuple[str, str, Scale | None]], blockers: list[QuestionError]
    ) -> Iterator[tuple[str, str]]:
        """The canonical form of each line that works, with its label. A line in doubt gives its own readings."""
        seen = set()
        for line, label, scale in lines:
            if not self._tries:
                return
            self._tries -= 1
            try:
                reading = line_of(self._line(line, scale))
            except QuestionError as error:
                if error.ambiguous:
                    yield from self._readings(_mended(error, scale), blockers)
                else:
                    blockers.append(error)
            else:
                if len(reading) <= MAX_LINE and reading not in seen:
                    seen.add(reading)
                    yield reading, label


def _asking_about(words: str, understood: Ask) -> IncompleteError:
    """No offer is better than one that leaves out what matters."""
    error = IncompleteError(f"I cannot tell what {quote(words)} refers to. Say it another way, or use the form.")
    error.unfinished, error.view, error.private = understood.line, understood.view, understood.private
    return error


def _mended(error: QuestionError, scale: Scale | None) -> Iterator[tuple[str, str, Scale | None]]:
    for mend in error.mends:
        if line := mend.applied_to(error.line):  # an empty line would ask for help
            yield line, mend.label, mend.scale or scale
