"""Text to questions and back. docs/language.md is the reference.

A line passes through: characters, tokens, syntax (with values), fields (with figures), sheet, build.
"""

from bot.language.canonical import canonical
from bot.language.errors import IncompleteError, QuestionError
from bot.language.question import (
    Ask,
    Comparison,
    Evaluation,
    Forget,
    Help,
    Inference,
    ListTests,
    Memory,
    Planning,
    Question,
    Request,
    Save,
    Scale,
    Solving,
    View,
    Wording,
)
from bot.language.reader import read
from bot.language.requests import line_of, read_test
from bot.language.single import read_phrase

__all__ = [
    "Ask",
    "Comparison",
    "Evaluation",
    "Forget",
    "Help",
    "IncompleteError",
    "Inference",
    "ListTests",
    "Memory",
    "Planning",
    "Question",
    "QuestionError",
    "Request",
    "Save",
    "Scale",
    "Solving",
    "View",
    "Wording",
    "canonical",
    "line_of",
    "read",
    "read_phrase",
    "read_test",
]
