"""Short ways to ask, for tests that need no database."""

from fractions import Fraction

import pytest

from bot.conversation import Conversation, memory_after
from bot.language import QuestionError, read
from bot.replies.parts import spoken

ONE = "sens=85 spec=90 prev=0.5"
TWO = f"{ONE} then sens=99 spec=98"
PLAN = "plan prev=1% ppv>=99 sens>=95 " + " or ".join(
    f"name={name} sens={sens} spec={spec} cost={cost}"
    for name, sens, spec, cost in (
        ("A", 99.5, 97, 1.3),
        ("B", 99, 98.5, 2.3),
        ("C", 98, 99.5, 2.5),
        ("D", 99.9, 99.9, 40),
    )
)


class NoSavedTests:
    def saved_tests(self, workspace):
        return []

    def save_test(self, workspace, key, line):
        return None


def turn(*lines):
    """The last turn of a thread."""
    conversation, memory = Conversation(NoSavedTests, "T1"), None
    for line in lines:
        last = conversation.answer(line, memory)
        memory = memory_after(last.understood) or memory
    return last


def data(*lines):
    return turn(*lines).data()


def words(*lines):
    return "\n".join(filter(None, map(spoken, turn(*lines).reply.parts)))


def exact(quantity):
    return Fraction(quantity["exact"])


def refusal(line, memory=None):
    with pytest.raises(QuestionError) as caught:
        read(line, memory)
    return caught.value
