"""The side of Slack that calls an app: what people do, delivered over Socket Mode or signed HTTP."""

import asyncio
import hashlib
import hmac
import itertools
import json
import time
from contextlib import asynccontextmanager
from urllib.parse import urlencode

import aiohttp

from tests.stand_in.api import APP_TOKEN, BOT, BOT_TOKEN, MANIFEST, SECRET, ResponseUrl, SlackApi

EVENT_SCOPES = {"app_mention": "app_mentions:read", "message.im": "im:history", "app_home_opened": None}


def signed(body, secret=SECRET, age=0):
    stamp = str(int(time.time() - age))
    digest = hmac.new(secret.encode(), f"v0:{stamp}:{body}".encode(), hashlib.sha256).hexdigest()
    return {"X-Slack-Request-Timestamp": stamp, "X-Slack-Signature": f"v0={digest}"}


def as_slack_sends(text):
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


class Workspace(SlackApi):
    def __post_init__(self):
        super().__post_init__()
        self.ports, self.events_sent, self.team = [], set(), "T1"
        self.apps = []  # those running in this process
        self._turn = itertools.count()

    def environment(self, transport, database):
        mode = {"SLACK_APP_TOKEN": APP_TOKEN} if transport == "socket" else {"SLACK_SIGNING_SECRET": SECRET}
        where = {"SLACK_API_URL": f"{self.url}/api/", "HOST": "127.0.0.1", "PORT": "0", "DATABASE_URL": database}
        return {"SLACK_BOT_TOKEN": BOT_TOKEN, **mode, **where}

    async def until(self, condition, within=15):
        async with asyncio.timeout(within):
            while not condition():
                self.changed.clear()
                await self.changed.wait()

    async def deliver(self, kind, payload):
        """To each replica in turn. Returns the ack's body, which must come within three seconds."""
        async with asyncio.timeout(3):
            if not self.ports:
                live = [socket for socket in self.sockets if not socket.closed]
                envelope = self.next_ts()
                self.acks[envelope] = ack = asyncio.get_running_loop().create_future()
                frame = {"type": kind, "envelope_id": envelope, "payload": payload}
                await live[next(self._turn) % len(live)].send_json(frame)
                return await ack
            form = {"slash_commands": payload, "interactive": {"payload": json.dumps(payload)}}.get(kind)
            body = urlencode(form) if form else json.dumps(payload)
            content_type = "application/x-www-form-urlencoded" if form else "application/json"
            url = f"http://127.0.0.1:{self.ports[next(self._turn) % len(self.ports)]}/slack/events"
            async with self.http.post(url, data=body, headers={**signed(body), "Content-Type": content_type}) as reply:
                assert reply.status == 200
                return json.loads(await reply.text() or "null")

    async def settled(self, *deliveries):
        """The messages that follow from some deliveries, once the apps in this process have nothing left to do."""
        last = self.next_ts()
        self.last_acks = await asyncio.gather(*deliveries)
        for app in self.apps:
            await app.services.idle(30)
        return [message for message in self.messages if message.ts > last]

    def _interaction(self, channel, user, original=None, **url):
        key = self.next_ts()
        self.triggers[key] = asyncio.get_running_loop().time() + 3
        if not channel:
            return {"trigger_id": key}
        self.urls[key] = ResponseUrl(channel, user, original, **url)
        return {"trigger_id": key, "response_url": f"{self.url}/respond/{key}"}

    def send_command(self, text, channel="CTEAM", user="UANA", **url):
        self.use_scope("commands")
        payload = {"command": "/ppv", "text": text, "user_id": user, "channel_id": channel, "team_id": self.team}
        return self.deliver("slash_commands", payload | self._interaction(channel, user, **url))

    def send_event(self, event):
        name = "message.im" if event["type"] == "message" else event["type"]
        assert name in MANIFEST["settings"]["event_subscriptions"]["bot_events"]
        self.events_sent.add(name)
        if EVENT_SCOPES[name]:
            self.use_scope(EVENT_SCOPES[name])
        self._parents.add(event.get("thread_ts"))
        envelope = {"type": "event_callback", "team_id": self.team, "event_id": f"Ev{self.next_ts()}", "event": event}
        return self.deliver("events_api", envelope)

    def send_click(self, message, label, user="UANA", **changes):
        """`message` may be on the Home tab, with no channel."""
        container = {"type": "view"}
        if message.channel:
            container = {"type": "message", "channel_id": message.channel, "message_ts": message.ts}
            container["is_ephemeral"] = bool(message.only_for)
            container |= {"thread_ts": message.thread_ts} if message.thread_ts else {}
        payload = {"type": "block_actions", "user": {"id": user}, "team": {"id": self.team}, "container": container}
        payload |= {"actions": [message.controls[label] | changes], **self._interaction(message.channel, user, message)}
        return self.deliver("interactive", payload)

    def send_form(self, view, typed, user="UANA"):
        """Submits a form with `typed` by block id, and with what it was filled in with elsewhere."""
        inputs = {block["block_id"]: block["element"] for block in view["blocks"] if block["type"] == "input"}
        assert set(typed) <= set(inputs)
        values = {}
        for block_id, element in inputs.items():
            chosen = [option for option in element.get("options", ()) if option["value"] == typed.get(block_id)]
            state = {
                "plain_text_input": {"value": typed.get(block_id, element.get("initial_value")) or None},
                "static_select": {"selected_option": chosen[0] if chosen else element.get("initial_option")},
                "checkboxes": {"selected_options": chosen if block_id in typed else element.get("initial_options", [])},
            }[element["type"]]
            values[block_id] = {element["action_id"]: {"type": element["type"], **state}}
        payload = {"type": "view_submission", "user": {"id": user}, "team": {"id": self.team}}
        return self.deliver("interactive", payload | {"view": view | {"state": {"values": values}}})

    def mention(self, text, thread_ts=None, user="UANA", **more):
        event = {"type": "app_mention", "channel": "CTEAM", "user": user, "ts": self.next_ts()}
        event["text"] = f"<@{BOT}>\xa0{as_slack_sends(text)}"
        return event | ({"thread_ts": thread_ts} if thread_ts else {}) | more

    def direct_message(self, text, **more):
        event = {"type": "message", "channel_type": "im", "channel": "DBOT", "user": "UANA", "ts": self.next_ts()}
        return event | {"text": as_slack_sends(text)} | more

    async def command(self, text, channel="CTEAM", **options):
        return await self.settled(self.send_command(text, channel, **options))

    async def event(self, event):
        return await self.settled(self.send_event(event))

    async def say(self, text, thread_ts=None, **more):
        return await self.event(self.mention(text, thread_ts, **more))

    async def click(self, message, label, **options):
        return await self.settled(self.send_click(message, label, **options))

    async def submit(self, typed, view=None):
        return await self.settled(self.send_form(view or self.views[-1], typed))


@asynccontextmanager
async def workspace():
    slack = Workspace()
    await slack.start()
    async with aiohttp.ClientSession(connector=aiohttp.TCPConnector(limit=0)) as slack.http:
        try:
            yield slack
        finally:
            await slack.stop()
