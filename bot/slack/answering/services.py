"""What the listeners share, and the one error boundary that their work runs inside."""

import asyncio
import logging
import random
import time
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import ParamSpec, TypeVar

from slack_sdk.web.async_slack_response import AsyncSlackResponse

from bot.conversation import Conversation, Turn
from bot.errors import StoreUnavailableError
from bot.replies.answers.refusals import notice
from bot.slack.answering.quick import quick_question
from bot.slack.answering.shelves import MembersShelf, OutsidersShelf
from bot.slack.logs import reference
from bot.slack.organisation import Organisation
from bot.slack.outgoing.api import Api, Patience
from bot.slack.outgoing.delivery import Delivery
from bot.slack.place import Place
from bot.store.database import CONNECTIONS
from bot.store.store import Store

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
_LAST_WORD = 3  # seconds
_log = logging.getLogger(__name__)


class Services:
    def __init__(self, api: Api, store: Store, patience: Patience, identity: AsyncSlackResponse) -> None:
        self.api, self.store, self.patience = api, store, patience
        self.bot_user: str = identity["user_id"]
        self.organisation = Organisation(api, identity)
        # Apart, so that neither a hung database nor a queue of pictures holds up plain answers.
        self._thinking = ThreadPoolExecutor(4, "think")
        self._storing = ThreadPoolExecutor(CONNECTIONS, "store")
        self._drawing = ThreadPoolExecutor(1, "draw")
        self._shelf = MembersShelf(store, self.organisation, patience.saved_tests)
        self._tasks: set[asyncio.Task[None]] = set()

    def conversation(self, place: Place) -> Conversation:
        """The only way to saved tests, so that no door lets an outsider reach them."""
        if place.asker.outsider:
            return Conversation(OutsidersShelf, self.organisation.id, outsider=True)
        return Conversation(lambda: self._shelf, self.organisation.id)

    async def answer(self, place: Place, text: str) -> Turn:
        """A quick question skips the hand-over to a thread, unless other work is in hand that it would hold up."""
        conversation = self.conversation(place)
        if len(self._tasks) <= 1 and (ask := quick_question(text)):
            return conversation.respond(ask)
        return await self.think(conversation.answer, text)

    async def think(
        self, work: Callable[Arguments, Result], *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Result:
        return await asyncio.wrap_future(self._thinking.submit(work, *args, **kwargs))

    async def draw(self, work: Callable[[], Result]) -> Result:
        return await asyncio.wrap_future(self._drawing.submit(work))

    async def query(self, work: Callable[[], Result], within: float = 12) -> Result:
        """Work on the store. Raises StoreUnavailableError, also when it takes more than `within` seconds."""
        try:
            return await asyncio.wait_for(asyncio.wrap_future(self._storing.submit(work)), within)
        except TimeoutError:
            raise StoreUnavailableError("it is not answering") from None

    async def query_if_up(self, work: Callable[[], Result], within: float = 3) -> Result | None:
        """For what the answer can do without."""
        try:
            return await self.query(work, within)
        except StoreUnavailableError as error:
            _log.warning("database unavailable: %s", error)
            return None

    def start(self, event: str, place: Place, work: Callable[[Delivery], Awaitable[object]]) -> None:
        """Does the work apart from the ack. Whatever happens in it, the asker hears back."""
        task = asyncio.create_task(self._guarded(event, place, work))
        self._tasks.add(task)
        task.add_done_callback(self._tasks.discard)

    async def idle(self, within: float | None = None) -> None:
        with suppress(TimeoutError):
            async with asyncio.timeout(within):
                while self._tasks:
                    await asyncio.wait(self._tasks)

    async def finish(self) -> None:
        """Lets acked work end, and tells those whose work cannot."""
        await self.idle(self.patience.shutdown)
        for task in self._tasks:
            task.cancel()
        await self.idle(_LAST_WORD)
        for pool in (self._thinking, self._storing, self._drawing, self._shelf.pool):
            pool.shutdown(wait=False, cancel_futures=True)

    async def _guarded(self, event: str, place: Place, work: Callable[[Delivery], Awaitable[object]]) -> None:
        ref, started, delivery = random.randbytes(4).hex(), time.perf_counter(), Delivery(self.api, place)
        reference.set(ref)
        outcome, apology = "ok", ""
        try:
            await work(delivery)
            if delivery.lost:
                outcome, apology = "undelivered", "Slack would not take my answer. Please ask again in a minute."
        except asyncio.CancelledError:
            outcome, apology = "interrupted", "I had to restart before I could answer. Please ask again."
        except Exception:
            _log.exception("event=%s failed", event)
            outcome, apology = "failed", "Something went wrong on my side, and I could not answer. Please try again."
        if apology:
            await Delivery(self.api, place).send(notice(f"{apology} (Reference {ref})"))
        log = _log.error if apology else _log.info
        log("event=%s outcome=%s ms=%.0f", event, outcome, 1000 * (time.perf_counter() - started))
