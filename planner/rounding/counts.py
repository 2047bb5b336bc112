"""Expected people, rounded once, so that the table, the stages and the paths all add up and agree."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations

from planner.outcomes import Outcome, Path
from planner.performance import Table
from planner.rounding.figures import fixed, magnitude, to_places


@dataclass(frozen=True)
class Count:
    """A rounded number of people: `units` of 10^-places. One that is not really nobody never reads as 0."""

    units: int
    places: int
    anyone: bool

    @property
    def value(self) -> Fraction:
        return Fraction(self.units, 10**self.places)

    def __add__(self, other: "Count") -> "Count":
        return Count(self.units + other.units, self.places, self.anyone or other.anyone)

    def gap_from(self, other: "Count") -> "Count | None":
        """How far apart two counts are as shown, or None where they show the same."""
        places = max(self.places, other.places)
        units = int(abs(self.value - other.value) * 10**places)
        return Count(units, places, True) if units else None

    def __str__(self) -> str:
        if self.anyone and not self.units:
            return "<" + fixed(Fraction(1, 10**self.places), self.places)
        return fixed(self.value, 0 if self.value.denominator == 1 else self.places)


@dataclass(frozen=True)
class People:
    cases: Count
    others: Count

    @property
    def total(self) -> Count:
        return self.cases + self.others


@dataclass(frozen=True)
class Headcount:
    paths: tuple[tuple[Path, People], ...]
    places: int

    def _where(self, chosen: Callable[[Path], bool]) -> People:
        cases = others = Count(0, self.places, False)
        for path, people in self.paths:
            if chosen(path):
                cases, others = cases + people.cases, others + people.others
        return People(cases, others)

    @property
    def table(self) -> Table[Count]:
        positive, negative = self.ending(positive=True), self.ending(positive=False)
        return Table(tp=positive.cases, fp=positive.others, fn=negative.cases, tn=negative.others)

    def ending(self, *, positive: bool) -> People:
        return self._where(lambda path: path.positive == positive)

    def at(self, stage: int, result: str = "") -> People:
        """Those who take the test at `stage` (from 0), or those who get `result` on it."""
        return self._where(lambda path: len(path.results) > stage and path.results[stage:].startswith(result))

    def leaving(self, stage: int, *, positive: bool) -> People:
        """Those whose testing ends at `stage` with this verdict."""
        return self._where(lambda path: len(path.results) == stage + 1 and path.positive == positive)


def headcount(outcome: Outcome) -> Headcount:
    places = _places(outcome)
    scale = 10**places
    cells = _round_table([cell * scale for cell in outcome.table], outcome.population * scale)
    people: dict[str, People] = {}
    for positive, (cases, others) in ((True, cells[:2]), (False, cells[2:])):
        paths = [path for path in outcome.paths if path.positive == positive]
        ill = _apportion([path.cases * (outcome.population * scale) for path in paths], cases)
        well = _apportion([path.others * (outcome.population * scale) for path in paths], others)
        for path, with_it, without in zip(paths, ill, well, strict=True):
            people[path.results] = People(
                Count(with_it, places, path.cases > 0), Count(without, places, path.others > 0)
            )
    return Headcount(tuple((path, people[path.results]) for path in outcome.paths), places)


def icons(ppv: Fraction) -> tuple[int, int]:
    """How many icons stand for the true positives, out of how many: 100, or 1,000 where 100 would hide a group."""
    total = 1000 if 0 < min(ppv, 1 - ppv) < Fraction(1, 100) else 100
    return int(to_places(ppv * total, 0)), total


def _places(outcome: Outcome) -> int:
    """Whole people, unless a cell is under 1 and a few decimals can show it. A smaller cell reads "<1"."""
    most = max(1, 5 - len(str(outcome.population)))
    wanted = (-magnitude(cell) for cell in outcome.table if 0 < cell < 1)
    return max((places for places in wanted if places <= most), default=0)


def _round_table(cells: Sequence[Fraction], total: int) -> list[int]:
    """Round each cell up or down so that they sum to `total`, with the least error in the cells and the margins."""
    floors = [math.floor(cell) for cell in cells]
    parts = [float(cell - floor) for cell, floor in zip(cells, floors, strict=True)]

    def error(raised: tuple[int, ...]) -> float:
        tp, fp, fn, tn = ((index in raised) - part for index, part in enumerate(parts))
        return sum(each**2 for each in (tp, fp, fn, tn, tp + fp, tp + fn))

    # A tie goes to the missed cases and then to the false alarms, so that it never flatters a test.
    fractional = [index for index in (2, 1, 0, 3) if cells[index] != floors[index]]
    raised = min(combinations(fractional, total - sum(floors)), key=error)
    return [floor + (index in raised) for index, floor in enumerate(floors)]


def _apportion(parts: Sequence[Fraction], total: int) -> list[int]:
    """Largest remainders."""
    floors = [math.floor(part) for part in parts]
    for index in sorted(range(len(parts)), key=lambda index: floors[index] - parts[index])[: total - sum(floors)]:
        floors[index] += 1
    return floors
