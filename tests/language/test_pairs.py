"""The short cut for plain lines is held to the full grammar, which a trailing comma sends a line through."""

from itertools import product

import pytest

from bot.language.catalogue.lookup import NO_SAVED_TESTS
from bot.language.lines.parsing.pairs import plain_items
from bot.language.lines.parsing.syntax import parse_items
from bot.language.vocabulary import PHRASES

WORDS = [phrase for phrase in PHRASES if phrase.isalpha()]


@pytest.mark.parametrize("value", ["0", "1", "95", "95%", "0.5", "1.000", "10", "007.50%"])
def test_every_word_reads_as_the_grammar_reads_it(value):
    layouts = "{0}", "{0} {0}", "sens=95 {0}  then prev=2%", "then {0} cost=3 "
    taken = 0
    for word, layout in product(WORDS, layouts):
        line = layout.format(f"{word}={value}")
        if items := plain_items(line):
            assert plain_items(f"{line},") is None
            assert items == parse_items(f"{line},", NO_SAVED_TESTS), line
            taken += 1
    assert taken > len(WORDS)


@pytest.mark.parametrize(
    "line",
    ["sens=85 90", "prev=1 in 200", "sens=79% (69-86)", "pop=1 000", "pop=5k", "name=5", "sens=85spec=9", "thence"],
)
def test_any_other_line_is_left_to_the_grammar(line):
    assert plain_items(line) is None
