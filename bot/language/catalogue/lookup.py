"""Tests by name: the published ones, and a workspace's own."""

from collections.abc import Callable, Sequence
from functools import cached_property

from bot.language.catalogue.published import published
from bot.language.errors import QuestionError, Span
from bot.language.vocabulary import squeezed
from planner import DiagnosticTest

# Gives None where the saved tests cannot be reached.
SavedTests = Callable[[], Sequence[DiagnosticTest] | None]


class Catalogue:
    """Asks for the saved tests only when a word needs them, so that most lines never touch the database."""

    def __init__(self, saved: SavedTests) -> None:
        self._load = saved

    @cached_property
    def _saved(self) -> dict[str, DiagnosticTest] | None:
        tests = self._load()
        return None if tests is None else {squeezed(test.name or ""): test for test in tests}

    @property
    def reachable(self) -> bool:
        return self._saved is not None

    @property
    def failed(self) -> bool:
        """Whether the saved tests have been wanted, and could not be reached."""
        return "_saved" in vars(self) and not self.reachable

    def published(self, name: str, span: Span | None = None) -> DiagnosticTest | None:
        """Or the workspace's own test, where it was free to save one under that name."""
        if not (found := published(name)):
            return None
        if not found.yields_to_saved:
            return found.test
        if not self.reachable:
            message = "{} may be a saved test, and I cannot look it up now, because my database is down."
            raise QuestionError(f"{message} Please type its figures.", span)
        return self.saved(name) or found.test

    def saved(self, name: str) -> DiagnosticTest | None:
        return self._saved.get(squeezed(name)) if self._saved else None

    def saved_names(self) -> list[str]:
        return [test.name for test in (self._saved or {}).values() if test.name]


NO_SAVED_TESTS = Catalogue(tuple)
