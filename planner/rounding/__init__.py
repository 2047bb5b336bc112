"""The only place that rounds."""

from planner.rounding.counts import Count, Headcount, People, headcount, icons
from planner.rounding.figures import (
    Direction,
    agrees,
    amount,
    as_given,
    close,
    decimal,
    frequency,
    number,
    one_in,
    percent,
    percent_range,
    rounded,
)

__all__ = [
    "Count",
    "Direction",
    "Headcount",
    "People",
    "agrees",
    "amount",
    "as_given",
    "close",
    "decimal",
    "frequency",
    "headcount",
    "icons",
    "number",
    "one_in",
    "percent",
    "percent_range",
    "rounded",
]
