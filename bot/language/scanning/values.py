"""The grammar of a value.

value    := [bound] ("?" | quantity annex*)
quantity := ["-"] [currency] amount ["%" | "‰" | "ppm" | ("in" | "per" | ":" | "/" | "of") amount] [currency]
amount   := (number | number word) multiplier*
annex    := "(" quantity ")" | ["("] [quantity ";"] [["95%"] "CI" ["95%"]] quantity ("-" | "to" | ",") quantity [")"]
"""

import re
from enum import Enum, auto
from typing import NamedTuple

from bot.language.errors import QuestionError, Span, put
from bot.language.scanning.numerals import Numeral
from bot.language.scanning.tokens import Cursor, Kind
from bot.language.vocabulary import CURRENCIES, MULTIPLIERS, NUMBER_WORDS, PEOPLE

_UNITS = {"‰": 1000, "ppm": 10**6}
_TIGHT_PAIR = re.compile(r"([0-9.]*[0-9]),([0-9.]*[0-9]) ?%?")  # "(69,86)" is one token, and two limits
_LIMITS_EXAMPLE = "sens=79% (69-86) spec=94% prev=1%"
_BOUNDS = (">=", "<=", ">", "<", "=>")


class Form(Enum):
    BARE = auto()
    PERCENT = auto()
    RATE = auto()  # 1 in 200, 5 per 1,000
    FRACTION = auto()  # 27/30, 27 of 30: may be study counts


class Quantity(NamedTuple):
    form: Form
    top: Numeral
    bottom: Numeral | None
    span: Span
    negative: bool = False
    currency: str | None = None


class Value(NamedTuple):
    quantity: Quantity | None  # None for "?"
    span: Span
    bound: str | None = None
    bound_span: Span | None = None
    limits: tuple[Quantity, Quantity] | None = None
    aside: Quantity | None = None  # the same value in another form: "90% (27/30)"


def parse_value(cursor: Cursor) -> Value | None:
    """The value that starts here. Where none does, the cursor stays."""
    start, first = cursor.at, cursor.peek()
    bound = cursor.take(*_BOUNDS)
    cursor.take("~", "about", "around", "approximately", "approx", "roughly")
    if not (quantity := parse_quantity(cursor)):
        cursor.at = start
        return None
    _refuse_range(cursor, quantity)
    value = Value(quantity, cursor.since(first))
    if bound:
        # "spec=>99" is the key's own sign and then a bound.
        span = Span(bound.span.start + 1 if bound.text == "=>" else bound.span.start, quantity.span.start)
        value = value._replace(bound=bound.text.replace("=>", ">"), bound_span=span)
    return _with_annexes(cursor, value)


def _with_annexes(cursor: Cursor, value: Value) -> Value:
    """Adds the limits and counts that follow a value."""
    while (first := cursor.peek()).kind in (Kind.SIGN, Kind.NUMBER):
        start = cursor.at
        if not (annexed := _annex(cursor, value)):
            cursor.at = start
            break
        value = annexed._replace(span=value.span.through(cursor.since(first)))
    return value


def _annex(cursor: Cursor, value: Value) -> Value | None:
    cursor.take(",", ";")
    if not cursor.take("(", "["):
        return _named_limits(cursor, value) if not value.limits else None
    found = None if value.limits else _named_limits(cursor, value) or _limits(cursor, value, closed=True)
    if not found and not value.aside and (aside := parse_quantity(cursor)) and aside.form is not Form.BARE:
        found = value._replace(aside=aside)
        if not value.limits and cursor.take(";", ","):
            found = _named_limits(cursor, found) or _limits(cursor, found, closed=True)
    # An abstract may go on inside the bracket, so only limits that name themselves can leave it open.
    named = found and found.limits != value.limits and cursor.sees(";", ",")
    return found if found and (cursor.take(")", "]") or named) else None


def _named_limits(cursor: Cursor, value: Value) -> Value | None:
    start = cursor.at
    level = cursor.advance() if cursor.peek().kind is Kind.NUMBER else None
    if level:
        cursor.take("%")
        cursor.take("-")
    if not (name := cursor.take("ci")):
        cursor.at = start
        return None
    readings = [(cursor.at, level)]
    if not level and cursor.peek().kind is Kind.NUMBER and cursor.sees("%", ahead=1):
        readings.insert(0, (cursor.at + 2, cursor.peek()))  # "CI 95%: 69-86"
    for cursor.at, stated in readings:
        cursor.take(":", "=", ",", "of", "from")
        opened = cursor.take("(", "[")
        if found := _limits(cursor, value, closed=False):
            if stated and stated.text != "95":
                message, span = "I can use only 95% limits, so not {}.", stated.span.through(name.span)
                raise QuestionError(message, span, example=_LIMITS_EXAMPLE)
            if opened:
                cursor.take(")", "]")
            return found
    raise QuestionError("{} needs a lower and an upper limit.", name.span, example=_LIMITS_EXAMPLE)


