"""Saved tests with a time limit. A frozen database keeps its connections open, so no driver time-out fires."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from bot.errors import StoreUnavailableError
from bot.store.store import Store

Result = TypeVar("Result")
_WRITE_ALLOWANCE = 5  # times longer: a write that is given up on may still land


class ImpatientShelf:
    def __init__(self, store: Store, seconds: float) -> None:
        self._store, self._seconds = store, seconds
        self.pool = ThreadPoolExecutor(2, "shelf")

    def saved_tests(self, workspace: str) -> list[str]:
        return self._within(self._seconds, lambda: self._store.saved_tests(workspace))

    def save_test(self, workspace: str, key: str, line: str) -> str | None:
        return self._within(self._seconds * _WRITE_ALLOWANCE, lambda: self._store.save_test(workspace, key, line))

    def forget_test(self, workspace: str, key: str) -> str | None:
        return self._within(self._seconds * _WRITE_ALLOWANCE, lambda: self._store.forget_test(workspace, key))

    def _within(self, seconds: float, work: Callable[[], Result]) -> Result:
        future = self.pool.submit(work)
        try:
            return future.result(seconds)
        except TimeoutError:
            future.cancel()
            raise StoreUnavailableError("it is not answering") from None
