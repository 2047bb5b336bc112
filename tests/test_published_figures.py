"""Figures from published tables and from other tools. Each row of the data file names its source."""

import json
from pathlib import Path

import pytest

from tests.asking import data, turn

ROWS = [
    json.loads(line)
    for line in Path(__file__).with_name("data").joinpath("published_figures.jsonl").open(encoding="utf-8")
]


def at(answer, path):
    for step in path.split("."):
        if isinstance(answer, list):
            answer = answer[int(step)] if step.isdigit() else next(each for each in answer if each["results"] == step)
        else:
            answer = answer[step]
    return answer


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["ask"])
def test_agrees_with_the_source(row):
    answer = data(row["ask"])
    for path, expected in row["expect"].items():
        found = at(answer, path)
        if isinstance(found, dict):
            found = found["exact" if isinstance(expected, str) else "value"]
        assert found == (pytest.approx(expected, rel=1e-6) if isinstance(expected, float) else expected), path


# WHO's hepatitis C testing strategies: BMC Infect Dis 2017, doi 10.1186/s12879-017-2774-1, table 4, as printed.
@pytest.mark.parametrize(
    ("prevalence", "printed"),
    [(40, ["3,842", "1", "158"]), (10, ["960", "2", "40"]), (2, ["192", "2", "8"]), (0.4, ["38", "2", "2"])],
)
def test_the_card_prints_the_counts_of_the_who_table(prevalence, printed):
    parts = turn(f"sens=98 spec=99 then sens=98 spec=98 prev={prevalence}% pop=10000").reply.parts
    _, positive, negative, _ = next(part.rows for part in parts if hasattr(part, "rows"))
    assert [positive[1], positive[2], negative[1]] == printed
