"""Get a reply to the asker by the best route that works."""

import logging
from dataclasses import dataclass, replace
from enum import StrEnum, auto
from typing import Any

from bot.replies.parts import Drawing, Reply
from bot.slack.outgoing.api import Api, RefusedError, checked
from bot.slack.pages import Page, paginate
from bot.slack.pages.blocks import Block, button, context, plain, section
from bot.slack.place import Place

CONTINUE = "page"
_URL_USES = 5
_ALT_TEXT = 1000
# Where posting is forbidden on purpose, a response URL could get round it, and must not.
_CLOSED = ("is_archived", "restricted_action", "ekm_access_denied", "app_access_restricted")
_PERHAPS_POSTED = "fatal_error"  # so a second public message could be a double
_ABOUT_BLOCKS = ("invalid_blocks", "msg_blocks_too_long", "invalid_arguments", "unsupported_block")
_ONLY_YOU = "I could not post this where you asked, so only you can see it."
_log = logging.getLogger(__name__)


class Route(StrEnum):
    POST = auto()
    URL = auto()
    PRIVATE_URL = auto()
    EPHEMERAL = auto()
    DIRECT_MESSAGE = auto()


_BEST_FIRST = tuple(Route)
_PUBLIC = (Route.POST, Route.URL)
_BY_URL = (Route.URL, Route.PRIVATE_URL)


@dataclass(frozen=True)
class Posted:
    """A message that a thread can hang from."""

    channel: str
    ts: str


class Delivery:
    """Sends the messages for one command, click or event, and remembers which routes have failed it."""

    def __init__(self, api: Api, place: Place) -> None:
        self._api, self.place = api, place
        self._failed: set[Route] = set()
        self._url_uses = _URL_USES
        self._classic = False
        self.lost = False

    async def send(self, reply: Reply, resume: tuple[str, str] | None = None, first_page: int = 0) -> Posted | None:
        """Returns the first message if it began a thread.

        `resume` is the view and line of a button for the pages that a response URL has no uses left for.
        """
        place, posted = self.place, None
        private = reply.private and not place.direct
        credit = "" if private or place.between_two or not place.channel else place.asker.name
        pages = paginate(reply.parts, asker=credit, thread_ts=place.thread_ts)
        for number, page in list(enumerate(pages))[min(first_page, len(pages) - 1) :]:
            may_take = 1 if page.blocks == page.classic else 2
            last_use = self._url_uses <= may_take and number + 1 < len(pages)
            if resume and last_use and self._routes(private)[:1] in ([Route.URL], [Route.PRIVATE_URL]):
                await self._send_page(_continuation(number, *resume), place, private)
                break
            if (sent := await self._send_page(page, place, private)) and not place.thread_ts:
                posted, place = sent, replace(place, channel=sent.channel, thread_ts=sent.ts)
        return posted

    async def upload(self, drawing: Drawing, png: bytes) -> None:
        """Raises RefusedError."""
        if not self.place.channel:
            raise RefusedError("channel_not_found")
        upload = self._api.web.files_upload_v2(
            file=png,
            filename="ppv.png",
            title="What the result is worth",
            alt_txt=drawing.alt_text if len(drawing.alt_text) <= _ALT_TEXT else drawing.alt_text[: _ALT_TEXT - 1] + "…",
            channel=self.place.channel,
            thread_ts=self.place.thread_ts,
        )
        await checked(upload)

    async def remove_original(self) -> None:
        """Deletes the private message that was clicked, now that it has been dealt with."""
        if self.place.response_url and self._url_uses > 0 and not self.lost:
            try:
                await self._api.respond(self.place.response_url, {"delete_original": True})
            except RefusedError as refusal:
                _log.info("route=delete refused=%s", refusal.code)

    def _routes(self, private: bool) -> list[Route]:
        unusable = {*self._failed, *(_PUBLIC if private else ())}
        if not self.place.response_url or self._url_uses <= 0:
            unusable.update(_BY_URL)
        if not self.place.channel:
            unusable.update((Route.POST, Route.EPHEMERAL))
        return [route for route in _BEST_FIRST if route not in unusable]

    async def _send_page(self, page: Page, place: Place, private: bool) -> Posted | None:
        while routes := self._routes(private):
            route = routes[0]
            diverted = place.channel and not place.direct and route not in _PUBLIC and not private
            try:
                return await self._try(route, page, place, [context(plain(_ONLY_YOU))] if diverted else [])
            except RefusedError as refusal:
                _log.warning("route=%s refused=%s", route, refusal)
                self._failed.add(route)
                if refusal.code.startswith(_CLOSED) or refusal.code == _PERHAPS_POSTED:
                    self._failed.add(Route.URL)
                elif refusal.code in ("used_url", "expired_url"):
                    self._url_uses = 0
        self.lost = True
        return None

    async def _try(self, route: Route, page: Page, place: Place, preface: list[Block]) -> Posted | None:
        """The best blocks, then classic ones, then text alone."""
        forms = [page.classic] if self._classic or page.blocks == page.classic else [page.blocks, page.classic]
        for blocks in forms:
            try:
                return await self._post(route, place, {"text": page.text, "blocks": preface + blocks})
            except RefusedError as refusal:
                # A response URL may answer a newer block with a bare 400 or 500.
                vague = route in _BY_URL and refusal.code in ("400", "500") and blocks is not page.classic
                if not (vague or refusal.code.startswith(_ABOUT_BLOCKS)):
                    raise
                _log.warning("route=%s blocks refused=%s", route, refusal)
                self._classic = True
        return await self._post(route, place, {"text": page.text})

    async def _post(self, route: Route, place: Place, content: dict[str, Any]) -> Posted | None:
        message = {**content, "mrkdwn": False, "parse": "none", "unfurl_links": False, "unfurl_media": False}
        hidden_thread = route not in _PUBLIC and place.thread_is_new
        if (
            place.thread_ts
            and not hidden_thread
            and not (route is Route.DIRECT_MESSAGE and place.channel == self.place.channel)
        ):
            message["thread_ts"] = place.thread_ts
        if route in _BY_URL:
            self._url_uses -= 1
            visibility = "in_channel" if route is Route.URL else "ephemeral"
            await self._api.respond(
                place.response_url or "", {**message, "response_type": visibility, "replace_original": False}
            )
            return None
        if route is Route.EPHEMERAL:
            ephemeral = {**message, "channel": place.channel, "user": place.asker.id}
            await checked(self._api.web.api_call("chat.postEphemeral", json=ephemeral))
            return None
        channel = place.channel if route is Route.POST else place.asker.id
        response = await checked(self._api.web.api_call("chat.postMessage", json={**message, "channel": channel}))
        return Posted(response["channel"], response["ts"])


def _continuation(page: int, view: str, line: str) -> Page:
    text = "There is more, but here Slack lets me send only five messages for each click."
    blocks = [
        section(plain(text)),
        {"type": "actions", "elements": [button("Continue", f"{CONTINUE}:{view}:{page}", line)]},
    ]
    return Page(blocks, blocks, text)
