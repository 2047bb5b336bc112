"""One value as the language writes it: exactly, and with its unit."""

import re
from fractions import Fraction

from bot.language.errors import QuestionError
from bot.language.lines.parsing.keywords import line_tokens
from bot.language.scanning.numerals import LARGEST, MAX_DIGITS, SMALLEST, too_small
from bot.language.scanning.tokens import Kind
from bot.language.vocabulary import RESERVED
from planner import Estimate, Finding
from planner.performance import Performance
from planner.rounding import decimal


def spell_estimate(estimate: Estimate) -> str:
    text = "{}/{}".format(*estimate.counts) if estimate.counts else _probability(estimate.value)
    return f"{text} ({'-'.join(map(_probability, estimate.limits))})" if estimate.limits else text


def spell_number(value: Fraction) -> str:
    return _short_decimal(value) or _fraction(value, "/")


def spell_ratio(finding: Finding) -> str:
    text = spell_number(finding.ratio)
    return f"{text} ({'-'.join(map(spell_number, finding.limits))})" if finding.limits else text


def spell_as_ratios(sens: Estimate, spec: Estimate) -> str | None:
    """A test given by its likelihood ratios has endless decimals for figures, and reads best as it was given."""
    if sens.counts or sens.limits or spec.counts or spec.limits or (_ends(sens.value) and _ends(spec.value)):
        return None
    figures = Performance(Fraction(0), sens.value, spec.value)
    ratios = [
        r for r in (figures.lr_pos, figures.lr_neg) if isinstance(r, Fraction) and r != 1 and not 0 < r < SMALLEST
    ]
    digits = [text for ratio in ratios if (text := _short_decimal(ratio))]
    return "lr+={} lr-={}".format(*digits) if len(digits) == 2 else None


def quoted(text: str, *, as_word: bool = False) -> str:
    """A text as a value or, with `as_word`, as a test's name standing alone. Quotation marks only where needed."""
    plain = is_free_word(text) if as_word else re.fullmatch(r"[^\W_]+(?:-[^\W_]+)*", text)
    return text if plain else '"' + re.sub(r'["\\]', r"\\\g<0>", text) + '"'


def is_free_word(text: str) -> bool:
    """Whether a text is one word that means nothing else in the language."""
    tokens = [] if re.search("[\"=:]|^'| ", text) else list(line_tokens(text))
    return len(tokens) == 2 and tokens[0].kind is Kind.WORD and not tokens[0].meaning and tokens[0].text not in RESERVED


def _ends(value: Fraction) -> bool:
    """Whether its decimals do."""
    return pow(10, value.denominator.bit_length(), value.denominator) == 0


def _short_decimal(value: Fraction, *, as_percent: bool = False) -> str | None:
    if value.denominator > SMALLEST.denominator and abs(value) < SMALLEST:
        raise too_small(None)
    digits = decimal(value, times=100 if as_percent else 1)
    short = digits and len(digits.replace(".", "").strip("-0")) <= MAX_DIGITS
    return digits if short and value.numerator <= LARGEST * value.denominator else None


def _fraction(value: Fraction, link: str) -> str:
    if max(abs(value.numerator), value.denominator) >= LARGEST:
        raise QuestionError(f"Written out exactly, a figure needs more than {MAX_DIGITS} digits. Please round it.")
    return f"{value.numerator}{link}{value.denominator}"


def _probability(value: Fraction) -> str:
    return f"{digits}%" if (digits := _short_decimal(value, as_percent=True)) else _fraction(value, " in ")
