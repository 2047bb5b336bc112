"""The address that Slack calls over HTTP. Nothing is parsed until its signature has been checked."""

import logging

from aiohttp import web
from aiohttp.typedefs import Handler
from slack_bolt.adapter.aiohttp import to_aiohttp_response
from slack_bolt.async_app import AsyncApp, AsyncBoltRequest
from slack_sdk.signature import SignatureVerifier

_log = logging.getLogger(__name__)


def endpoint(app: AsyncApp, signing_secret: str) -> Handler:
    verifier = SignatureVerifier(signing_secret)

    async def events(request: web.Request) -> web.Response:
        body, headers = await request.read(), request.headers
        if _is_ssl_check(body):
            return web.Response()
        try:
            text = body.decode()
            signed = verifier.is_valid(text, headers.get("X-Slack-Request-Timestamp"), headers.get("X-Slack-Signature"))
        except (ValueError, TypeError):  # not even the right shape
            signed = False
        if not signed:
            _log.warning("refused a request with a wrong or stale signature")
            return web.Response(status=401)
        try:
            parsed = AsyncBoltRequest(body=text, headers={"content-type": headers.get("Content-Type", "")})
        except (ValueError, AttributeError, TypeError):
            return web.Response(status=400)
        return await to_aiohttp_response(await app.async_dispatch(parsed))

    return events


def _is_ssl_check(body: bytes) -> bool:
    """Slack tries our certificate with a form that it may not sign. Typed text in a form has its & and = escaped."""
    return not body.startswith(b"{") and b"ssl_check=1" in body.split(b"&")
