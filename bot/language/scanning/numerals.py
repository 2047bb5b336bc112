"""One written number, in any country's format, as an exact fraction."""

import re
from dataclasses import dataclass, field
from enum import StrEnum, auto
from fractions import Fraction

from bot.language.errors import QuestionError, Span, put

MAX_DIGITS = 15
SMALLEST = Fraction(1, 10**12)
LARGEST = 10**15
_SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹·", "-0123456789.")
_HAS_EXPONENT = re.compile(r"[eE^⁰¹²³⁴⁵⁶⁷⁸⁹]")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}(?P<mark>[.,'_ ])(?:(?:[0-9]{3}(?P=mark))*|(?:[0-9]{2}(?P=mark))*)[0-9]{3}")


class Role(StrEnum):
    """What a number is for, which decides whether 1,500 and 1.500 are thousands or decimals."""

    SHARE = auto()  # never above 100, so they are decimals
    COUNT = auto()  # a comma is for thousands; ask about a point
    MONEY = auto()  # a comma is for thousands; a point is a decimal, but ask about 1.500
    RATIO = auto()  # a point is a decimal; ask about a comma


@dataclass(frozen=True)
class Numeral:
    text: str
    span: Span
    multiplier: int = 1
    _values: dict[Role, Fraction] = field(default_factory=dict, compare=False, repr=False)

    def value(self, role: Role) -> Fraction:
        if role not in self._values:
            units, _, bottom = self._read(role)
            self._values[role] = Fraction(units, bottom)
        return self._values[role]

    def read(self, role: Role) -> tuple[Fraction, Fraction]:
        """The value, and the worth of its last digit."""
        units, step, bottom = self._read(role)
        return Fraction(units, bottom), Fraction(step, bottom)

    def _read(self, role: Role) -> tuple[int, int, int]:
        """Those two as numerators, and their denominator."""
        mantissa, exponent = self._split()
        whole, decimals = self._digits(mantissa, Role.RATIO if self.multiplier > 1 else role)
        if len((whole + decimals).strip("0")) > MAX_DIGITS:
            message = f"{{}} has more than {MAX_DIGITS} significant digits. Please round it."
            raise QuestionError(message, self.span)
        power = exponent - len(decimals)
        top, bottom = self.multiplier * 10 ** max(power, 0), 10 ** max(-power, 0)
        units = int(whole + decimals) * top
        if 0 < units * SMALLEST.denominator < bottom:
            raise too_small(self.span)
        if units > LARGEST * bottom:
            raise QuestionError("{} is too large: the limit for any number is 1e15.", self.span)
        return units, top, bottom

    def _split(self) -> tuple[str, int]:
        if not _HAS_EXPONENT.search(self.text):
            return self.text.translate(_SUPERSCRIPTS), 0
        marked = re.sub("(?<=[0-9])(?=[⁻⁰¹²³⁴⁵⁶⁷⁸⁹])", "^", self.text).translate(_SUPERSCRIPTS)
        parts = re.fullmatch(r"(?:(.+?)(?:[eE]| ?[x×*] ?10\^)|10\^)\(?([-+]?)0*([0-9]+)\)?", marked)
        if not parts:
            raise self._unreadable()
        # Any longer exponent is past the limits too, and must not be raised to its power to find that out.
        return parts[1] or "1", int(parts[2] + parts[3][:4])

    def _digits(self, text: str, role: Role) -> tuple[str, str]:
        """The digits before and after the decimal mark."""
        if text.isdigit():
            return text, ""
        mark = text.rstrip("0123456789")[-1]
        whole, _, decimals = text.rpartition(mark)
        joined = re.sub("[^0-9]", "", text)
        if _GROUPED.fullmatch(text):
            if mark not in ".," or text.count(mark) > 1 or (mark == "," and role in (Role.COUNT, Role.MONEY)):
                return joined, ""
            doubtful = {
                Role.SHARE: text.endswith(",000"),
                Role.COUNT: True,
                Role.MONEY: text.endswith("0"),
                Role.RATIO: mark == ",",
            }
            if doubtful[role] and "·" not in self.text:
                decimal = f"{whole}.{decimals}0"
                shown = decimal.rstrip("0").rstrip(".")
                mends = [put(self.span, joined), put(self.span, decimal)]
                message = f"Is {{}} {int(joined):,} or {shown}? Countries write thousands differently."
                raise QuestionError(message, self.span, mends=mends, ambiguous=True)
        if mark not in ".," or mark in whole or not (whole.isdigit() or not whole or _GROUPED.fullmatch(whole)):
            raise self._unreadable()
        return joined[: -len(decimals)] or "0", decimals

    def _unreadable(self) -> QuestionError:
        message = "I cannot read {} as one number. Put a space and a label between numbers."
        return QuestionError(message, self.span)


def too_small(span: Span | None) -> QuestionError:
    message = f"{'{}' if span else 'A figure'} is too small: the least I take, apart from 0, is 1e-12."
    return QuestionError(message, span)
