import asyncio
import io
import json
import logging
import signal

import pytest

from bot.slack.logs import Discreet
from tests.asking import ONE, turn
from tests.stand_in.processes import replica
from tests.stand_in.workspace import signed

NAME = 'name="{} <long> & wordy 名前 for a test, n°"'
FIGURES = (
    "sens=91.2345678901234% (90.123456789%-92.123456789%) "
    "spec=81.234567890123% (80.123456789%-82.1234567%) cost=1234.5678"
)
LONG_TESTS = [
    f"{NAME.format(index)} {FIGURES}".replace("=91", f"=9{index % 2}").replace("(90", "(80") for index in range(12)
]
CHAIN = " then ".join(LONG_TESTS[:8]) + " prev=0.123456789% (0.1%-0.2%)"
LONGEST = {
    "chain": CHAIN,
    "explained": f"explain {CHAIN}",
    "majority explained": "explain " + " then ".join(LONG_TESTS[:7]) + " prev=1% rule=majority",
    "plan": "plan prev=1% ppv>=50 stages<=4 " + " or ".join(LONG_TESTS),
    "comparison charted": f"chart {CHAIN} vs test 1 spec=99 vs prev=5% vs rule=any",
    "solved": f"explain {CHAIN.rpartition('then')[0]} then sens=90 spec=? prev=1e-7% ppv=99",
}


@pytest.mark.parametrize("fault", [(429, 0), 500, 502, 503, "drop", "hang"])
@pytest.mark.parametrize(("channel", "route"), [("CTEAM", "chat.postMessage"), ("GPRIVATE", "url")])
async def test_a_passing_fault_is_retried(stand_in, sqlite, fault, channel, route):
    await stand_in.launch("http", sqlite, call=1 if fault == "hang" else 5)
    stand_in.faults[route] = [fault]
    (card,) = await stand_in.command(ONE, channel)
    assert (card.only_for, "table" in card.kinds, stand_in.calls.count(route)) == (None, True, 2)


@pytest.mark.parametrize(("faults", "calls"), [([503] * 9, 3), (["drop"] * 9, 3), ([(429, 3600)], 1)])
async def test_retries_are_bounded_and_the_next_route_takes_over(http, faults, calls):
    http.faults["chat.postMessage"] = list(faults)
    (card,) = await http.command(ONE)
    assert (card.via, card.only_for, http.calls.count("chat.postMessage")) == ("url", None, calls)


@pytest.mark.parametrize("url", [{"uses": 0}, {"expired": True}])
async def test_with_a_dead_response_url_the_asker_still_hears(http, url):
    (error,) = await http.command("sens=85", **url)
    (card,) = await http.command(ONE, "GPRIVATE", **url)
    assert (error.via, card.channel, "PPV 4.10%" in card.text) == ("ephemeral", "DBOT", True)
    assert "only you can see it" in json.dumps(card.blocks)


async def test_when_every_route_fails_the_asker_is_told_as_soon_as_one_works(http):
    http.faults |= {"chat.postMessage": [500] * 6, "chat.postEphemeral": [500] * 3, "url": [503] * 6}
    (apology,) = await http.command(ONE)
    assert (apology.only_for, "would not take my answer" in apology.text) == ("UANA", True)


@pytest.mark.parametrize("channel", ["CARCHIVED", "CREADONLY"])
async def test_a_closed_channel_is_respected(http, channel):
    (card,) = await http.command(ONE, channel)
    assert (card.only_for, "PPV 4.10%" in card.text) == ("UANA", True)


async def test_an_expired_trigger_offers_the_form_again(slack):
    slack.faults["views.open"] = ["expired_trigger_id"]
    (sorry,) = await slack.command("")
    await slack.click(sorry, "Try again")
    assert (sorry.only_for, len(slack.views)) == ("UANA", 1)


async def test_an_expired_trigger_on_a_card_gives_its_line(http):
    (card,) = await http.command(ONE)
    http.faults["views.open"] = ["expired_trigger_id"]
    (sorry,) = await http.click(card, "Add a test")
    assert (sorry.only_for, "/ppv sens=85% spec=90% prev=0.5%" in sorry.text) == ("UANA", True)


async def test_the_error_boundary_answers_with_the_reference_that_it_logs(slack, monkeypatch, caplog):
    def broken(question):
        raise ValueError("Mrs Okafor")

    monkeypatch.setattr("bot.conversation.answer_for", broken)
    caplog.handler.setFormatter(Discreet())
    (apology,) = await slack.command(ONE)
    assert apology.only_for == "UANA"
    assert f"ref={apology.text[-9:-1]} event=command failed error=ValueError" in caplog.text
    assert "Okafor" not in caplog.text + apology.text


def test_other_libraries_messages_are_withheld():
    record = logging.LogRecord("slack_bolt.AsyncApp", logging.WARNING, "app.py", 7, "body: %s", ("Okafor",), None)
    assert Discreet().format(record).endswith("slack_bolt.AsyncApp ref=- message withheld, from app.py:7")


