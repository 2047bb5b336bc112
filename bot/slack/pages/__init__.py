"""Pack a reply into as many messages as Slack's limits need, in order and with nothing cut."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass

from bot.replies.parts import Actions, Part
from bot.slack.pages.blocks import Block, Piece, context, pieces, plain, size

# Each leaves room for a line that delivery may add. Slack has refused messages of 11,000 characters.
_BLOCKS, _CHARACTERS, _TEXT = 48, 9500, 3800
_TABLES, _CHARTS = 1, 2


@dataclass(frozen=True)
class Page:
    blocks: list[Block]
    classic: list[Block]
    text: str


def paginate(parts: Sequence[Part], *, asker: str = "", thread_ts: str | None = None) -> list[Page]:
    """`asker` is a name to credit: a mention would notify them.

    `thread_ts` rides in the buttons' block id, for a click that does not say where it was.
    """
    body: list[Piece] = []
    rows: list[Piece] = []
    for part in parts:
        (rows if isinstance(part, Actions) else body).extend(pieces(part))
    if asker:
        body.append(Piece([context(plain(f"Asked by {asker}"))]))
    for index, row in enumerate(rows):
        body.append(Piece([row.blocks[0] | {"block_id": f"buttons:{index}:{thread_ts or ''}"}]))
    pages = []
    while not _fits(last := _page(body)) and len(body) > 1:
        count = max(1, bisect_left(range(1, len(body)), True, key=lambda count: not _fits(_page(body[:count]))))
        pages.append(_page(body[:count]))
        del body[:count]
    return [*pages, last]


def _page(body: Sequence[Piece]) -> Page:
    blocks, classic, lines = [], [], []
    for piece in body:
        blocks += piece.blocks
        classic += piece.classic
        lines.append(piece.text)
    return Page(blocks, classic, "\n".join(filter(None, lines)) or "Buttons for the answer above.")


def _fits(page: Page) -> bool:
    """In its best blocks, and in classic ones too."""
    kinds = [block["type"] for block in page.blocks]
    return (
        len(page.text) <= _TEXT
        and kinds.count("table") <= _TABLES
        and kinds.count("data_visualization") <= _CHARTS
        and max(len(page.blocks), len(page.classic)) <= _BLOCKS
        and max(size(page.blocks), size(page.classic)) <= _CHARACTERS
    )
