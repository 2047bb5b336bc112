"""Slack's markup: undone on the way in, and kept off users' text on the way out."""

import re

_LINK = re.compile(r"<(?:tel:|mailto:|(https?://))([^<>|\s]*)(?:\|([^<>]*))?>")
_QUOTE_MARK = re.compile(r"^[ \t]*>+(?![=0-9.>])", re.MULTILINE)
# Text in quotation marks is a name and stays as it is; so does a mark inside a word (corr_pos, 5*10^-3).
_KEPT = r"""["“„](?:[^"“”\\]|\\.?)*+(?:["“”]|\Z)|(?<=[^\W_])[*_](?=[^\W_])"""
_STYLE_MARK = re.compile(rf"({_KEPT})|[*_`]|(?<![=:])<@\w+(?:\|[^<>]*)?>", re.DOTALL)
# Marks that mrkdwn would act on, and has no way to escape.
_ACTIVE = re.compile(r"[*_~`]|:\w+:")
_LINKABLE = re.compile(r"(?<!<)@|#|&lt;|:/|\w\.[^\W\d]")
_JOINER = "\u2060"


def typed(text: str, bot_user: str = "") -> str:
    """What the person typed, without mentions and whatever Slack added."""
    text = re.sub(rf"<@{re.escape(bot_user)}(?:\|[^<>]*)?>", " ", text)
    text = unescape(_LINK.sub(lambda link: link[3] or (link[1] or "") + link[2], text))
    text = _STYLE_MARK.sub(lambda mark: mark[1] or "", text.replace("```", "\n"))
    return _QUOTE_MARK.sub("", text).strip()


def unescape(text: str) -> str:
    return text.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")


def escape(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def is_inert(text: str) -> bool:
    """Whether mrkdwn shows this text as it is, once escaped. Any other text must go as plain_text."""
    return not _ACTIVE.search(text)


def would_link(escaped: str) -> bool:
    """Whether Slack might make a mention or a link of something here, unless the text is marked verbatim."""
    return bool(_LINKABLE.search(escaped))


def fallback(text: str) -> str:
    """For a message's `text`, which has no plain_text form: an unseen joiner breaks up mentions, links and code."""
    return re.sub(r"[@`]|:(?=//)", rf"\g<0>{_JOINER}", escape(text))
