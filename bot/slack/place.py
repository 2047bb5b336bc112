"""Where something was asked, and so where its answer belongs."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Place:
    workspace: str
    user: str
    channel: str | None = None  # None on the Home tab
    thread_ts: str | None = None
    response_url: str | None = field(default=None, repr=False)  # a secret
    direct: bool = False  # the asker's own conversation with the bot, where everything is private already
    thread_is_new: bool = False  # it may have no replies yet, and then Slack shows no ephemeral message in it
