"""A short cut past the tokens for the commonest lines, which hold only `key=number`, `key=number%` and "then".

It gives the items that `syntax` would, and a test holds it to that.
"""

import re

from bot.language.errors import Span
from bot.language.lines.parsing.items import Entry, Item, Marker
from bot.language.scanning.numerals import Numeral
from bot.language.scanning.values import Form, Quantity, Value
from bot.language.vocabulary import PHRASES, TEXT_KEYS, Key, Word

_PIECE = re.compile(r"(?:(?P<key>[a-z]+)=(?P<value>(?P<number>[0-9]+(?:\.[0-9]+)?)(?P<percent>%)?)|then)(?: +|\Z)")


def plain_items(text: str) -> list[Item] | None:
    """None for any other line."""
    items: list[Item] = []
    at = 0
    while found := _PIECE.match(text, at):
        if not found["key"]:
            items.append(Marker(Word.THEN, Span(at, at + len(Word.THEN))))
        elif isinstance(key := PHRASES.get(found["key"]), Key) and key not in TEXT_KEYS:
            span, numeral = Span(*found.span("value")), Numeral(found["number"], Span(*found.span("number")))
            quantity = Quantity(Form.PERCENT if found["percent"] else Form.BARE, numeral, None, span)
            items.append(Entry(key, Span(at, span.end), Value(quantity, span)))
        else:
            return None
        at = found.end()
    return items if at == len(text) else None