def _limits(cursor: Cursor, value: Value, *, closed: bool) -> Value | None:
    start = cursor.at
    if (low := parse_quantity(cursor)) and (link := cursor.take("-", "to", ",", ";", "~")):
        if link.text == "-":  # "69--86"
            cursor.take("-")
        if (high := parse_quantity(cursor)) and (not closed or cursor.sees(")", "]")):
            return value._replace(limits=(low, high))
    elif low and (pair := _TIGHT_PAIR.fullmatch(cursor.typed(low.span))) and cursor.sees(")", "]"):
        lower, upper = (low._replace(top=Numeral(text, low.top.span)) for text in pair.groups())
        return value._replace(limits=(lower, upper))
    cursor.at = start
    return None


def _refuse_range(cursor: Cursor, quantity: Quantity) -> None:
    start = cursor.at
    if (sign := cursor.take("-", "to", "±")) and (other := parse_quantity(cursor)):
        span, first, last = quantity.span.through(other.span), cursor.typed(quantity.span), cursor.typed(other.span)
        if sign.text == "±":
            message = "{} could be a standard error or 95% limits. Give the limits in brackets, or the value alone."
            raise QuestionError(message, span, mends=[put(span, first)], ambiguous=True)
        if quantity.form is Form.BARE and other.form is not Form.BARE:
            first += cursor.text[other.top.span.end : other.span.end]
        message = "{} is a range, and I need one value. For 95% limits, put them in brackets after the value."
        raise QuestionError(message, span, mends=[put(span, first), put(span, last)], ambiguous=True)
    cursor.at = start


def parse_quantity(cursor: Cursor) -> Quantity | None:
    start, first = cursor.at, cursor.peek()
    negative, currency = False, None
    if first.kind is not Kind.NUMBER:
        negative = cursor.sees("-") and cursor.touches_next() and bool(cursor.advance())
        currency = cursor.take(*CURRENCIES)
    if not (top := _amount(cursor)):
        cursor.at = start
        return None
    form, bottom = Form.BARE, None
    if cursor.take("%"):
        form = Form.PERCENT
    elif unit := cursor.take(*_UNITS):
        form, bottom = Form.RATE, Numeral(str(_UNITS[unit.text]), unit.span)
    else:
        after_top = cursor.at
        cursor.take("cases", "case", "times", "person", *PEOPLE)
        link = cursor.take("in", "per", ":", "of", "/")
        if link and (bottom := _amount(cursor, implied_one=True)):
            form = Form.FRACTION if link.text in ("/", "of") else Form.RATE
            if link.text == "in" and not top.text.isdigit() and top.text[0] == "0" and cursor.sees(*PEOPLE):
                raise _rate_or_population(cursor.since(first), link.span)
            has_a_value = cursor.peek(1).kind is Kind.NUMBER or cursor.peek(1).text in ("=", ":", "of")
            if cursor.peek().text == "population" and not has_a_value:
                cursor.advance()  # "5 per 100,000 population"
        else:
            cursor.at = after_top
    currency = currency or cursor.take(*CURRENCIES)
    return Quantity(form, top, bottom, cursor.since(first), negative, currency.text if currency else None)


def _rate_or_population(span: Span, link: Span) -> QuestionError:
    mends = [put(link, ",", "A population"), put(link, "per", "A rate")]
    return QuestionError("Is {} one rate, or a prevalence and then a population?", span, mends=mends, ambiguous=True)


def _amount(cursor: Cursor, *, implied_one: bool = False) -> Numeral | None:
    """With `implied_one`, "million" alone is an amount too."""
    token = cursor.peek()
    if token.kind is Kind.NUMBER:
        text = cursor.advance().text
    elif token.kind is Kind.WORD and token.text in NUMBER_WORDS:
        compound = f"{cursor.advance().text}-{cursor.peek().text}"
        text = str(NUMBER_WORDS[compound if compound in NUMBER_WORDS and cursor.advance() else token.text])
    elif (implied_one and cursor.sees(*MULTIPLIERS)) or (cursor.sees("a") and cursor.sees(*MULTIPLIERS, ahead=1)):
        cursor.take("a")
        text = "1"
    else:
        return None
    multiplier = 1
    while multiplier < MULTIPLIERS["billion"] and (word := cursor.take(*MULTIPLIERS)):
        multiplier *= MULTIPLIERS[word.text]
    return Numeral(text, token.span, multiplier)