@pytest.mark.parametrize("channel", ["CTEAM", "GPRIVATE"])
@pytest.mark.parametrize("kind", LONGEST)
async def test_the_longest_questions_arrive_whole_and_in_order(http, kind, channel):
    messages = await http.command(LONGEST[kind], channel)
    while "Continue" in messages[-1].controls:
        messages += await http.click(messages.pop(), "Continue")
    assert {(message.channel, message.only_for) for message in messages} == {(channel, None)}
    shown = (
        "\n".join(message.text for message in messages).replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")
    )
    answer, at = turn(LONGEST[kind]), 0
    assert not answer.refused
    for part in answer.reply.parts:
        for line in getattr(part, "text", "").splitlines():
            at = shown.index(line.strip()[:500], at)


@pytest.mark.parametrize(
    "changes",
    [{"value": "rm -rf"}, {"value": "forget mine"}, {"value": ""}, {"action_id": "other"}, {"action_id": "more:x:y"}],
)
async def test_a_button_that_we_did_not_write_gets_an_error(slack, changes):
    (card,) = await slack.command(ONE)
    (error,) = await slack.click(card, "Show the steps", **changes)
    assert (error.only_for, "not one that I wrote" in error.text) == ("UANA", True)


@pytest.mark.parametrize("changes", [{"private_metadata": "{}"}, {"private_metadata": ""}, {"blocks": []}])
async def test_a_form_that_we_did_not_write_gets_an_error(slack, changes):
    await slack.command("")
    (error,) = await slack.submit({}, slack.views[-1] | changes)
    assert (error.channel, "not one that I wrote" in error.text) == ("DBOT", True)


async def test_requests_that_are_not_slacks_are_refused(http):
    body, big = "command=/ppv&text=help&user_id=U1&channel_id=CTEAM", "x" * 2_000_000
    attempts = [
        (body, signed(body, secret="wrong"), 401),
        (body, signed(body, age=400), 401),
        (body + "x", signed(body), 401),
        (body, {}, 401),
        (body, {"X-Slack-Request-Timestamp": "now", "X-Slack-Signature": "v0="}, 401),
        ("{", signed("{"), 400),
        (big, signed(big), 413),
    ]
    for data, headers, status in attempts:
        async with http.http.post(
            f"http://127.0.0.1:{http.ports[0]}/slack/events", data=io.StringIO(data), headers=headers
        ) as reply:
            assert reply.status == status
    assert await http.settled() == http.messages == []


async def test_slack_can_verify_the_url(http):
    assert await http.deliver("events_api", {"type": "url_verification", "challenge": "c"}) == {"challenge": "c"}


async def health(slack, app):
    async with slack.http.get(f"http://127.0.0.1:{app.port}/healthz") as response:
        return response.status


async def becomes(slack, app, status):
    for _ in range(500):
        if await health(slack, app) == status:
            return True
        await asyncio.sleep(0.02)
    return False


async def test_socket_mode_reconnects_after_a_refresh(stand_in, sqlite):
    app = await stand_in.launch("socket", sqlite)
    await stand_in.sockets[0].send_json({"type": "disconnect", "reason": "refresh_requested"})
    await stand_in.until(lambda: len(stand_in.sockets) == 2)
    assert await becomes(stand_in, app, 200)
    assert len(await stand_in.command(ONE)) == 1


async def test_a_dead_link_shows_in_healthz_and_is_replaced(stand_in, sqlite):
    app = await stand_in.launch("socket", sqlite, ping=0.3)
    assert await health(stand_in, app) == 200
    stand_in.answers_pings, stand_in.faults["apps.connections.open"] = False, ["internal_error"] * 1000
    assert await becomes(stand_in, app, 503)
    stand_in.answers_pings, stand_in.faults["apps.connections.open"] = True, []
    assert await becomes(stand_in, app, 200)
    assert len(await stand_in.command(ONE)) == 1


async def test_sigterm_finishes_acked_work(stand_in, transport, sqlite, tmp_path):
    async with replica(stand_in, transport, sqlite, tmp_path) as running:
        stand_in.delay = 1
        await asyncio.gather(*(stand_in.send_command(ONE, "GPRIVATE") for _ in range(3)))
        running.process.send_signal(signal.SIGTERM)
        assert await asyncio.wait_for(running.process.wait(), 25) == 0
    assert ["PPV 4.10%" in message.text for message in stand_in.messages] == [True] * 3


async def test_work_that_outlasts_the_shutdown_gets_an_apology(stand_in, sqlite):
    await stand_in.launch("http", sqlite, shutdown=0.3)
    stand_in.faults["chat.postMessage"] = ["hang"]
    await stand_in.send_command(ONE)
    await stand_in.shut_down()
    assert ["had to restart" in message.text for message in stand_in.messages] == [True]
